package answer

import (
	"math"

	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// An Alignment is the JSON form of one tune set against another.
type Alignment struct {
	A             Entry     `json:"a"`
	B             Entry     `json:"b"`
	Score         float64   `json:"score"`
	Transposition int       `json:"transposition"` // semitones from A up to B
	Pairs         [][2]*int `json:"pairs"`         // a note of A and one of B, from 0; nil for none
}

// NewAlignments describes each tune after the first, in their comparison.
func NewAlignments(tunes []melody.Tune, c drawing.Comparison) []Alignment {
	var all []Alignment
	for i, aligned := range c.Alignments {
		all = append(all, Alignment{
			A: NewEntry(tunes[0]), B: NewEntry(tunes[i+1]), Score: math.Round(aligned.Score*1e4) / 1e4,
			Transposition: aligned.Transposition, Pairs: withNulls(aligned.Pairs),
		})
	}
	return all
}

// TuneLabel names a tune in a message, as a comparison does.
func TuneLabel(t melody.Tune) string { return engrave.Label(t) }

func withNulls(pairs [][2]int) [][2]*int {
	nullable := make([][2]*int, len(pairs))
	for i, pair := range pairs {
		for side, note := range pair {
			if note >= 0 {
				nullable[i][side] = &note
			}
		}
	}
	return nullable
}
