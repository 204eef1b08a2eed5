package main

import (
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/experiments"
)

func labelsFlag(category string) cli.Flag {
	return &cli.StringFlag{Name: "labels", Category: category, TakesFile: true,
		Usage: "score families against `FILE`: lines of a signature or source file, a tab and a family"}
}

// readLabels reads the table for the experiment families into settings that have been checked.
func readLabels(c *cli.Context, s *experiments.Settings) error {
	const name = "families"
	if !c.IsSet("labels") {
		if slices.Contains(c.Args().Slice(), name) {
			return usagef("the experiment families needs --labels FILE, with lines of a signature or source file, a tab and a family")
		}
		return nil
	}
	if !c.Args().Present() && !c.IsSet("queries") {
		s.Experiments = []string{name}
	}
	if err := onlyWith(c, slices.Contains(s.Experiments, name), "the experiment families", "labels"); err != nil {
		return err
	}
	text, err := readText(c, c.String("labels"))
	if err != nil {
		return err
	}
	s.Labels, err = experiments.ParseLabels(c.String("labels"), text)
	s.Labels.Name = filepath.Base(s.Labels.Name)
	return err
}
