package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/sound/internal/resample"
	"github.com/folkdb/folkdb/sound/internal/salience"
)

// amidTalk gives examples of a real singer in a hard room where people talk.
func (s sources) amidTalk(scenes int) []example {
	examples := make([]example, scenes)
	cores.All(context.Background(), scenes, func(i int) error {
		r := rand.New(rand.NewPCG(7, uint64(i)))
		singer, talk := s.singers[r.IntN(len(s.singers))], s.talk[r.IntN(len(s.talk))]
		if i%4 > 0 {
			// The hummers were recorded at 8 kHz. Talk must be as dull, or its hiss would give it away.
			singer, talk = s.hummers[r.IntN(len(s.hummers))], asByTelephone(talk)
		}
		samples := slices.Clone(singer.samples)
		mixIn(samples, talk, -14+14*r.Float64())
		examples[i] = newExample(inSomeRoom(r, samples, [][]float32{talk}), singer.labels())
		return nil
	})
	return examples
}

func asByTelephone(samples []float32) []float32 {
	const rate = 8000
	return resample.New(rate, salience.Rate).Convert(resample.New(salience.Rate, rate).Convert(samples))
}
