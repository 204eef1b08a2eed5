// Package versions compares two performances of what may be one song: by their
// leading lines (line.go, align.go, warp.go), by their intervalgrams (this file)
// and by their interval matrices (intervals.go). A score is compared as if played.
package versions

import (
	"math"
	"sync"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A Performance is a recording, or a score at one tempo. It works out what each
// method needs when that is first asked for, and is safe for concurrent use.
type Performance struct {
	Line      Line
	chroma    func() sound.Chromagram
	opening   func() sound.Chromagram
	grams     [2]func() []sound.Intervalgram // of the opening, by span
	intervals func() Intervals               // of the opening
}

// Recorded makes the performance of a recording.
func Recorded(f sound.Fingerprint) *Performance {
	return newPerformance(NewLine(f.Curve), func() sound.Chromagram { return f.Chroma })
}

func newPerformance(line Line, chroma func() sound.Chromagram) *Performance {
	p := &Performance{Line: line, chroma: sync.OnceValue(chroma)}
	p.opening = sync.OnceValue(func() sound.Chromagram {
		start := 0.0
		if line.Len() > 0 {
			start = float64(line.seconds[0])
		}
		return between(p.chroma(), start, start+ProbeSeconds)
	})
	for span := range p.grams {
		p.grams[span] = sync.OnceValue(func() []sound.Intervalgram { return p.opening().Intervalgrams(sound.Span(span)) })
	}
	p.intervals = sync.OnceValue(func() Intervals { return NewIntervals(p.opening()) })
	return p
}

func between(c sound.Chromagram, start, end float64) sound.Chromagram {
	index := func(second float64) int { return int(min(max(second/sound.ChromaStep, 0), float64(len(c)))) }
	return c[index(start):index(end)]
}

// usualNotes are the seconds that a score's usual note may take, from a reel's to
// a ballad's. Every tempo is within a fifth of one of them.
var usualNotes = [...]float64{0.13, 0.18, 0.25, 0.35, 0.5, 0.7}

// Played gives the performances of a score, one for each tempo.
func Played(m melody.Melody) []*Performance {
	var all []*Performance
	for _, seconds := range usualNotes {
		second := max(1, melody.Ticks(float64(m.UsualSpan())/seconds))
		curve := curveOf(m, second)
		line := NewLine(curve)
		line.written = true
		all = append(all, newPerformance(line, func() sound.Chromagram { return chromaOf(curve) }))
	}
	return all
}

func curveOf(m melody.Melody, second melody.Ticks) sound.Curve {
	const mostSeconds = 300 // longer than a song
	step := func(t melody.Ticks) int { return int(min(float64(t)/float64(second), mostSeconds) / sound.ChromaStep) }
	c := sound.Curve{Step: sound.ChromaStep, Pitch: make([]float32, step(m.Length))}
	for _, n := range m.Notes {
		for i := step(n.Onset); i < step(n.End()); i++ {
			c.Pitch[i] = float32(n.Pitch)
		}
	}
	return c
}

// chromaOf gives each note a bell about as wide as a real one makes.
func chromaOf(c sound.Curve) sound.Chromagram {
	const width = 2.0 // bins
	var bells [12][sound.ChromaBins]float32
	for class := range bells {
		for bin := range sound.ChromaBins {
			off := math.Remainder(float64(bin)-float64(class)*sound.ChromaBins/12, sound.ChromaBins) / width
			bells[class][bin] = float32(math.Exp(-off*off/2) / math.Sqrt(width*math.SqrtPi))
		}
	}
	chroma := make(sound.Chromagram, len(c.Pitch))
	for i, pitch := range c.Pitch {
		if pitch > 0 {
			chroma[i] = bells[int(pitch)%12]
		}
	}
	return chroma
}

// Opening is the chroma of the part that is sought in other performances.
func (p *Performance) Opening() sound.Chromagram { return p.opening() }

// ByIntervalgrams aligns the opening of a performance with another between two
// seconds, at the span that suits the shorter.
func (p *Performance) ByIntervalgrams(other *Performance, from, to float64) (best sound.Alignment) {
	// Pieces bound the memory, and overlap by the most that a probe can match.
	const piece, overlap = 600, 2 * ProbeSeconds
	chroma := other.chroma()
	span := sound.SpanFor(min(p.opening().Seconds(), chroma.Seconds()))
	to = min(to, chroma.Seconds())
	for start := max(from, 0); ; start += piece - overlap {
		reference := between(chroma, start, min(start+piece, to)).Intervalgrams(span)
		a := sound.AlignIntervalgrams(p.grams[span](), reference, span)
		if a.Score > best.Score {
			best = sound.Alignment{Score: a.Score, Start: start + a.Start, End: start + a.End}
		}
		if start+piece >= to {
			return best
		}
	}
}

// ByIntervals aligns the interval matrix of a performance's opening with that of another.
func (p *Performance) ByIntervals(other *Performance) sound.Alignment {
	return p.intervals().Align(NewIntervals(other.chroma()))
}
