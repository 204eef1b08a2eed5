//go:build !purego

package ensemble

import "golang.org/x/sys/cpu"

func warp(o outline, k *key, gains, rows []column, firsts *column, slip int8, best *column) {
	switch {
	case len(o) > 0 && cpu.X86.HasAVX2:
		warpAVX2(&o[0], len(o), k, &gains[0], &rows[reach], &rows[len(rows)/2+reach], len(rows)/2-reach, firsts, best, slip)
	case len(o) > 0 && cpu.X86.HasSSE41:
		warpSSE4(&o[0], len(o), k, &gains[0], &rows[reach], &rows[len(rows)/2+reach], len(rows)/2-reach, firsts, best, slip)
	default:
		portableWarp(o, k, gains, rows, firsts, slip, best)
	}
}

func align(steps []step, before, after, floor, best []int16, slip int16) {
	switch {
	case len(steps) > 0 && cpu.X86.HasAVX2:
		alignAVX2(&steps[0], len(steps), &before[margin], &after[margin], &floor[0], &best[0], len(floor), slip)
	case len(steps) > 0 && cpu.X86.HasSSE41:
		alignSSE4(&steps[0], len(steps), &before[margin], &after[margin], &floor[0], &best[0], len(floor), slip)
	default:
		portableAlign(steps, before, after, floor, best, slip)
	}
}

//go:noescape
func warpAVX2(outline *byte, steps int, k *key, gains, before, after *column, columns int, firsts, best *column, slip int8)

//go:noescape
func alignAVX2(steps *step, count int, before, after, floor, best *int16, width int, slip int16)

//go:noescape
func warpSSE4(outline *byte, steps int, k *key, gains, before, after *column, columns int, firsts, best *column, slip int8)

//go:noescape
func alignSSE4(steps *step, count int, before, after, floor, best *int16, width int, slip int16)
