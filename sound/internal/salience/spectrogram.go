package salience

import (
	"math"
	"math/cmplx"

	"github.com/folkdb/folkdb/sound/internal/fft"
)

// A Spectrogram has Features numbers for each of Semitones, frame after frame.
type Spectrogram []float32

const (
	// The semitones reach as far below and above the pitches as the network looks.
	// Those outside lowestHeard and highestHeard, 65 to 5,300 hertz, stay 0.
	lowestSemitone            = Lowest - 19
	Semitones                 = 19 + Pitches + 36
	lowestHeard, highestHeard = 36, 112

	// Features are, in order: the loudness of each third of the semitone in a long
	// window, and in a short one; how far it stands above its neighbours; and how far
	// above its own mean, which a drone does not.
	Features = 8
	thirds   = 3

	// The long window tells low semitones apart, and the short one quick notes.
	longWindow, shortWindow = 2048, 1024

	// FrameSize is the numbers in one frame of a Spectrogram.
	FrameSize = Semitones * Features
)

// Frames is the spectrogram's length.
func (s Spectrogram) Frames() int { return len(s) / FrameSize }

// An Analyser makes the spectrograms of the blocks of one sound, in order.
type Analyser struct {
	// Tuning is the semitones by which the last block was sharp.
	Tuning float64

	long, short spectra
	votes       complex128 // for the tuning, as an angle
	result      Spectrogram
}

// NewAnalyser starts with no idea of the tuning.
func NewAnalyser() *Analyser {
	return &Analyser{long: newSpectra(longWindow), short: newSpectra(shortWindow)}
}

// Analyse gives a frame for each whole hop, valid until the next call.
func (a *Analyser) Analyse(samples []float32) Spectrogram {
	frames := len(samples) / Hop
	a.long.measure(samples, frames)
	a.short.measure(samples, frames)
	a.tune()
	a.result = append(a.result[:0], make([]float32, frames*FrameSize)...)
	levels := a.long.levels()
	a.long.resample(a.result, 0, a.Tuning, levels)
	a.short.resample(a.result, thirds, a.Tuning, levels)
	addContrasts(a.result)
	return a.result
}

// tune lets the peaks of the block vote, beside those of the blocks before.
func (a *Analyser) tune() {
	const (
		memory = 0.6 // of earlier votes: a new piece is in tune after two blocks
		// Sound that lies between two semitones must not flit from one to the other.
		furthest = 0.75
		// Below this bin, 190 hertz, a peak's place is too rough.
		firstBin, lastBin = 24, 320
		everyFrames       = 3
	)
	a.votes *= memory
	for t := 0; t < a.long.frames(); t += everyFrames {
		m := a.long.row(t)
		for bin := firstBin; bin < lastBin; bin++ {
			if m[bin] > m[bin-1] && m[bin] >= m[bin+1] && m[bin] > m[bin-3]+m[bin+3] {
				place := float64(bin) + float64(fft.PeakOffset(m[bin-1], m[bin], m[bin+1]))
				semitones := 12 * math.Log2(place*Rate/longWindow/440)
				a.votes += cmplx.Rect(float64(m[bin]), 2*math.Pi*semitones)
			}
		}
	}
	tuning := cmplx.Phase(a.votes) / (2 * math.Pi)
	if nearest := tuning + math.Round(a.Tuning-tuning); math.Abs(nearest) < furthest {
		tuning = nearest
	}
	a.Tuning = tuning
}

// addContrasts fills in the last two features from the first.
func addContrasts(s Spectrogram) {
	const (
		middle, overNeighbours, overMean = 1, 6, 7
		first, end                       = lowestHeard - lowestSemitone, highestHeard - lowestSemitone
	)
	var means [Semitones]float32
	for t := range s.Frames() {
		for i := first; i < end; i++ {
			means[i] += s[t*FrameSize+i*Features+middle] / float32(s.Frames())
		}
	}
	for t := range s.Frames() {
		row := s[t*FrameSize:][:FrameSize]
		at := func(semitone int) float32 { return row[semitone*Features+middle] }
		for i := first; i < end; i++ {
			around := (at(i-3) + at(i-2) + at(i-1) + at(i+1) + at(i+2) + at(i+3)) / 6
			row[i*Features+overNeighbours] = 2 * (at(i) - around)
			row[i*Features+overMean] = 2 * (at(i) - means[i])
		}
	}
}
