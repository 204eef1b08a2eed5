package chroma

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/fft"
)

const (
	// frameSize, 128 ms, parts the notes of a chord in the middle of the keyboard.
	frameSize  = 2048
	hertzOfBin = float64(Rate) / frameSize
	// The spectrum is read from 55 Hz to 4 kHz.
	lowestBin, highestBin = 7, 512
	// Partials count by a bell over the octaves in which melodies lie.
	spectrumCentre  = 500 // hertz
	spectrumOctaves = 1.2
	// partialWidth, in bins of chroma, lets notes a third of a semitone apart overlap.
	partialWidth = 1.2
	// faintestPartial, 30 dB below the strongest, is above the window's own ripples.
	faintestPartial = 0.03
)

// A Spectrogram makes chroma from the peaks of short spectra.
type Spectrogram struct {
	spectra *fft.Magnitudes
	vectors []Vector
}

// NewSpectrogram makes a meter for one take.
func NewSpectrogram() *Spectrogram {
	s := new(Spectrogram)
	s.spectra = fft.NewMagnitudes(frameSize, hop, highestBin+1, func(magnitudes []float32) {
		s.vectors = append(s.vectors, foldPeaks(magnitudes))
	})
	return s
}

// Write implements Meter.
func (s *Spectrogram) Write(samples []float32) { s.spectra.Write(samples) }

// Finish implements Meter.
func (s *Spectrogram) Finish() []Vector {
	s.spectra.Finish()
	return level(s.vectors)
}

func foldPeaks(magnitudes []float32) (v Vector) {
	least := faintestPartial * slices.Max(magnitudes[lowestBin-1:])
	for bin := lowestBin; bin < highestBin; bin++ {
		below, here, above := magnitudes[bin-1], magnitudes[bin], magnitudes[bin+1]
		if here <= least || here <= below || here < above {
			continue
		}
		hertz := (float64(bin) + float64(fft.PeakOffset(below, here, above))) * hertzOfBin
		weight := float64(here) * bell(math.Log2(hertz/spectrumCentre), spectrumOctaves)
		spread(&v, binOf(hertz), partialWidth, weight)
	}
	return v
}
