package curves

import (
	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A Collection is the tunes that a take is searched among.
type Collection struct {
	Outlines *curveindex.Reader
	Sketches index.Sketches
	Wanted   func(id int64) bool
	Size     int // how many tunes are wanted
}

// InMemory indexes tunes without a database. A tune's id is its place.
func InMemory(tunes []melody.Tune) Collection {
	sketches := make(index.SketchList, len(tunes))
	for id, tune := range tunes {
		sketches[id] = index.NewSketch(tune.Melody, tune.Tonic)
	}
	return Collection{curveindex.InMemory(sketches), sketches, func(int64) bool { return true }, len(tunes)}
}
