package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/experiments"
)

func experimentCommand() *cli.Command {
	const design = "Design (lists take commas)"
	return &cli.Command{
		Name: "experiment", ArgsUsage: "[NAME...]",
		Usage: "measure search and analysis on the collection, as tables and plots",
		Description: "NAME is one of " + strings.Join(experiments.Names(), ", ") + `; by default all run.
The experiment versions runs alone, on a table of sound files and their songs.
So do kinds, on clips labelled speech, solo, choir or instruments, and tapes, on track lists.

Examples:
  folkdb experiment --out results
  folkdb experiment corruption --methods original,template --alpha 0,1 --faults 1,2
  folkdb experiment excerpts --queries mine.tsv
  folkdb experiment families --labels families.tsv
  folkdb experiment versions --queries takes.tsv
  folkdb experiment kinds --labels clips.tsv
  folkdb experiment tapes --labels tapes.tsv`,
		Flags: commonFlags(slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "also write tables, settings and plots into `FOLDER`"},
			&cli.Uint64Flag{Name: "seed", Value: 1, Category: design, Usage: "the `N` that all random draws follow from"},
			&cli.IntFlag{Name: "sample", Category: design, Usage: "query `N` tunes, and draw N excerpts of each kind", DefaultText: "10000 tunes, 500 excerpts"},
			&cli.StringSliceFlag{Name: "methods", Aliases: []string{"method"}, Category: design, Usage: "only these `NAMES`, as the tables have them"},
			&cli.IntSliceFlag{Name: "faults", Category: design, Usage: "the `COUNTS` of faults", DefaultText: "1 to 4; for excerpts 0 to 3"},
			&cli.StringSliceFlag{Name: "kinds", Category: design, Usage: "the `KINDS` of fault: " + strings.Join(experiments.Kinds(), ", ")},
			&cli.IntSliceFlag{Name: "lengths", Category: design, Usage: "the `NOTES` in an excerpt", DefaultText: "6,8,12,16,24"},
			&cli.StringSliceFlag{Name: "queries", Category: design, TakesFile: true, Usage: "score the suite in `FILE`: lines of a signature or file name, a tab, and a melody or the path of a take"},
			labelsFlag(design),
			&cli.BoolFlag{Name: "start", Category: design, DisableDefaultText: true, Usage: "take and search only openings"},
			&cli.Float64SliceFlag{Name: "alpha", Category: templateCategory, Usage: "the `WEIGHTS` of the key score", DefaultText: "0,0.3,0.6,1"},
		}, temperatureFlags(), filterFlags())...),
		Action: chooseExperiment,
	}
}

// chooseExperiment opens the database only for those that read it.
func chooseExperiment(c *cli.Context) error {
	switch names := c.Args().Slice(); {
	case slices.Contains(names, "versions"):
		return runVersions(c)
	case slices.Contains(names, "kinds"):
		return runKinds(c)
	case slices.Contains(names, "tapes"):
		return reading(runTapes)(c)
	}
	return reading(runExperiment)(c)
}

func experimentSettings(c *cli.Context) (s experiments.Settings, err error) {
	filters, err := readSettings(c, "")
	if err != nil {
		return s, err
	}
	template := chords.Template{KeyTemperature: c.Float64("key-temperature"), BarTemperature: c.Float64("bar-temperature")}
	s = experiments.Settings{
		Experiments: c.Args().Slice(), Methods: c.StringSlice("methods"), Detectors: experiments.StandardDetectors(template, c.Float64Slice("alpha")...),
		Faults: c.IntSlice("faults"), Kinds: c.StringSlice("kinds"), Lengths: c.IntSlice("lengths"),
		Sample: c.Int("sample"), Seed: c.Uint64("seed"), Filter: filters.Filter, Start: c.Bool("start"),
	}
	if slices.Contains(s.Experiments, "all") {
		s.Experiments = nil
	} else if c.IsSet("queries") && !c.Args().Present() {
		s.Experiments = []string{"excerpts"}
	}
	if err := s.Check(); err != nil {
		return s, usageError{err}
	}
	if err := readLabels(c, &s); err != nil {
		return s, err
	}
	runs := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(s.Experiments, name) })
	}
	drawn := runs("excerpts") && !c.IsSet("queries")
	err = cmp.Or(onlyWith(c, runs("excerpts"), "the experiment excerpts", "queries"),
		onlyWith(c, drawn, "the experiment excerpts, without --queries", "lengths"),
		onlyWith(c, drawn || runs("corruption"), "corruption, or excerpts without --queries", "faults", "kinds"),
		onlyWith(c, runs("corruption", "excerpts"), "corruption or excerpts", "start"),
		onlyWith(c, runs("precision", "corruption"), "precision or corruption", "alpha", "key-temperature", "bar-temperature"))
	for _, path := range c.StringSlice("queries") {
		if err == nil {
			err = addSuite(c, &s, path)
		}
	}
	return s, err
}

func addSuite(c *cli.Context, s *experiments.Settings, path string) error {
	text, err := readText(c, path)
	if err != nil {
		return err
	}
	suite, err := experiments.ParseSuite(path, text)
	if short := filepath.Base(path); !slices.ContainsFunc(s.Suites, func(other experiments.Suite) bool { return other.Name == short }) {
		suite.Name = short
	}
	s.Suites = append(s.Suites, suite)
	return err
}

func runExperiment(c *cli.Context, d *db.DB) error {
	s, err := experimentSettings(c)
	if err != nil {
		return err
	}
	return measure(c, s, func(s experiments.Settings) (*experiments.Report, error) { return experiments.Run(c.Context, d, s) })
}

// measure runs experiments with a progress bar, prints their report, and writes it to --out.
func measure(c *cli.Context, s experiments.Settings, run func(experiments.Settings) (*experiments.Report, error)) error {
	if out := c.String("out"); out != "" { // fail now, not after minutes of work
		if err := os.MkdirAll(out, 0o777); err != nil {
			return err
		}
	}
	var screen stages
	s.Progress = screen.report
	report, err := run(s)
	screen.stop()
	if err != nil {
		return err
	}
	if c.Bool("json") {
		err = printJSON(c.App.Writer, report.Figures...)
		for _, remark := range report.Remarks {
			warn("%s", remark)
		}
	} else {
		fmt.Fprint(c.App.Writer, report.Text())
	}
	if c.String("out") == "" {
		return err
	}
	left, unwritten := report.Write(c.String("out"))
	if len(left) > 0 {
		warn("warning: these plots in %s are from an earlier run: %s", c.String("out"), strings.Join(left, ", "))
	}
	return cmp.Or(err, unwritten)
}
