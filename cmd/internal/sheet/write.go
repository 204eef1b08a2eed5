// Package sheet writes the catalogue as a spreadsheet, a tune to a row, and
// turns such a sheet or an archive's own into edits.
//
//	id,signature,title,collection,file,key,metre,region,singer
//	7,K0007,"Schlaf, Kindlein",KINDER,kinder.sm,F major,2/4,Europa,'=Rosa
//
// An apostrophe keeps a spreadsheet from running a text as a formula, and is
// taken off again. A sheet that goes out and comes back changes nothing.
package sheet

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

// A Writer writes tunes as the rows of a sheet.
type Writer struct {
	out     *csv.Writer
	columns []string
}

// NewWriter writes the heading, which has a column for each of some fields.
func NewWriter(w io.Writer, fields []db.FieldCount) *Writer {
	columns := []string{"id", "signature", "title", "collection", "file", "key", "metre"}
	for _, f := range fields {
		// The key has the mode, and other fixed values belong to the melody.
		if !slices.Contains(columns, f.Name) && f.Name != "mode" && !melody.IsFixed(f.Name) {
			columns = append(columns, f.Name)
		}
	}
	s := &Writer{csv.NewWriter(w), columns}
	s.writeRow(func(name string) string { return name }) // Close reports any failure
	return s
}

// Write adds a tune's row.
func (s *Writer) Write(t melody.Tune) error { return s.writeRow(t.Value) }

func (s *Writer) writeRow(value func(name string) string) error {
	cells := make([]string, len(s.columns))
	for i, name := range s.columns {
		cells[i] = usertext.Cell(printable(value(name)))
	}
	return s.out.Write(cells)
}

// Close writes what is left.
func (s *Writer) Close() error {
	s.out.Flush()
	return s.out.Error()
}

// printable replaces the signs that would act on a terminal, or that no spreadsheet keeps.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !strings.ContainsRune("\n\r\t", r) {
			return utf8.RuneError
		}
		return r
	}, text)
}
