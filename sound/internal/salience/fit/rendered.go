package main

import (
	"context"
	"math/rand/v2"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/study"
)

// rendered gives examples of bands that play Essen's tunes or accompany real
// singers, and some of talk alone.
func (s sources) rendered(scenes int) ([]example, error) {
	const perRun = 100 // of fluidsynth
	tunes, err := study.Essen()
	if err != nil {
		return nil, err
	}
	examples := make([]example, scenes/perRun*perRun)
	err = cores.All(context.Background(), scenes/perRun, func(run int) error {
		all, bands := make([]scene, perRun), make([]*band, perRun)
		for i := range all {
			all[i] = newScene(rand.New(rand.NewPCG(uint64(run), uint64(i))), tunes, s.singers)
			bands[i] = all[i].band
		}
		sounds, err := render(bands, soundFonts[run%3/2])
		for i, samples := range sounds {
			examples[run*perRun+i] = all[i].example(samples, s.talk)
		}
		return err
	})
	r := rand.New(rand.NewPCG(1, 2))
	for _, talk := range s.talk[:min(len(s.talk), scenes/12)] {
		examples = append(examples, newExample(inSomeRoom(r, talk, s.talk), make([]label, len(talk))))
	}
	return examples, err
}
