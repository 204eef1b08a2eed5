package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

func listCommand() *cli.Command {
	return &cli.Command{
		Name: "list", ArgsUsage: "[WORDS]",
		Usage: "list tunes, or those with words in their title, lyrics or region",
		Description: `Each word must start a word of the tune. Case and accents do not matter.

Examples:
  folkdb list müller
  folkdb list --collection kinder --metre 3/4`,
		Flags:  commonFlags(append(filterFlags(), limitFlag(0))...),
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
	ids, err := d.Select(c.Context, s.Filter)
	if err != nil {
		return err
	}
	if len(ids) == 0 {
		warn("No tune matches.")
	} else if s.Limit > 0 && len(ids) > s.Limit {
		warn("The first %s of %s:", count(s.Limit, ""), count(len(ids), "tune"))
		ids = ids[:s.Limit]
	}
	rows := [][]string{{"Id", "Signature", "Title", "Collection", "Region"}}
	return eachTune(c.Context, d, ids, func(t melody.Tune) (err error) {
		if c.Bool("json") {
			return printJSON(c.App.Writer, answer.NewEntry(t))
		}
		rows = append(rows, []string{strconv.FormatInt(t.ID, 10), t.Signature, shortTitle(t.Title()), t.Collection, t.Region()})
		if len(rows) > alignedRows || t.ID == ids[len(ids)-1] {
			_, err = fmt.Fprintln(c.App.Writer, strings.Join(tuneTable("rl", rows), "\n"))
			rows = nil
		}
		return err
	})
}
