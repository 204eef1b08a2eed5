package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/internal/plot"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// A census is the tallies that were asked for.
type census struct {
	field   string        // empty if all tunes are counted together
	query   *answer.Query // nil without a figure
	degrees bool
	tallies []search.Tally
	values  int // before the limit
}

// runTallies counts by a field, or counts a figure, or both.
func runTallies(c *cli.Context, d *db.DB) error {
	format, err := censusFormat(c)
	if err != nil {
		return err
	}
	n, err := takeCensus(c, d)
	if err != nil {
		return err
	}
	limit := c.Int("limit")
	if isPlot := format == "svg" || format == "png"; isPlot {
		const usualBars, mostBars = 30, 200
		limit = min(cmp.Or(limit, usualBars), mostBars)
	}
	if limit > 0 && limit < n.values {
		warn("The %s with most tunes, of %s.", count(limit, "value"), count(n.values, ""))
		n.tallies = n.tallies[:limit]
	}
	write := func(w io.Writer) error { return n.write(w, format) }
	if out := c.String("out"); out != "" && out != "-" {
		return files.Replace(out, func(w io.Writer) error {
			if format == "csv" {
				io.WriteString(w, byteOrderMark)
			}
			return write(w)
		})
	}
	if format == "png" && isTerminal(os.Stdout) {
		return usagef("a terminal cannot show PNG; add --out FILE")
	}
	if format == "csv" {
		markForExcel(c.App.Writer)
	}
	return write(c.App.Writer)
}

func censusFormat(c *cli.Context) (string, error) {
	format := strings.ToLower(c.String("format"))
	for _, name := range []string{"csv", "json"} {
		if c.Bool(name) && format != "" && format != name {
			return "", usagef("choose one of --csv, --json and --format")
		}
		if c.Bool(name) {
			format = name
		}
	}
	format = cmp.Or(format, strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("out")), ".")), "text")
	if !slices.Contains([]string{"text", "txt", "csv", "json", "jsonl", "svg", "png"}, format) {
		return "", usagef("counts cannot be written as %q; choose text, csv, json, svg or png", format)
	}
	return format, nil
}

func takeCensus(c *cli.Context, d *db.DB) (census, error) {
	n := census{field: melody.FieldName(c.String("by")), degrees: c.Bool("degrees")}
	s, err := readSettings(c, "")
	if err != nil {
		return n, err
	}
	if c.IsSet("by") && n.field == "" {
		return n, usagef("--by needs the name of a field")
	}
	var figure *search.Figure
	if c.Args().Present() {
		q, err := s.Read(strings.Join(c.Args().Slice(), " "))
		if err != nil {
			return n, err
		}
		f, err := q.Figure(n.degrees)
		if err != nil {
			return n, err
		}
		n.query, figure = &q, &f
	}
	s.Limit = 0
	n.tallies, err = search.New(d).Count(c.Context, n.field, figure, s.Options)
	n.values = len(n.tallies)
	switch {
	case err != nil:
	case n.values == 0:
		warn("No tune matches.")
	case n.values == 1 && n.tallies[0].Value == "" && n.field != "":
		err = fmt.Errorf("none of these tunes has the field %.40q; the heading of folkdb list --csv names those that they have", n.field)
	}
	return n, err
}

func (n census) write(w io.Writer, format string) error {
	switch format {
	case "csv":
		return n.writeCSV(w)
	case "json", "jsonl":
		return n.writeJSON(w)
	case "svg":
		return n.draw(w, plot.SVG)
	case "png":
		return n.draw(w, plot.PNG)
	}
	n.print(w)
	return nil
}

func (n census) writeJSON(w io.Writer) error {
	type line struct {
		Value       string `json:"value"`
		Tunes       int    `json:"tunes"`
		Matching    *int   `json:"matching,omitempty"`
		Occurrences *int   `json:"occurrences,omitempty"`
	}
	for _, t := range n.tallies {
		l := line{Value: t.Value, Tunes: t.Tunes}
		if n.query != nil {
			l.Matching, l.Occurrences = &t.Matching, &t.Occurrences
		}
		if err := printJSON(w, l); err != nil {
			return err
		}
	}
	return nil
}

// columns is how many of value, tunes, matching and occurrences there are.
func (n census) columns() int {
	if n.query == nil {
		return 2
	}
	return 4
}

func (n census) writeCSV(w io.Writer) error {
	rows := [][]string{[]string{"value", "tunes", "matching", "occurrences"}[:n.columns()]}
	for _, t := range n.tallies {
		row := []string{usertext.Cell(usertext.Safe(t.Value)), strconv.Itoa(t.Tunes), strconv.Itoa(t.Matching), strconv.Itoa(t.Occurrences)}
		rows = append(rows, row[:n.columns()])
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// name gives a tally's value for people.
func (n census) name(t search.Tally) string {
	if n.field == "" {
		return "All tunes"
	}
	return cmp.Or(t.Value, "(none)")
}

func percentMatching(t search.Tally) float64 { return 100 * float64(t.Matching) / float64(t.Tunes) }

func (n census) print(w io.Writer) {
	const widest = 90 // columns of a value
	rows := [][]string{{prose.Capitalised(cmp.Or(n.field, "counted")), "Tunes"}}
	if q := n.query; q != nil {
		a := answer.New(*q, nil)
		if n.degrees {
			a.Remark += ", on these degrees"
		}
		printReading(w, *q, a)
		fmt.Fprintln(w)
		rows[0] = append(rows[0], "Matching", "Share", "Occurrences")
	}
	for _, t := range n.tallies {
		row := []string{usertext.Cut(usertext.Safe(n.name(t)), widest), count(t.Tunes, "")}
		if n.query != nil {
			row = append(row, count(t.Matching, ""), fmt.Sprintf("%.1f%%", percentMatching(t)), count(t.Occurrences, ""))
		}
		rows = append(rows, row)
	}
	printTable(w, "lrrrr", rows)
}

// draw plots the tunes of each value or, since values differ in size, the share that has the figure.
func (n census) draw(w io.Writer, format plot.Format) error {
	if len(n.tallies) == 0 {
		return errors.New("there is nothing to plot")
	}
	const widest = 40 // columns of a figure in the title
	r := plot.Ranking{Title: "Tunes", X: "tunes"}
	if n.query != nil {
		r = plot.Ranking{Title: "Tunes with " + usertext.Cut(n.query.Reading(), widest), X: "% of the tunes"}
	}
	if n.field != "" {
		r.Title += ", by " + usertext.Safe(n.field)
	}
	for _, t := range n.tallies {
		bar := plot.Bar{Name: usertext.Safe(n.name(t)), Value: float64(t.Tunes), Remark: count(t.Tunes, "")}
		if n.query != nil {
			bar.Value = percentMatching(t)
			bar.Remark = fmt.Sprintf("%s of %s, %s×", count(t.Matching, ""), count(t.Tunes, ""), count(t.Occurrences, ""))
		}
		r.Bars = append(r.Bars, bar)
	}
	picture, err := r.Render(format)
	if err != nil {
		return err
	}
	_, err = w.Write(picture)
	return err
}
