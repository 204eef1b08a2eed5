package main

import (
	"context"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/sound/internal/kinds"
)

const clipSamples = 5 * kinds.Rate

// A clip is a few seconds of one kind of sound.
type clip struct {
	source  string // its table
	path    string
	kind    int
	fold    int
	samples []float32
	heard   [][]kinds.Frame // as it is, and then in other rooms
}

func readClips() ([]clip, error) {
	clips, err := listClips()
	if err != nil {
		return nil, err
	}
	err = cores.All(context.Background(), len(clips), func(i int) (err error) {
		clips[i].samples, err = soundfile.Opening(context.Background(), clips[i].path, kinds.Rate, clipSamples)
		return err
	})
	const noises = 120
	for i := range noises {
		samples := clatter(clipSamples, rand.New(rand.NewPCG(4, uint64(i))))
		clips = append(clips, clip{source: "made-up noise", kind: kinds.Other, fold: i % kinds.Folds, samples: samples})
	}
	return clips, err
}

func listClips() ([]clip, error) {
	const field = "music/field.tsv"
	rows, err := study.Table(field)
	if err != nil {
		return nil, err
	}
	var clips []clip
	for i, row := range rows {
		kind := slices.Index([]string{"speech", "solo", "choir", "instruments"}, row.Label)
		if kind < 0 {
			return nil, fmt.Errorf("%s:%d: %q is no kind of sound", field, i+1, row.Label)
		}
		clips = append(clips, clip{source: field, path: row.Path(), kind: kind, fold: kinds.FoldOf(i)})
	}
	// These have one kind throughout. Clips of one singer, or else of one tune, share a fold.
	for _, suite := range []struct {
		table       string
		kind, every int
	}{
		{"sound/sung.tsv", kinds.Solo, 6}, {"music/songs.tsv", kinds.Solo, 1},
		{"sound/played.tsv", kinds.Instruments, 1}, {"music/ensemble.tsv", kinds.Instruments, 2}, {"music/hymns.tsv", kinds.Instruments, 2},
	} {
		rows, err := study.Table(suite.table)
		if err != nil {
			return nil, err
		}
		for i := 0; i < len(rows); i += suite.every {
			path := rows[i].Path()
			if strings.Contains(path, "_voz_") { // sung, among those that are played
				continue
			}
			group := rows[i].Label
			if suite.table == "sound/sung.tsv" {
				group, _, _ = strings.Cut(filepath.Base(path), "-")
			}
			fold := int(crc32.ChecksumIEEE([]byte(group)) % kinds.Folds)
			clips = append(clips, clip{source: suite.table, path: path, kind: suite.kind, fold: fold})
		}
	}
	return clips, nil
}
