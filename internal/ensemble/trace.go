package ensemble

import "slices"

// A placedNote is one of a score's, with the frames of the clip in which it sounds.
type placedNote struct {
	note     int // its index in the tune
	class    int // as it is played
	fidelity fidelity
	from, to int
	gain     float64
}

// trace gives the notes of a fit in the order in which they are played: one run of
// the score's notes, or two with a jump between them.
func (c *clip) trace(s score, f fit) (runs [][]placedNote) {
	r := &c.rows
	c.setSteps(s, f.manner)
	clear(r.floor)
	first := c.table(&r.tables[0])
	firstBest := slices.Clone(r.best)
	c.allowJumps()
	second := c.table(&r.tables[1])

	run, start := c.traceBack(s, f.manner, second, slices.Index(r.best, slices.Max(r.best)))
	if start >= 0 && start < len(r.floor) && r.floor[start] > 0 {
		clear(r.floor)
		before := firstBest[:start+1]
		earlier, _ := c.traceBack(s, f.manner, first, slices.Index(before, slices.Max(before)))
		runs = append(runs, earlier)
	}
	return slices.DeleteFunc(append(runs, run), func(run []placedNote) bool { return len(run) == 0 })
}

// table is a pass that keeps the row before the first step, and that after each. It
// uses spare rows again, since fresh memory costs more than the pass.
func (c *clip) table(spare *[][]int16) [][]int16 {
	r := &c.rows
	clear(r.best)
	for len(*spare) <= len(r.steps) {
		*spare = append(*spare, make([]int16, len(r.before)))
	}
	rows := (*spare)[:len(r.steps)+1]
	copy(rows[0][margin:], r.floor)
	for i := range r.steps {
		align(r.steps[i:i+1], rows[i], rows[i+1], r.floor, r.best, slip)
	}
	return rows
}

// traceBack follows the best warp that ends with a frame, back to where it leaves the floor.
func (c *clip) traceBack(s score, m manner, table [][]int16, last int) (run []placedNote, start int) {
	r := &c.rows
	i := 0
	for row := range table {
		if table[row][margin+last] > table[i][margin+last] {
			i = row
		}
	}
	for ; i > 0 && last >= 0 && last < len(r.floor) && table[i][margin+last] > r.floor[last]; i-- {
		st, e, before := r.steps[i-1], s.events[r.events[i-1]], table[i-1]
		to := last + 1
		last -= int(st.length)
		best := before[margin+last]
		for _, slipped := range [...]int{last - int(st.slack), last + int(st.slack)} {
			if gain := before[margin+slipped] - slip; gain > best {
				best, last = gain, slipped
			}
		}
		from, to := max(0, last+1), min(to, c.frames)
		switch {
		case e.class == rest || from >= to:
		case len(run) > 0 && run[len(run)-1].note == int(e.note):
			run[len(run)-1].from = from
		default:
			run = append(run, placedNote{note: int(e.note), class: (int(e.class) + s.shiftTo(m.scale)) % 12, fidelity: e.fidelity(m.varied), from: from, to: to})
		}
	}
	for i, n := range run {
		run[i].gain = float64(c.gainsAt(n.fidelity).of(n.class, n.from, n.to))
	}
	slices.Reverse(run)
	return run, last
}
