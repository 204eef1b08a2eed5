package ensemble

import (
	"math"
	"unsafe"
)

// Both kernels do the same for each step. A cell takes the one that lies the step's
// length back in the row before, or one beside that at the cost of a slip, and adds
// the step's gain. The two rows then change places.

// portableWarp is the kernel of the scan, and gives the highest cell of each lane.
// Cells saturate, with math.MinInt8 for no gain. rows is two of them, each after
// reach columns, which are filled from the end of the lane before.
func portableWarp(o outline, k *key, gains, rows []column, firsts *column, slip int8, best *column) {
	before, after := rows[:len(rows)/2], rows[len(rows)/2:]
	columns := len(before) - reach
	for lane := range best {
		best[lane] = math.MinInt8
	}
	for i := range columns {
		before[reach+i] = *best
	}
	for _, symbol := range o {
		start := reach - int(k[symbol].length) - 1
		for i := start; i < reach; i++ {
			before[i][0] = math.MinInt8
			for lane := 1; lane < lanes; lane++ {
				before[i][lane] = min(before[i+columns][lane-1], firsts[lane])
			}
		}
		for i := range columns {
			early, onTime, late, to := &before[start+i], &before[start+i+1], &before[start+i+2], &after[reach+i]
			for lane, gain := range &gains[int(k[symbol].gains)+i] {
				from := max(int(onTime[lane]), max(int(early[lane]), int(late[lane]))-int(slip))
				cell := max(math.MinInt8, min(math.MaxInt8, from+int(gain)))
				to[lane] = int8(cell)
				best[lane] = int8(max(int(best[lane]), cell))
			}
		}
		before, after = after, before
	}
}

// portableAlign is the kernel of the alignment. No cell falls below its floor, and
// best keeps the highest for each frame. The cells start at margin in their rows.
func portableAlign(steps []step, before, after, floor, best []int16, slip int16) {
	width := len(floor)
	for _, s := range steps {
		onTime := before[margin-s.length:][:width]
		early := before[margin-s.length-s.slack:][:width]
		late := before[margin-s.length+s.slack:][:width]
		to := after[margin:][:width]
		for t, gain := range unsafe.Slice(s.gains, width) {
			from := max(int(onTime[t]), int(max(early[t], late[t]))-int(slip))
			to[t] = int16(max(int(floor[t]), min(math.MaxInt16, from+int(gain))))
			best[t] = max(best[t], to[t])
		}
		before, after = after, before
	}
}
