// Package fft is the fast Fourier transform of real frames whose size is a power
// of two. It gives what gonum's dsp/fourier does, in single precision and with a
// vector kernel, since transforms would take most of the time of listening to a sound.
package fft

import (
	"math"
	"math/bits"
)

// lanes is how many numbers the kernel takes at once, and so its shortest run.
const lanes = 8

// A list has complex numbers with their parts apart, as the kernel takes them.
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
// one run is all of the list. Runs that are too short for the kernel lie across the
// rows of a table, so that it joins whole rows.
type FFT struct {
	window       []float32
	table, runs  list
	across, down []list  // the turns of each joining: of the table's rows, and then of runs
	columns      []int32 // of the table, for each run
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
	for run := range width {
		f.columns = append(f.columns, int32(reversed(run, width)))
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
	f.fillTable(frame)
	for _, turns := range f.across {
		join(f.table, turns)
	}
	f.gatherRuns(f.runs.re, f.table.re)
	f.gatherRuns(f.runs.im, f.table.im)
	for _, turns := range f.down {
		join(f.runs, turns)
	}
	return f.part(bins)
}

func (f *FFT) fillTable(frame []float32) {
	width := len(f.columns)
	for row := range lanes {
		first := 2 * width * reversed(row, lanes)
		samples, window := frame[first:][:2*width], f.window[first:][:2*width]
		re, im := f.table.re[row*width:][:width], f.table.im[row*width:][:width]
		for i := range re {
			im[i] = samples[2*i+1] * window[2*i+1]
			re[i] = samples[2*i] * window[2*i]
		}
	}
}

// gatherRuns copies each column of a table to its run.
func (f *FFT) gatherRuns(runs, table []float32) {
	width := len(f.columns)
	for row := 0; row < lanes; row += 4 { // four at a time save passes over the columns
		a, b, c, d := table[row*width:][:width], table[(row+1)*width:][:width], table[(row+2)*width:][:width], table[(row+3)*width:][:width]
		for i, column := range f.columns {
			*(*[4]float32)(runs[i*lanes+row:]) = [4]float32{a[column], b[column], c[column], d[column]}
		}
	}
}

// part gives the frame's coefficients from those of its even and odd samples.
func (f *FFT) part(bins int) (re, im []float32) {
	half := len(f.runs.re)
	bothRe, bothIm := f.runs.re, f.runs.im[:half]
	re, im = f.result.re[:half+1], f.result.im[:half+1]
	re[0], re[half] = bothRe[0]+bothIm[0], bothRe[0]-bothIm[0]
	cosines, sines := f.parting.re[:half], f.parting.im[:half]
	for k := 1; k <= half/2; k++ {
		mirror := half - k
		evenRe, evenIm := (bothRe[k]+bothRe[mirror])/2, (bothIm[k]-bothIm[mirror])/2
		oddRe, oddIm := (bothIm[k]+bothIm[mirror])/2, (bothRe[mirror]-bothRe[k])/2
		turnedRe, turnedIm := oddRe*cosines[k]-oddIm*sines[k], oddRe*sines[k]+oddIm*cosines[k]
		re[k], im[k] = evenRe+turnedRe, evenIm+turnedIm
		re[mirror], im[mirror] = evenRe-turnedRe, turnedIm-evenIm
	}
	return re[:bins], im[:bins]
}

// joinPortable joins each two runs, which are as long as the turns, by butterflies.
func joinPortable(runs, turns list) {
	n := len(turns.re)
	cosines, sines := turns.re, turns.im[:n]
	for first := 0; first < len(runs.re); first += 2 * n {
		aRe, aIm, bRe, bIm := runs.re[first:][:n], runs.im[first:][:n], runs.re[first+n:][:n], runs.im[first+n:][:n]
		for k, cos := range cosines {
			re, im := bRe[k]*cos-bIm[k]*sines[k], bRe[k]*sines[k]+bIm[k]*cos
			aRe[k], bRe[k] = aRe[k]+re, aRe[k]-re
			aIm[k], bIm[k] = aIm[k]+im, aIm[k]-im
		}
	}
}
