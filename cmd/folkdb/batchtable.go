package main

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/table"
)

// A batchTable finds the query in each row of a batch. The rows are bare
// queries, those of a query suite, or those of a table under a heading.
type batchTable struct {
	table.Table
	settings answer.Settings
	column   int  // of the queries, or -1 if no heading names one
	isSuite  bool // most lines start with a signature, and so do those where it could be a note, as G1 could
}

// queryHeadings are what a heading may call the column of queries, the surest first.
var queryHeadings = []string{"query", "queries", "melody", "melodies", "incipit", "pae", "jianpu", "abc", "abcnotation", "notes", "typed", "excerpt", "passage", "melodie", "text", "旋律", "简谱"}

var errMeasurements = errors.New("this is a table of numbers, not a list of queries; to search for the melody in it, use --file")

// newBatchTable finds the layout of a batch from its opening lines.
func newBatchTable(opening []string, s answer.Settings) (batchTable, error) {
	b := batchTable{settings: s}
	text := strings.Join(opening, "\n")
	b.Table = table.Read(text, b.isHeading)
	b.column = table.Column(b.Heading.Cells, queryHeadings...)
	// A lone word below other lines may be a title to search for, and a melody is no title.
	isLoneWord := len(b.Heading.Cells) == 1 && len(b.Above) > 0 && b.column != table.Column(b.Heading.Cells, "query", "queries")
	hasQueryAbove := slices.ContainsFunc(b.Above, func(r table.Row) bool { return slices.ContainsFunc(r.Cells, b.isOnlyNotes) })
	if b.column < 0 || b.Separator == table.Spaces || isLoneWord || hasQueryAbove {
		b.Table = table.Table{}
		b.column = -1
	}
	signed := slices.DeleteFunc(slices.Clone(opening), func(line string) bool { return b.withoutSignature(line) == line })
	b.isSuite = 4*len(signed) > 3*len(opening)
	if b.column < 0 && s.Notation == "auto" && isBareMeasurements(text) {
		return b, errMeasurements
	}
	return b, nil
}

// isBareMeasurements tells a pitch track or a list of notes from lines of MIDI
// numbers or of frequencies, which are longer.
func isBareMeasurements(text string) bool {
	const mostColumns = 4
	rows := slices.Collect(table.Read(text, nil).Rows())
	isNumbers := func(r table.Row) bool { return r.IsNumbers() && len(r.Filled()) <= mostColumns }
	return table.IsMeasurements(text) && isNumbers(rows[len(rows)/2])
}

func (b batchTable) isHeading(cells []string) bool {
	column := table.Column(cells, queryHeadings...)
	isABC := column >= 0 && table.Name(cells[column]) == "abc" && !slices.ContainsFunc(cells, b.isWords)
	return column >= 0 && !isABC && !slices.ContainsFunc(cells, b.isOnlyNotes)
}

func (b batchTable) isWords(text string) bool {
	q, err := b.settings.Read(text)
	return !strings.ContainsFunc(text, unicode.IsDigit) && (err != nil || q.IsWords())
}

// isOnlyNotes reports whether a text is surely a melody: more notes than a year
// or a word spells, and nothing else.
func (b batchTable) isOnlyNotes(text string) bool {
	const fewest = 5
	q, err := b.settings.Read(text)
	isDate := strings.Count(text, "-") == 2 || strings.Count(text, "/") == 2 || strings.Count(text, ".") == 2
	return err == nil && len(q.LeftOut) == 0 && len(q.Excerpt.Notes) >= fewest && !isDate
}

// queries yields the rows that ask something, each with its query as its Text.
func (b batchTable) queries(lines iter.Seq[string]) iter.Seq[table.Row] {
	return func(yield func(table.Row) bool) {
		isFirst := true
		for r := range b.RowsOf(lines) {
			// Words between tabs are a heading, whatever they call the columns.
			cells := strings.Split(r.Cell(0), "\t")
			isHeading := isFirst && b.column < 0 && len(cells) > 1 && !slices.ContainsFunc(cells, func(cell string) bool { return !b.isWords(cell) })
			isFirst = false
			r.Text = b.queryIn(r)
			if b.column < 0 {
				r.Err = nil // the quote is the melody's own
			}
			if !isHeading && (r.Text != "" || r.Err != nil) && !yield(r) {
				return
			}
		}
	}
}

func (b batchTable) queryIn(r table.Row) string {
	switch {
	case b.column < 0:
		return b.withoutSignature(r.Cell(0))
	case len(r.Cells) <= b.column:
		return strings.TrimSpace(r.Text)
	case b.column == len(b.Heading.Cells)-1: // a melody may have commas of its own
		return table.Unguarded(b.Rest(r, b.column))
	}
	return table.Unguarded(r.Cell(b.column))
}

// withoutSignature gives the second column of a line of a query suite, which
// starts with a signature, and any other line whole.
func (b batchTable) withoutSignature(line string) string {
	if at := strings.IndexAny(line, ",;"); at > 0 && !strings.Contains(line, "\t") {
		if first := strings.Trim(line[:at], `"`); looksLikeSignature(first) && !strings.Contains(first, " ") {
			return strings.Trim(line[at+1:], `" `)
		}
	}
	first, rest, ok := strings.Cut(line, "\t")
	first = strings.Trim(first, `"`)
	if !ok || strings.Contains(first, " ") || !strings.ContainsFunc(first, unicode.IsDigit) || !strings.ContainsFunc(first, unicode.IsLetter) {
		return line
	}
	if !b.isSuite && !looksLikeSignature(first) {
		if q, err := b.settings.Read(first); err == nil && !q.IsWords() {
			return line // the tab is a space in the melody
		}
	}
	query, _, _ := strings.Cut(strings.TrimSpace(rest), "\t")
	return query
}

// openingPause is how long a batch waits for more of its opening. Whoever writes
// it may be waiting for the first answer before asking again.
const openingPause = 50 * time.Millisecond

// withOpening gives the first lines of a batch, and all of them. It calls fail
// if they cannot be read.
func withOpening(ctx context.Context, lines iter.Seq2[string, error], fail func(error)) (opening []string, all iter.Seq[string]) {
	arrived := make(chan string, table.OpeningLines)
	var fault error // set before arrived is closed
	go func() {
		defer close(arrived)
		for line, err := range lines {
			if fault = err; err != nil {
				return
			}
			select {
			case arrived <- strings.TrimRight(line, "\n"):
			case <-ctx.Done():
				return
			}
		}
	}()
	var pause <-chan time.Time // none before the first line
	for open := true; open && len(opening) < table.OpeningLines; pause = time.After(openingPause) {
		var line string
		select {
		case line, open = <-arrived:
		case <-pause:
			open = len(arrived) > 0
			continue
		}
		if open {
			opening = append(opening, line)
		}
	}
	return opening, func(yield func(string) bool) {
		for _, line := range opening {
			if !yield(line) {
				return
			}
		}
		for line := range arrived {
			if !yield(line) {
				return
			}
		}
		if fault != nil {
			fail(fault)
		}
	}
}
