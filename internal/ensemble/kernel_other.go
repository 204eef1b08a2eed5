//go:build !(amd64 || arm64) || purego

package ensemble

func warp(o outline, k *key, gains, rows []column, firsts *column, slip int8, best *column) {
	portableWarp(o, k, gains, rows, firsts, slip, best)
}

func align(steps []step, before, after, floor, best []int16, slip int16) {
	portableAlign(steps, before, after, floor, best, slip)
}
