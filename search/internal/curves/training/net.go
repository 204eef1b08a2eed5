package training

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/curves"
)

// A contest is a take's own tune and its closest rivals, from which the net learns.
// Among Essen's few thousand most takes have no close rival, so generated tunes join in.
type contest []contender

type contender struct {
	cost  float64 // by the weights alone
	clues [][curves.Clues]float32
	right bool
}

// newContest gives nil if the scan does not find the take's tune.
func newContest(q Query, take *curves.Take, generated curves.Collection) contest {
	const aligned, kept = 100, 16 // of each collection
	var c contest
	for _, among := range []Query{q, {Among: generated}} {
		var own contest
		for _, lead := range among.leads(take, aligned) {
			cost, clues := take.Clues(lead, among.Among.Sketches.Sketch(lead.ID))
			own = append(own, contender{cost, clues, among.Wants(lead.ID)})
		}
		slices.SortStableFunc(own, func(a, b contender) int { return cmp.Compare(a.cost, b.cost) })
		for rank, one := range own {
			if rank < kept || one.right {
				c = append(c, one)
			}
		}
	}
	if !slices.ContainsFunc(c, func(one contender) bool { return one.right }) {
		return nil
	}
	return c
}

// Describe implements neural.Example.
func (c contest) Describe(b *neural.Batch) {
	for _, one := range c {
		for i := range one.clues {
			b.Add(one.clues[i][:])
		}
	}
}

// LossGradient implements neural.Example, for the chance of the right tunes.
func (c contest) LossGradient(scores []float32) {
	costs, rest := make([]float64, len(c)), scores
	for i, one := range c {
		costs[i] = one.cost
		for _, score := range rest[:len(one.clues)] {
			costs[i] += float64(score)
		}
		rest = rest[len(one.clues):]
	}
	least := slices.Min(costs)
	var total, right float64
	for i, cost := range costs {
		total += math.Exp(least - cost)
		if c[i].right {
			right += math.Exp(least - cost)
		}
	}
	belief := right / (right + total*outlierChance)
	for i, one := range c {
		likelihood := math.Exp(least - costs[i])
		derivative := -likelihood / total
		if one.right && right > 0 {
			derivative += likelihood / right
		}
		for range one.clues {
			scores[0] = float32(belief * derivative)
			scores = scores[1:]
		}
	}
}

// Generated gives the sketches of so many tunes that are made of some real ones.
func Generated(models []melody.Tune, size int) index.SketchList {
	composer := study.NewComposer(models)
	sketches := make(index.SketchList, size)
	for i := range sketches {
		tune := composer.Compose(i)
		sketches[i] = index.NewSketch(tune.Melody, tune.Tonic)
	}
	return sketches
}

// fitNet teaches a net to mend the costs that some weights give.
func fitNet(queries []Query, w curves.Weights, essen []melody.Tune) neural.Net {
	const size = 100_000 // which take half a minute to scan for all takes
	models := slices.Clone(essen)
	slices.Reverse(models) // so that the rivals are not the tunes among which accuracy is measured
	m, rivals := curves.NewModel(curves.Fitted{Weights: w}), curves.InMemory(Generated(models, size))
	contests := make([]contest, len(queries))
	cores.All(context.Background(), len(queries), func(i int) error {
		if take := m.NewTake(queries[i].Curve, false); take != nil {
			contests[i] = newContest(queries[i], take, rivals)
		}
		return nil
	})
	contests = slices.DeleteFunc(contests, func(c contest) bool { return c == nil })
	// With so few takes, the weights must be held firmly, and the mean of a few small
	// nets is steadier than one. More units or steps bring nothing.
	nets := make([]neural.Net, 4)
	cores.All(context.Background(), len(nets), func(i int) error {
		t := neural.Training{Features: curves.Clues, Hidden: 8, BatchSize: 16, Steps: 800, WeightDecay: 0.02, Seed: uint64(i)}
		nets[i] = neural.Fit(context.Background(), t, contests)
		return nil
	})
	return neural.Mean(nets)
}
