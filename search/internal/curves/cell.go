package curves

import "math"

// A cell is the best way to have sung up to one cut and one place. Its upper half is
// the cost and its lower half the last step, so that the lesser of two cells is the
// better, and is chosen without a branch.
type cell uint64

// A step is a sung note of the passage and the group that it stands for, in 15 bits
// each: a minute has fewer. The cell before follows from those.
type step uint32

const (
	// none is the group of a note that was added, and the note of a jump. A jump has
	// the column that it leaves for its group.
	none = 1<<15 - 1
	// opens marks the first step of an alignment.
	opens step = 1 << 30
	// costOffset makes any cost positive, so that its bits rise as it does.
	costOffset = 1024
)

func stepOf(note, group int) step { return step(note<<15 | group) }
func (s step) note() int          { return int(s >> 15 & none) }
func (s step) group() int         { return int(s & none) }

func newCell(cost float32, last step) cell {
	return cell(math.Float32bits(cost+costOffset))<<32 | cell(last)
}

func (c cell) cost() float32 { return math.Float32frombits(uint32(c>>32)) - costOffset }
func (c cell) last() step    { return step(c) }

var unreachedCell = newCell(float32(math.Inf(1)), 0)
