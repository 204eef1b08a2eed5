package db

import (
	"fmt"
	"slices"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/ensemble"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A derivation is one kind of data that is worked out from the tunes.
type derivation struct {
	name string
	// version must rise with any change to the data. A database with another
	// version has this kind rebuilt when it is opened, and no other.
	version int
	clear   string // SQL that deletes it all
	put     func(w *writer, id int64, d *derived) error
	remove  func(w *writer, t melody.Tune) error
	index   *index.Kind // nil for a table
}

// indexes lists those that are stored as pages of search_index.
var indexes = slices.Concat(index.Kinds, []index.Kind{curveindex.Kind, ensemble.Kind})

var derivations = append([]derivation{
	{name: "keys", version: 1, clear: "DELETE FROM keys", put: putKey, remove: deleteRow("keys")},
	{name: "chords", version: 1, clear: "DELETE FROM chords", put: putChords, remove: deleteRow("chords")},
	{name: "words", version: 2, clear: "INSERT INTO words (words) VALUES ('delete-all')", put: putWords, remove: removeWords},
	recordingBands,
}, indexDerivations()...)

func indexDerivations() []derivation {
	var all []derivation
	for i, kind := range indexes {
		all = append(all, derivation{
			name: kind.Name + " index", version: kind.Version, index: &indexes[i],
			clear:  fmt.Sprintf("DELETE FROM search_index WHERE page >= %d AND page < %d", index.FirstPage(kind.Number), index.FirstPage(kind.Number+1)),
			put:    func(w *writer, id int64, d *derived) error { return w.indexes[i].Put(id, d.entries[kind.Number]) },
			remove: func(w *writer, t melody.Tune) error { return w.indexes[i].Put(t.ID, nil) },
		})
	}
	return all
}

// derived is what has been worked out from one tune.
type derived struct {
	key     melody.Key
	chords  [3]string
	words   wordRow
	entries map[int64]index.Entry // by index.Kind.Number
}

// derive works out what the wanted derivations store. It needs no database.
func derive(t melody.Tune, wanted []derivation) *derived {
	d := &derived{key: chords.DetectKey(t.Notes), words: wordsOf(t), entries: map[int64]index.Entry{}}
	bars := chords.Profiles(chords.Barred(t))
	for i, detector := range chords.Standard() {
		d.chords[i] = chords.String(detector, bars, d.key)
	}
	source := index.Source{Notes: index.NewEntry(t), Chords: d.chords}
	for _, kind := range wanted {
		if kind.index != nil {
			d.entries[kind.index.Number] = kind.index.NewEntry(source)
		}
	}
	return d
}

func (w *writer) putDerived(id int64, d *derived, wanted []derivation) error {
	for _, kind := range wanted {
		if err := kind.put(w, id, d); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) removeDerived(t melody.Tune) error {
	for _, kind := range derivations {
		if err := kind.remove(w, t); err != nil {
			return err
		}
	}
	return nil
}

func putKey(w *writer, id int64, d *derived) error {
	return w.exec("INSERT OR FAIL INTO keys VALUES (?,?,?)", id, string(d.key.Tonic()), d.key.Mode.String())
}

func putChords(w *writer, id int64, d *derived) error {
	return w.exec("INSERT OR FAIL INTO chords VALUES (?,?,?,?)", id, d.chords[0], d.chords[1], d.chords[2])
}

func putWords(w *writer, id int64, d *derived) error { return w.putWords(id, d.words) }

func removeWords(w *writer, t melody.Tune) error { return w.removeWords(t.ID, wordsOf(t)) }

func deleteRow(table string) func(*writer, melody.Tune) error {
	return func(w *writer, t melody.Tune) error { return w.exec("DELETE FROM "+table+" WHERE tune_id = ?", t.ID) }
}
