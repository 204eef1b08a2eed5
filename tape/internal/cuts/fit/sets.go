package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/tape/internal/cuts"
)

// A genre is recordings that might follow each other on a tape.
type genre struct {
	name       string // of the table of their clips
	sets       int    // how many are made of them
	recordings [][]sound.Impression
}

func readRecordings() ([]genre, error) {
	genres := []genre{{name: "ensemble", sets: 220}, {name: "hymns", sets: 70}, {name: "songs", sets: 40}}
	whole, err := readTable("whole")
	for i := 0; i < len(genres) && err == nil; i++ {
		err = genres[i].read(whole)
	}
	return genres, err
}

// read listens to those of the whole recordings that the genre's table has clips of.
func (g *genre) read(whole [][2]string) error {
	clips, err := readTable(g.name)
	if err != nil {
		return err
	}
	ours := slices.DeleteFunc(slices.Clone(whole), func(w [2]string) bool {
		return !slices.ContainsFunc(clips, func(clip [2]string) bool { return clip[0] == w[0] })
	})
	g.recordings = make([][]sound.Impression, len(ours))
	return cores.Each(context.Background(), runtime.GOMAXPROCS(0), len(ours), func(_, i int) (err error) {
		g.recordings[i], err = listen(ours[i][1])
		return err
	})
}

// readTable gives the tune and the path of each row.
func readTable(name string) (rows [][2]string, err error) {
	path, err := study.Path("music/" + name + ".tsv")
	if err != nil {
		return nil, err
	}
	text, err := study.Text(path)
	for line := range strings.Lines(text) {
		tune, file, _ := strings.Cut(strings.TrimSpace(line), "\t")
		rows = append(rows, [2]string{tune, filepath.Join(filepath.Dir(path), file)})
	}
	return rows, err
}

func listen(path string) ([]sound.Impression, error) {
	const mostSeconds = 200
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
	samples := make([]float32, mostSeconds*sound.TrackerRate)
	n, err := stream.Resampled(sound.TrackerRate).Read(samples)
	return sound.Impressions(samples[:n], 0), err
}

// A set is one to three pieces with no gap, all from one half of a genre's recordings.
type set struct {
	genre    string
	half     int
	passage  *cuts.Passage
	ends     []int // of its pieces, from 0
	examples []example
}

type example struct {
	signs         cuts.Signs
	truth, weight float64
}

func makeSets(ctx context.Context, genres []genre) (sets []set, err error) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, g := range genres {
		for i := range g.sets {
			s := set{genre: g.name, half: i % 2, ends: []int{0}}
			var joined []sound.Impression
			pieces := []int{1, 1, 2, 2, 3}[random.IntN(5)]
			for _, pick := range random.Perm(len(g.recordings) / 2)[:pieces] {
				joined = append(joined, excerpt(g.recordings[2*pick+s.half], pieces == 1, random)...)
				s.ends = append(s.ends, len(joined)/2)
			}
			if s.passage, err = cuts.NewPassage(ctx, joined); err != nil {
				return nil, err
			}
			s.passage.SameBand = i%6 >= 4
			s.describe()
			sets = append(sets, s)
		}
	}
	return sets, nil
}

// excerpt gives whole cells of a recording: all, as most often for a piece that stands alone, or 32 to 70 s.
func excerpt(recording []sound.Impression, alone bool, random *rand.Rand) []sound.Impression {
	cells := len(recording) / 2
	if draw := random.Float64(); draw < 0.25 || alone && draw < 0.6 {
		return recording[:2*cells]
	}
	length := min(cells, 40+random.IntN(48))
	start := random.IntN(2) * random.IntN(cells-length+1)
	return recording[2*start : 2*(start+length)]
}

// describe makes an example of each place but those a little off a cut, which are
// neither right nor wrong. A cut counts for more, as there are few.
func (s *set) describe() {
	const margin, exact, near, cutWeight = 5, 1, 3, 3
	cells := s.passage.Cells()
	for at := margin; at <= cells-margin; at++ {
		off := cells
		for _, end := range s.ends[1 : len(s.ends)-1] {
			off = min(off, distance(at, end))
		}
		switch {
		case off <= exact:
			s.examples = append(s.examples, example{s.passage.Signs(0, at, cells), 1, cutWeight})
		case off > near:
			s.examples = append(s.examples, example{s.passage.Signs(0, at, cells), 0, 1})
		}
	}
}
