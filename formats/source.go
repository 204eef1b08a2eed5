package formats

import (
	"iter"
	"path"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/tuples"
	"github.com/folkdb/folkdb/melody"
)

// withSources makes a whole file the source of its only tune. The tunes of a book
// keep the pieces that their reader cut, or else, if the format is one of single
// scores, they share the file.
func withSources(records iter.Seq[melody.Record], format Format, name string, data []byte) iter.Seq[melody.Record] {
	whole := melody.Source{Data: data, Extension: format.extensionFor(name, data)}
	return func(yield func(melody.Record) bool) {
		for record, isAlone := range withAloneness(records) {
			if isAlone || format.OneTune {
				record.Source = whole
			}
			if !yield(record) {
				return
			}
		}
	}
}

// extensionFor gives a file's own ending if that suits its format, and else the format's.
func (f Format) extensionFor(name string, data []byte) string {
	switch {
	case f.isNamedBy(name):
		return strings.ToLower(path.Ext(name))
	case len(f.Endings) > 0:
		return f.Endings[0]
	case tuples.StartsJSON(string(data[:min(len(data), headSize)])):
		return ".json"
	}
	return ".csv"
}

// withAloneness tells of each record whether it is the only one. The first waits
// for the second.
func withAloneness(records iter.Seq[melody.Record]) iter.Seq2[melody.Record, bool] {
	return func(yield func(melody.Record, bool) bool) {
		var first melody.Record
		count := 0
		for record := range records {
			count++
			if count == 1 {
				first = record
			} else if count == 2 && !yield(first, false) || !yield(record, false) {
				return
			}
		}
		if count == 1 {
			yield(first, true)
		}
	}
}
