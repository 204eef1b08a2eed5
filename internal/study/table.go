package study

import (
	"path/filepath"
	"strings"
)

// A Row is one of a table of the reference data: what is right, and the query.
type Row struct {
	Label  string // a kind of sound, a signature, or source files parted by commas
	Query  string
	folder string
}

// Path is that of a query that names a file.
func (r Row) Path() string { return filepath.Join(r.folder, r.Query) }

// Table reads one such as "music/ensemble.tsv".
func Table(name string) ([]Row, error) {
	path, err := Path(name)
	if err != nil {
		return nil, err
	}
	text, err := Text(path)
	var rows []Row
	for line := range strings.Lines(text) {
		if label, query, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
			rows = append(rows, Row{label, query, filepath.Dir(path)})
		}
	}
	return rows, err
}

// FieldClipTeaches tells the rows of field.tsv that the search for music learns
// from, from those that measure it. Neighbours share a tape, so they go in runs.
func FieldClipTeaches(row int) bool { return row/100%2 == 0 }
