// Package resample changes the rate of a stream of samples.
//
// Each new sample is a weighted sum of the old samples around its moment. The
// weights are a sinc under a Kaiser window, which is a low-pass filter at half
// of the lower rate: flat to 0.4 of that rate, and 70 dB down from 0.6 of it.
package resample

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/vector"
)

const (
	// reach is how far the weights extend to either side, in samples of the
	// lower rate. With kaiserShape it sets the figures in the package comment.
	reach       = 12
	kaiserShape = 7.0

	// maxPhases bounds the table of weights. A ratio of rates that needs more has
	// its moments rounded to this fraction of a sample of the lower rate, which
	// adds noise more than 55 dB down.
	maxPhases = 1024
	// simpleRatio takes in 8, 32, 48 and 96 kHz to 16.
	simpleRatio = 6
	// A weight that is no more than faintest lies on a zero of the sinc, as many then do.
	faintest = 1e-9
)

// A Converter resamples one stream, a block at a time.
type Converter struct {
	from, to int         // the rates, in lowest terms
	taps     int         // old samples in each sum
	weights  [][]float32 // for each fraction of an old sample; made when first needed
	cutoff   float64     // the lower rate over the old rate

	held     []float32 // old samples, from the first that the next new sample needs
	fraction int       // how far the next new sample lies past an old one, in 1/to
	taken    int64     // old samples so far
	given    int64     // new samples so far
	out      []float32

	strands [simpleRatio][]float32 // see addRounds
	sums    []float32
}

// New gives a converter between two positive rates.
func New(from, to int) *Converter {
	divisor := gcd(from, to)
	c := &Converter{from: from / divisor, to: to / divisor}
	c.cutoff = min(1, float64(to)/float64(from))
	c.taps = vector.RoundUp(int(math.Ceil(2 * reach / c.cutoff)))
	phases := min(c.to, int(math.Ceil(maxPhases*c.cutoff)))
	c.weights = make([][]float32, phases)
	c.held = make([]float32, c.taps/2-1) // the silence before the sound
	return c
}

// Convert takes the next old samples and gives the new ones that they complete.
// The result is valid until the next call.
func (c *Converter) Convert(samples []float32) []float32 {
	if c.from == c.to {
		return samples
	}
	c.taken += int64(len(samples))
	c.held = append(c.held, samples...)
	return c.drain()
}

// Flush gives the last new samples, as if silence followed the sound.
func (c *Converter) Flush() []float32 {
	if c.from == c.to {
		return nil
	}
	c.held = append(c.held, make([]float32, c.taps)...)
	return c.drain()
}

func (c *Converter) drain() []float32 {
	due := (c.taken*int64(c.to) + int64(c.from) - 1) / int64(c.from)
	wholeStep, fractionStep := c.from/c.to, c.from%c.to
	c.out = c.out[:0]
	at := 0
	if max(c.from, c.to) <= simpleRatio {
		rounds := min((len(c.held)-c.taps)/c.from, int(due-c.given)/c.to)
		at = c.addRounds(max(0, rounds))
	}
	for at+c.taps <= len(c.held) && c.given < due {
		c.out = append(c.out, vector.Dot(c.weightsAt(c.fraction), c.held[at:at+c.taps]))
		c.given++
		at += wholeStep
		c.fraction += fractionStep
		if c.fraction >= c.to {
			c.fraction -= c.to
			at++
		}
	}
	c.held = c.held[:copy(c.held, c.held[at:])]
	return c.out
}

// addRounds gives "to" new samples for each "from" old ones, so many times over, and
// the old samples that it has passed. The same weights serve every round. With the old
// samples dealt into strands, one weight is applied to all rounds at once.
func (c *Converter) addRounds(rounds int) (passed int) {
	if rounds == 0 {
		return 0
	}
	c.dealStrands()
	c.out = slices.Grow(c.out, rounds*c.to)[:rounds*c.to]
	c.sums = slices.Grow(c.sums[:0], rounds)[:rounds]
	for place := range c.to {
		moment := c.fraction + place*c.from
		clear(c.sums)
		for i, weight := range c.weightsAt(moment % c.to) {
			at := moment/c.to + i
			if weight > faintest || weight < -faintest {
				vector.AddScaled(c.sums, c.strands[at%c.from][at/c.from:], weight)
			}
		}
		for round, sum := range c.sums {
			c.out[round*c.to+place] = sum
		}
	}
	c.given += int64(rounds * c.to)
	return rounds * c.from
}

func (c *Converter) dealStrands() {
	if c.from == 1 {
		c.strands[0] = c.held
		return
	}
	for first := range c.from {
		strand := slices.Grow(c.strands[first][:0], len(c.held)/c.from+1)
		for i := first; i < len(c.held); i += c.from {
			strand = append(strand, c.held[i])
		}
		c.strands[first] = strand
	}
}

func (c *Converter) weightsAt(fraction int) []float32 {
	phase := fraction
	if len(c.weights) < c.to {
		phase = fraction * len(c.weights) / c.to
	}
	if c.weights[phase] == nil {
		c.weights[phase] = c.design(float64(phase) / float64(len(c.weights)))
	}
	return c.weights[phase]
}

// design gives the weights for a moment that lies offset past an old sample.
// They sum to 1, so that a steady level stays as it is.
func (c *Converter) design(offset float64) []float32 {
	weights := make([]float32, c.taps)
	var sum float32
	for i := range weights {
		distance := (float64(i-(c.taps/2-1)) - offset) * c.cutoff
		if math.Abs(distance) < reach {
			weights[i] = float32(sinc(distance) * kaiser(distance/reach))
			sum += weights[i]
		}
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// kaiser is the window's height, unscaled, at x between -1 and 1. It sums the
// series of the Bessel function I₀.
func kaiser(x float64) float64 {
	quarterSquare := kaiserShape * kaiserShape * (1 - x*x) / 4
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-6*sum; k++ {
		term *= quarterSquare / (k * k)
		sum += term
	}
	return sum
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
