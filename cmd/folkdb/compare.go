package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name: "compare", ArgsUsage: "A B [C...]",
		Usage: "set tunes note under note in one key, and mark where they differ",
		Description: `Each tune is an id, a signature, a title or a file, and is set against the first.

Examples:
  folkdb compare K0001 K0002
  folkdb compare K0001 mine.abc yours.mid --out variants.svg`,
		Flags: commonFlags(append([]cli.Flag{
			&cli.StringFlag{Name: "format", Usage: "`NAME`: text, json, or svg for stacked staves", DefaultText: "by the ending of --out, else text"},
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "write to a `FILE`"},
			switchFlag("jianpu", "engrave SVG in Jianpu, not on staves"),
		}, fileFlags()...)...),
		Before: operands(2, many),
		Action: runCompare,
	}
}

func runCompare(c *cli.Context) error {
	write, err := comparisonWriter(c)
	if err != nil {
		return err
	}
	if c.NArg() > drawing.MostCompared {
		return usagef("that passes the limit of %d tunes in a comparison", drawing.MostCompared)
	}
	tunes, err := tunesOrFiles(c)
	if err != nil {
		return err
	}
	comparison, err := drawing.Compare(tunes)
	if err != nil {
		return err
	}
	out := c.String("out")
	if out == "" {
		return write(c.App.Writer, tunes, comparison)
	}
	return files.Replace(out, func(w io.Writer) error { return write(w, tunes, comparison) })
}

// comparisonWriter reads the flags that choose a format.
func comparisonWriter(c *cli.Context) (func(io.Writer, []melody.Tune, drawing.Comparison) error, error) {
	format := strings.ToLower(c.String("format"))
	if format == "" && c.Bool("json") {
		format = "json"
	}
	format = cmp.Or(format, strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("out")), ".")), "text")
	misused := cmp.Or(onlyWith(c, format == "json", "--format json", "json"), onlyWith(c, format == "svg", "--format svg", "jianpu"))
	switch format {
	case "text", "txt":
		return printComparison, misused
	case "json", "jsonl":
		return printAlignments, misused
	case "svg":
		return func(w io.Writer, _ []melody.Tune, comparison drawing.Comparison) error {
			_, err := w.Write(comparison.File(drawing.Options{Jianpu: c.Bool("jianpu")}))
			return err
		}, misused
	}
	return nil, usagef("a comparison cannot be written as %q; choose text, json or svg", format)
}

func printAlignments(w io.Writer, tunes []melody.Tune, comparison drawing.Comparison) error {
	return printJSON(w, answer.NewAlignments(tunes, comparison)...)
}

func printComparison(w io.Writer, tunes []melody.Tune, comparison drawing.Comparison) error {
	const usualWidth = 100 // of a line that goes to no terminal
	names := shortNames(tunes)
	first := tunes[0]
	rows := [][]string{{"Tune", "Score", "Key", "Title"}, {names[0], "", "1 = " + string(first.Tonic), shortTitle(first.Title())}}
	for i, a := range comparison.Alignments {
		rows = append(rows, []string{names[i+1], fmt.Sprintf("%.2f", a.Score), movedBy(-a.Transposition), shortTitle(tunes[i+1].Title())})
	}
	printTable(w, "lrl", rows)
	_, err := fmt.Fprint(w, "\n", comparison.Text(names, cmp.Or(columns(), usualWidth)))
	return err
}

// shortNames gives each tune a short name that is safe for a terminal.
func shortNames(tunes []melody.Tune) []string {
	const longest = 18
	names := make([]string, len(tunes))
	for i, t := range tunes {
		name := cmp.Or(t.Signature, t.Title())
		if t.ID == 0 {
			name = cmp.Or(t.File, name)
		}
		names[i] = usertext.Cut(usertext.Safe(name), longest)
	}
	return names
}

func movedBy(semitones int) string {
	switch {
	case semitones > 0:
		return "moved up " + count(semitones, "semitone")
	case semitones < 0:
		return "moved down " + count(-semitones, "semitone")
	}
	return "the same"
}
