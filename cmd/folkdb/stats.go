package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
)

func statsCommand() *cli.Command {
	return &cli.Command{
		Name:        "stats",
		Usage:       "count the tunes by collection, metre and key",
		Description: "Example:\n  folkdb stats --json",
		Flags:       commonFlags(),
		Before:      operands(0, 0),
		Action:      reading(runStats),
	}
}

func runStats(c *cli.Context, d *db.DB) error {
	s, err := d.Stats(c.Context)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c.App.Writer, s)
	}
	fmt.Fprintf(c.App.Writer, "%s, %s\n", count(s.Tunes, "tune"), count(s.Notes, "note"))
	for i, counts := range [][]db.Count{s.Collections, s.Metres, s.Keys} {
		rows, shown, rest := [][]string{{[]string{"Collection", "Metre", "Key for chords"}[i], "Tunes"}}, []int{40, 10, 10}[i], 0
		for n, one := range counts {
			if n < shown {
				rows = append(rows, []string{one.Name, count(one.Tunes, "")})
			} else {
				rest += one.Tunes
			}
		}
		if rest > 0 {
			rows = append(rows, []string{count(len(counts)-shown, "other"), count(rest, "")})
		}
		fmt.Fprintln(c.App.Writer)
		printTable(c.App.Writer, "lr", rows)
	}
	return nil
}
