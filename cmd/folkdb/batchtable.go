package main

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/cmd/internal/answer"
)

// A batchTable finds the query in each line of a batch. The lines are bare
// queries, those of a query suite, or the rows of a table under a header.
type batchTable struct {
	settings answer.Settings
	started  bool // a line has been read

	// What the header told, if there was one.
	separator rune
	columns   int
	column    int // of the queries
}

// queryHeadings are what a header may call the column of queries, the surest first.
var queryHeadings = []string{"query", "queries", "melody", "melodies", "notes", "jianpu", "abc notation", "typed", "excerpt", "passage", "melodie", "text", "旋律", "简谱"}

// queryIn gives a line's query, or nothing for a comment or the header.
func (t *batchTable) queryIn(line string) string {
	trimmed := strings.TrimSpace(line)
	// Excel writes "sep=," above a table, and Markdown a fence around it.
	if trimmed == "" || strings.HasPrefix(trimmed, "# ") || strings.HasPrefix(trimmed, "sep=") || strings.HasPrefix(trimmed, "```") {
		return ""
	}
	isFirst := !t.started
	t.started = true
	if t.columns == 0 && t.readHeader(line, isFirst) {
		return ""
	}
	if t.columns == 0 {
		return t.withoutSignature(trimmed)
	}
	cells := cellsOf(line, t.separator)
	switch {
	case len(cells) <= t.column:
		return trimmed
	case t.column == t.columns-1 && t.separator != '\t': // a melody may have commas of its own
		return strings.TrimSpace(strings.Join(cells[t.column:], string(t.separator)))
	}
	return strings.TrimSpace(cells[t.column])
}

// readHeader reports whether a line is a header: one that names a column of
// queries, or a first line with only words between its tabs. Below a title, a
// header needs two columns, since one word could be a query.
func (t *batchTable) readHeader(line string, isFirst bool) bool {
	for _, separator := range "\t,;" {
		if !isFirst && !strings.ContainsRune(line, separator) {
			continue
		}
		cells := cellsOf(strings.ToLower(line), separator)
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		for _, heading := range queryHeadings {
			if column := slices.Index(cells, heading); column >= 0 {
				t.separator = separator
				t.columns = len(cells)
				t.column = column
				return true
			}
		}
	}
	cells := strings.Split(strings.TrimSpace(line), "\t")
	return isFirst && len(cells) > 1 && !slices.ContainsFunc(cells, t.isMelody)
}

// cellsOf cuts a line into cells, which may be quoted.
func cellsOf(line string, separator rune) []string {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma = separator
	cells, err := reader.Read()
	if err != nil { // the quotes are the melody's own
		return strings.Split(line, string(separator))
	}
	return cells
}

func (t *batchTable) isMelody(text string) bool {
	q, err := t.settings.Read(text)
	return strings.ContainsFunc(text, unicode.IsDigit) || err == nil && !q.IsWords()
}

// withoutSignature gives the second column of a line of a query suite, which
// starts with a signature, and any other line whole.
func (t *batchTable) withoutSignature(line string) string {
	first, rest, ok := strings.Cut(line, "\t")
	if !ok || strings.Contains(first, " ") || !strings.ContainsFunc(first, unicode.IsDigit) || !strings.ContainsFunc(first, unicode.IsLetter) {
		return line
	}
	if q, err := t.settings.Read(first); err == nil && !q.IsWords() && !looksLikeSignature(first) {
		return line // the tab is a space in the melody
	}
	query, _, _ := strings.Cut(strings.TrimSpace(rest), "\t")
	return query
}
