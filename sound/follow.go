package sound

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// Follow gives the pitch of a stream for at most so many seconds, and reports
// whether more sound follows. A silence at the start does not count towards them.
func Follow(s *Stream, seconds float64) (c Curve, more bool, err error) {
	take, more, err := Hear(s, seconds)
	if err != nil {
		return Curve{}, false, err
	}
	return take.Curve(), more, nil
}

// Opening gives the curve up to so many seconds after its first pitch, and
// reports whether it has any pitch after that.
func (c Curve) Opening(seconds float64) (opening Curve, more bool) {
	sounds := func(pitch float32) bool { return pitch > 0 }
	first := slices.IndexFunc(c.Pitch, sounds)
	if first < 0 || float64(len(c.Pitch)-first)*c.Step <= seconds {
		return c, false
	}
	end := first + int(seconds/c.Step)
	return Curve{c.Step, c.Pitch[:end]}, slices.ContainsFunc(c.Pitch[end:], sounds)
}

// HasMelody reports whether the curve holds enough to search with: a pitch for
// about a second in all, which does not stay on one note.
func (c Curve) HasMelody() bool {
	const (
		leastSeconds = 0.8
		leastRange   = 0.7 // semitones, between the lowest and the highest twentieth
	)
	pitches := slices.DeleteFunc(slices.Clone(c.Pitch), func(pitch float32) bool { return !(pitch > 0) })
	if !(float64(len(pitches))*c.Step >= leastSeconds) {
		return false
	}
	slices.Sort(pitches)
	outer := len(pitches) / 20
	return pitches[len(pitches)-1-outer]-pitches[outer] >= leastRange
}

// CurveOf gives the curve of notes that were played on a keyboard, at a speed
// at which the usual note takes a third of a second.
func CurveOf(m melody.Melody) Curve {
	const (
		usualSeconds = 1.0 / 3
		step         = 0.008
		// A brief silence before each note tells a repeated key from a held one.
		silentSteps = 3
		// longestSteps, 4 s, shortens any longer note or rest, which tells nothing more.
		longestSteps = 500
	)
	c := Curve{Step: step}
	if len(m.Notes) == 0 {
		return c
	}
	stepsPerTick := usualSeconds / step / float64(m.UsualSpan())
	for i, n := range m.Notes {
		steps := int(math.Round(min(longestSteps, float64(m.Span(i))*stepsPerTick)))
		c.Pitch = append(c.Pitch, slices.Repeat([]float32{float32(n.Pitch)}, max(0, steps-silentSteps))...)
		c.Pitch = append(c.Pitch, make([]float32, min(steps, silentSteps))...)
	}
	return c
}
