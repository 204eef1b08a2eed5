package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/experiments"
)

// The experiments here each run alone, on one table of sound files.

// soundTable reads the table, which is given after the experiment's name or by a flag.
// It refuses the flags of other experiments. The hint says how to give a table.
func soundTable(c *cli.Context, experiment, hint string) (name, text string, err error) {
	others := "other experiments than " + experiment
	if err := onlyWith(c, experiment == "versions", others, "methods"); err != nil {
		return "", "", err
	}
	unsuited := append([]string{"faults", "kinds", "lengths", "start", "alpha", "key-temperature", "bar-temperature"}, filterNames...)
	if err := onlyWith(c, false, others, unsuited...); err != nil {
		return "", "", err
	}
	paths := slices.DeleteFunc(c.Args().Slice(), func(arg string) bool { return arg == experiment })
	paths = append(paths, c.StringSlice("queries")...)
	if c.IsSet("labels") {
		paths = append(paths, c.String("labels"))
	}
	if len(paths) != 1 {
		return "", "", usagef("%s runs alone, on %s", experiment, hint)
	}
	text, err = readText(c, paths[0])
	return paths[0], text, err
}

func soundSettings(c *cli.Context) experiments.Settings {
	return experiments.Settings{Methods: c.StringSlice("methods"), Sample: c.Int("sample"), Seed: c.Uint64("seed")}
}

func runKinds(c *cli.Context) error {
	name, text, err := soundTable(c, "kinds", "one table: folkdb experiment kinds --labels kinds.tsv")
	if err != nil {
		return err
	}
	return measure(c, soundSettings(c), func(s experiments.Settings) (*experiments.Report, error) {
		return experiments.SoundKinds(c.Context, name, text, s)
	})
}

func runTapes(c *cli.Context, d *db.DB) error {
	name, text, err := soundTable(c, "tapes", "one table: folkdb experiment tapes --labels tapes.tsv")
	if err != nil {
		return err
	}
	return measure(c, soundSettings(c), func(s experiments.Settings) (*experiments.Report, error) {
		return experiments.Tapes(c.Context, d, name, text, s)
	})
}

func runVersions(c *cli.Context) error {
	name, text, err := soundTable(c, "versions", "one table of sound files and their songs: folkdb experiment versions --queries takes.tsv")
	if err != nil {
		return err
	}
	table, err := experiments.ParseTakes(name, text)
	if err != nil {
		return err
	}
	var report *experiments.VersionsReport
	err = measure(c, soundSettings(c), func(s experiments.Settings) (_ *experiments.Report, err error) {
		report, err = experiments.Versions(c.Context, table, s)
		if err != nil {
			return nil, err
		}
		return report.Report, nil
	})
	if err != nil || c.String("out") == "" {
		return err
	}
	return report.WriteCurves(c.String("out"))
}
