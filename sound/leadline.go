package sound

import (
	"math"

	"github.com/folkdb/folkdb/sound/internal/viterbi"
)

// Line gives the likeliest melody, for where one pitch is needed: to write a
// recording down, or to compare it with another.
func (s Strengths) Line() Curve {
	const (
		choices = 4    // the melody, its octave and two rivals
		floor   = 0.01 // of a chance, so that no single moment decides
	)
	// In nats. Any move costs about what one doubtful moment can earn.
	costs := viterbi.Costs{Leap: 1, MostLeap: 2, Onset: 2}
	pitches := viterbi.Line(len(s), choices, costs, func(t int, offered []viterbi.Choice) float64 {
		m, melody := s[t], float32(0)
		classes := m.Classes()
		for _, chance := range classes {
			melody += chance
		}
		for i := range offered {
			strongest := m.strongest()
			pitch := LowestStrength + strongest
			chance := float64(m.Chance(strongest)+classes[pitch%12]) / 2
			offered[i] = viterbi.Choice{Pitch: float32(pitch), Worth: math.Log(floor + chance)}
			m.Pitch[strongest] = 0
		}
		return math.Log(floor + float64(max(0, 1-melody)))
	})
	return Curve{Step: StrengthStep, Pitch: pitches}
}

func (m *Moment) strongest() (best int) {
	for i, strength := range m.Pitch {
		if strength > m.Pitch[best] {
			best = i
		}
	}
	return best
}

// IsOneVoice reports whether a curve of the same sound has most of the melody that
// the strengths hear, in any octave.
func (s Strengths) IsOneVoice(c Curve) bool {
	const leastShare = 0.7
	if !(c.Step > 0) {
		return false
	}
	var onCurve, melody float64
	for t := range s {
		var pitch float64
		if at := int(float64(t)*StrengthStep/c.Step + 0.5); at < len(c.Pitch) {
			pitch = float64(c.Pitch[at])
		}
		for class, chance := range s[t].Classes() {
			melody += float64(chance)
			// A semitone allows for the tuning, which the curve does not follow.
			if pitch > 0 && math.Abs(math.Remainder(pitch-float64(class), 12)) < 1 {
				onCurve += float64(chance)
			}
		}
	}
	return onCurve >= leastShare*melody
}
