//go:build !purego

package fft

// join is joinPortable by SSE, which every amd64 processor has. Wider vectors would
// save little, since most of the time now goes into moving the numbers.
func join(runs, turns list) {
	joinSSE(&runs.re[0], &runs.im[0], len(runs.re), &turns.re[0], &turns.im[0], len(turns.re))
}

//go:noescape
func joinSSE(re, im *float32, size int, cosines, sines *float32, run int)
