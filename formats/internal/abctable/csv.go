package abctable

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/melody"
)

func isABCColumn(name string) bool { return slices.Contains(abcColumns, name) }

// isHeading reports whether some cells name a column of ABC. Bars of music may
// spell "ABc" too, so a heading has a word that no notes spell, or is "abc" alone.
func isHeading(cells []string) bool {
	if len(cells) == 1 {
		return cells[0] == "abc" || cells[0] == "ABC" || cells[0] == "Abc"
	}
	hasABC := slices.ContainsFunc(cells, func(cell string) bool { return len(cell) < longestName && isABCColumn(plainName(cell)) })
	return hasABC && slices.ContainsFunc(cells, func(cell string) bool {
		return strings.Trim(plainName(cell), "abcdefgz") != "" && !strings.ContainsAny(cell, `"!~^=/`)
	})
}

// longestName is in bytes, and spares other text the work of being spelt plainly.
const longestName = 40

// startsTune reports whether a row is the line with which an ABC tune or its music starts.
func startsTune(r table.Row) bool {
	return strings.HasPrefix(r.Text, "X:") || strings.HasPrefix(r.Text, "K:")
}

func csvRows(text string) iter.Seq[row] {
	return func(yield func(row) bool) {
		t := table.Read(text, isHeading)
		if t.Heading.Cells == nil || t.Separator == table.Spaces || slices.ContainsFunc(t.Above, startsTune) {
			return
		}
		columns := make([]string, len(t.Heading.Cells))
		for i, cell := range t.Heading.Cells {
			columns[i] = plainName(cell)
		}
		for r := range t.Rows() {
			if !yield(rowOf(t, columns, r)) {
				return
			}
		}
	}
}

// rowOf puts each cell under the plainName of its column.
func rowOf(t table.Table, columns []string, r table.Row) row {
	named := row{cells: map[string]string{}, line: r.Line, err: r.Err}
	named.source = melody.Source{Data: []byte(t.Heading.Text + "\n" + r.Text + "\n"), Extension: ".csv"}
	cells := r.Filled()
	last := len(columns) - 1
	switch {
	case r.Err != nil:
		return named
	case len(r.Cells) > len(columns) && isABCColumn(columns[last]):
		// Commas and bars are signs of ABC, so in the last column they part nothing.
		cells = append(r.Cells[:last:last], t.Rest(r, last))
	case len(cells) > len(columns):
		named.err = fmt.Errorf("the row has %d cells for %d columns; put quotes around a cell with %q in it", len(cells), len(columns), t.Separator)
		return named
	}
	for i, cell := range cells {
		if named.cells[columns[i]] == "" {
			named.cells[columns[i]] = cell
		}
	}
	return named
}
