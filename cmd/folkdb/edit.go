package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

func editCommand() *cli.Command {
	return &cli.Command{
		Name: "edit", ArgsUsage: "[TUNE...]",
		Usage: "correct titles and other fields, or add fields of your own",
		Description: `Corrections are kept apart from what the source says, and outlast importing again.
A field may have any name. The usual ones are title, other title, collection, region, words,
composer, source, function and comment. serve hides a tune that has private=yes.
With filters in place of tunes, it shows what would change, and changes it only with --yes.

Examples:
  folkdb edit K0001 --set title="Schlaf, Kindlein" --set singer=Rosa --unset date
  folkdb edit --collection tapes --set private=yes --yes
  folkdb edit K0001 --revert
  folkdb edit --from singers.xlsx --yes`,
		Flags: commonFlags(append(append(filterFlags(), sheetFlags()...),
			repeatedFlag("set", "", "give a field this text, as `NAME=TEXT`"),
			repeatedFlag("unset", "", "take away the field `NAME`"),
			switchFlag("revert", "take back every correction; a private tune stays private"),
			repeatedFlag("revert-field", "", "take back the correction of the field `NAME`"),
			switchFlag("yes", "really change the tunes that pass the filters, or that a sheet names"),
			switchFlag("verbose", "list every change, not just the first few"))...),
		Action: runEdit,
	}
}

func runEdit(c *cli.Context) error {
	if c.IsSet("from") {
		return runSheet(c)
	}
	if err := onlyWith(c, false, "--from", "encoding"); err != nil {
		return err
	}
	if err := checkTunesOrFilters(c); err != nil {
		return err
	}
	each, err := readEdits(c)
	if err != nil {
		return err
	}
	d, err := openExisting(c)
	if err != nil {
		return err
	}
	defer d.Close()
	ids, err := chosenIDs(c, d)
	if err != nil {
		return err
	}
	if len(ids) == 0 {
		warn("No tune matches.")
		return nil
	}
	var edits []db.Edit
	for _, id := range ids {
		for _, e := range each {
			e.Tune = id
			edits = append(edits, e)
		}
	}
	return applyEdits(c, d, edits, c.Args().Present() || c.Bool("yes"))
}

// readEdits gives what the flags ask for each tune.
func readEdits(c *cli.Context) ([]db.Edit, error) {
	var edits []db.Edit
	for _, name := range repeated(c, "revert-field") {
		edits = append(edits, db.Edit{Field: name, Revert: true})
	}
	for _, name := range repeated(c, "unset") {
		edits = append(edits, db.Edit{Field: name})
	}
	for _, setting := range repeated(c, "set") {
		name, text, _ := strings.Cut(setting, "=")
		// An empty text is what an unset shell variable gives.
		if strings.TrimSpace(text) == "" {
			return nil, usagef("--set %.40q has no text; write NAME=TEXT, or use --unset", setting)
		}
		edits = append(edits, db.Edit{Field: name, Text: text})
	}
	for i, e := range edits {
		name := melody.FieldName(e.Field)
		switch {
		case name == "" || strings.Contains(name, "="):
			return nil, usagef("%.40q is not the name of a field", e.Field)
		case slices.ContainsFunc(edits[:i], func(other db.Edit) bool { return melody.FieldName(other.Field) == name }):
			return nil, usagef("the field %s is named twice; put all of its text in one --set", name)
		}
	}
	if c.Bool("revert") {
		edits = slices.Insert(edits, 0, db.Edit{Revert: true})
	}
	if len(edits) == 0 {
		return nil, usagef("say what to change, with --set, --unset or --revert")
	}
	return edits, nil
}

// applyEdits prints what some edits change, and makes them if that is really wanted.
func applyEdits(c *cli.Context, d *db.DB, edits []db.Edit, really bool) error {
	apply := d.PreviewEdit
	if really {
		apply = d.Edit
	}
	changes, err := apply(c.Context, edits)
	if err != nil {
		return fmt.Errorf("%w; nothing was changed", err)
	}
	if c.Bool("json") {
		if err := printJSON(c.App.Writer, changes...); err != nil {
			return err
		}
	} else {
		printChanges(c, changes, really)
	}
	if len(changes) > 0 && !really {
		warn("Nothing was changed; add --yes to do so.")
	}
	return nil
}

func printChanges(c *cli.Context, changes []db.Change, done bool) {
	const few, widest = 100, 40
	if len(changes) == 0 {
		fmt.Fprintln(c.App.Writer, "Nothing to change.")
		return
	}
	cell := func(text string) string {
		if text == "" {
			return "(none)"
		}
		return usertext.Cut(usertext.Safe(text), widest)
	}
	rows := [][]string{{"Id", "Signature", "Field", "From", "To"}}
	tunes := 0
	for i, change := range changes {
		if i == 0 || change.Tune != changes[i-1].Tune {
			tunes++
		}
		if i < few || c.Bool("verbose") {
			rows = append(rows, []string{strconv.FormatInt(change.Tune, 10), change.Signature, change.Field, cell(change.Old), cell(change.New)})
		}
	}
	printTable(c.App.Writer, "rl", rows)
	if more := len(changes) - (len(rows) - 1); more > 0 {
		fmt.Fprintf(c.App.Writer, "… and %s more; --verbose lists them all.\n", count(more, ""))
	}
	verb := "Would change"
	if done {
		verb = "Changed"
	}
	fmt.Fprintf(c.App.Writer, "%s %s of %s.\n", verb, count(len(changes), "field"), count(tunes, "tune"))
}
