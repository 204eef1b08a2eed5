//go:build !purego

package ensemble

func warp(o outline, k *key, gains, rows []column, firsts *column, slip int8, best *column) {
	if len(o) == 0 {
		portableWarp(o, k, gains, rows, firsts, slip, best)
		return
	}
	warpNEON(&o[0], len(o), k, &gains[0], &rows[reach], &rows[len(rows)/2+reach], len(rows)/2-reach, firsts, best, slip)
}

func align(steps []step, before, after, floor, best []int16, slip int16) {
	if len(steps) == 0 {
		portableAlign(steps, before, after, floor, best, slip)
		return
	}
	alignNEON(&steps[0], len(steps), &before[margin], &after[margin], &floor[0], &best[0], len(floor), slip)
}

//go:noescape
func warpNEON(outline *byte, steps int, k *key, gains, before, after *column, columns int, firsts, best *column, slip int8)

//go:noescape
func alignNEON(steps *step, count int, before, after, floor, best *int16, width int, slip int16)
