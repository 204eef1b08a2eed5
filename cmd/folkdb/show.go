package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func showCommand() *cli.Command {
	return &cli.Command{
		Name: "show", ArgsUsage: "TUNE",
		Usage: "print a tune's fields, and its bars with the chords to play and those of each detector",
		Description: `TUNE is an id, a signature or a title. F(no5) is a bare third on F, and F(root) the note F alone.

Examples:
  folkdb show K0001
  folkdb show K0001 --alpha 1`,
		Flags:  commonFlags(templateFlags()...),
		Before: operands(1, many),
		Action: reading(runShow),
	}
}

func runShow(c *cli.Context, d *db.DB) error {
	template, err := readTemplate(c)
	if err != nil {
		return err
	}
	t, err := findTune(c.Context, d, strings.Join(c.Args().Slice(), " "))
	if err != nil {
		return err
	}
	corrections, err := d.Corrections(c.Context, t.ID)
	if err != nil {
		return err
	}
	described, err := answer.DescribeTune(c.Context, t, template)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c.App.Writer, struct {
			answer.Tune
			Corrections []db.Change `json:"corrections,omitempty"`
		}{described, corrections})
	}
	rows := factRows(answer.Facts(t), corrections)
	if t.Sound != nil {
		rows = append(rows, []string{"Path", t.Sound.Path}, []string{"SHA-256", t.Sound.Hash})
	}
	printTable(c.App.Writer, "l", append(rows, []string{"Time unit", fmt.Sprintf("1/%d", described.Unit)}, []string{"Key for chords", described.DetectedKey}))
	printBars(c.App.Writer, t, described)
	return nil
}

// factRows gives a row for each line of some facts. Under a corrected one, it tells
// what the source has.
func factRows(facts []answer.Fact, corrections []db.Change) [][]string {
	for _, correction := range corrections {
		at := slices.IndexFunc(facts, func(f answer.Fact) bool { return melody.FieldName(f.Label) == correction.Field })
		switch {
		case at < 0:
			facts = append(facts, answer.Fact{Label: prose.Capitalised(correction.Field), Text: fmt.Sprintf("(corrected: removed; the source has %q)", correction.Old)})
		case correction.Old == "":
			facts[at].Text += "\n(corrected: the source has none)"
		default:
			facts[at].Text += fmt.Sprintf("\n(corrected: the source has %q)", correction.Old)
		}
	}
	var rows [][]string
	for _, f := range facts {
		label := f.Label
		for line := range strings.SplitSeq(f.Text, "\n") {
			rows = append(rows, []string{label, line})
			label = ""
		}
	}
	return rows
}

// printBars prints the bars in rows that fit a terminal, with the chords beneath.
func printBars(w io.Writer, t melody.Tune, described answer.Tune) {
	t.Melody = chords.Barred(t)
	symbols := jianpu.Symbols(t.Melody, t.Tonic)
	labels := []string{"Bar", "Notes"}
	played := chordsByBar(t, described.Harmony)
	if played != nil && described.Harmony.Estimated {
		labels = append(labels, "Suggested")
	} else if played != nil {
		labels = append(labels, "Chords")
	}
	labels = append(labels, answer.DetectorNames...)
	const room = 68
	var rows [][]string
	used := room
	for bar, notes := range strings.Split(jianpu.Line(symbols, jianpu.Unit(symbols, t.Unit), nil), " | ") {
		cells := []string{strconv.Itoa(bar + t.BarNumber(0)), notes}
		if played != nil {
			cells = append(cells, played[bar])
		}
		for _, detector := range answer.DetectorNames {
			cells = append(cells, described.Chords[detector][bar])
		}
		width := 4 + len(slices.MaxFunc(cells, func(a, b string) int { return len(a) - len(b) }))
		used += width
		if used > room {
			printTable(w, "l", rows)
			fmt.Fprintln(w)
			rows, used = make([][]string, len(labels)), width
			for i, label := range labels {
				rows[i] = []string{label}
			}
		}
		for i, cell := range cells {
			rows[i] = append(rows[i], "| "+cell)
		}
	}
	printTable(w, "l", rows)
}

// chordsByBar names the chords that start in each bar, or gives nil if there are none.
func chordsByBar(t melody.Tune, harmony melody.Harmony) []string {
	if len(harmony.Chords) == 0 {
		return nil
	}
	names := make([]string, len(t.Bars)+1)
	for _, chord := range harmony.Chords {
		bar := t.BarAt(chord.At)
		names[bar] = strings.TrimSpace(names[bar] + " " + chord.Name())
	}
	return names
}
