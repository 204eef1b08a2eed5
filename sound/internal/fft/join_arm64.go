//go:build !purego

package fft

// join is joinPortable by NEON.
func join(runs, turns list) {
	joinNEON(&runs.re[0], &runs.im[0], len(runs.re), &turns.re[0], &turns.im[0], len(turns.re))
}

//go:noescape
func joinNEON(re, im *float32, size int, cosines, sines *float32, run int)
