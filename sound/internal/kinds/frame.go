package kinds

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/fft"
	"github.com/folkdb/folkdb/sound/internal/spectrum"
	"github.com/folkdb/folkdb/sound/internal/vector"
)

const (
	// Rate is the samples a second that the package takes.
	Rate = spectrum.Rate
	// frameSize, 93 ms, parts the notes of a chord. The gliding harmonics of speech
	// are smeared by it, which is itself a sign.
	frameSize = 1024
	// hop gives 45 frames a second, enough to follow syllables and vibrato.
	hop             = 245
	framesPerSecond = Rate / hop

	// The bins from 65 Hz to 4.4 kHz, which even old tapes and telephones keep.
	firstBin, endBin = 6, 408
)

// registers are the edges, in bins, of the parts of the spectrum that are described
// apart: at 65, 500, 1,200, 2,400 and 4,400 Hz.
var registers = [registerCount + 1]int{firstBin, 46, 110, 222, endBin}

// lags are how many frames back a spectrum is compared: 22 ms to a third of a second.
var lags = [...]int{1, 2, 4, 8, 16}

const (
	registerCount = 4
	cepstra       = 12
	memory        = 17 // frames: this one and the longest lag
)

// A Frame describes 93 ms of sound. These constants are its places.
type Frame [frameValues + 12]float32

const (
	level       = iota // in bels
	pitch              // of the strongest harmonic series, in octaves above 100 Hz
	periodicity        // how strong that series is
	rivalry            // how strong the best other series is
	rise               // of the mel bands since the frame before
	fall
	tuningCos // where the partials lie between semitones, as a vector
	tuningSin
	cepstrum                                           // the shape of the mel spectrum
	peakiness   = cepstrum + cepstra                   // in each register
	steadiness  = peakiness + registerCount            // in each register, at each lag
	partials    = steadiness + registerCount*len(lags) // see partialValues; for low and for high ones
	frameValues = partials + 2*partialValues
	classes     = frameValues // the magnitudes of the twelve pitch classes, which the nets are not told
)

// A describer turns each power spectrum into a Frame.
type describer struct {
	mel     *spectrum.MelBank
	cosines [cepstra][spectrum.Bands]float32
	lastMel [spectrum.Bands]float32

	count  int
	fine   [memory][endBin]float32 // the latest spectra, with only their peaks left
	norms  [memory][registerCount]float32
	tracks partialTracker

	fft  *fft.FFT
	even [frameSize]float32
}

func newDescriber() *describer {
	d := &describer{mel: spectrum.NewMelBank(frameSize), fft: fft.New(slices.Repeat([]float32{1}, frameSize))}
	for c := range d.cosines {
		for band := range melBands {
			d.cosines[c][band] = float32(math.Cos(math.Pi*float64(c+1)*(float64(band)+0.5)/melBands)) / melBands
		}
	}
	return d
}

// melBands is how many of the mel bands lie below 4.4 kHz.
const melBands = 36

// depth is the share of a frame's power below which nothing is heard, 55 dB down,
// so that the holes which MP3 leaves and the hiss which a tape adds look alike.
const depth = 3e-6

func (d *describer) describe(power []float32) (f Frame) {
	var total float32 = 1e-12
	for _, p := range power[firstBin:endBin] {
		total += p
	}
	f[level] = bels(total)
	d.describeEnvelope(&f, power, total)
	var levels [endBin + reach]float32
	for bin := range levels {
		levels[bin] = bels(power[bin] + depth*total)
	}
	fine := d.describeFineStructure(&f, &levels)
	fundamental := d.describePitch(&f, fine, &levels)
	d.tracks.describe(&f, power, fine, fundamental)
	d.count++
	return f
}

// bels is the logarithm to base 10, to about 0.002.
func bels(x float32) float32 {
	bits := math.Float32bits(x)
	fraction := math.Float32frombits(bits&0x7fffff|0x3f800000) - 1
	return (float32(int32(bits>>23)-127) + fraction*(1.3466-0.3466*fraction)) * (math.Ln2 / math.Ln10)
}

func (d *describer) describeEnvelope(f *Frame, power []float32, total float32) {
	mel := d.mel.Powers(power)
	for band := range melBands {
		mel[band] = bels(mel[band] + 10*depth*total)
		if d.count > 0 {
			change := (mel[band] - d.lastMel[band]) / melBands
			f[rise] += max(change, 0)
			f[fall] += max(-change, 0)
		}
	}
	d.lastMel = mel
	for c := range d.cosines {
		f[cepstrum+c] = vector.Dot(d.cosines[c][:], mel[:])
	}
}

// reach is how many bins to either side, 130 Hz, make a bin's surroundings.
const reach = 12

// describeFineStructure takes out the envelope, which depends on the microphone
// and the room, and compares the peaks that are left with earlier ones.
func (d *describer) describeFineStructure(f *Frame, levels *[endBin + reach]float32) *[endBin]float32 {
	now := d.count % memory
	fine := &d.fine[now]
	var sums [endBin + reach + 1]float32
	for bin, l := range levels {
		sums[bin+1] = sums[bin] + l
	}
	for bin := firstBin; bin < endBin; bin++ {
		from, to := max(bin-reach, 0), bin+reach+1
		fine[bin] = max(0, levels[bin]-(sums[to]-sums[from])/float32(to-from))
	}
	for r := range registerCount {
		part := fine[registers[r]:registers[r+1]]
		norm := float32(math.Sqrt(float64(vector.Dot(part, part)) + 0.01))
		d.norms[now][r] = norm
		f[peakiness+r] = norm / float32(math.Sqrt(float64(len(part))))
		for i, lag := range lags {
			then := max(d.count-lag, 0) % memory
			f[steadiness+r*len(lags)+i] = vector.Dot(part, d.fine[then][registers[r]:]) / (norm * d.norms[then][r])
		}
	}
	return fine
}

// describePitch finds the period at which the peaks recur, as a cepstrum does, and
// gives the fundamental in bins.
func (d *describer) describePitch(f *Frame, fine *[endBin]float32, levels *[endBin + reach]float32) float32 {
	const shortest, longest = Rate / 1000, Rate / 75 // periods, in samples
	for bin := firstBin; bin < endBin; bin++ {
		loudness := max(0, 1+(levels[bin]-f[level])/5) // falls to 0 at 50 dB down
		d.even[bin] = fine[bin] * loudness * loudness
	}
	echoes, _ := d.fft.Coefficients(d.even[:], longest+2)
	echo := func(period int) float64 { return float64(echoes[period] / (echoes[0] + 1e-3)) }
	best := shortest
	for period := shortest; period <= longest; period++ {
		if echo(period) > echo(best) {
			best = period
		}
	}
	period := float64(best)
	if curvature := 2*echo(best) - echo(best-1) - echo(best+1); curvature > 0 {
		period += min(max((echo(best+1)-echo(best-1))/(2*curvature), -0.5), 0.5)
	}
	for other := shortest; other <= longest; other++ {
		multiple := math.Round(float64(other)/period) * period
		if math.Abs(float64(other)-multiple) > 2+0.03*multiple {
			f[rivalry] = max(f[rivalry], float32(echo(other)))
		}
	}
	f[periodicity] = float32(echo(best))
	f[pitch] = float32(math.Log2(Rate / period / 100))
	return float32(frameSize / period)
}
