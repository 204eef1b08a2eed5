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

// A cell is the best way to have sung up to one cut and one place.
type cell struct {
	cost  float32
	from  int32 // the cell before, or none at the start
	note  int32 // of the passage, or none for a jump
	group int32 // that the note stands for, or none if it was added
}

// A drift is sung less written, in semitones and in doublings.
type drift struct{ key, tempo float32 }

const none = -1

var never = float32(math.Inf(1))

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
	drifts       []drift   // of the cells that have been followed
	limits       []float32 // for each row, the cost past which a cell is given up

	clues  []noteClues // of the tune's passages so far
	batch  neural.Batch
	scores []float32
}

// A pair is a sung note and what it stands for.
type pair struct {
	note       *sungNote
	group      *group  // nil for an added note
	key, tempo float32 // as they were expected
	isFirst    bool
	jumped     bool // the tune goes on from another place here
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
	best, bestCost := none, never
	for cut := 0; cut <= last; cut++ {
		if cut < last && cut <= mostFalseStarts+1 {
			a.start(cut, openingOnly)
		}
		row := a.cells[cut*a.width:][:a.width]
		cheapest := 0
		for i := range row {
			if row[i].cost < row[cheapest].cost {
				cheapest = i
			}
		}
		if cost := row[cheapest].cost + p.before[last] - p.before[cut]; cost < bestCost {
			best, bestCost = cut*a.width+cheapest, cost
		}
		if cut == last || row[cheapest].cost == never {
			continue
		}
		a.jumpFrom(cut, cheapest)
		a.extend(cut, cheapest) // first, since it sets the tightest limits
		for i := range row {
			if i != cheapest && row[i].cost <= row[cheapest].cost+beam {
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
	a.limits = a.limits[:0]
	for range p.cuts {
		a.limits = append(a.limits, never)
	}
	a.cells = slices.Grow(a.cells[:0], len(p.cuts)*a.width)[:len(p.cuts)*a.width]
	a.drifts = slices.Grow(a.drifts[:0], len(a.cells))[:len(a.cells)]
	for i := range a.cells {
		a.cells[i].cost = never
	}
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
			if to := &a.cells[n.to*a.width+int(g.end)-a.first]; cost+n.cost < to.cost {
				*to = cell{cost + n.cost, none, part.firstNote + int32(j), int32(i)}
			}
		}
	}
}

// jumpFrom lets the best way so far go on from the start of any phrase, as when
// a strain is repeated or a line forgotten.
func (a *aligner) jumpFrom(cut, cheapest int) {
	row := a.cells[cut*a.width:][:a.width]
	next := row[cheapest]
	next.cost += float32(a.weights[jump])
	next.from, next.note = int32(cut*a.width+cheapest), none
	for i := range a.width - 1 {
		if next.cost < row[i].cost && i != cheapest && a.groups[a.groupsAt[i]].boundary&startsPhrase != 0 {
			row[i] = next
		}
	}
}

// extend goes on from a cell by each sung note, for each group and for none.
// It adds up the same costs as countPair, but from tables.
func (a *aligner) extend(cut, column int) {
	at := cut*a.width + column
	from, drift, part := a.cells[at], a.follow(at), &a.passage.parts[cut]
	if to, cost := &a.cells[at+a.width], from.cost+part.addedCost; cost < to.cost {
		*to = cell{cost, int32(at), part.firstNote, none}
	}
	firstGroup, perHeardRepeat := a.groupsAt[column], float32(a.weights[heardRepeat])
	groups := a.groups[firstGroup:a.groupsAt[column+1]]
	for j := range part.notes {
		n := &part.notes[j]
		row, limit := a.cells[n.to*a.width:], a.limits[n.to]
		if from.cost+n.cost > limit { // the rest of the cost is seldom much below 0
			continue
		}
		level, length := n.level-drift.key, n.length-drift.tempo
		for i := range groups {
			g := &groups[i]
			cost := from.cost + n.cost + g.cost + part.boundaryCosts[g.boundary%boundaryKinds]
			if cost > limit {
				continue
			}
			cost += n.trust * g.pitches.at((level-g.expected)*g.pitchSteps)
			if cost > limit {
				continue
			}
			lengths := g.lengths
			if n.lengths != nil {
				lengths = n.lengths
			}
			cost += lengths.at((length - g.length) * lengthSteps)
			if g.repeats > 0 {
				cost += perHeardRepeat * min(g.repeats, float32(n.gaps))
			}
			to := &row[int(g.end)-a.first]
			if cost >= to.cost || cost >= limit {
				continue
			}
			*to = cell{cost, int32(at), part.firstNote + int32(j), firstGroup + int32(i)}
			if cost+beam < limit {
				limit = cost + beam
			}
		}
		a.limits[n.to] = limit
	}
}

// follow works out the drift of a cell from that of the one before. Few cells need one.
func (a *aligner) follow(at int) drift {
	var d drift
	c := &a.cells[at]
	if c.from != none {
		d = a.drifts[c.from]
	}
	if c.note != none && c.group != none {
		n, g := &a.passage.notes[c.note], &a.groups[c.group]
		if c.from == none {
			d = drift{n.level - g.pitch, firstTempoGain * (n.length - g.length)}
		} else {
			d.key += n.keyGain * clip(n.level-d.key-g.pitch, mostKeyError)
			d.tempo += clip(n.length-d.tempo-g.length, mostTempoError)
		}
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
	for ; at != none; at = int(a.cells[at].from) {
		c := &a.cells[at]
		if c.note == none {
			if len(pairs) > 0 {
				pairs[len(pairs)-1].jumped = true
			}
			continue
		}
		p := pair{note: &a.passage.notes[c.note], isFirst: c.from == none}
		if c.group != none {
			p.group = &a.groups[c.group]
		}
		if !p.isFirst {
			p.key, p.tempo = a.drifts[c.from].key, a.drifts[c.from].tempo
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
