package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/salience"
)

func loudness(samples []float32) float64 {
	sum := 1e-12
	for _, x := range samples {
		sum += float64(x * x)
	}
	return math.Sqrt(sum / float64(len(samples)))
}

// mixIn adds another sound, repeated if need be, so many decibels louder.
func mixIn(samples, other []float32, decibels float64) {
	gain := float32(math.Pow(10, decibels/20) * loudness(samples) / loudness(other))
	for i := range samples {
		samples[i] += gain * other[i%len(other)]
	}
}

// inSomeRoom gives a sound as a microphone might get it: with echoes, talk, hiss and a tone of its own.
func inSomeRoom(r *rand.Rand, dry []float32, talk [][]float32) []float32 {
	samples := slices.Clone(dry)
	if r.Float64() < 0.3 {
		mixIn(samples, talk[r.IntN(len(talk))], -20+18*r.Float64())
	}
	if r.Float64() < 0.7 {
		mixIn(samples, echoes(r, samples, 0.3+1.3*r.Float64()), -12+15*r.Float64())
	}
	hiss := make([]float32, len(samples))
	for i := range hiss {
		hiss[i] = r.Float32() - 0.5
	}
	lowPass(hiss, 200+3000*r.Float64())
	mixIn(samples, hiss, -45+35*r.Float64())
	if r.Float64() < 0.4 {
		lowPass(samples, 800+3000*r.Float64())
	}
	if r.Float64() < 0.5 {
		bass := slices.Clone(samples)
		lowPass(bass, 100+700*r.Float64())
		for i, x := range bass {
			samples[i] -= x
		}
	}
	return samples
}

// echoes is a bank of comb filters that die away by 60 dB in so many seconds.
func echoes(r *rand.Rand, samples []float32, seconds float64) []float32 {
	const combs = 8
	sum, comb := make([]float32, len(samples)), make([]float32, len(samples))
	for range combs {
		delay := 200 + r.IntN(900)
		decay := float32(math.Pow(0.001, float64(delay)/salience.Rate/seconds))
		clear(comb[:delay])
		for i := delay; i < len(samples); i++ {
			comb[i] = decay * (samples[i-delay] - comb[i-delay])
			sum[i] += comb[i]
		}
	}
	return sum
}

func lowPass(samples []float32, hertz float64) {
	share := float32(1 - math.Exp(-2*math.Pi*hertz/salience.Rate))
	var last float32
	for i, x := range samples {
		last += share * (x - last)
		samples[i] = last
	}
}
