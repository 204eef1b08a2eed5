package variant

import (
	"cmp"
	"context"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// Aligning every pair would take the square of a collection's size. So each tune
// is aligned with those that the gram index proposes, and then, in further
// rounds, with its neighbours' neighbours: about 80 alignments a tune.
// This is known as nearest-neighbour descent.
const (
	proposedTunes = 50
	rounds        = 3 // a fourth finds hardly more variants
	// introducers is how many of a tune's nearest neighbours propose as many of theirs.
	introducers = 8
	// keptNeighbours is enough to see past a large family to what chance gives.
	keptNeighbours = 64
)

// A neighbour is a tune, by its index, and how like it is to another.
type neighbour struct {
	tune  int32
	score float32
}

func nearerFirst(a, b neighbour) int {
	return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.tune, b.tune))
}

// keepNearest adds to a sorted list that may hold at most n.
func keepNearest(nearest []neighbour, another neighbour, n int) []neighbour {
	if len(nearest) == n {
		farthest := nearest[n-1]
		if another.score < farthest.score || nearerFirst(another, farthest) > 0 {
			return nearest
		}
		nearest = nearest[:n-1]
	}
	at, _ := slices.BinarySearchFunc(nearest, another, nearerFirst)
	return slices.Insert(nearest, at, another)
}

// A Graph holds what is known of the likeness between the tunes of a collection.
type Graph struct {
	tunes   []Tune
	nearest [][]neighbour // of each tune, nearest first
	// aligned lists for each tune, in rising order, the later tunes that it has been aligned with.
	aligned [][]int32
}

// graphStages is how often newGraph goes through the tunes.
const graphStages = 2 + rounds

// NewGraph finds each tune's neighbours, for a study to group in several ways.
func NewGraph(ctx context.Context, sketches []index.Sketch) *Graph {
	return newGraph(newJob(ctx, graphStages, nil), sketches)
}

// Proposals gives for each tune the n others that share most runs of notes with it.
// They do not depend on the rewards, so a fitter can take them as its candidates.
func Proposals(ctx context.Context, sketches []index.Sketch, n int) [][]int32 {
	return proposeByGrams(newJob(ctx, 1, nil), sketches, n)
}

// newGraph finds each tune's neighbours. It is incomplete if the job is cancelled.
func newGraph(j *job, sketches []index.Sketch) *Graph {
	n := len(sketches)
	g := &Graph{tunes: make([]Tune, n), nearest: make([][]neighbour, n), aligned: make([][]int32, n)}
	j.each(n, func(_, tune int) { g.tunes[tune] = New(sketches[tune]) })
	g.align(j, proposeByGrams(j, sketches, proposedTunes))
	for range rounds - 1 {
		g.align(j, g.proposeByNeighbours())
	}
	return g
}

func proposeByGrams(j *job, sketches []index.Sketch, n int) [][]int32 {
	grams := newGramIndex(sketches)
	tallies := make([][]float32, j.workers)
	for worker := range tallies {
		tallies[worker] = make([]float32, len(sketches))
	}
	proposed := make([][]int32, len(sketches))
	j.each(len(sketches), func(worker, tune int) {
		proposed[tune] = grams.propose(int32(tune), n, tallies[worker])
	})
	return proposed
}

func (g *Graph) proposeByNeighbours() [][]int32 {
	closest := func(tune int32) []neighbour { return g.nearest[tune][:min(introducers, len(g.nearest[tune]))] }
	proposed := make([][]int32, len(g.tunes))
	for tune := range proposed {
		for _, near := range closest(int32(tune)) {
			for _, further := range closest(near.tune) {
				proposed[tune] = append(proposed[tune], further.tune)
			}
		}
	}
	return proposed
}

// align scores each tune against those proposed for it, unless that has been done.
func (g *Graph) align(j *job, proposed [][]int32) {
	later := make([][]int32, len(g.tunes))
	for tune, others := range proposed {
		for _, other := range others {
			first, second := min(int32(tune), other), max(int32(tune), other)
			if _, done := slices.BinarySearch(g.aligned[first], second); !done && first != second {
				later[first] = append(later[first], second)
			}
		}
	}
	found := make([][]neighbour, len(g.tunes))
	matchers := make([]Matcher, j.workers)
	j.each(len(g.tunes), func(worker, tune int) {
		slices.Sort(later[tune])
		others := slices.Compact(later[tune])
		if len(others) == 0 {
			return
		}
		matcher := &matchers[worker]
		matcher.Reset(g.tunes[tune])
		for _, other := range others {
			found[tune] = append(found[tune], neighbour{other, float32(matcher.Likeness(g.tunes[other]))})
		}
		g.aligned[tune] = slices.Concat(g.aligned[tune], others)
		slices.Sort(g.aligned[tune])
	})
	for tune, others := range found {
		for _, other := range others {
			g.nearest[tune] = keepNearest(g.nearest[tune], other, keptNeighbours)
			g.nearest[other.tune] = keepNearest(g.nearest[other.tune], neighbour{int32(tune), other.score}, keptNeighbours)
		}
	}
}
