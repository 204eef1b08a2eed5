package kinds

import (
	"math"

	"github.com/folkdb/folkdb/sound/internal/fft"
)

// What is said of a frame's partials. Those of one voice all glide and swell
// together, those of a choir each in its own way, and those of most instruments
// hardly at all.
const (
	partialCount = iota
	harmonic     // the share that belong to the strongest harmonic series
	sharpness    // how much like a pure tone's their peaks are
	lasting      // the share that the frame before had too
	fixed        // the share that moved by less than 2 cents
	steady       // by less than 8
	glide        // how far they moved together
	scatter      // how far they moved apart
	flutter      // how far their levels moved apart
	partialValues
)

// splitBin, at 1 kHz, parts the low partials from the high.
const splitBin = 93

// A partial is a peak of a spectrum.
type partial struct {
	place float32 // in bins; 0 for no partial
	level float32
}

// A partialTracker follows partials from one frame to the next.
type partialTracker struct {
	now, before [endBin + 3]partial // by bin
}

func (t *partialTracker) describe(f *Frame, power []float32, fine *[endBin]float32, fundamental float32) {
	t.before = t.now
	t.now = [endBin + 3]partial{}
	t.describeRange(f, f[partials:], power, fine, fundamental, firstBin, splitBin)
	t.describeRange(f, f[partials+partialValues:], power, fine, fundamental, splitBin, endBin)
}

func (t *partialTracker) describeRange(f *Frame, out, power []float32, fine *[endBin]float32, fundamental float32, from, to int) {
	const (
		leastPeak    = 0.5 // bels above its surroundings
		centsOfRatio = 1200 / math.Ln2
	)
	var total float32 = 0.05 // so that one faint partial does not speak for the frame
	var moves, swells spread
	for bin := from; bin < to; bin++ {
		if fine[bin] < leastPeak || power[bin] <= power[bin-1] || power[bin] < power[bin+1] {
			continue
		}
		below, here, above := root(power[bin-1]), root(power[bin]), root(power[bin+1])
		p := partial{float32(bin) + fft.PeakOffset(below, here, above), bels(power[bin])}
		t.now[bin] = p
		loudness := max(0, 1+(p.level-f[level])/5)
		weight := (fine[bin] - leastPeak) * loudness * loudness
		total += weight
		out[partialCount] += min(weight*4, 1)
		out[sharpness] += weight * (1 - (power[bin-2]+power[bin+2])/(power[bin-2]+power[bin+2]+power[bin]/20))
		if ratio := p.place / fundamental; abs(ratio-float32(int(ratio+0.5))) < 0.05+0.008*ratio {
			out[harmonic] += weight
		}
		octaves := math.Log2(float64(p.place))
		addToClasses(f, bin, octaves, here)
		if from == firstBin {
			sine, cosine := math.Sincos(2 * math.Pi * 12 * octaves)
			f[tuningCos] += weight * float32(cosine)
			f[tuningSin] += weight * float32(sine)
		}
		earlier, found := t.nearest(bin)
		if !found {
			continue
		}
		cents := (p.place - earlier.place) / p.place * centsOfRatio
		out[lasting] += weight
		out[fixed] += weight / (1 + cents*cents/4)
		out[steady] += weight / (1 + cents*cents/64)
		moves.add(min(max(cents, -60), 60), weight)
		swells.add(p.level-earlier.level, weight)
	}
	for _, share := range []int{harmonic, sharpness, lasting, fixed, steady} {
		out[share] /= total
	}
	if from == firstBin {
		f[tuningCos] /= total
		f[tuningSin] /= total
	}
	out[partialCount] = root(out[partialCount])
	out[glide] = bels(1 + abs(moves.mean()))
	out[scatter] = bels(1 + moves.deviation())
	out[flutter] = bels(0.02 + swells.deviation())
}

// addToClasses shares a partial between the two nearest pitch classes, if it is in
// the range of melodies and chords. Its pitch is in octaves above the first bin.
func addToClasses(f *Frame, bin int, octaves float64, magnitude float32) {
	const lowest, highest = 12, 232 // bins: 130 Hz and 2.5 kHz
	const pitchOfFirstBin = 4.7656  // as a MIDI number
	if bin < lowest || bin > highest {
		return
	}
	below, above := math.Modf(pitchOfFirstBin + 12*octaves)
	f[classes+int(below)%12] += magnitude * float32(1-above)
	f[classes+int(below+1)%12] += magnitude * float32(above)
}

// nearest finds the partial that the frame before had at or beside a bin.
func (t *partialTracker) nearest(bin int) (partial, bool) {
	for _, step := range [...]int{0, -1, 1, -2, 2} {
		if p := t.before[bin+step]; p.place > 0 {
			return p, true
		}
	}
	return partial{}, false
}

// A spread gathers the mean and the deviation of weighted values.
type spread struct {
	weight, sum, squares float32
}

func (s *spread) add(value, weight float32) {
	s.weight += weight
	s.sum += weight * value
	s.squares += weight * value * value
}

func (s spread) mean() float32 { return s.sum / (s.weight + 1e-6) }

func (s spread) deviation() float32 {
	return root(max(0, s.squares/(s.weight+1e-6)-s.mean()*s.mean()))
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func abs(x float32) float32 { return max(x, -x) }
