package shape

import (
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A Melody is a figure to be found note for note, in any key and time unit. What
// its text left open stays open: the octaves, the lengths, or single notes.
type Melody struct {
	above     []int // semitones from the first note to each
	known     []bool
	spans     []uint8 // from each note to the next, as an index.Length; nil for any rhythm
	anyOctave bool
	degree    int // semitones from the tonic up to the first note, or -1 for any
}

// NewMelody makes a figure of an excerpt that has notes. If degrees is set, the
// excerpt's tonic must fall on a tune's.
func NewMelody(e melody.Excerpt, forgotten []int, degrees bool) Melody {
	m := Melody{anyOctave: e.NoOctaves, degree: -1}
	for i, n := range e.Notes {
		m.above = append(m.above, n.Pitch-e.Notes[0].Pitch)
		m.known = append(m.known, !slices.Contains(forgotten, i))
		if !e.NoRhythm && i+1 < len(e.Notes) {
			m.spans = append(m.spans, index.Length(e.Span(i)))
		}
	}
	if degrees {
		m.degree = melody.Class(e.Notes[0].Pitch - e.Tonic.Pitch())
	}
	return m
}

// Notes is the number of notes that the figure spans.
func (m Melody) Notes() int { return len(m.above) }

// At reports whether a tune has the figure from note j on. It must have enough notes.
func (m Melody) At(t *index.Sketch, j int) bool {
	first := int(t.Pitch[j])
	for i := 1; i < len(m.above); i++ {
		miss := int(t.Pitch[j+i]) - first - m.above[i]
		if m.anyOctave {
			miss %= 12
		}
		if miss != 0 && m.known[i] {
			return false
		}
	}
	for i, span := range m.spans {
		if m.known[i] && !sameLength(t.Span[j+i]-t.Span[j], span-m.spans[0]) {
			return false
		}
	}
	return m.degree < 0 || melody.Class(first-int(t.Tonic)) == m.degree
}
