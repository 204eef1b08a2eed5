package experiments

import (
	"iter"
	"path/filepath"
	"strings"

	"github.com/folkdb/folkdb/internal/files"
	usertable "github.com/folkdb/folkdb/internal/table"
)

// A pair is what an experiment takes from one row of a user's table.
type pair struct {
	line          int
	first, second string
	alone         bool // the row has no second cell, not even an empty one
	err           error
}

// tuneColumns are what a heading may call the column that names tunes, the surest first.
var tuneColumns = []string{"signature", "file", "filename", "sourcefile", "tune", "tuneid", "songid", "id"}

// A reach says how far the second cell of a pair goes, where no heading says.
type reach bool

const (
	toNextComma reach = false // further columns are the user's own
	toLineEnd   reach = true  // unless tabs part the cells, since a melody has commas
)

// readPairs yields two columns of a table: those that its heading calls by some
// names, or else the first two. It passes over lines that start with "#".
func readPairs(text string, firstNames, secondNames []string, r reach) iter.Seq[pair] {
	t := usertable.Read(text, func(cells []string) bool {
		return usertable.Column(cells, firstNames...) >= 0 && usertable.Column(cells, secondNames...) >= 0
	})
	first, second := 0, 1
	takesRest := r == toLineEnd || t.Separator == usertable.Spaces
	if heading := t.Heading.Cells; heading != nil {
		first = usertable.Column(heading, firstNames...)
		second = usertable.Column(heading, secondNames...)
		takesRest = second == len(heading)-1
	}
	return func(yield func(pair) bool) {
		for row := range t.Rows() {
			p := pair{line: row.Line, first: row.Cell(first), second: row.Cell(second), alone: len(row.Cells) < 2, err: row.Err}
			if takesRest && len(row.Filled()) > second+1 {
				p.second = t.Rest(row, second)
			}
			if !strings.HasPrefix(row.Text, "#") && !yield(p) {
				return
			}
		}
	}
}

// pathFrom gives the path that a cell names, in a table that lies in a folder.
func pathFrom(folder, cell string) string {
	path := strings.ReplaceAll(cell, `\`, "/") // as written on Windows
	if filepath.IsAbs(path) {
		return path
	}
	return files.Join(folder, path)
}
