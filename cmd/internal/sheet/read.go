package sheet

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/internal/xlsx"
	"github.com/folkdb/folkdb/melody"
)

// A Reading is what a sheet asks for.
type Reading struct {
	Edits []db.Edit
	Lines []int // of the edits
	// LeftOut has the rows and cells that could not be used. The edits are those of the others.
	LeftOut  []melody.Warning
	Warnings []melody.Warning
}

// A LineError is a fault that spoils a whole sheet.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return e.Err.Error() }

var errNoKeys = errors.New("no column names the tunes; the sheet needs a heading with id, signature or file, and a column for each field")

// A layOut reads a sheet with a test for its heading.
type layOut func(isHeading func(cells []string) bool) table.Table

// ReadText reads a sheet in CSV, or with any other separator.
func ReadText(ctx context.Context, d *db.DB, text string) (Reading, error) {
	x, err := newIndex(ctx, d)
	if err != nil {
		return Reading{}, err
	}
	t, k, found := x.findTable(func(isHeading func([]string) bool) table.Table { return table.Read(text, isHeading) })
	if !found {
		return Reading{}, errNoKeys
	}
	return x.read(ctx, d, t, k)
}

// ReadWorkbook reads the first worksheet of an .xlsx file that names tunes.
func ReadWorkbook(ctx context.Context, d *db.DB, data []byte) (Reading, error) {
	worksheets, err := xlsx.Read(data)
	if err != nil {
		return Reading{}, err
	}
	x, err := newIndex(ctx, d)
	if err != nil {
		return Reading{}, err
	}
	var reading Reading
	err = errNoKeys
	for _, w := range worksheets {
		t, k, found := x.findTable(func(isHeading func([]string) bool) table.Table { return table.FromRows(w.Rows, isHeading) })
		if found && err == errNoKeys {
			reading, err = x.read(ctx, d, t, k)
		} else if found {
			reading.warn(0, "the worksheet %.40q names tunes too, but only the first is read", w.Name)
		}
	}
	return reading, err
}

// findTable finds the heading by the usual names of its keys or, failing that, as
// the fullest row above the first that has a signature or a file.
func (x index) findTable(layOut layOut) (t table.Table, k keys, found bool) {
	t = layOut(func(cells []string) bool { return len(cells) > 1 && len(keysIn(cells).columns()) > 0 })
	hasUsualKeys := t.Heading.Cells != nil && t.Separator != table.Spaces
	if k = keysIn(t.Heading.Cells); hasUsualKeys && (k.signature >= 0 || k.file >= 0) {
		return t, k, true
	}
	if !hasUsualKeys {
		heading := x.rowAboveNames(layOut(nil).Rows())
		t = layOut(func(cells []string) bool { return slices.Equal(trimmed(cells), heading) })
		if len(heading) < 2 || t.Heading.Cells == nil || t.Separator == table.Spaces {
			return t, k, false
		}
		k = keysIn(nil)
	}
	k.other = x.columnOfNames(t, k)
	return t, k, len(k.columns()) > 0
}

// trimmed leaves out the empty cells at both ends.
func trimmed(cells []string) []string {
	for len(cells) > 0 && cells[0] == "" {
		cells = cells[1:]
	}
	return table.Row{Cells: cells}.Filled()
}

func (x index) rowAboveNames(rows iter.Seq[table.Row]) (heading []string) {
	for r := range rows {
		if slices.ContainsFunc(r.Cells, func(cell string) bool { return len(x.named(cell)) > 0 }) {
			return heading
		}
		if len(trimmed(r.Cells)) > len(heading) {
			heading = trimmed(r.Cells)
		}
	}
	return nil
}

// columnOfNames gives the column in which most cells are the signature or file
// of a tune, or -1. Beside ids it must be so in most rows, and not that of titles.
func (x index) columnOfNames(t table.Table, k keys) int {
	counts := make([]int, len(t.Heading.Cells))
	rows := 0
	for r := range t.Rows() {
		rows++
		for column, name := range t.Heading.Cells {
			if column != k.id && len(x.named(r.Cell(column))) == 1 && melody.FieldName(name) != "title" {
				counts[column]++
			}
		}
	}
	most := slices.Max(counts)
	if most == 0 || k.id >= 0 && 2*most <= rows {
		return -1
	}
	return slices.Index(counts, most)
}

func (r *Reading) warn(line int, format string, args ...any) {
	r.Warnings = append(r.Warnings, melody.Warning{Line: line, Text: fmt.Sprintf(format, args...)})
}

func (r *Reading) leaveOut(line int, format string, args ...any) {
	r.LeftOut = append(r.LeftOut, melody.Warning{Line: line, Text: fmt.Sprintf(format, args...)})
}

// A reader compares a sheet's cells with the catalogue.
type reader struct {
	Reading
	index
	fields   []string                    // by column; empty for keys, and where the heading is
	computed map[string]map[int64]string // the values that need a melody, by field
	// emptyUnsets is set for a sheet that list wrote, where a cell was emptied on
	// purpose. An archive's own sheet may just not know.
	emptyUnsets bool
	warned      map[string]bool
	earlier     map[int64]table.Row
}

func (x index) read(ctx context.Context, d *db.DB, t table.Table, k keys) (Reading, error) {
	s := reader{
		index: x, emptyUnsets: k.id >= 0 && k.signature >= 0,
		computed: map[string]map[int64]string{}, warned: map[string]bool{}, earlier: map[int64]table.Row{},
	}
	for column, cell := range t.Heading.Cells {
		name := melody.FieldName(table.Unguarded(cell))
		if slices.Contains(k.columns(), column) {
			name = ""
		}
		if name != "" && slices.Contains(s.fields, name) {
			return Reading{}, &LineError{t.Heading.Line, fmt.Errorf("two columns are for the field %.40q", name)}
		}
		s.fields = append(s.fields, name)
		if name == "key" || name == "mode" {
			var err error
			if s.computed[name], err = d.Values(ctx, db.Filter{}, name); err != nil {
				return Reading{}, err
			}
		}
	}
	if !slices.ContainsFunc(s.fields, func(name string) bool { return name != "" }) {
		return Reading{}, &LineError{t.Heading.Line, errors.New("the heading names no field to set")}
	}
	for r := range t.Rows() {
		if r.Err != nil {
			return Reading{}, &LineError{r.Line, r.Err}
		}
		if cells := len(r.Filled()); cells > len(s.fields) && t.Separator != "" {
			s.leaveOut(r.Line, "the row has %d cells for %d columns; put quotes around a cell with %q in it", cells, len(s.fields), t.Separator)
			continue
		}
		id, err := x.find(r, k)
		if err != nil {
			s.leaveOut(r.Line, "%v", err)
			continue
		}
		if err := s.readRow(r, id); err != nil {
			return Reading{}, &LineError{r.Line, err}
		}
		for column, cell := range r.Cells {
			if cell != "" && t.Heading.Cell(column) == "" {
				s.warnOnce(r.Line, fmt.Sprintf("column %d has no heading, and is passed over", column+1))
			}
		}
	}
	return s.Reading, ctx.Err()
}

func (s *reader) warnOnce(line int, text string) {
	if !s.warned[text] {
		s.warned[text] = true
		s.warn(line, "%s", text)
	}
}

// spreadsheetErrors are what a cell shows when its formula fails.
var spreadsheetErrors = []string{"#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#N/A", "#NUM!", "#NULL!", "#SPILL!"}

func (s *reader) readRow(r table.Row, id int64) error {
	before, isRepeated := s.earlier[id]
	s.earlier[id] = r
	for column, name := range s.fields {
		if name == "" {
			continue
		}
		cell := r.Cell(column)
		stored, isComputed := s.computed[name][id]
		if !isComputed {
			stored = s.tunes[id].Value(name)
		}
		switch {
		case isRepeated && cell != before.Cell(column) && !melody.IsFixed(name):
			return fmt.Errorf("line %d is for the same tune, and has another %s", before.Line, name)
		case isSame(cell, stored):
		case melody.IsFixed(name) && cell == "":
		case melody.IsFixed(name):
			s.warnOnce(r.Line, fmt.Sprintf("the column %s differs from the tunes, but cannot be edited; to keep it, give it another name", name))
		case cell == "" && (!s.emptyUnsets || column >= len(r.Cells) && r.Text != ""):
			s.warnOnce(r.Line, "an empty cell leaves its field as it is; it unsets one only beside the columns id and signature")
		case slices.Contains(spreadsheetErrors, cell):
			s.leaveOut(r.Line, "the %s is %s, a spreadsheet's error", name, cell)
		default:
			s.Edits = append(s.Edits, db.Edit{Tune: id, Field: name, Text: table.Unguarded(cell)})
			s.Lines = append(s.Lines, r.Line)
		}
	}
	return nil
}
