package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

func familiesCommand() *cli.Command {
	return &cli.Command{
		Name: "families", ArgsUsage: "[TUNE]",
		Usage: "group the collection into families of variants, or show one tune's family",
		Description: `Lists the largest family first, and in each its most typical tune first. The families are
stored, and found again only when the collection has changed. Filters choose the
families that have such a tune. TUNE is an id, a signature or a title.

Examples:
  folkdb families --limit 5
  folkdb families K0001`,
		Flags: commonFlags(append(filterFlags(),
			&cli.IntFlag{Name: "limit", Aliases: []string{"n"}, Usage: "give at most `N` families; 0 for all"})...),
		Before: operands(0, 1),
		Action: reading(runFamilies),
	}
}

func familiesFlag() cli.Flag {
	return switchFlag("families", "give one line to a family of variants")
}

// familiesForQuery gives the families if --families is set, and otherwise nil.
// Those that are out of date will do, since the answer says so.
func familiesForQuery(c *cli.Context, d *db.DB) (*answer.Families, error) {
	if !c.Bool("families") {
		return nil, nil
	}
	stored, err := answer.StoredFamilies(c.Context, d)
	if err != nil || stored != nil {
		return stored, err
	}
	warn("There are no families yet, so the tunes are grouped first, as folkdb families does.")
	return findFamilies(c, d)
}

func findFamilies(c *cli.Context, d *db.DB) (*answer.Families, error) {
	var screen stages
	families, err := answer.FindFamilies(c.Context, d, screen.reporter("Finding families"))
	screen.stop()
	if err == nil && families.Unsaved != nil {
		warn("warning: the families could not be stored, and will have to be found again: %v", families.Unsaved)
	}
	return families, err
}

func runFamilies(c *cli.Context, d *db.DB) error {
	s, err := readSettings(c, "")
	if err != nil {
		return err
	}
	if c.Args().Present() {
		if s.Filter != (db.Filter{}) || c.IsSet("limit") {
			return usagef("filters and --limit go only with no named tune")
		}
		return printFamilyOf(c, d, c.Args().First())
	}
	families, err := findFamilies(c, d)
	if err != nil {
		return err
	}
	chosen, err := families.All(c.Context)
	if err != nil {
		return err
	}
	if s.Filter != (db.Filter{}) {
		passing, err := d.Select(c.Context, s.Filter)
		if err != nil {
			return err
		}
		chosen = slices.DeleteFunc(chosen, func(f db.Family) bool { return !holdsAny(f, passing) })
	}
	warn("%s", strings.TrimSpace(summary(chosen, s.Limit)+" "+families.Notice()))
	if s.Limit > 0 {
		chosen = chosen[:min(s.Limit, len(chosen))]
	}
	return printFamilies(c, d, chosen)
}

// holdsAny reports whether a family has one of some ids, which are in rising order.
func holdsAny(f db.Family, ids []int64) bool {
	return slices.ContainsFunc(f.Tunes, func(id int64) bool {
		_, found := slices.BinarySearch(ids, id)
		return found
	})
}

func summary(families []db.Family, limit int) string {
	tunes := 0
	for _, f := range families {
		tunes += len(f.Tunes)
	}
	switch {
	case len(families) == 0:
		return "No family: no tune here has a variant, or none that passes the filters."
	case len(families) == 1:
		return fmt.Sprintf("1 family of %s.", count(tunes, "tune"))
	case limit > 0 && limit < len(families):
		return fmt.Sprintf("%s families hold %s. The first %s:", count(len(families), ""), count(tunes, "tune"), count(limit, ""))
	}
	return fmt.Sprintf("%s families hold %s.", count(len(families), ""), count(tunes, "tune"))
}

func printFamilyOf(c *cli.Context, d *db.DB, name string) error {
	t, err := findTune(c.Context, d, name)
	if err != nil {
		return err
	}
	families, err := findFamilies(c, d)
	if err != nil {
		return err
	}
	if families.Notice() != "" {
		warn("%s", families.Notice())
	}
	family, err := families.Of(c.Context, t.ID)
	if err != nil {
		return err
	}
	if family.Number == 0 {
		warn("%s is in no family; folkdb similar lists the tunes most like it.", answer.TuneLabel(t))
		return nil
	}
	return printFamilies(c, d, []db.Family{family})
}

func printFamilies(c *cli.Context, d *db.DB, families []db.Family) error {
	for i, family := range families {
		tunes, err := d.Tunes(c.Context, family.Tunes)
		if err != nil {
			return err
		}
		if c.Bool("json") {
			err = printJSON(c.App.Writer, answer.NewFamily(family.Number, tunes))
		} else {
			_, err = fmt.Fprint(c.App.Writer, familyText(family.Number, tunes, i == 0))
		}
		if err != nil {
			return err
		}
		if err := c.Context.Err(); err != nil {
			return err
		}
	}
	return nil
}

func familyText(number int, tunes []melody.Tune, first bool) string {
	var rows [][]string
	for _, t := range tunes {
		rows = append(rows, []string{"", t.Signature, shortTitle(t.Title()), t.Region()})
	}
	text := fmt.Sprintf("Family %d, %s\n%s\n", number, count(len(tunes), "tune"), strings.Join(tuneTable("l", rows), "\n"))
	if first {
		return text
	}
	return "\n" + text
}
