package db

import (
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/melody"
)

// complete gives a tune what its source left out and storing needs.
func complete(t *melody.Tune) {
	if t.Tonic == "" {
		t.Tonic, t.Estimated.Tonic = chords.DetectKey(t.Notes).Tonic(), true
	}
	if len(t.Metres) == 0 {
		t.Metres = melody.Metres{{}}
	}
}
