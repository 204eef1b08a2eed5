// Package leadsheets reads the tunes with chords that the harmoniser learns from.
package leadsheets

import (
	"path/filepath"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
)

// Folder is where the reference data has them.
const Folder = "abc/nottingham"

// Nottingham gives the tunes of the Nottingham Music Database that have chords,
// completed as on import. Each has its file's name as its collection.
func Nottingham() ([]melody.Tune, error) {
	folder, err := study.Path(Folder)
	if err != nil {
		return nil, err
	}
	files, err := filepath.Glob(filepath.Join(folder, "*.abc"))
	var tunes []melody.Tune
	for _, file := range files {
		for r := range formats.Read(file) {
			if r.Err == nil && encoded.HasChords(r.Tune) { // a few were typed with faults
				r.Tune.Collection = filepath.Base(file)
				analysis.Complete(&r.Tune)
				tunes = append(tunes, r.Tune)
			}
		}
	}
	return tunes, err
}
