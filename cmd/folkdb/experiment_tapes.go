package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/experiments"
	"github.com/folkdb/folkdb/formats"
)

// orTapes runs the experiment kinds or tapes if one is named, and else another action.
func orTapes(otherwise cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error {
		names := c.Args().Slice()
		switch {
		case slices.Contains(names, "kinds"):
			return runOnTable(c, "kinds", func(name, text string, s experiments.Settings) (*experiments.Report, error) {
				return experiments.SoundKinds(c.Context, name, text, s)
			})
		case slices.Contains(names, "tapes"):
			return reading(func(c *cli.Context, d *db.DB) error {
				return runOnTable(c, "tapes", func(name, text string, s experiments.Settings) (*experiments.Report, error) {
					return experiments.Tapes(c.Context, d, name, text, s)
				})
			})(c)
		}
		return otherwise(c)
	}
}

// runOnTable runs an experiment that takes one table of sound files, and no design.
func runOnTable(c *cli.Context, experiment string, run func(name, text string, s experiments.Settings) (*experiments.Report, error)) error {
	unsuited := append([]string{"methods", "faults", "kinds", "lengths", "start", "alpha", "key-temperature", "bar-temperature"}, filterNames...)
	if err := onlyWith(c, false, "other experiments than "+experiment, unsuited...); err != nil {
		return err
	}
	paths := slices.DeleteFunc(c.Args().Slice(), func(arg string) bool { return arg == experiment })
	paths = append(paths, c.StringSlice("queries")...)
	if c.IsSet("labels") {
		paths = append(paths, c.String("labels"))
	}
	if len(paths) != 1 {
		return usagef("%s runs alone, on one table: folkdb experiment %[1]s --labels %[1]s.tsv", experiment)
	}
	text, err := (&formats.Reader{Stdin: c.App.Reader}).Text(paths[0])
	if err != nil {
		return err
	}
	settings := experiments.Settings{Sample: c.Int("sample"), Seed: c.Uint64("seed")}
	return measure(c, settings, func(s experiments.Settings) (*experiments.Report, error) { return run(paths[0], text, s) })
}
