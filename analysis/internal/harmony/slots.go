package harmony

import (
	"math"
	"sort"

	"github.com/folkdb/folkdb/analysis/internal/beats"
	"github.com/folkdb/folkdb/melody"
)

// A profile weighs the pitch classes, from C up.
type profile [12]float32

// silent stands for the pitch class of a rest.
const silent = -1

// A slot is a stretch that has one chord.
type slot struct {
	start, end  melody.Ticks
	bar         int // among the full bars, from 0; an upbeat has that of the bar before it
	part, parts int // its place in the bar, and the slots that a full bar has
	upbeat      bool
	compound    bool

	sounding profile // the share of the slot for which each class sounds
	leaping  profile // the same of the notes that are left by a leap, as chord notes may be
	// The classes that sound as it starts, at its next strongest place, and as it ends.
	first, second, last int
	lowest, highest     int  // the classes of its extreme notes
	notes               int  // that start in it
	struck              bool // one starts with it
}

// longestBar is the most beats that are heard as one bar. A longer one, as in
// free time, is taken as bars of four.
const longestBar = 7

// cutSlots cuts a tune from its first note to its last into slots: the halves of
// a bar of two or four beats, the beats of a bar of three, and else pairs of beats.
func cutSlots(t melody.Tune) []slot {
	from := t.Notes[0].Onset
	to := t.Notes[len(t.Notes)-1].End()
	bars := shortBars(t)
	var slots []slot
	number := -1
	for i, b := range bars {
		end := min(b.Start+b.Length(), t.Length)
		if i+1 < len(bars) {
			end = bars[i+1].Start
		}
		upbeat := 2*(end-max(b.Start, from)) <= b.Length() && i+1 < len(bars)
		if upbeat {
			b.Start = end - b.Length()
		} else {
			number++
		}
		edges := slotEdges(b)
		for part := range len(edges) - 1 {
			s := slot{
				start: max(edges[part], bars[i].Start, from), end: min(edges[part+1], end, to),
				bar: number, part: part, parts: len(edges) - 1, upbeat: upbeat, compound: b.Compound,
			}
			if s.start < s.end {
				s.listen(t.Melody)
				slots = append(slots, s)
			}
		}
	}
	return slots
}

// shortBars gives a tune's bars, with the long ones cut up.
func shortBars(t melody.Tune) []beats.Bar {
	// No piece is shorter than this, so that there are about as many as notes at most.
	shortest := t.Length / melody.Ticks(4*len(t.Notes))
	var bars []beats.Bar
	for _, b := range beats.Bars(t) {
		if b.Beats <= longestBar {
			bars = append(bars, b)
			continue
		}
		end := b.Start + b.Length()
		b.Beats = 4
		for b.Length() < max(shortest, 2*melody.Quarter) {
			b.Beat *= 2
		}
		for ; b.Start < end; b.Start += b.Length() {
			bars = append(bars, b)
		}
	}
	return bars
}

// slotEdges gives the times at which the slots of a full bar start, and its end.
func slotEdges(b beats.Bar) []melody.Ticks {
	edges := []melody.Ticks{b.Start}
	for beat := 1; beat < b.Beats; beat++ {
		// Five beats are three and two, and seven are three, two and two.
		if left := b.Beats - beat; b.Beats <= 3 || left%2 == 0 && beat > 1 {
			edges = append(edges, b.Start+melody.Ticks(beat)*b.Beat)
		}
	}
	return append(edges, b.Start+b.Length())
}

// listen fills in what sounds in a slot. A note is heard until the next starts.
func (s *slot) listen(m melody.Melody) {
	length := s.end - s.start
	weaker := s.start + length/2
	if s.compound && s.parts > 1 && length%3 == 0 {
		weaker = s.start + 2*length/3
	}
	s.first, s.second, s.last, s.lowest, s.highest = silent, silent, silent, silent, silent
	low, high := math.MaxInt, math.MinInt
	i := sort.Search(len(m.Notes), func(i int) bool { return m.Notes[i].End() > s.start })
	for ; i < len(m.Notes) && m.Notes[i].Onset < s.end; i++ {
		n := m.Notes[i]
		class := melody.Class(n.Pitch)
		end := n.Onset + m.Span(i)
		share := float32(min(end, s.end)-max(n.Onset, s.start)) / float32(length)
		s.sounding[class] += share
		if i+1 == len(m.Notes) || isLeap(m.Notes[i+1].Pitch-n.Pitch) {
			s.leaping[class] += share
		}
		if n.Onset <= s.start {
			s.first = class
		}
		if n.Onset <= weaker {
			s.second = class
		}
		s.last = class
		if n.Pitch < low {
			low, s.lowest = n.Pitch, class
		}
		if n.Pitch > high {
			high, s.highest = n.Pitch, class
		}
		if n.Onset >= s.start {
			s.notes++
		}
		s.struck = s.struck || n.Onset == s.start
	}
}

func isLeap(interval int) bool { return interval > 2 || interval < -2 }
