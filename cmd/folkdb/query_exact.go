package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/search"
)

func degreesFlag() cli.Flag {
	return switchFlag("degrees", "hold an exact figure to its degrees of the scale: its 1 is the tune's tonic")
}

func exactFlags() []cli.Flag {
	return []cli.Flag{switchFlag("exact", "list every place that has just this figure or shape, in all tunes unless --limit is given"), degreesFlag()}
}

func wantsExact(c *cli.Context) bool { return c.Bool("exact") || c.Bool("degrees") }

// runExact lists the occurrences of a query.
func runExact(c *cli.Context, d *db.DB, s answer.Settings) error {
	if c.IsSet("batch") || c.IsSet("families") || s.Method == answer.Chords {
		return usagef("an exact search takes neither --batch, --families nor --method chords")
	}
	if !c.IsSet("limit") {
		s.Limit = 0
	}
	a, err := answerQuery(c, d, s, func(q answer.Query) (answer.Answer, error) {
		return s.Occurrences(c.Context, search.New(d), q, c.Bool("degrees"))
	})
	if err != nil || c.Bool("json") {
		return err
	}
	tunes := map[int64]bool{}
	for _, r := range a.Results {
		tunes[r.ID] = true
	}
	if len(tunes) > 0 {
		fmt.Fprintf(c.App.Writer, "\n%s in %s.\n", count(len(a.Results), "occurrence"), count(len(tunes), "tune"))
	}
	return nil
}
