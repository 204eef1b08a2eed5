package gttm

import (
	"slices"
	"sort"

	"github.com/folkdb/folkdb/analysis/internal/beats"
	"github.com/folkdb/folkdb/melody"
)

// A grid places each note in the metre, up to the level of the bar.
type grid struct {
	notes []melody.Note
	bars  []beats.Bar
	bar   []int     // of each note
	place []float64 // of each note, in bars; downbeats are whole numbers
	// depth is how often the bar must be divided for a beat to fall on each
	// note, so 0 on a downbeat.
	depth []int
}

func newGrid(t melody.Tune) *grid {
	n := len(t.Notes)
	g := &grid{notes: t.Notes, bars: beats.Bars(t), bar: make([]int, n), place: make([]float64, n), depth: make([]int, n)}
	for i, b := range g.bars {
		notes := span{g.noteFrom(b.Start), n}
		if i+1 < len(g.bars) {
			notes.to = g.noteFrom(g.bars[i+1].Start)
		}
		for note := notes.from; note < notes.to; note++ {
			g.bar[note] = i
			g.place[note] = float64(i) + float64(t.Notes[note].Onset-b.Start)/float64(b.Length())
		}
		g.divide(b, b.Start, b.Start+b.Length(), notes, 0)
	}
	return g
}

// noteFrom finds the first note that starts at a time or later.
func (g *grid) noteFrom(at melody.Ticks) int {
	return sort.Search(len(g.notes), func(i int) bool { return g.notes[i].Onset >= at })
}

// divide gives a depth to the notes that start inside a stretch of a bar, by
// cutting it in two or three until each is on a beat.
func (g *grid) divide(b beats.Bar, start, end melody.Ticks, notes span, depth int) {
	if notes.size() > 0 && g.notes[notes.from].Onset == start {
		notes.from++
	}
	if notes.size() == 0 {
		return
	}
	for _, cut := range append(cuts(b, start, end, g.notes[notes.from:notes.to]), end) {
		next := notes.from
		for next < notes.to && g.notes[next].Onset < cut {
			next++
		}
		if next < notes.to && g.notes[next].Onset == cut {
			g.depth[next] = depth + 1
		}
		g.divide(b, start, cut, span{notes.from, next}, depth+1)
		start = cut
		notes.from = next
	}
}

// finestCut is how finely halves and thirds are taken to divide a stretch.
// Onsets that even this misses are quintuplets or the like, or were played freely.
const finestCut = 48

// cuts gives the one or two weaker beats inside a stretch of a bar.
func cuts(b beats.Bar, start, end melody.Ticks, inside []melody.Note) []melody.Ticks {
	length := end - start
	halves := []melody.Ticks{start + length/2}
	thirds := []melody.Ticks{start + length/3, start + 2*length/3}
	if count := length / b.Beat; count > 1 {
		if count%2 != 0 && count%3 == 0 {
			return thirds
		}
		return []melody.Ticks{start + (count+1)/2*b.Beat} // five beats are three and two
	}
	hits := func(parts melody.Ticks) bool {
		return slices.ContainsFunc(inside, func(n melody.Note) bool { return (n.Onset-start)*parts%length == 0 })
	}
	switch {
	case length == b.Beat && b.Compound, hits(3) && !hits(2):
		return thirds
	case hits(finestCut):
		return halves
	}
	return []melody.Ticks{inside[len(inside)/2].Onset}
}

// barsIn is the length of some notes in bars, up to the next note's onset.
func (g *grid) barsIn(s span) float64 { return g.placeOf(s.to) - g.placeOf(s.from) }

// placeOf extends place to the end of the last note.
func (g *grid) placeOf(note int) float64 {
	if note < len(g.place) {
		return g.place[note]
	}
	last := len(g.place) - 1
	return g.place[last] + float64(g.notes[last].Duration)/float64(g.bars[g.bar[last]].Length())
}
