package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/kinds"
	"github.com/folkdb/folkdb/sound/internal/resample"
)

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// elsewhere gives a clip as another machine might have recorded it in another
// room. If talk is not nil, somebody may be speaking there.
func elsewhere(clip, talk []float32, random *rand.Rand) []float32 {
	// The tape runs up to a tenth fast or slow, which also makes other voices of these.
	converter := resample.New(40, 36+random.IntN(9))
	samples := slices.Clone(converter.Convert(clip))
	if random.Float64() < 0.65 {
		mix(samples, reverberation(samples, between(random, 0.25, 1.6), random), between(random, -14, 2))
	}
	if talk != nil && random.Float64() < 0.35 {
		mix(samples, talk, between(random, -22, -7))
	}
	if random.Float64() < 0.6 {
		mix(samples, noise(len(samples), random), between(random, -35, -10))
	}
	colour(samples, random)
	return samples
}

// mix adds other sound, over and over if it is short, so many decibels louder than the samples.
func mix(samples, other []float32, decibels float64) {
	gain := float32(math.Pow(10, decibels/20) * loudness(samples) / loudness(other))
	for part := range slices.Chunk(samples, len(other)) {
		for i := range part {
			part[i] += gain * other[i]
		}
	}
}

func loudness(samples []float32) float64 {
	sum := 1e-12
	for _, sample := range samples {
		sum += float64(sample * sample)
	}
	return math.Sqrt(sum / float64(len(samples)))
}

// reverberation gives the echoes of a room in which sound takes so many seconds
// to fall by 60 dB. It is Schroeder's: combs side by side, and then all-pass filters.
func reverberation(samples []float32, seconds float64, random *rand.Rand) []float32 {
	const combs, allPasses, allPassGain = 6, 2, 0.7
	wet := make([]float32, len(samples))
	line := make([]float32, len(samples))
	for range combs {
		delay := int(between(random, 0.02, 0.06) * kinds.Rate)
		gain := float32(math.Pow(10, -3*float64(delay)/kinds.Rate/seconds))
		clear(line)
		for i := delay; i < len(line); i++ {
			line[i] = samples[i-delay] + gain*line[i-delay]
			wet[i] += line[i]
		}
	}
	for range allPasses {
		delay := int(between(random, 0.002, 0.009) * kinds.Rate)
		copy(line, wet)
		for i := delay; i < len(line); i++ {
			line[i] += allPassGain * line[i-delay]
			wet[i] = line[i-delay] - allPassGain*line[i]
		}
	}
	return wet
}

// noise is anything from a hiss to a rumble, at times with the hum of the mains.
func noise(length int, random *rand.Rand) []float32 {
	samples := make([]float32, length)
	dullness := float32(1 - math.Pow(10, between(random, -2, 0)))
	var last float32
	for i := range samples {
		last = dullness*last + random.Float32() - 0.5
		samples[i] = last
	}
	if random.Float64() < 0.2 {
		mix(samples, hum(random), between(random, -10, 15))
	}
	return samples
}

// hum gives a second of it.
func hum(random *rand.Rand) []float32 {
	samples := make([]float32, kinds.Rate)
	hertz := 50 + 10*random.IntN(2)
	for harmonic := 1; harmonic <= 6; harmonic++ {
		strength := random.Float64() / float64(harmonic)
		for i := range samples {
			samples[i] += float32(strength * math.Sin(2*math.Pi*float64(hertz*harmonic*i)/kinds.Rate))
		}
	}
	return samples
}

// colour tilts the spectrum, as microphones and worn tape heads do.
func colour(samples []float32, random *rand.Rand) {
	dullness := float32(between(random, -0.3, 0.6))
	thinness := float32(between(random, -0.3, 0.8))
	var lastIn, lastOut float32
	for i, sample := range samples {
		lastOut = sample - thinness*lastIn + dullness*lastOut
		lastIn = sample
		samples[i] = lastOut
	}
}

// clatter is made-up sound that is neither talk nor music: the noise of an empty
// room, with anything from a few knocks to applause in it.
func clatter(length int, random *rand.Rand) []float32 {
	samples := noise(length, random)
	if random.Float64() < 0.4 {
		return samples
	}
	claps := make([]float32, length)
	for range int(math.Pow(10, between(random, 0.3, 2.8))) {
		// Each is a burst of noise that rings in the hollow of a hand.
		turn := 2 * math.Pi * between(random, 500, 2500) / kinds.Rate
		ring := between(random, 0.7, 0.92)
		feedback := 2 * ring * math.Cos(turn)
		fading := between(random, 0.97, 0.997)
		var last, beforeLast float64
		strength := between(random, 0.2, 1)
		for i := random.IntN(length); i < length && strength > 0.003; i++ {
			last, beforeLast = strength*(random.Float64()-0.5)+feedback*last-ring*ring*beforeLast, last
			claps[i] += float32(last)
			strength *= fading
		}
	}
	mix(samples, claps, between(random, 0, 30))
	return samples
}
