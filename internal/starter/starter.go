// Package starter holds the tunes that folkdb searches before anything is imported.
package starter

import (
	_ "embed"
	"iter"
	"sync"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

//go:embed tunes.sm
var tunes string

// Records yields the starter tunes.
func Records() iter.Seq[melody.Record] { return essen.Parse(tunes) }

// Sketches gives those of the tunes, which stand in for chance in a small collection.
// The caller must not change them.
var Sketches = sync.OnceValue(func() (sketches index.SketchList) {
	for r := range Records() {
		sketches = append(sketches, index.NewSketch(r.Tune.Melody, r.Tune.Tonic))
	}
	return sketches
})
