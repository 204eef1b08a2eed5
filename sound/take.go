package sound

import (
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/sound/internal/pitch"
	"github.com/folkdb/folkdb/sound/internal/salience"
)

// A Take is music to search with: one voice or many, sound or only a curve. It works
// out each of its features when that is first asked for, since a clear voice is found
// by its curve alone. It is safe for concurrent use.
type Take struct {
	curve       func() Curve
	isClear     func() bool
	voice       func() Curve
	strengths   func() Strengths
	fingerprint func() Fingerprint
}

// Curve is the pitch of the take, if it is one voice.
func (t *Take) Curve() Curve { return t.curve() }

// IsClear reports whether the curve has all that there is to hear, as it has of an air
// that is sung or played alone in a quiet room.
func (t *Take) IsClear() bool { return t.isClear() }

// Voice is the pitch of a singer, told apart from talk and echoes. It takes several
// times as long as Curve. It is empty for a voice alone, for a band, and for a take
// that has only its features.
func (t *Take) Voice() Curve { return t.voice() }

// Strengths are empty for a take that was never sound.
func (t *Take) Strengths() Strengths { return t.strengths() }

// Fingerprint gives all that a stored recording would have.
func (t *Take) Fingerprint() Fingerprint { return t.fingerprint() }

// Take gives one that has these features, of which any may be empty.
func (f Fingerprint) Take() *Take {
	return &Take{
		curve: func() Curve { return f.Curve },
		isClear: func() bool {
			return len(f.Strengths) == 0 || !f.Curve.Darts() && f.Strengths.shareOn(f.Curve) >= wholeShare
		},
		voice:       func() Curve { return Curve{} },
		strengths:   func() Strengths { return f.Strengths },
		fingerprint: func() Fingerprint { return f },
	}
}

// Hear reads at most so many seconds of a stream, and reports whether more sound
// follows. A silence at the start does not count towards them. The take keeps the
// samples, which are 64 KB for each second.
func Hear(s *Stream, seconds float64) (t *Take, more bool, err error) {
	// silence is 80 dB down: less than any microphone's own noise.
	const silence = 1e-4
	resampled := s.Resampled(TrackerRate)
	block := make([]float32, TrackerRate/4)
	samples := make([]float32, 0, int(max(0, min(seconds, s.Seconds))*TrackerRate)+len(block))
	silent := 0
	for {
		n, err := resampled.Read(block)
		switch {
		case errors.Is(err, io.EOF):
			return takeOf(samples, float64(silent)/TrackerRate), false, nil
		case err != nil:
			return nil, false, err
		case float64(len(samples)) >= seconds*TrackerRate:
			return takeOf(samples, float64(silent)/TrackerRate), true, nil
		case len(samples) == 0 && slices.Max(block[:n]) < silence && slices.Min(block[:n]) > -silence:
			silent += n
		default:
			samples = append(samples, block[:n]...)
		}
	}
}

// takeOf gives the take of samples that follow so many seconds of silence.
func takeOf(samples []float32, silence float64) *Take {
	t := &Take{}
	tracker := pitch.NewTracker()
	pitches := sync.OnceValue(func() []float32 {
		tracker.Write(samples)
		return tracker.Finish()
	})
	curveOf := func(pitches []float32) Curve { return Curve{pitch.Step, delayed(pitches, silence/pitch.Step)} }
	t.curve = sync.OnceValue(func() Curve { return curveOf(pitches()) })
	isAlone := sync.OnceValue(func() bool {
		const leastClarity = 0.72 // as 24 singers in 25 have, one in ten in a noisy room, and no hymn or accompanied song
		return tracker.Clarity(pitches()) >= leastClarity && !t.curve().Darts()
	})
	t.isClear = sync.OnceValue(func() bool { return isAlone() && !t.curve().runs() })
	t.voice = sync.OnceValue(func() Curve {
		const bandShare = 0.5 // of the time; the strengths hear less of a singer amid talk
		if isAlone() || t.curve().Darts() && t.strengths().melodyShare() > bandShare {
			return Curve{}
		}
		return curveOf(tracker.Guided(strengthsOf(samples, salience.OneVoice).chanceNear))
	})
	t.strengths = sync.OnceValue(func() Strengths { return delayed(strengthsOf(samples, salience.AnyMusic), silence/StrengthStep) })
	t.fingerprint = sync.OnceValue(func() Fingerprint {
		meter := NewChromaMeter(StoredChroma)
		meter.Write(samples)
		return newFingerprint(t.curve(), t.strengths(), delayed(meter.Chromagram(), silence/ChromaStep))
	})
	return t
}

// delayed puts so many steps of silence before some values.
func delayed[S ~[]E, E any](values S, steps float64) S {
	return append(make(S, int(steps+0.5)), values...)
}
