package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
)

func statsCommand() *cli.Command {
	return &cli.Command{
		Name: "stats", ArgsUsage: "[MELODY]",
		Usage: "count the tunes, by any field, and how often they have a figure",
		Description: `A melody or shape is counted wherever it occurs exactly, in any key and time unit.
Its octaves and lengths count only if you mark some. Repeats are played out.

Examples:
  folkdb stats --collection kinder
  folkdb stats --by function --csv
  folkdb stats "5 6 5 3" --degrees --by region --out regions.svg`,
		Flags: commonFlags(append(filterFlags(),
			&cli.StringFlag{Name: "by", Usage: "count for each value of the `FIELD`, such as region, key or singer"},
			&cli.IntFlag{Name: "limit", Aliases: []string{"n"}, Usage: "give the `N` values with most tunes", DefaultText: "all, or 30 in a plot"},
			notationFlag(), degreesFlag(), switchFlag("start", "count a figure only where it opens a tune"), csvFlag(),
			&cli.StringFlag{Name: "format", Usage: "`NAME`: text, csv, json, or svg or png for a plot", DefaultText: "by the ending of --out, else text"},
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "write to a `FILE`"})...),
		Before: func(c *cli.Context) error {
			return cmp.Or(onlyWith(c, c.Args().Present(), "a melody", "notation", "degrees", "start"),
				onlyWith(c, c.IsSet("by"), "--by", "limit"),
				onlyWith(c, c.IsSet("by") || c.Args().Present(), "--by or a melody", "csv", "format", "out"))
		},
		Action: reading(runStats),
	}
}

func runStats(c *cli.Context, d *db.DB) error {
	if c.IsSet("by") || c.Args().Present() {
		return runTallies(c, d)
	}
	filter, err := readFilter(c)
	if err != nil {
		return err
	}
	s, err := d.StatsOf(c.Context, filter)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c.App.Writer, s)
	}
	fmt.Fprintf(c.App.Writer, "%s, %s\n", count(s.Tunes, "tune"), count(s.Notes, "note"))
	// A collection is worth naming; a rare metre or key is not.
	printCounts(c.App.Writer, "Collection", s.Collections, 40)
	printCounts(c.App.Writer, "Metre", s.Metres, 10)
	printCounts(c.App.Writer, "Key for chords", s.Keys, 10)
	return nil
}

// printCounts prints a table of the first few counts, and sums up the others.
func printCounts(w io.Writer, heading string, counts []db.Count, shown int) {
	rows := [][]string{{heading, "Tunes"}}
	others := 0
	for i, one := range counts {
		if i < shown {
			rows = append(rows, []string{one.Name, count(one.Tunes, "")})
		} else {
			others += one.Tunes
		}
	}
	if others > 0 {
		rows = append(rows, []string{count(len(counts)-shown, "other"), count(others, "")})
	}
	fmt.Fprintln(w)
	printTable(w, "lr", rows)
}
