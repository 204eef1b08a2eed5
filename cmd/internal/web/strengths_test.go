package web

import (
	"testing"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

func TestStrengthsLieUnderTheNotesThatTheyMatch(t *testing.T) {
	// D and then E are played low, for a tune that has C and then D.
	strengths := make(sound.Strengths, 100)
	for i := range strengths {
		strengths[i].Pitch[50+2*(i/50)-sound.LowestStrength] = 255
	}
	match := search.Match{Last: 1, ByStrengths: true, Transposition: -2, Times: []float64{0, strengths.Seconds() / 2, strengths.Seconds()}}
	match.Tune.Notes = []melody.Note{{Pitch: 72}, {Pitch: 74}}
	o := newOverlay(&answer.Heard{Take: sound.Fingerprint{Strengths: strengths}.Take()}, match)

	const want = "M0 54.17H50V62.5H0z" + "M50 37.5H100V45.83H50z"
	if darkest := o.Strengths[len(o.Strengths)-1]; darkest != want {
		t.Errorf("%s, want %s", darkest, want)
	}
	if o.Notes[0].Y != 54.17 || o.Notes[1].Y != 37.5 || o.Curve != "" {
		t.Errorf("%+v", o)
	}
}
