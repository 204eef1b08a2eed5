// Package starter holds the tunes that folkdb searches before anything is imported.
package starter

import (
	_ "embed"
	"iter"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/melody"
)

//go:embed tunes.sm
var tunes string

// Records yields the starter tunes.
func Records() iter.Seq[melody.Record] { return essen.Parse(tunes) }
