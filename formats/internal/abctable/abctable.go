// Package abctable reads the tables that tune sites publish: CSV or JSON with a
// tune to a row, its notes in ABC, and its title, metre and key beside them.
//
//	name,meter,mode,abc
//	First Reel,4/4,Dmajor,|:DFAF GBAF:|
//
// A cell may also hold a whole ABC tune, whose own metre and key then count.
package abctable

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/formats/internal/abc"
	"github.com/folkdb/folkdb/formats/internal/tuples"
	"github.com/folkdb/folkdb/melody"
)

// Format is the Record.Format of a row.
const Format = "abc table"

// A row is one tune's cells, by the plainName of their columns.
type row struct {
	cells  map[string]string
	line   int
	err    error
	source melody.Source // a table of this row alone
}

// plainName gives one spelling to "Tune Name", "tune_name" and "tuneName".
func plainName(column string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, column)
}

// The usual names of each column, the likeliest first.
var (
	abcColumns        = []string{"abc", "abcnotation", "abctext", "abccode", "abcbody", "abcstring", "abcdata", "tuneabc", "notation", "tunebody", "body", "music", "melody", "transcription"}
	titleColumns      = []string{"title", "name", "tunetitle", "tunename", "songtitle", "songname", "tune", "song", "titel", "titre", "t"}
	metreColumns      = []string{"meter", "metre", "timesignature", "timesig", "time", "takt", "taktart", "m"}
	keyColumns        = []string{"key", "keysignature", "keysig", "tonality", "tonic", "root", "tonart", "k"}
	unitColumns       = []string{"unitnotelength", "defaultnotelength", "notelength", "unitlength", "defaultlength", "unit", "l"}
	idColumns         = []string{"settingid", "setting", "id", "tuneid", "x"}
	collectionColumns = []string{"collection"}
	fieldColumns      = []struct {
		tag   string
		names []string
	}{
		{melody.TagFunction, []string{"type", "rhythm", "tunetype", "genre", "r"}},
		{melody.TagComposer, []string{"composer", "author", "c"}},
		{melody.TagRegion, []string{"region", "origin", "country", "o"}},
		{melody.TagSource, []string{"source", "book", "s"}},
		{melody.TagWords, []string{"lyrics", "words", "w"}},
		{melody.TagComment, []string{"comment", "comments", "notes", "n"}},
	}
)

// cell gives the first of some columns that is filled, or "".
func (r row) cell(columns []string) string {
	for _, name := range columns {
		if text := strings.TrimSpace(r.cells[name]); text != "" {
			return text
		}
	}
	return ""
}

func (r row) oneLine(columns []string) string {
	return strings.Join(strings.Fields(r.cell(columns)), " ")
}

func rows(text string) iter.Seq[row] {
	if tuples.StartsJSON(text) {
		return jsonRows(text)
	}
	return csvRows(text)
}

// Is reports whether a text is a table whose first rows show some ABC. In one
// that is expected to be music, a column named "abc" is enough.
func Is(text string, expected bool) bool {
	const enough = 20
	seen := 0
	for r := range rows(text) {
		notes := r.cell(abcColumns)
		hasBars := strings.Contains(notes, "|") && strings.ContainsAny(notes, "ABCDEFGabcdefg")
		isNamed := r.cells["abc"] != ""
		isDescribed := r.cell(keyColumns) != "" || r.cells["mode"] != "" || r.cell(metreColumns) != ""
		if isNamed && (expected || hasBars || isDescribed) || hasBars && isDescribed || abc.Is(withLineBreaks(notes), false) {
			return true
		}
		seen++
		if seen == enough {
			break
		}
	}
	return false
}

// Parse yields the tune of each row, good or bad. Record.Origin is "#" and the
// row's id or, if it has none, its number.
func Parse(text string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		number := 0
		for r := range rows(text) {
			number++
			record := r.read()
			record.Format = Format
			record.Line = r.line
			record.Source = r.source
			record.Origin = "#" + strconv.Itoa(number)
			if id := r.cell(idColumns); id != "" && !strings.ContainsAny(id, `#/\.`) {
				record.Origin = "#" + id
			}
			for i := range record.Warnings {
				record.Warnings[i].Line = r.line
			}
			if !yield(record) {
				return
			}
		}
	}
}

func (r row) read() melody.Record {
	if r.err != nil {
		return melody.Record{Err: r.err}
	}
	notes := withLineBreaks(r.cell(abcColumns))
	if notes == "" {
		return melody.Record{Err: errors.New("the row has no ABC")}
	}
	signature := r.oneLine([]string{"signature"})
	setting := abc.Setting{Metre: r.oneLine(metreColumns), Unit: r.oneLine(unitColumns), Key: r.key()}
	if setting.Metre == "" && tuples.IsMetre(signature) {
		setting.Metre = signature
		signature = ""
	}
	if _, err := strconv.Atoi(setting.Unit); err == nil {
		setting.Unit = "1/" + setting.Unit
	}
	record := abc.ParseBody(notes, setting)
	t := &record.Tune
	t.Signature = cmp.Or(signature, t.Signature)
	t.Collection = cmp.Or(r.oneLine(collectionColumns), t.Collection)
	r.describe(t)
	if record.Err != nil && t.Title() != "" {
		record.Err = fmt.Errorf("%.40q: %w", t.Title(), record.Err)
	}
	return record
}

// key joins the columns for the key and the mode, either of which may hold both.
func (r row) key() string {
	key := r.oneLine(keyColumns)
	mode := r.oneLine([]string{"mode"})
	if abc.IsMode(mode) && !abc.NamesMode(key) {
		return strings.TrimSpace(key + " " + mode)
	}
	if abc.NamesMode(mode) {
		return mode
	}
	return cmp.Or(key, mode)
}

// describe adds the row's title and other texts to those in its ABC.
func (r row) describe(t *melody.Tune) {
	if title := r.oneLine(titleColumns); title != "" && title != t.Title() {
		if i := slices.IndexFunc(t.Fields, func(f melody.Field) bool { return f.Tag == melody.TagTitle }); i >= 0 {
			t.Fields[i].Tag = melody.TagOtherTitle
		}
		t.Fields = slices.Insert(t.Fields, 0, melody.Field{Tag: melody.TagTitle, Text: title})
	}
	for _, column := range fieldColumns {
		if text := r.cell(column.names); text != "" && t.Field(column.tag) == "" {
			t.Fields = append(t.Fields, melody.Field{Tag: column.tag, Text: text})
		}
	}
}

// withLineBreaks gives a cell real line breaks, where the table has kept it on
// one line by writing them as \n or <br>.
func withLineBreaks(cell string) string {
	if strings.ContainsAny(cell, "\r\n") {
		return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(cell)
	}
	return strings.NewReplacer(`\r\n`, "\n", `\n`, "\n", "<br>", "\n", "<br/>", "\n", "<br />", "\n").Replace(cell)
}
