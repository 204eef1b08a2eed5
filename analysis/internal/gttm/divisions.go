package gttm

import (
	"math"

	"github.com/folkdb/folkdb/melody"
)

// A division is a candidate for a group: a span, and the note at which its
// second part starts, or undivided.
type division struct {
	span
	middle int
}

const undivided = -1

// spanFeatures describes a span as a group, however it is divided.
func (g *grouper) spanFeatures(own span) features {
	var f features
	bars := g.barsIn(own)
	last := own.to - 1
	f.flag(own.from == 0, own.to == len(g.Notes))
	f.add(clampedLog2(bars/2), clampedLog2(float64(own.size())/8), g.gapScore(own.from), g.gapScore(own.to))
	f.flag(isWhole(bars), isWhole(bars/2), isWhole(bars/4))
	f.add(g.repetition(own))
	f.flag(own.size() == 1, own.size() == 2, own.size() == 3)
	f.flag(g.depth[own.from] == 0, g.depth[last] == 0, g.restAfter(last))
	f.add(g.length[last] / 2)
	downbeats := g.bar[last] - g.bar[own.from]
	if g.depth[own.from] == 0 {
		downbeats++
	}
	f.oneHot(4, downbeats)
	return f
}

// cutFeatures is how many features addCut adds.
const cutFeatures = 28

// divisionFeatures adds to a span's features those of its boundary. For an
// undivided span, the boundary that it passes over is described, in a place of its own.
func (g *grouper) divisionFeatures(d division, ofSpan features) features {
	var blank [cutFeatures]float32
	f := append(make(features, 0, len(ofSpan)+1+2*cutFeatures), ofSpan...)
	f.flag(d.middle == undivided)
	if d.middle == undivided {
		g.addCut(&f, d.span, g.strongestGap(d.span))
		return append(f, blank[:]...)
	}
	f = append(f, blank[:]...)
	g.addCut(&f, d.span, d.middle)
	return f
}

// addCut describes how strong a boundary inside a span is, and how balanced and
// how parallel are the parts that it leaves.
func (g *grouper) addCut(f *features, own span, middle int) {
	score := g.gapScore(middle)
	if own.size() == 1 {
		score = -surestGap
	}
	weakerEnd := min(g.gapScore(own.from), g.gapScore(own.to))
	f.add(score, score-weakerEnd, score-g.gapScore(g.strongestGap(own)))

	left, right := span{own.from, middle}, span{middle, own.to}
	bars := g.barsIn(own)
	excess := g.barsIn(left) - g.barsIn(right)
	fewer := min(left.size(), right.size())
	f.add(math.Abs(excess)/bars, excess/bars)
	f.flag(isWhole(g.barsIn(left)), isWhole(g.barsIn(left)/2), isWhole(g.barsIn(right)), math.Abs(excess) < 0.3)
	f.flag(left.size() == right.size(), fewer == 1, fewer == 2)

	repeated, _ := g.repetition(own)
	rhythm, contour := g.likeness(own.from, middle, min(fewer, mostInSmallest))
	f.add(g.likeOpenings(own.from, middle, own.to))
	f.add(g.likeEndings(own.from, middle, own.to))
	f.add(repeated, rhythm*contour, rhythm*rhythm)

	f.add(clampedLog2(bars/2), clampedLog2(float64(own.size())/8), g.length[middle-1]-g.length[own.to-1])
	f.flag(g.depth[g.nearest(middle)] == 0, g.restAfter(middle-1))
	g.addScale(f, own)
}

// Musicologists divide a short piece more finely than a long one. No piece that
// was fitted to is much longer than this, so longer tunes count as this long.
const (
	longPieceNotes = 72
	longPieceBars  = 16
)

// addScale describes the size of the tune, and how long its bars and a span are
// as written. Each is 0 for a usual size.
func (g *grouper) addScale(f *features, own span) {
	whole := span{0, len(g.Notes)}
	f.add(clampedLog2(2 * float64(min(whole.size(), longPieceNotes)) / longPieceNotes))
	f.add(clampedLog2(2 * min(g.barsIn(whole), longPieceBars) / longPieceBars))
	const usualBar = 3 * melody.Quarter
	written := g.Notes[own.to-1].End() - g.Notes[own.from].Onset
	f.add(clampedLog2(float64(g.bars[g.bar[own.from]].Length()) / float64(usualBar)))
	f.add(clampedLog2(float64(written) / float64(2*usualBar)))
}

// surestGap is the gapScore of the tune's two ends.
const surestGap = 2

// gapScore scales the score of the gap before a note to the size of a feature.
func (g *grouper) gapScore(note int) float64 {
	if note == 0 || note == len(g.Notes) {
		return surestGap
	}
	return max(-surestGap, min(surestGap, g.gapScores[note]/2))
}

// strongestGap finds the likeliest boundary inside a span, or gives its end if it is one note.
func (g *grouper) strongestGap(s span) int {
	strongest := s.from + 1
	for note := strongest + 1; note < s.to; note++ {
		if g.gapScores[note] > g.gapScores[strongest] {
			strongest = note
		}
	}
	return strongest
}
