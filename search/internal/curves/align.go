package curves

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/neural"
)

// The fine alignment works as the kernel does, with more ways of going wrong. It
// fills a table with a row for each cut of the passage and a column for each
// place between notes of the tune, and follows only the cheap cells of each row.
// A length is judged only against the note before it, since the scan and
// countWhole judge the steadiness of the tempo.

// A drift is sung less written, in semitones and in doublings.
type drift struct{ key, tempo float32 }

const (
	// beam is how far a cell may be behind the best of its row and still be followed.
	beam = 5
	// A wrong note moves the key and the tempo no more than an error of this size does.
	mostKeyError   = 2
	mostTempoError = 1.5
	// startShare of the cost of a start counts in choosing one. The fitted weight would not
	// do, since it only adds to what the scan has charged.
	startShare = 0.5
	// mostUpbeat is how many notes may be forgotten at the start of an opening.
	mostUpbeat = 2
)

// An aligner holds the scratch space for aligning passages with tunes.
type aligner struct {
	*Model
	passage *passage
	tune    index.Sketch
	starts  curveindex.Starts
	lengths []uint8 // of the tune's notes, as they tend to be sung

	first, width int     // the note of the first column, and the columns
	groups       []group // by their first notes
	groupsAt     []int32 // where those of each column start
	cells        []cell
	drifts       []drift // of the cells that have been followed
	cheapest     []cell  // of each row so far

	clues  []noteClues // of the tune's passages so far
	batch  neural.Batch
	scores []float32
}

// A pair is a sung note and what it stands for.
type pair struct {
	note    *sungNote
	group   *group // nil for an added note
	drift          // as it was expected
	isFirst bool
	jumped  bool // the tune goes on from another place here
}

// setTune names the tune that passages are aligned with.
func (a *aligner) setTune(m *Model, tune index.Sketch) {
	a.Model = m
	a.tune = tune
	a.clues = a.clues[:0]
	a.starts = curveindex.NewStarts(tune)
	a.lengths = curveindex.AppendLengths(a.lengths[:0], tune)
}

// align finds the cheapest alignment of a passage with the notes from first up
// to end. The pairs hold until the next call.
func (a *aligner) align(p *passage, first, end int, openingOnly bool) []pair {
	a.prepare(p, first, end)
	last := len(p.parts)
	best, bestCost := -1, float32(math.Inf(1))
	for cut := 0; cut <= last; cut++ {
		if cut < last && cut <= mostFalseStarts+1 {
			a.start(cut, openingOnly)
		}
		if a.cheapest[cut] == unreachedCell {
			continue
		}
		row, least := a.cells[cut*a.width:][:a.width], a.cheapest[cut].cost()
		cheapest := slices.Index(row, a.cheapest[cut])
		if cost := least + p.before[last] - p.before[cut]; cost < bestCost {
			best, bestCost = cut*a.width+cheapest, cost
		}
		if cut == last {
			continue
		}
		a.extend(cut, cheapest) // first, since it leaves the others least hope
		a.jumpFrom(cut, cheapest)
		limit := newCell(least+beam, 0)
		for i, c := range row {
			if c < limit && i != cheapest {
				a.extend(cut, i)
			}
		}
	}
	return a.trace(best)
}

func (a *aligner) prepare(p *passage, first, end int) {
	a.passage = p
	a.first, a.width = first, end-first+1
	a.groups, a.groupsAt = a.groups[:0], a.groupsAt[:0]
	window := a.tune.Slice(0, end)
	window.Span = a.lengths[:end]
	for note := first; note <= end; note++ {
		a.groupsAt = append(a.groupsAt, int32(len(a.groups)))
		a.groups = a.appendGroups(a.groups, &window, note)
	}
	a.groupsAt = append(a.groupsAt, int32(len(a.groups)))
	a.cheapest = unreachedCells(a.cheapest, len(p.cuts))
	a.cells = unreachedCells(a.cells, len(p.cuts)*a.width)
	a.drifts = slices.Grow(a.drifts[:0], len(a.cells))[:len(a.cells)]
}

// unreachedCells gives so many, in the memory of old ones.
func unreachedCells(old []cell, n int) []cell {
	cells := slices.Grow(old[:0], n)[:n]
	for i := range cells {
		cells[i] = unreachedCell
	}
	return cells
}

// offer keeps a cell if it is the best way to a cut and a column.
func (a *aligner) offer(cut, column int, c cell) {
	a.cells[cut*a.width+column] = min(a.cells[cut*a.width+column], c)
	a.cheapest[cut] = min(a.cheapest[cut], c)
}

// start lets each sung note from a cut be the first, which sets the key.
func (a *aligner) start(cut int, openingOnly bool) {
	part := &a.passage.parts[cut]
	for i := range a.groups {
		g := &a.groups[i]
		if openingOnly && g.first > mostUpbeat {
			break
		}
		if g.dropped > 0 {
			continue
		}
		cost := a.passage.before[cut] + g.cost + float32(startShare*a.starts.Cost(a.tune, int(g.first)))
		for j := range part.notes {
			n := &part.notes[j]
			a.offer(n.to, int(g.end)-a.first, newCell(cost+n.cost, opens|stepOf(part.firstNote+j, i)))
		}
	}
}

// jumpFrom lets the best way so far go on from the start of any phrase, as when
// a strain is repeated or a line forgotten.
func (a *aligner) jumpFrom(cut, cheapest int) {
	row := a.cells[cut*a.width:][:a.width]
	next := newCell(row[cheapest].cost()+float32(a.weights[jump]), stepOf(none, cheapest))
	for i := range a.width - 1 {
		if a.groups[a.groupsAt[i]].boundary&startsPhrase != 0 && i != cheapest {
			row[i] = min(row[i], next)
		}
	}
}

// extend goes on from a cell by each sung note, for each group and for none.
// It adds up the same costs as countPair, but from tables.
func (a *aligner) extend(cut, column int) {
	at := cut*a.width + column
	soFar, drift, part := a.cells[at].cost(), a.follow(at), &a.passage.parts[cut]
	a.offer(cut+1, column, newCell(soFar+part.addedCost, stepOf(part.firstNote, none)))
	firstGroup, perHeardRepeat := int(a.groupsAt[column]), float32(a.weights[heardRepeat])
	groups := a.groups[firstGroup:a.groupsAt[column+1]]
	for j := range part.notes {
		n := &part.notes[j]
		cheapest := a.cheapest[n.to]
		if soFar+n.cost > cheapest.cost()+beam { // the rest of the cost is seldom much below 0
			continue
		}
		row, last := a.cells[n.to*a.width:][:a.width], stepOf(part.firstNote+j, firstGroup)
		level, length := n.level-drift.key, n.length-drift.tempo
		for i := range groups {
			g := &groups[i]
			cost := soFar + n.cost + g.cost + part.boundaryCosts[g.boundary%boundaryKinds]
			cost += n.trust * g.pitches.at((level-g.expected)*g.pitchSteps)
			lengths := g.lengths
			if n.lengths != nil {
				lengths = n.lengths
			}
			cost += lengths.at((length - g.length) * lengthSteps)
			cost += perHeardRepeat * n.heardRepeats[g.repeats%mostGrouped]
			c, to := newCell(cost, last+step(i)), &row[int(g.end)-a.first]
			*to = min(*to, c)
			cheapest = min(cheapest, c)
		}
		a.cheapest[n.to] = cheapest
	}
}

// before gives the cell from which the last step of another was taken.
func (a *aligner) before(at int) int {
	last := a.cells[at].last()
	switch {
	case last.note() == none:
		return at - at%a.width + last.group()
	case last.group() == none:
		return at - a.width
	}
	return a.passage.notes[last.note()].from*a.width + int(a.groups[last.group()].first) - a.first
}

// follow works out the drift of a cell from that of the one before. Few cells need one.
func (a *aligner) follow(at int) (d drift) {
	last := a.cells[at].last()
	if last.note() == none || last.group() == none {
		d = a.drifts[a.before(at)]
	} else if n, g := &a.passage.notes[last.note()], &a.groups[last.group()]; last&opens != 0 {
		d = drift{n.level - g.pitch, firstTempoGain * (n.length - g.length)}
	} else {
		d = a.drifts[n.from*a.width+int(g.first)-a.first]
		d.key += n.keyGain * clip(n.level-d.key-g.pitch, mostKeyError)
		d.tempo += clip(n.length-d.tempo-g.length, mostTempoError)
	}
	a.drifts[at] = d
	return d
}

// clip is min and max without their care for NaN, which is slow.
func clip(x, most float32) float32 {
	if x > most {
		return most
	}
	if x < -most {
		return -most
	}
	return x
}

// trace lists the pairs that lead to a cell.
func (a *aligner) trace(at int) []pair {
	pairs := make([]pair, 0, len(a.passage.parts))
	for started := at < 0; !started; at = a.before(at) {
		last := a.cells[at].last()
		if last.note() == none {
			if len(pairs) > 0 {
				pairs[len(pairs)-1].jumped = true
			}
			continue
		}
		started = last&opens != 0
		p := pair{note: &a.passage.notes[last.note()], isFirst: started}
		if last.group() != none {
			p.group = &a.groups[last.group()]
		}
		if !p.isFirst {
			p.drift = a.drifts[a.before(at)]
		}
		pairs = append(pairs, p)
	}
	slices.Reverse(pairs)
	return pairs
}

// pitchOff is the semitones by which a note is sung higher than expected.
func (p pair) pitchOff() float64 { return float64(p.note.level - p.group.expected - p.key) }

// lengthOff is the doublings by which it is sung longer.
func (p pair) lengthOff() float64 { return float64(p.note.length - p.group.length - p.tempo) }
