package curves

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/curveindex"
)

// The kernel warps a passage of a take against sixteen lanes of outlines at once.
// It has a state for each cut in the passage: the cost of the best way to have
// sung up to that cut by the lane's present step, with the key and the tempo that
// this way implies. A move takes one step for the sound between two cuts, pays
// for how far it is from the step in that key and tempo, and corrects both a
// little. So no key or tempo has to be tried in turn, and both may drift.
//
// All numbers have 16 bits. The assembly depends on the layout of these types.

const lanes = curveindex.Lanes

// The kernel's units.
const (
	perNat      = 32
	perSemitone = 1 << 8
	perLength   = 1 << 7 // a twelfth of a doubling
	unreachable = 20000  // a cost that no passage's rewards can make up for
)

type vector [lanes]int16

type state struct {
	cost, key, tempo vector
}

// A broadcast is a number for every lane. It is written twice, since AVX2 spreads
// 32 bits over a register for less than it spreads 16.
type broadcast [2]int16

func newBroadcast(value float64) broadcast {
	n := int16(max(math.MinInt16, min(math.MaxInt16, math.Round(value))))
	return broadcast{n, n}
}

// A measure compares a sung pitch or length with a step's.
type measure struct {
	sung   broadcast
	most   broadcast // a greater difference counts as this
	weight broadcast // cost for each 65,536 of difference
	gain   broadcast // how many 32,768ths of the difference go into the key or tempo
}

// A move sings one step, from the state with some number to that of its cut.
type move struct {
	from          int32
	cost          broadcast
	pitch, length measure
}

// A target is a cut as the kernel sees it.
type target struct {
	moves   int32     // how many end here
	endCost broadcast // of leaving the rest of the passage unmatched
}

// A program is a passage made ready for the kernel. State 0 is that before any
// step. Targets are listed from the last cut back, each with its moves, so that
// states can be overwritten in place.
type program struct {
	targets   []target
	moves     []move
	startCost broadcast // for each unit of a step's start
	// Leaving a step out costs skipCost, and skipPerLength for each twelfth of a
	// doubling by which it is longer than shortStep.
	skipCost, skipPerLength, shortStep broadcast
}

// A sheet is the columns of a page, with room for the cost of the best match that ends in each.
type sheet struct {
	columns []byte
	ends    []vector
}

// warpInTurn warps each sheet from fresh states, and gives their memory back.
func warpInTurn(p *program, states []state, sheets []sheet) []state {
	for _, s := range sheets {
		states = newStates(states, p)
		warp(p, states, s.columns, s.ends)
	}
	return states
}

// newStates gives the states before any step, in the memory of old ones.
func newStates(old []state, p *program) []state {
	states := old[:0]
	for range len(p.targets) + 1 {
		states = append(states, state{cost: unreached})
	}
	return states
}

var unreached = vector(slices.Repeat([]int16{unreachable}, lanes))

// warpPortable sets ends, for each column, to the cost of the best match that
// ends there. It needs a state for each target and one more.
func warpPortable(p *program, states []state, columns []byte, ends []vector) {
	for i := range ends {
		column := columns[i*curveindex.ColumnSize:][:curveindex.ColumnSize]
		var at steps
		for lane := range lanes {
			length := int16(column[lanes+lane])
			at.pitch[lane], at.length[lane] = int16(column[lane])*perSemitone, length*perLength
			at.skip[lane] = p.skipCost[0] + max(0, length-p.shortStep[0])*p.skipPerLength[0]
			states[0].cost[lane] = int16(column[2*lanes+lane]) * p.startCost[0]
			ends[i][lane] = math.MaxInt16
		}
		moves := p.moves
		for j, t := range p.targets {
			to := &states[len(p.targets)-j]
			at.advance(to, states, moves[:t.moves])
			moves = moves[t.moves:]
			for lane, cost := range &to.cost {
				ends[i][lane] = min(ends[i][lane], addCosts(cost, t.endCost[0]))
			}
		}
	}
}

// steps holds the present step of each lane, and the cost of leaving it out.
type steps struct {
	pitch, length, skip vector
}

// moveBits holds the number of a target's move, from 1, or 0 for leaving the step out.
const moveBits = 8

// advance sets a state by the cheapest of its moves, or by leaving the step out. With
// a move's number in the low bits of its cost, minima choose without a branch, and
// only the chosen move has to correct the key and the tempo.
func (at *steps) advance(to *state, states []state, moves []move) {
	var best [lanes]int32
	for lane := range best {
		best[lane] = int32(addCosts(to.cost[lane], at.skip[lane])) << moveBits
	}
	for i := range moves {
		at.try(&best, &moves[i], &states[moves[i].from], int32(i+1))
	}
	for lane, chosen := range &best {
		to.cost[lane] = int16(chosen >> moveBits)
		if number := uint8(chosen); number > 0 {
			m := &moves[number-1]
			from := &states[m.from]
			to.key[lane] = m.pitch.correct(at.pitch[lane], from.key[lane])
			to.tempo[lane] = m.length.correct(at.length[lane], from.tempo[lane])
		}
	}
}

// try lowers the best costs to those of a move, where it is cheaper.
func (at *steps) try(best *[lanes]int32, m *move, from *state, number int32) {
	own := int32(m.cost[0])<<moveBits + number
	for lane := range lanes {
		cost := int32(from.cost[lane]) + m.pitch.cost(at.pitch[lane], from.key[lane]) + m.length.cost(at.length[lane], from.tempo[lane])
		best[lane] = min(best[lane], cost<<moveBits+own)
	}
}

// cost is that of a step whose pitch or length should be the sung one plus an offset.
func (m *measure) cost(written, offset int16) int32 {
	difference := int32(written - m.sung[0] - offset)
	return min(max(difference, -difference), int32(m.most[0])) * int32(m.weight[0]) >> 16
}

// correct gives the offset to go on with after that step.
func (m *measure) correct(written, offset int16) int16 {
	difference := max(-m.most[0], min(m.most[0], written-m.sung[0]-offset))
	return offset + int16((int32(difference)*int32(m.gain[0])+1<<14)>>15)
}

// addCosts adds without overflow.
func addCosts(a, b int16) int16 {
	return int16(max(math.MinInt16, min(math.MaxInt16, int32(a)+int32(b))))
}
