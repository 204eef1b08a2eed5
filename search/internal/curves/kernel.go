package curves

import (
	"math"

	"github.com/folkdb/folkdb/internal/curveindex"
)

// The kernel warps a passage of a take against sixteen lanes of outlines at once.
// It has a state for each cut in the passage: the cost of the best way to have
// sung up to that cut by the lane's present step, with the key and the tempo that
// this way implies. A move takes one step for the sound between two cuts, pays
// for how far it is from the step in that key and tempo, and corrects both a
// little. So no key or tempo has to be tried in turn, and both may drift.
//
// All numbers have 16 bits. kernel_amd64.s depends on the layout of these types.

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

// warpPortable sets ends, for each column, to the cost of the best match that
// ends there. It needs a state for each target and one more.
func warpPortable(p *program, states []state, columns []byte, ends []vector) {
	for i := range ends {
		column := columns[i*curveindex.ColumnSize:][:curveindex.ColumnSize]
		for lane := range lanes {
			ends[i][lane] = warpLane(p, states, lane, column[lane], column[lanes+lane], column[2*lanes+lane])
		}
	}
}

// warpLane advances one lane by one step.
func warpLane(p *program, states []state, lane int, stepPitch, stepLength, stepStart byte) int16 {
	pitch, length := int16(stepPitch)*perSemitone, int16(stepLength)*perLength
	skip := p.skipCost[0] + max(0, int16(stepLength)-p.shortStep[0])*p.skipPerLength[0]
	states[0].cost[lane] = int16(stepStart) * p.startCost[0]
	best, moves := int16(math.MaxInt16), p.moves
	for i, t := range p.targets {
		to := &states[len(p.targets)-i]
		cost, key, tempo := addCosts(to.cost[lane], skip), to.key[lane], to.tempo[lane]
		for j := range moves[:t.moves] {
			m := &moves[j]
			from := &states[m.from]
			pitchCost, newKey := m.pitch.compare(pitch, from.key[lane])
			lengthCost, newTempo := m.length.compare(length, from.tempo[lane])
			if sum := addCosts(from.cost[lane], m.cost[0]+pitchCost+lengthCost); sum < cost {
				cost, key, tempo = sum, newKey, newTempo
			}
		}
		moves = moves[t.moves:]
		to.cost[lane], to.key[lane], to.tempo[lane] = cost, key, tempo
		best = min(best, addCosts(cost, t.endCost[0]))
	}
	return best
}

// compare gives the cost of a step whose pitch or length should be the sung one
// plus an offset, and the offset to go on with.
func (m *measure) compare(written, offset int16) (cost, newOffset int16) {
	difference := int32(written - m.sung[0] - offset)
	size := min(max(difference, -difference), int32(m.most[0]))
	if difference < 0 {
		difference = -size
	} else {
		difference = size
	}
	correction := (difference*int32(m.gain[0]) + 1<<14) >> 15
	return int16(size * int32(m.weight[0]) >> 16), offset + int16(correction)
}

// addCosts adds without overflow.
func addCosts(a, b int16) int16 {
	return int16(max(math.MinInt16, min(math.MaxInt16, int32(a)+int32(b))))
}
