// Package spectrum cuts sound into overlapping frames, and gives each frame's
// power by frequency or by mel band.
package spectrum

import (
	"github.com/folkdb/folkdb/sound/internal/fft"
)

// Rate is the samples a second that the package takes.
const Rate = 11025

// A Framer gives the power spectra of frames under a Hann window. Frame i is
// centred on the middle of the ith hop. A sine of amplitude 1 has a power of 1
// at its peak.
type Framer struct {
	hop     int
	fft     *fft.FFT
	waiting []float32
	centred []float32
	power   []float32
	each    func(power []float32)
}

// NewFramer makes a framer that calls each with every frame's size/2+1 powers,
// which are valid only during the call.
func NewFramer(size, hop int, each func(power []float32)) *Framer {
	return &Framer{
		hop: hop, each: each, fft: fft.New(fft.Hann(size)),
		centred: make([]float32, size), power: make([]float32, size/2+1), waiting: make([]float32, (size-hop)/2),
	}
}

// Write takes the next samples.
func (f *Framer) Write(samples []float32) {
	f.waiting = append(f.waiting, samples...)
	rest := f.waiting
	for ; len(rest) >= len(f.centred); rest = rest[f.hop:] {
		f.transform(rest[:len(f.centred)])
	}
	f.waiting = f.waiting[:copy(f.waiting, rest)]
}

// Finish gives the last frames, so that there is one for each whole hop written.
func (f *Framer) Finish() {
	f.Write(make([]float32, (len(f.centred)-f.hop)/2))
}

func (f *Framer) transform(frame []float32) {
	var offset float64 // cheap microphones add one, and it is no sound
	for _, sample := range frame {
		offset += float64(sample)
	}
	offset /= float64(len(frame))
	for i, sample := range frame {
		f.centred[i] = sample - float32(offset)
	}
	re, im := f.fft.Coefficients(f.centred, len(f.power))
	scale := 16 / float32(len(frame)*len(frame))
	for i := range f.power {
		f.power[i] = scale * (re[i]*re[i] + im[i]*im[i])
	}
	f.each(f.power)
}
