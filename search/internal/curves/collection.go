package curves

import (
	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
)

// A Collection is the tunes that a take is searched among.
type Collection struct {
	Outlines *curveindex.Reader
	Sketches index.Sketches
	Wanted   func(id int64) bool
	Size     int // how many tunes are wanted
}

// InMemory indexes tunes without a database.
func InMemory(tunes index.SketchList) Collection {
	return Collection{curveindex.InMemory(tunes), tunes, func(int64) bool { return true }, len(tunes)}
}
