package main

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"runtime"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/sound"
)

// sources is the real sound that is mixed with what is rendered.
type sources struct {
	singers []*singer
	talk    [][]float32
}

// readSources takes the solo singing and the speech of the field clips that teach.
func readSources() (sources, error) {
	var s sources
	rows, err := study.Table("music/field.tsv")
	if err != nil {
		return s, err
	}
	for i, row := range rows {
		if !study.FieldClipTeaches(i) || row.Label != "solo" && row.Label != "speech" {
			continue
		}
		samples, err := readSamples(row.Path())
		if err != nil {
			return s, err
		}
		if row.Label == "speech" {
			s.talk = append(s.talk, samples)
		} else {
			s.singers = append(s.singers, newSinger(samples))
		}
	}
	return s, nil
}

// readSamples gives all of a sound file at the network's rate.
func readSamples(path string) ([]float32, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stream, err := sound.Open(context.Background(), file)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	stream = stream.Resampled(sound.TrackerRate)
	var samples []float32
	for block := make([]float32, 1<<14); ; {
		n, err := stream.Read(block)
		if errors.Is(err, io.EOF) {
			return samples, nil
		}
		if err != nil {
			return nil, err
		}
		samples = append(samples, block[:n]...)
	}
}

// rendered gives examples of bands that play Essen's tunes or accompany real
// singers, and some of talk alone.
func (s sources) rendered(scenes int) ([]example, error) {
	const perRun = 100 // of fluidsynth
	tunes, err := study.Essen()
	if err != nil {
		return nil, err
	}
	examples := make([]example, scenes/perRun*perRun)
	err = cores.Each(context.Background(), runtime.GOMAXPROCS(0), scenes/perRun, func(_, run int) error {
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
