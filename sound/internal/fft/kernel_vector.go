//go:build (amd64 || arm64) && !purego

package fft

// The kernels need only SSE or NEON, which every such processor has.

//go:noescape
func deal(even, odd, samples, window []float32)

//go:noescape
func join(re, im, cosines, sines []float32)

//go:noescape
func gather(runs, table []float32, places []int32)

//go:noescape
func part(re, im, bothRe, bothIm, cosines, sines []float32)

//go:noescape
func sizes(to, re, im []float32)
