// Package fft is the fast Fourier transform of real frames whose size is a power
// of two. It gives what gonum's dsp/fourier does, in single precision and with
// vector kernels, since transforms would take most of the time of listening to a sound.
package fft

import (
	"math"
	"math/bits"
)

// lanes is the shortest run that the kernels join. It is two of their vectors.
const lanes = 8

// A list has complex numbers with their parts apart, as the kernels take them.
type list struct{ re, im []float32 }

func newList(n int) list { return list{make([]float32, n), make([]float32, n)} }

// turnsOf gives k/2n of a turn clockwise for each k below n, each so many times in a row.
func turnsOf(n, times int) list {
	turns := newList(n * times)
	for i := range turns.re {
		sin, cos := math.Sincos(-math.Pi * float64(i/times) / float64(n))
		turns.re[i], turns.im[i] = float32(cos), float32(sin)
	}
	return turns
}

// An FFT transforms frames of one size. It is not safe for concurrent use.
//
// The even and the odd samples are transformed at once, as the real and the imaginary
// parts of a list of half the size. Transforms of short runs are joined in pairs until
// one run is all of the list. Runs that are too short for the kernels lie across the
// rows of a table, so that they join whole rows.
type FFT struct {
	window       []float32
	table, runs  list
	across, down []list  // the turns of each joining: of the table's rows, and then of runs
	places       []int32 // among the runs, of each column of the table
	parting      list    // the turns that part the even samples from the odd ones
	result       list
}

// New prepares for frames that are to be multiplied by a window, whose size must be
// a power of two from 128 up.
func New(window []float32) *FFT {
	half := len(window) / 2
	width := half / lanes
	f := &FFT{window: window, table: newList(half), runs: newList(half), parting: turnsOf(half, 1), result: newList(half + 1)}
	for run := 1; run < lanes; run *= 2 {
		f.across = append(f.across, turnsOf(run, width))
	}
	for run := lanes; run < half; run *= 2 {
		f.down = append(f.down, turnsOf(run, 1))
	}
	for column := range width {
		f.places = append(f.places, int32(lanes*reversed(column, width)))
	}
	return f
}

// reversed gives the bits of a number below a power of two in reverse order.
func reversed(number, power int) int {
	return int(bits.Reverse(uint(number)) >> (bits.UintSize - bits.TrailingZeros(uint(power))))
}

// Hann gives that window, whose highest value is 1.
func Hann(size int) []float32 {
	window := make([]float32, size)
	for i := range window {
		window[i] = float32(0.5 - 0.5*math.Cos(2*math.Pi*float64(i)/float64(size)))
	}
	return window
}

// Coefficients gives the parts of a frame's lowest coefficients, of which there are
// size/2+1, not scaled. They are valid until the next call.
func (f *FFT) Coefficients(frame []float32, bins int) (re, im []float32) {
	width := len(f.places)
	for row := range lanes {
		first := 2 * width * reversed(row, lanes)
		deal(f.table.re[row*width:][:width], f.table.im[row*width:][:width], frame[first:][:2*width], f.window[first:][:2*width])
	}
	for _, turns := range f.across {
		join(f.table.re, f.table.im, turns.re, turns.im)
	}
	gather(f.runs.re, f.table.re, f.places)
	gather(f.runs.im, f.table.im, f.places)
	for _, turns := range f.down {
		join(f.runs.re, f.runs.im, turns.re, turns.im)
	}
	re, im = f.result.re, f.result.im
	re[0], re[len(re)-1] = f.runs.re[0]+f.runs.im[0], f.runs.re[0]-f.runs.im[0]
	part(re, im, f.runs.re, f.runs.im, f.parting.re, f.parting.im)
	return re[:bins], im[:bins]
}
