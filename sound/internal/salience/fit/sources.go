package main

import (
	"context"

	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/sound/internal/salience"
)

// sources is the real sound that teaches.
type sources struct {
	singers []*singer // of the field, who sing out
	hummers []*singer // who sing low and softly, as people do to a microphone
	talk    [][]float32
}

// readSources takes the solo singing and the speech of the field clips that teach, and
// the takes of the untrained singers who do.
func readSources() (s sources, err error) {
	field, err := study.Table("music/field.tsv")
	if err != nil {
		return s, err
	}
	for i, row := range field {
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
	sung, err := study.Table("sound/sung.tsv")
	for _, row := range sung {
		if !study.SingerTeaches(row.Query) {
			continue
		}
		samples, err := readSamples(row.Path())
		if err != nil {
			return s, err
		}
		s.hummers = append(s.hummers, newSinger(samples), newSinger(samples[max(0, len(samples)-sceneSamples):]))
	}
	return s, err
}

func readSamples(path string) ([]float32, error) {
	const longest = 10 // seconds
	return soundfile.Opening(context.Background(), path, salience.Rate, longest*salience.Rate)
}
