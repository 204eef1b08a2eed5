package main

import (
	"context"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/sound"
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
	err = each(len(clips), func(i int) (err error) {
		clips[i].samples, err = readStart(clips[i].path)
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
	labels, paths, err := readTable(field)
	if err != nil {
		return nil, err
	}
	var clips []clip
	for row, path := range paths {
		kind := slices.Index([]string{"speech", "solo", "choir", "instruments"}, labels[row])
		if kind < 0 {
			return nil, fmt.Errorf("%s:%d: %q is no kind of sound", field, row+1, labels[row])
		}
		clips = append(clips, clip{source: field, path: path, kind: kind, fold: kinds.FoldOf(row)})
	}
	// These have one kind throughout. Clips of one singer, or else of one tune, share a fold.
	for _, suite := range []struct {
		table       string
		kind, every int
	}{
		{"sound/sung.tsv", kinds.Solo, 6}, {"music/songs.tsv", kinds.Solo, 1},
		{"sound/played.tsv", kinds.Instruments, 1}, {"music/ensemble.tsv", kinds.Instruments, 2}, {"music/hymns.tsv", kinds.Instruments, 2},
	} {
		tunes, paths, err := readTable(suite.table)
		if err != nil {
			return nil, err
		}
		for row := 0; row < len(paths); row += suite.every {
			if strings.Contains(paths[row], "_voz_") { // sung, among those that are played
				continue
			}
			group := tunes[row]
			if suite.table == "sound/sung.tsv" {
				group, _, _ = strings.Cut(filepath.Base(paths[row]), "-")
			}
			fold := int(crc32.ChecksumIEEE([]byte(group)) % kinds.Folds)
			clips = append(clips, clip{source: suite.table, path: paths[row], kind: suite.kind, fold: fold})
		}
	}
	return clips, nil
}

// readTable reads lines that have a label, a tab and the path of a sound.
func readTable(name string) (labels, paths []string, err error) {
	table, err := study.Path(name)
	if err != nil {
		return nil, nil, err
	}
	text, err := study.Text(table)
	for line := range strings.Lines(text) {
		if label, path, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
			labels = append(labels, label)
			paths = append(paths, filepath.Join(filepath.Dir(table), path))
		}
	}
	return labels, paths, err
}

func readStart(path string) ([]float32, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stream, err := sound.OpenBuiltIn(context.Background(), file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer stream.Close()
	samples := make([]float32, clipSamples)
	n, err := stream.Resampled(kinds.Rate).Read(samples)
	return samples[:n], err
}
