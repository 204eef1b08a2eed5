package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/filters"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

func listCommand() *cli.Command {
	return &cli.Command{
		Name: "list", ArgsUsage: "[WORDS]",
		Usage: "list tunes, or those with words in any field",
		Description: `Each word must start a word of the tune. Case and accents do not matter.
Tunes that have the words in their titles come first.

Examples:
  folkdb list müller
  folkdb list --csv > catalogue.csv
  folkdb list --collection kinder --metre 3/4
  folkdb list --field function=tanz --key "G major" --sort title`,
		Flags: commonFlags(append(filterFlags(), limitFlag(0), csvFlag(),
			&cli.StringFlag{Name: "sort", Usage: "order by the field `NAME`, such as title; -NAME for falling order"})...),
		Action: reading(runList),
	}
}

// alignedRows is how many lines are held back and aligned at once, which bounds the memory.
const alignedRows = 20_000

func runList(c *cli.Context, d *db.DB) error {
	s, err := readSettings(c, "")
	if err != nil {
		return err
	}
	s.Filter.Text = strings.Join(append(c.Args().Slice(), s.Filter.Text), " ")
	ids, err := d.Sorted(c.Context, s.Filter, c.String("sort"))
	if err != nil {
		return err
	}
	if len(ids) == 0 {
		warn("No tune matches.")
	} else if s.Limit > 0 && len(ids) > s.Limit {
		warn("The first %s of %s:", count(s.Limit, ""), count(len(ids), "tune"))
		ids = ids[:s.Limit]
	}
	if c.Bool("csv") {
		return printSheet(c, d, s.Filter, ids)
	}
	fields := listedFields(c, s.Filter)
	var heading []string
	for _, name := range fields {
		heading = append(heading, prose.Capitalised(name))
	}
	rows := [][]string{heading}
	each := eachEntry
	if slices.Contains(fields, "key") || slices.Contains(fields, "mode") { // which the notes may have to tell
		each = eachTune
	}
	return each(c.Context, d, ids, func(t melody.Tune) (err error) {
		if c.Bool("json") {
			return printJSON(c.App.Writer, answer.NewEntry(t))
		}
		var row []string
		for _, name := range fields[:len(fields)-1] {
			row = append(row, listedValue(t, name))
		}
		rows = append(rows, append(row, t.Region()))
		if len(rows) > alignedRows || t.ID == ids[len(ids)-1] {
			_, err = fmt.Fprintln(c.App.Writer, strings.Join(tuneTable("rl", rows), "\n"))
			rows = nil
		}
		return err
	})
}

// listedValue gives a cell of the list. A piece's title is followed by its times in
// its tape, which often are all that tells it from the others.
func listedValue(t melody.Tune, field string) string {
	text := shortTitle(t.Value(field))
	if field == "title" && t.Sound != nil && t.Sound.IsPiece() {
		return fmt.Sprintf("%s [%s–%s]", text, answer.Clock(t.Sound.Start), answer.Clock(t.Sound.End))
	}
	return text
}

// listedFields names the columns, with those that the list is sorted or filtered
// by. The region is last, since it is long.
func listedFields(c *cli.Context, filter db.Filter) []string {
	fields := []string{"id", "signature", "title", "collection"}
	asked := []string{melody.FieldName(c.String("sort"))}
	conditions, _ := filters.Conditions(filter.Fields) // readSettings has checked them
	for _, condition := range conditions {
		asked = append(asked, condition.Field)
	}
	for _, name := range asked {
		if name != "" && name != "region" && !slices.Contains(fields, name) {
			fields = append(fields, name)
		}
	}
	return append(fields, "region")
}
