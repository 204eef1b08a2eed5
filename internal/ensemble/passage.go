package ensemble

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/sound"
)

// A Passage is the longest run of a tune's notes that a take has in order.
type Passage struct {
	First, Last int
	Differing   []int     // the notes whose pitch is no stronger than by chance
	Times       []float64 // the second at which each note starts, and then the last one's end
	// Transposition is the semitones from the take up to the tune.
	Transposition int
	// Score is the share of the take's melody that lies on the tune's notes, in all its runs.
	Score float64
}

// Passage traces a found tune. It reports false if no note of it is placed.
func (t *Take) Passage(f Found, tune index.Sketch) (p Passage, ok bool) {
	var longest []placedNote
	var offset, shift int
	var heard, melody float64
	for i, clip := range t.clips {
		melody += clip.melodyIn(0, clip.frames)
		for _, run := range clip.trace(f.score, f.fits[i]) {
			for _, placed := range run {
				if placed.heard {
					heard += clip.melodyIn(placed.from, placed.to)
				}
			}
			if len(run) > len(longest) {
				longest, offset, shift = run, clip.first, f.score.shiftTo(f.fits[i].scale)
			}
		}
	}
	if len(longest) == 0 {
		return p, false
	}
	p = Passage{First: longest[0].note, Last: longest[len(longest)-1].note, Score: min(1, heard/melody)}
	seconds := func(frame int) float64 { return float64(offset+frame) * sound.StrengthStep }
	for _, placed := range longest {
		// A note that was too short to place starts with the next.
		for p.First+len(p.Times) <= placed.note {
			p.Times = append(p.Times, seconds(placed.from))
		}
		if !placed.heard {
			p.Differing = append(p.Differing, placed.note)
		}
	}
	p.Times = append(p.Times, seconds(longest[len(longest)-1].to))
	p.Transposition = -playedShift(t.strengths[offset:], longest, tune, shift)
	return p, true
}

// playedShift moves a shift by the octaves that put the notes where they are strongest.
func playedShift(s sound.Strengths, run []placedNote, tune index.Sketch, shift int) int {
	best, most := shift, math.Inf(-1)
	for _, octaves := range []int{0, -1, 1, -2, 2, -3, 3, -4} {
		var sum float64
		for _, placed := range run {
			pitch := int(tune.Pitch[placed.note]) + shift + 12*octaves - sound.LowestStrength
			for m := range slices.Values(s[placed.from:placed.to]) {
				if pitch >= 0 && pitch < len(m.Pitch) {
					sum += float64(m.Chance(pitch))
				}
			}
		}
		if sum > most {
			best, most = shift+12*octaves, sum
		}
	}
	return best
}
