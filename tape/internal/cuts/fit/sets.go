package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/soundfile"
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
	whole, err := study.Table("music/whole.tsv")
	for i := 0; i < len(genres) && err == nil; i++ {
		err = genres[i].read(whole)
	}
	return genres, err
}

// read listens to those of the whole recordings that the genre's table has clips of.
func (g *genre) read(whole []study.Row) error {
	clips, err := study.Table("music/" + g.name + ".tsv")
	if err != nil {
		return err
	}
	ours := slices.DeleteFunc(slices.Clone(whole), func(w study.Row) bool {
		return !slices.ContainsFunc(clips, func(clip study.Row) bool { return clip.Label == w.Label })
	})
	g.recordings = make([][]sound.Impression, len(ours))
	return cores.All(context.Background(), len(ours), func(i int) error {
		const mostSeconds = 200
		samples, err := soundfile.Opening(context.Background(), ours[i].Path(), sound.TrackerRate, mostSeconds*sound.TrackerRate)
		g.recordings[i] = sound.Impressions(samples, 0)
		return err
	})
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
