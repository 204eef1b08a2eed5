package salience

import (
	"math"

	"github.com/folkdb/folkdb/sound/internal/fft"
)

// spectra holds the magnitudes of a block's frames for one size of window.
type spectra struct {
	size, bins int
	magnitudes []float32
}

func newSpectra(size int) spectra {
	return spectra{size: size, bins: int(binOf(highestHeard+1, size)) + 2}
}

func binOf(pitch float64, size int) float64 {
	return 440 * math.Exp2((pitch-69)/12) * float64(size) / Rate
}

func (s *spectra) frames() int         { return len(s.magnitudes) / s.bins }
func (s *spectra) row(t int) []float32 { return s.magnitudes[t*s.bins:][:s.bins] }

func (s *spectra) measure(samples []float32, frames int) {
	s.magnitudes = append(s.magnitudes[:0], make([]float32, frames*s.bins)...)
	t, scale := 0, 4/float32(s.size) // so that a full sine has 1
	framer := fft.NewMagnitudes(s.size, Hop, s.bins, func(magnitudes []float32) {
		if t < frames {
			row := s.row(t)
			for bin, m := range magnitudes {
				row[bin] = m * scale
			}
		}
		t++
	})
	framer.Write(samples)
	framer.Finish()
}

// levels gives the loudness around each frame, against which its partials are measured.
func (s *spectra) levels() []float32 {
	const (
		reach    = 24   // frames each way: a note or two
		firstBin = 20   // under 160 hertz lie bass and rumble, which would hide the tune
		silence  = 1e-5 // keeps the last bit of a digital silence from being heard
	)
	sums := make([]float64, s.frames()+1)
	for t := range s.frames() {
		var power float32
		for _, m := range s.row(t)[firstBin:] {
			power += m * m
		}
		sums[t+1] = sums[t] + float64(power)
	}
	levels := make([]float32, s.frames())
	for t := range levels {
		from, to := max(0, t-reach), min(len(levels), t+reach+1)
		levels[t] = float32(math.Sqrt((sums[to]-sums[from])/float64(to-from))) + silence
	}
	return levels
}

// resample writes three features from the first, for each third of a semitone.
func (s *spectra) resample(to Spectrogram, first int, tuning float64, levels []float32) {
	// gain makes a partial audible from some 40 dB below the level.
	const gain = 100
	type band struct {
		feature, bin, end int
		share             float32 // of the next bin, where the band is narrower than one
	}
	var bands []band
	for semitone := lowestHeard; semitone < highestHeard; semitone++ {
		for third := range thirds {
			pitch := float64(semitone) + float64(third-1)/thirds + tuning
			whole, share := math.Modf(binOf(pitch, s.size))
			b := band{feature: (semitone-lowestSemitone)*Features + first + third, bin: int(whole), share: float32(share)}
			if low, high := binOf(pitch-0.5/thirds, s.size), binOf(pitch+0.5/thirds, s.size); high-low > 1 {
				b.bin, b.end = int(low)+1, int(high)+1
			}
			bands = append(bands, b)
		}
	}
	for t, level := range levels {
		m, row, scale := s.row(t), to[t*FrameSize:], gain/level
		for _, b := range bands {
			magnitude := m[b.bin] + b.share*(m[b.bin+1]-m[b.bin])
			if b.end > 0 {
				magnitude = highest(m[b.bin:b.end])
			}
			row[b.feature] = roughLog2(1+scale*magnitude) / 4
		}
	}
}

// highest compares numbers that are not negative by their bits, which needs no branch.
func highest(numbers []float32) float32 {
	var bits uint32
	for _, x := range numbers {
		bits = max(bits, math.Float32bits(x))
	}
	return math.Float32frombits(bits)
}

// roughLog2 reads a float's bits as its logarithm, which is right to within 0.09.
func roughLog2(x float32) float32 {
	const one = 127 << 23
	return float32(int32(math.Float32bits(x))-one) / (1 << 23)
}
