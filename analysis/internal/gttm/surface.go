package gttm

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// A span is the notes from one index up to, but without, another.
type span struct{ from, to int }

func (s span) size() int { return s.to - s.from }

// A surface is a tune with what every analysis needs to know of its notes.
type surface struct {
	melody.Melody
	*grid
	tonicPitch int
	scale      [7]int
	phrases    []int // the notes at which the source starts a phrase, but for the first

	// For each note:
	length         []float64 // of its span, in doublings of the usual one
	steps          []int     // the interval to the next note, or 0 for the last
	inBarChord     []float64 // the chance that it is in the harmony of its bar
	inHalfBarChord []float64 // and of its half bar
}

func newSurface(t melody.Tune) *surface {
	s := &surface{Melody: t.Melody, grid: newGrid(t), tonicPitch: t.Tonic.Pitch(), scale: t.Mode().Scale()}
	if encoded.HasPhrases(t) {
		s.phrases = encoded.Boundaries(t.Melody)
	}
	usual := float64(t.UsualSpan())
	for i, n := range t.Notes {
		s.length = append(s.length, clampedLog2(float64(t.Span(i))/usual))
		s.steps = append(s.steps, t.Notes[s.nearest(i+1)].Pitch-n.Pitch)
	}
	s.inBarChord = s.inChord(1)
	s.inHalfBarChord = s.inChord(0.5)
	return s
}

// mostHeard is how many notes on either side can be in a note's surroundings,
// however short they are. It keeps the time linear.
const mostHeard = 12

// clampedLog2 is the logarithm of a ratio, capped at eight times either way.
func clampedLog2(ratio float64) float64 { return max(-3, min(3, math.Log2(ratio))) }

// nearest is the note i, or the first or last note if there is no such one.
func (s *surface) nearest(i int) int { return max(0, min(i, len(s.Notes)-1)) }

// step is the interval from note i to the next, or 0 at either end.
func (s *surface) step(i int) int {
	if i < 0 || i >= len(s.steps) {
		return 0
	}
	return s.steps[i]
}

func (s *surface) restAfter(i int) bool { return s.Span(i) > s.Notes[i].Duration }

// samePlace is the rounding error of a place, in bars.
const samePlace = 1e-6

func isWhole(bars float64) bool { return math.Abs(bars-math.Round(bars)) < samePlace }

// noteAt finds the first note at a place or after it, and tells whether it is just there.
func (s *surface) noteAt(place float64) (note int, found bool) {
	note, _ = slices.BinarySearch(s.place, place-samePlace)
	return note, note < len(s.place) && s.place[note] < place+samePlace
}

func abs(n int) int { return max(n, -n) }

// features is a description for a net. Each value lies within about -3 and 3.
type features []float32

// featureRoom is enough for the longest description, so that none has to grow.
const featureRoom = 128

func (f *features) add(values ...float64) {
	for _, value := range values {
		*f = append(*f, float32(value))
	}
}

func (f *features) flag(conditions ...bool) {
	for _, is := range conditions {
		*f = append(*f, neural.Flag(is))
	}
}

// oneHot adds a flag for each of some cases. The last also stands for any after it.
func (f *features) oneHot(cases, which int) {
	for i := range cases {
		*f = append(*f, neural.Flag(i == max(0, min(which, cases-1))))
	}
}
