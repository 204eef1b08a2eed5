package main

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/sound/internal/salience"
)

// A scene is as long as a clip of the field recordings.
const (
	sceneSeconds = 5
	sceneSamples = sceneSeconds * salience.Rate
	sceneFrames  = sceneSamples / salience.Hop
)

// A scene is a band, and maybe a real singer to be mixed with it.
type scene struct {
	*band
	singer *singer
}

// A singer is a real voice alone, in concert tuning, with its pitch.
type singer struct {
	samples []float32
	curve   sound.Curve
}

func newSinger(samples []float32) *singer {
	follow := func() sound.Curve {
		tracker := sound.NewTracker()
		tracker.Write(samples)
		return tracker.Curve()
	}
	var votes complex128
	for _, pitch := range follow().Pitch {
		if pitch > 0 {
			votes += cmplx.Rect(1, 2*math.Pi*float64(pitch))
		}
	}
	speed := math.Exp2(-cmplx.Phase(votes) / (2 * math.Pi) / 12)
	tuned := make([]float32, sceneSamples)
	for i := range tuned {
		whole, share := math.Modf(float64(i) * speed)
		if at := int(whole); at+1 < len(samples) {
			tuned[i] = samples[at] + float32(share)*(samples[at+1]-samples[at])
		}
	}
	samples = tuned
	return &singer{samples, follow()}
}

func (s *singer) labels() []label {
	labels := make([]label, sceneFrames)
	for t := range labels {
		at := min(int(float64(t)*salience.Step/s.curve.Step), len(s.curve.Pitch)-1)
		labels[t] = label{pitch: s.curve.Pitch[at], onset: unknown}
	}
	return labels
}

// newScene draws one of the kinds of music, in the shares in which it is taught.
func newScene(r *rand.Rand, tunes []melody.Tune, singers []*singer) scene {
	b := &band{Rand: r}
	tune := tunes[r.IntN(len(tunes))]
	switch kind := r.Float64(); {
	case kind < 0.22: // a dance, by one to five players
		b.takeTune(tune, b.between(0.11, 0.3), 64+b.IntN(12), true)
		for range 1 + b.IntN(5) {
			b.playLead(b.oneOf(leads), b.oneOf([]int{0, 0, 0, 0, -1, 1}), b.between(60, 110))
		}
		if b.chance(0.6) {
			b.accompany(b.between(45, 90))
		}
		if b.chance(0.2) {
			b.drone(b.between(50, 90))
		}
	case kind < 0.5: // a hymn
		b.takeTune(tune, b.between(0.3, 1.1), 63+b.IntN(11), false)
		b.playParts()
	case kind < 0.62: // an accompanied air
		b.takeTune(tune, b.between(0.18, 0.6), 53+b.IntN(24), false)
		b.playLead(b.oneOf(slices.Concat(leads, voices, voices)), 0, b.between(80, 115))
		b.accompany(b.between(50, 85))
	default: // an accompanied singer
		s := singers[r.IntN(len(singers))]
		b.beat = b.between(0.35, 0.7)
		for i, pitch := range s.curve.Pitch {
			if pitch > 0 {
				b.tune = append(b.tune, note{float64(i) * s.curve.Step, float64(i+1) * s.curve.Step, int(pitch + 0.5)})
			}
		}
		b.findScale()
		b.accompany(80)
		return scene{b, s}
	}
	return scene{b, nil}
}

// example mixes a scene's rendered sound, and labels it.
func (s scene) example(samples []float32, talk [][]float32) example {
	labels := make([]label, sceneFrames)
	if s.singer != nil {
		mixIn(samples, s.singer.samples, s.between(-7, 7))
		labels = s.singer.labels()
	} else {
		const lateness = 0.02 // seconds until a note is heard
		for _, n := range s.tune {
			labelNote(labels, (n.start+lateness)/salience.Step, (n.end+lateness)/salience.Step, float32(n.pitch))
		}
	}
	return newExample(inSomeRoom(s.Rand, samples, talk), labels)
}
