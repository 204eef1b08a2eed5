package pitch

import (
	"math"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/sound/internal/fft"
	"github.com/folkdb/folkdb/sound/internal/vector"
)

// The pitches that are tried: from below a bass's lowest note to a whistle's highest.
const (
	lowestPitch  = 35
	highestPitch = 100
	perSemitone  = 4
	trials       = (highestPitch-lowestPitch)*perSemitone + 1
	// places rounds the trials up to what the vector kernel takes quickest.
	places = (trials + 15) / 16 * 16
)

// A frame is what the path needs to know of one moment.
type frame struct {
	energy     float32 // less the background
	candidates [candidatesKept]candidate
}

// candidatesKept covers the pitch, its octaves, and the note that is dying away.
const candidatesKept = 5

// A candidate is a pitch that a frame may have. Its strength is about 1 for a
// clean tone, and 0 if there is no candidate.
type candidate struct {
	pitch, strength float32
}

// A peak is a partial in a spectrum.
type peak struct {
	pitch  float32
	weight float32 // the root of its magnitude, so that weak harmonics count too
}

// A voter holds the scratch space for judging frames.
type voter struct {
	peaks    []peak
	heights  []float32
	salience [places]float32
}

const (
	mostHarmonic = 12
	// harmonicWidth is the semitones by which a harmonic may miss its place. Any
	// wider, and the many peaks of a hiss add up to a high pitch.
	harmonicWidth = 0.8
	// kernelSteps is how finely the kernel is tabulated, in parts of a trial's step.
	kernelSteps = 4
	kernelBelow = 24 * perSemitone * kernelSteps // a peak may lie two octaves below a pitch
)

// kernel tabulates what a peak gives a pitch, by its distance above it. As in
// Camacho's SWIPE', the first and the prime harmonics count for a pitch and the
// places between harmonics against it, so that neither octave does as well.
func kernel() (votes []float32) {
	for i := 0; ; i++ {
		ratio := math.Exp2(float64(i-kernelBelow) / (12 * perSemitone * kernelSteps))
		if ratio > mostHarmonic {
			return votes
		}
		vote := math.Cos(2*math.Pi*ratio) / math.Sqrt(max(ratio, 1))
		switch harmonic := int(math.Round(ratio)); {
		case vote < 0:
			vote /= 2
		case !slices.Contains([]int{1, 2, 3, 5, 7, 11}, harmonic):
			vote = 0
		default:
			off := 12 * math.Log2(ratio/float64(harmonic)) / harmonicWidth
			vote *= math.Exp(-off * off / 2)
		}
		votes = append(votes, float32(vote))
	}
}

// ballots holds the kernel so that a peak's votes for all the trials lie side by
// side, with zeros where it has none. There is a row for each step within a trial.
var ballots = sync.OnceValue(func() (rows [kernelSteps][]float32) {
	for row := range rows {
		rows[row] = make([]float32, highestPlace/kernelSteps+places)
	}
	for at, vote := range kernel() {
		rows[at%kernelSteps][highestPlace/kernelSteps-at/kernelSteps] = vote
	}
	return rows
})

// highestPlace in the kernel is above that of any peak, which is under MIDI's 112.
const highestPlace = kernelBelow + (112-lowestPitch)*perSemitone*kernelSteps

// ballot gives what a peak of weight 1 gives each trial.
func (p peak) ballot(ballots *[kernelSteps][]float32) []float32 {
	place := int((p.pitch-lowestPitch)*perSemitone*kernelSteps + kernelBelow + 0.5)
	place = max(0, min(place, highestPlace)) // sound so loud that it overflows has no place
	return ballots[place%kernelSteps][highestPlace/kernelSteps-place/kernelSteps:]
}

func (v *voter) count() {
	clear(v.salience[:])
	all := ballots()
	for _, p := range v.peaks {
		vector.AddScaled(v.salience[:], p.ballot(&all), p.weight)
	}
}

// vote finds the likeliest pitches of a frame, unless it has less than some energy.
func (v *voter) vote(s, steady *spectrum, leastEnergy float32) frame {
	var f frame
	above := *s
	vector.AddScaled(above[:], steady[:], -overSubtraction)
	strongest := rectify(&above)
	f.energy = energy(&above)
	if f.energy < leastEnergy {
		return f
	}
	total := noiseWeight*noiseLevel(s) + vector.Dot(above[:], ones)/peakWidth
	v.findPeaks(s, &above, faintestPeak*strongest)
	v.count()
	for trial := 1; trial < trials-1; trial++ {
		here := v.salience[trial]
		if here > f.candidates[candidatesKept-1].strength && here > v.salience[trial-1] && here >= v.salience[trial+1] {
			f.offer(candidate{lowestPitch + float32(trial)/perSemitone, here})
		}
	}
	const rivalShare = 0.4 // of the best one's strength; a weaker one is too seldom followed to be worth refining
	best := f.candidates[0].strength
	for i, c := range f.candidates {
		if c.strength > rivalShare*best {
			c.pitch = v.refine(c.pitch)
		}
		if c.strength > 0 {
			f.candidates[i] = candidate{c.pitch, c.strength / root(total)}
		}
	}
	return f
}

var ones = slices.Repeat([]float32{1}, bins)

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// rectify sets negative magnitudes to 0, and gives the highest. Their bits do both
// without a branch.
func rectify(s *spectrum) float32 {
	var highest int32
	for bin, magnitude := range s[:] {
		bits := max(0, int32(math.Float32bits(magnitude)))
		s[bin] = math.Float32frombits(uint32(bits))
		highest = max(highest, bits)
	}
	return math.Float32frombits(uint32(highest))
}

// offer keeps a candidate if it is among the strongest, which come first.
func (f *frame) offer(c candidate) {
	for i, kept := range f.candidates {
		if c.strength > kept.strength {
			copy(f.candidates[i+1:], f.candidates[i:])
			f.candidates[i] = c
			return
		}
	}
}

const (
	// peakWidth is how many times its height a tone's bins add up to.
	peakWidth = 2
	// faintestPeak, 40 dB below the strongest, is above the window's own ripples.
	faintestPeak = 0.01
	mostPeaks    = 30
)

// noiseLevel is the median magnitude below 2 kHz, which lies between the partials.
func noiseLevel(s *spectrum) float32 {
	var sample [31]float32
	for i := range sample {
		sample[i] = s[lowestBin+4*i]
	}
	return nthLowest(sample[:], len(sample)/2)
}

// findPeaks lists the highest partials of a spectrum that stand more than some least
// height above the background.
func (v *voter) findPeaks(s, above *spectrum, least float32) {
	var peakBins [bins]uint16
	count := 0
	for bin := lowestBin + 1; bin < bins-1; bin++ {
		peakBins[count] = uint16(bin) // in noise, a branch here would be guessed wrong half the time
		count += oneIf(above[bin] > least) & oneIf(s[bin] > s[bin-1]) & oneIf(s[bin] >= s[bin+1])
	}
	if count > mostPeaks {
		v.heights = v.heights[:0]
		for _, bin := range peakBins[:count] {
			v.heights = append(v.heights, above[bin])
		}
		least = nthLowest(v.heights, count-mostPeaks)
	}
	v.peaks = v.peaks[:0]
	for _, bin := range peakBins[:count] {
		if above[bin] >= least {
			offset := fft.PeakOffset(s[bin-1], s[bin], s[bin+1])
			v.peaks = append(v.peaks, peak{pitchOf(bin, offset), root(above[bin])})
		}
	}
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

var binPitches = func() (pitches [bins]float32) {
	for bin := range pitches {
		pitches[bin] = float32(69 + 12*math.Log2(float64(bin)*hertzOfBin/440))
	}
	return pitches
}()

// pitchOf gives that of a place near a bin, by the first terms of the logarithm's series.
func pitchOf(bin uint16, offset float32) float32 {
	x := offset / (2*float32(bin) + offset)
	return binPitches[bin] + 24/math.Ln2*(x+x*x*x/3)
}

// harmonicSemitones places the low harmonics, which a glide blurs least.
var harmonicSemitones = [...]float32{0, 12, 19.02, 24, 27.86, 31.02}

// refine moves a tried pitch to the mean of what the peaks at its harmonics say.
func (v *voter) refine(pitch float32) float32 {
	const reach = 0.6 // semitones: a peak further off is another sound's
	var sum, total float32
	peaks := v.peaks // which rise
	for _, semitones := range harmonicSemitones {
		for ; len(peaks) > 0 && peaks[0].pitch < pitch+semitones+reach; peaks = peaks[1:] {
			p := peaks[0]
			if off := p.pitch - semitones - pitch; off > -reach {
				sum += off * p.weight * p.weight
				total += p.weight * p.weight
			}
		}
	}
	if total == 0 {
		return pitch
	}
	return pitch + sum/total
}

const (
	// overSubtraction allows for a background that swells above its low level.
	overSubtraction = 1.5
	// noiseWeight is how many bins of noise a candidate's strength is measured
	// against, so that chance peaks in a quiet frame make no pitch.
	noiseWeight = 60
)
