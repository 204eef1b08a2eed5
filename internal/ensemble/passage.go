package ensemble

import (
	"math"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/sound"
)

// A Passage is the longest run of a tune's notes that a take has in order.
type Passage struct {
	First, Last int
	Differing   []int // the notes whose pitch is no stronger than by chance
	// Times has the second at which each note starts, and then the last one's end. It is
	// nil if no note of the tune is placed.
	Times []float64
	// Transposition is the semitones from the take up to the tune.
	Transposition int
	// Score is the share of the take's melody that lies on the tune's notes, in all its runs.
	Score float64
}

// octaveShare of a note's gain depends on its being in the octave of the notes around
// it. A chance match gathers its pitch classes from all the parts of a harmony.
const octaveShare = 0.6

// place traces a found tune, sets its passage, and takes from its gain what it has
// in the wrong octave.
func (t *Take) place(f *Found, tune index.Sketch) {
	var heard, melody float64
	longest := 0
	for i, clip := range t.clips {
		strengths := t.strengths[clip.first:]
		melody += clip.melodyIn(0, clip.frames)
		for _, run := range clip.trace(f.score, f.fits[i]) {
			shift := playedShift(strengths, run, tune, f.score.shiftTo(f.fits[i].scale))
			for _, n := range run {
				if n.gain > 0 {
					heard += clip.melodyIn(n.from, n.to)
					f.Gain -= octaveShare * n.gain * inOtherOctaves(strengths[n.from:n.to], int(tune.Pitch[n.note])+shift)
				}
			}
			if len(run) > longest {
				longest = len(run)
				f.Passage = passageOf(run, clip.first, shift)
			}
		}
	}
	f.Score = min(1, heard/melody)
}

func passageOf(run []placedNote, firstFrame, shift int) Passage {
	p := Passage{First: run[0].note, Last: run[len(run)-1].note, Transposition: -shift}
	seconds := func(frame int) float64 { return float64(firstFrame+frame) * sound.StrengthStep }
	for _, n := range run {
		// A note that was too short to place starts with the next.
		for p.First+len(p.Times) <= n.note {
			p.Times = append(p.Times, seconds(n.from))
		}
		if n.gain <= 0 {
			p.Differing = append(p.Differing, n.note)
		}
	}
	p.Times = append(p.Times, seconds(run[len(run)-1].to))
	return p
}

// octaves are the moves that may bring a pitch into the range of the strengths, the smallest first.
var octaves = [...]int{0, -12, 12, -24, 24, -36, 36, -48}

// playedShift moves a shift by the octaves that put the notes where they are strongest.
func playedShift(s sound.Strengths, run []placedNote, tune index.Sketch, shift int) int {
	best, most := shift, math.Inf(-1)
	for _, octave := range octaves {
		var sum float64
		for _, n := range run {
			sum += strengthOf(s[n.from:n.to], int(tune.Pitch[n.note])+shift+octave)
		}
		if sum > most {
			best, most = shift+octave, sum
		}
	}
	return best
}

// inOtherOctaves gives the share of a class's strength that is not on one pitch.
func inOtherOctaves(s sound.Strengths, pitch int) float64 {
	const faint = 0.01 // so that where the class is silent, no octave is wrong
	var others float64
	for _, octave := range octaves[1:] {
		others += strengthOf(s, pitch+octave)
	}
	return others / (faint + others + strengthOf(s, pitch))
}

func strengthOf(s sound.Strengths, pitch int) (sum float64) {
	i := pitch - sound.LowestStrength
	if i < 0 || i >= len(sound.Moment{}.Pitch) {
		return 0
	}
	for t := range s {
		sum += float64(s[t].Chance(i))
	}
	return sum
}
