// Package table reads the tables that people give us: batches, suites, labels,
// catalogues, tunes and pitch tracks, as spreadsheets and programs save them.
//
//	My queries,               a title, and anything else above the heading
//	name,query                the heading, which the caller recognises
//	"Star song                a quoted cell may have separators, line
//	from school",1 1 5 5      breaks and doubled quotes
//	# a remark
//	Lamb,3 2 1 2
//
// Cells may be parted by tabs, semicolons, commas, bars or spaces: whichever
// makes the best table of the opening rows. Lines may end in any way. Blank
// rows, remarks, a repeated heading, Excel's "sep=" and Markdown's fences and
// rules are passed over. The text must be UTF-8 already.
package table

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/folkdb/folkdb/internal/usertext"
)

// Spaces is the separator of a table whose cells are parted by any white space.
const Spaces = " "

// A Table is a text whose layout is known. The zero Table has one column and no heading.
type Table struct {
	Separator string // empty if there is one column
	Heading   Row    // without cells if there is none
	Above     []Row  // the rows above the heading, such as a title

	text   string
	cut    []Row // in place of text, for a table that came in cells
	margin int   // columns at the left that are empty throughout, where there is no heading
}

// A Row is a line of a table, or several if a quoted cell has line breaks.
type Row struct {
	Line  int      // where it starts, from 1
	Cells []string // without their quotes, or spaces around them
	Text  string   // as it was written
	Err   error    // set if its quotes make no sense; its cells are then cut at every separator
}

// Read finds the layout of a text from its opening rows. isHeading tells whether
// some cells name the columns that the caller needs; it may be nil.
func Read(text string, isHeading func(cells []string) bool) Table {
	opening := openingOf(text)
	best := layOut(opening, "", isHeading)
	for _, separator := range separatorsIn(opening) {
		if other := layOut(opening, separator, isHeading); other.merit > best.merit {
			best = other
		}
	}
	best.text = text
	return best.Table
}

// FromRows is Read for a table that is in cells already, as a worksheet is.
func FromRows(rows []Row, isHeading func(cells []string) bool) Table {
	t := Table{cut: rows}
	if at, heading := findHeading(rows, "", isHeading); at >= 0 {
		t.Heading = heading
		t.Above = rows[:at]
	}
	return t
}

// Rows yields the rows below the heading, or all if there is none.
func (t Table) Rows() iter.Seq[Row] {
	if t.cut != nil {
		return t.body(slices.Values(t.cut))
	}
	return t.RowsOf(lines(t.text))
}

// RowsOf is Rows for a text that is still arriving, of which Read saw only the
// opening. It takes all the lines, from the first, and yields each row as soon
// as that is whole.
func (t Table) RowsOf(lines iter.Seq[string]) iter.Seq[Row] {
	return t.body(cutRows(lines, t.Separator))
}

func (t Table) body(rows iter.Seq[Row]) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for r := range rows {
			if r.Line <= t.Heading.Line || r.isRemark() || len(r.Cells) > 1 && slices.Equal(r.Cells, t.Heading.Cells) {
				continue
			}
			r.Cells = r.Cells[min(t.margin, r.indent()):]
			if !yield(r) {
				return
			}
		}
	}
}

// Rest gives a row's text from a column on. It suits a last column whose text,
// as that of a melody, may have separators with no quotes around them.
func (t Table) Rest(r Row, column int) string {
	if len(r.Cells) <= column+1 || t.Separator == "\t" || r.Err != nil {
		return r.Cell(column)
	}
	c := cutter{separator: t.Separator}
	rest := strings.TrimLeft(r.Text, " ")
	for range t.margin + column {
		rest, _ = c.takeCell(rest)
	}
	if len(r.Filled()) <= column+1 && strings.HasPrefix(strings.TrimSpace(rest), `"`) {
		return r.Cell(column)
	}
	return strings.TrimSpace(rest)
}

// Cell gives the text in a column, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Filled gives the cells up to the last that is not empty.
func (r Row) Filled() []string {
	end := len(r.Cells)
	for end > 0 && r.Cells[end-1] == "" {
		end--
	}
	return r.Cells[:end]
}

// indent counts the empty cells before the first that is not.
func (r Row) indent() int {
	return max(0, slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }))
}

// isRemark is false for "#REF!", a spreadsheet's error, and for "#" as the name of a column.
func (r Row) isRemark() bool {
	return strings.HasPrefix(r.Text, "# ") || strings.HasPrefix(r.Cell(0), "# ") || r.Cell(0) == "#" && len(r.Filled()) == 1
}

// Column gives the place in a heading of the first of some names that it has,
// or -1. The names are spelt as Name spells them.
func Column(heading []string, names ...string) int {
	spelt := make([]string, len(heading))
	for i, cell := range heading {
		spelt[i] = Name(cell)
	}
	for _, name := range names {
		if column := slices.Index(spelt, name); column >= 0 {
			return column
		}
	}
	return -1
}

// Name gives one spelling to "Tune Name", "tune_name" and "tuneName".
func Name(cell string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(cell))
}

// Unguarded takes off the apostrophe that keeps a spreadsheet from running a
// text such as "=Rosa" as a formula. It undoes usertext.Cell.
func Unguarded(cell string) string {
	text, guarded := strings.CutPrefix(cell, "'")
	if guarded && usertext.Cell(text) == cell {
		return text
	}
	return cell
}
