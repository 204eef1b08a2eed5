package study

import (
	"path/filepath"
	"strings"
)

// A MusicRow is one of a table of real music: what a file holds, and the file.
type MusicRow struct {
	Label string // a kind of sound, or the source files of a tune parted by commas
	Path  string
}

// MusicTable reads a table in the reference data's folder "music".
func MusicTable(name string) ([]MusicRow, error) {
	path, err := Path(filepath.Join("music", name))
	if err != nil {
		return nil, err
	}
	text, err := Text(path)
	var rows []MusicRow
	for line := range strings.Lines(text) {
		label, file, _ := strings.Cut(strings.TrimSpace(line), "\t")
		rows = append(rows, MusicRow{label, filepath.Join(filepath.Dir(path), file)})
	}
	return rows, err
}

// FieldClipTeaches tells the rows of field.tsv that the search for music learns
// from, from those that measure it. Neighbours share a tape, so they go in runs.
func FieldClipTeaches(row int) bool { return row/100%2 == 0 }
