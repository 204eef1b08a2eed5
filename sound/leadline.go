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

// Darts reports whether a curve leaps more often than a melody does, as it does between
// players. Such a curve is slow to match, and often wrong.
func (c Curve) Darts() bool {
	// Singers leap past a tritone once in five seconds, and the curve of a band once in one.
	const tritone, mostPerSecond = 6, 0.5
	var held float32
	var leaps, seconds float64
	for _, pitch := range c.Pitch {
		if pitch == 0 {
			continue
		}
		seconds += c.Step
		move := max(pitch-held, held-pitch)
		if move > tritone && held > 0 {
			leaps++
		}
		if move > 1.5 { // more than vibrato
			held = pitch
		}
	}
	return leaps > mostPerSecond*seconds
}

// runs reports whether a curve is as high and has as many notes as a reel or a jig,
// which players vary.
func (c Curve) runs() bool {
	const mostPerSecond, middleC = 4.2, 60 // nine singers in ten have fewer notes
	var seconds, height float64
	for _, pitch := range c.Pitch {
		if pitch > 0 {
			seconds += c.Step
			height += float64(pitch - middleC)
		}
	}
	return height > 0 && float64(len(Transcribe(c).Notes)) > mostPerSecond*seconds
}

// Of the melody that strengths hear, a singer who is out of tune still has roughShare
// on the curve. No band has wholeShare for long.
const roughShare, wholeShare = 0.3, 0.85

// leadingLine keeps the curve of one voice, which has its slides and its tuning. For
// anything else it draws a line through the strengths.
func (s Strengths) leadingLine(voice Curve) Curve {
	if share := s.shareOn(voice); share >= wholeShare || share >= roughShare && !voice.Darts() {
		return voice
	}
	return s.Line()
}

// melodyShare is the mean chance that a moment has a melody.
func (s Strengths) melodyShare() (share float64) {
	for t := range s {
		for _, chance := range s[t].Classes() {
			share += float64(chance) / float64(len(s))
		}
	}
	return share
}

// shareOn gives the share of the melody's chance that lies on a curve, in any octave.
func (s Strengths) shareOn(c Curve) float64 {
	if !(c.Step > 0) {
		return 0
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
	if melody == 0 {
		return 1
	}
	return onCurve / melody
}
