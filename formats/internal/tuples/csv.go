package tuples

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/internal/tunejson"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

// CSVHeading names the columns of FormatCSV.
const CSVHeading = "id,signature,title,collection,region,tonic,metre,bar,phrase,onset,pitch,duration\n"

// FormatCSV writes a row for each note of a tune.
func FormatCSV(t melody.Tune) ([]byte, error) {
	rows := make([][]string, len(t.Notes))
	tune := []string{strconv.FormatInt(t.ID, 10), usertext.Cell(t.Signature), usertext.Cell(t.Title()), usertext.Cell(t.Collection), usertext.Cell(t.Region()), string(t.Tonic), t.Metres.String()}
	for i, n := range t.Notes {
		phrase, _ := slices.BinarySearch(t.Phrases, n.Onset+1)
		rows[i] = append(slices.Clip(tune), strconv.Itoa(t.BarNumber(n.Onset)), strconv.Itoa(phrase),
			strconv.FormatFloat(n.Onset.Quarters(), 'f', -1, 64), strconv.Itoa(n.Pitch), strconv.FormatFloat(n.Duration.Quarters(), 'f', -1, 64))
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return text.Bytes(), err
}

// A layout says where a table's notes start and what their columns are.
type layout struct {
	table.Table
	columns map[string]int
	first   int // the line of the first note, where there is no heading
}

var noteColumns = []string{"onset", "pitch", "duration"}

// columnNames lists what people call each column, our own name first.
var columnNames = [][]string{
	{"onset"}, {"pitch"}, {"duration"}, {"id"}, {"signature"}, {"title", "name"}, {"collection"}, {"region"},
	{"tonic"}, {"metre", "meter", "timesignature", "timesig"}, {"phrase"},
}

func isHeading(cells []string) bool {
	return len(cells) >= len(noteColumns) && !slices.ContainsFunc(noteColumns, func(name string) bool { return table.Column(cells, name) < 0 })
}

// findLayout looks for a heading that names the note columns or, if bare is
// set, for a row of three numbers among the first.
func findLayout(text string, bare bool) (l layout, found bool) {
	const opening = 16 << 10 // bytes
	if !bare && !strings.Contains(strings.ToLower(text[:min(len(text), opening)]), "onset") {
		return l, false // spares every other kind of file the parsing
	}
	l.Table = table.Read(text, isHeading)
	heading := l.Heading.Cells
	if heading == nil {
		heading = noteColumns
		l.first = firstNote(l.Table)
	}
	l.columns = map[string]int{}
	for _, names := range columnNames {
		if column := table.Column(heading, names...); column >= 0 {
			l.columns[names[0]] = column
		}
	}
	return l, l.Heading.Cells != nil || bare && l.first > 0
}

// firstNote gives the line of the first row of three numbers, or 0 if none comes soon.
func firstNote(t table.Table) int {
	const (
		mostAbove   = 20 // lines
		lowestPitch = 12 // tells a note from a line of Jianpu
	)
	for r := range t.Rows() {
		if r.Line > mostAbove+1 {
			break
		}
		if tuple, err := numbers(r.Filled()); err == nil && len(tuple) == len(noteColumns) && tuple[1] >= lowestPitch {
			return r.Line
		}
	}
	return 0
}

// IsMetre reports whether a text is a time signature.
func IsMetre(text string) bool {
	m, err := melody.ParseMetre(text)
	return err == nil && m.Bar() > 0 || text == "C" || text == "C|"
}

// signaturesAreMetres reports whether the column "signature" holds time
// signatures and nothing else, with no other column for them.
func (l layout) signaturesAreMetres() bool {
	_, hasSignature := l.columns["signature"]
	_, hasMetre := l.columns["metre"]
	if !hasSignature || hasMetre {
		return false
	}
	for r := range l.Rows() {
		if signature := l.cell(r.Cells, "signature"); signature != "" && !IsMetre(signature) {
			return false
		}
	}
	return true
}

// IsCSV reports whether a text is a table of notes. Only one that is expected to
// be music may lack a header.
func IsCSV(text string, expected bool) bool {
	_, ok := findLayout(text, expected)
	return ok
}

func numbers(cells []string) ([]float64, error) {
	values := make([]float64, len(cells))
	for i, cell := range cells {
		var ok bool
		values[i], ok = table.Number(cell)
		if !ok || cell == "" {
			return nil, fmt.Errorf("%.20q is not a number", cell)
		}
	}
	return values, nil
}

// ParseCSV yields the tunes of a table with a note to a row. A new tune starts
// where the id, signature or title changes; an empty cell changes nothing.
func ParseCSV(text string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		l, ok := findLayout(text, true)
		if !ok {
			yield(melody.Record{Err: errors.New("the table has no columns onset, pitch and duration")})
			return
		}
		if l.signaturesAreMetres() {
			l.columns["metre"] = l.columns["signature"]
			delete(l.columns, "signature")
		}
		l.readTunes(yield)
	}
}

func (l layout) readTunes(yield func(melody.Record) bool) {
	r := melody.Record{Format: "csv"}
	var name []string // of the tune in hand: its id, signature and title
	finish := func() bool {
		if r.Err == nil {
			r.Err = settle(&r.Tune.Melody)
		}
		return yield(r)
	}
	var phrase string // the cell of the note before
	holdsOneTune := len(l.columns) == len(noteColumns)
	for row := range l.Rows() {
		if r.Err != nil && holdsOneTune {
			break
		}
		cells, line := row.Filled(), row.Line
		isUnits := name == nil && !strings.ContainsAny(row.Text, "0123456789")
		if line < l.first || isUnits {
			continue
		}
		next := []string{l.cell(cells, "id"), l.cell(cells, "signature"), l.cell(cells, "title")}
		if !slices.EqualFunc(name, next, func(first, now string) bool { return now == first || now == "" }) {
			if name != nil && !finish() {
				return
			}
			name = next
			r = melody.Record{Format: "csv", Line: line}
			r.Source = melody.Source{Data: []byte(l.Heading.Text + "\n"), Extension: ".csv"}
			r.Tune, r.Err = l.describe(cells)
		}
		if r.Err != nil {
			continue
		}
		if err := l.addNote(&r.Tune, cells); err != nil {
			r.Err = err
			r.Line = line
			continue
		}
		r.Source.Data = append(append(r.Source.Data, row.Text...), '\n')
		last := len(r.Tune.Notes) - 1
		if now := l.cell(cells, "phrase"); now != "" && now != "0" && (last == 0 || now != phrase) {
			phrase = now
			r.Tune.Phrases = append(r.Tune.Phrases, r.Tune.Notes[last].Onset)
		}
	}
	finish()
}

func (l layout) cell(cells []string, name string) string {
	if i, ok := l.columns[name]; ok && i < len(cells) {
		return table.Unguarded(cells[i])
	}
	return ""
}

// describe reads the columns that are the same for all of a tune's rows.
func (l layout) describe(cells []string) (melody.Tune, error) {
	return headingOf(tunejson.Tune{
		Signature: l.cell(cells, "signature"), Title: l.cell(cells, "title"), Collection: l.cell(cells, "collection"),
		Region: l.cell(cells, "region"), Tonic: l.cell(cells, "tonic"), Metre: l.cell(cells, "metre"),
	})
}

func (l layout) addNote(t *melody.Tune, cells []string) error {
	if len(cells) > 3 && len(l.Heading.Filled()) <= 3 {
		return fmt.Errorf("the row has %d cells, not 3; write decimals with a point", len(cells))
	}
	if len(t.Notes) == melody.MaxNotes {
		return errors.New("the tune passes the limit of 100,000 notes")
	}
	tuple, err := numbers([]string{l.cell(cells, "onset"), l.cell(cells, "pitch"), l.cell(cells, "duration")})
	if err != nil {
		return err
	}
	n, err := note(tuple)
	t.Notes = append(t.Notes, n)
	return err
}
