package curves

import (
	"context"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A Collection is the tunes that a take is searched among.
type Collection struct {
	Outlines *curveindex.Reader
	Sketches Sketches
	Wanted   func(id int64) bool
	Size     int // how many tunes are wanted
}

// Sketches gives the notes of tunes. An *index.Reader is one.
type Sketches interface {
	Load(ctx context.Context, ids []int64) error
	Sketch(id int64) index.Sketch // of a tune that has been loaded
}

// InMemory indexes tunes without a database. A tune's id is its place.
func InMemory(tunes []melody.Tune) Collection {
	sketches := make(sketchList, len(tunes))
	for id, tune := range tunes {
		sketches[id] = index.NewSketch(tune.Melody, tune.Tonic)
	}
	return Collection{curveindex.InMemory(sketches), sketches, func(int64) bool { return true }, len(tunes)}
}

type sketchList []index.Sketch

func (sketchList) Load(context.Context, []int64) error { return nil }
func (l sketchList) Sketch(id int64) index.Sketch      { return l[id] }
