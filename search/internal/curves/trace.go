package curves

import (
	"math"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
)

// The kernel keeps only costs. Fitting needs the features behind them, so this
// file warps again, slowly, and traces the best path back.

// A path is a state of the kernel that remembers how it came about.
type path struct {
	cost, key, tempo int16
	before           *path
	step             []byte
	move             int // none for a step that was left out
}

// countBestPath warps as the kernel does, for one outline up to one step, and
// counts the features of the best path that ends there.
func (r *roughPassage) countBestPath(t *tally, outline []byte, endStep int) {
	last := len(r.targets)
	paths := make([]*path, last+1)
	for i := range paths {
		paths[i] = &path{cost: unreachable}
	}
	for at := max(0, endStep-2*last); at <= endStep; at++ {
		r.advance(paths, outline[3*at:])
	}
	ending := func(cut int) int16 { return addCosts(paths[cut].cost, r.targets[last-cut].endCost[0]) }
	end := 1
	for cut := 2; cut <= last; cut++ {
		if ending(cut) < ending(end) {
			end = cut
		}
	}
	for _, part := range r.parts[end:] {
		part.countRoughUnmatched(t)
	}
	for w := paths[end]; w.before != nil; w = w.before {
		r.countStep(t, w)
	}
}

func (r *roughPassage) advance(paths []*path, step []byte) {
	skip := r.skipCost[0] + max(0, int16(step[1])-r.shortStep[0])*r.skipPerLength[0]
	paths[0] = &path{cost: int16(step[2]) * r.startCost[0]}
	next := 0
	for i, target := range r.targets {
		to := paths[len(r.targets)-i]
		best := path{addCosts(to.cost, skip), to.key, to.tempo, to, step, none}
		for range target.moves {
			m := &r.moves[next]
			from := paths[m.from]
			pitch, length := int16(step[0])*perSemitone, int16(step[1])*perLength
			misfit := m.pitch.cost(pitch, from.key) + m.length.cost(length, from.tempo)
			if cost := addCosts(from.cost, m.cost[0]+int16(misfit)); cost < best.cost {
				best = path{cost, m.pitch.correct(pitch, from.key), m.length.correct(length, from.tempo), from, step, next}
			}
			next++
		}
		paths[len(r.targets)-i] = &best
	}
}

func (r *roughPassage) countStep(t *tally, w *path) {
	if w.move == none {
		t.add(scanSkip, 1)
		t.add(scanSkipLength, float64(max(0, int16(w.step[1])-r.shortStep[0]))/index.Doubling)
		return
	}
	off := func(m measure, written, offset int16) float64 {
		return min(math.Abs(float64(written-m.sung[0]-offset)), float64(m.most[0]))
	}
	s, m := r.spans[w.move], r.moves[w.move]
	s.countRough(t)
	doublings := off(m.length, int16(w.step[1])*perLength, w.before.tempo) / perDoubling
	if m.from != 0 {
		s.countRoughPitch(t, off(m.pitch, int16(w.step[0])*perSemitone, w.before.key)/perSemitone)
		s.countRoughLength(t, doublings, s.to == len(r.targets))
		return
	}
	t.add(scanTempo, doublings)
	t.add(scanStart, float64(w.step[2])/curveindex.StartsPerNat)
	for _, part := range r.parts[:s.from] {
		part.countRoughUnmatched(t)
	}
}
