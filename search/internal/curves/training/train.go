package training

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/curves"
)

// Fit fits the scan, the fine alignment and then the net. The alignments change with
// the weights, so each is fitted a few times over.
func Fit(queries []Query, essen []melody.Tune) curves.Fitted {
	const scanRounds, fineRounds = 3, 2
	w := curves.Prior()
	// Poor singers would blunt the scan, which would then lose more of the others' tunes than it finds of theirs.
	inTune := slices.DeleteFunc(slices.Clone(queries), func(q Query) bool { return q.Suite == "poor" })
	for range scanRounds {
		w = improve(w, examplesOf(inTune, curves.NewModel(curves.Fitted{Weights: w}), scanCandidates), curves.ScanStage)
	}
	for range fineRounds {
		w = improve(w, examplesOf(queries, curves.NewModel(curves.Fitted{Weights: w}), fineCandidates), curves.FineStage)
	}
	for i, weight := range w {
		w[i] = math.Round(weight*1000) / 1000
	}
	return curves.Fitted{Weights: w, Net: fitNet(queries, w, essen)}
}

// suiteWeights lets the two singers who are far out of tune stand for more of their kind.
var suiteWeights = map[string]float64{"sung": 1, "tracks": 1, "poor": 4}

// examplesOf gives an example for each query whose tune is among its candidates.
func examplesOf(queries []Query, m *curves.Model, candidatesOf func(Query, *curves.Take) []candidate) []example {
	examples := make([]example, len(queries))
	cores.All(context.Background(), len(queries), func(i int) error {
		if take := m.NewTake(queries[i].Curve, false); take != nil {
			examples[i] = example{candidatesOf(queries[i], take), suiteWeights[queries[i].Suite]}
		}
		return nil
	})
	return slices.DeleteFunc(examples, func(e example) bool {
		return !slices.ContainsFunc(e.candidates, func(c candidate) bool { return c.right })
	})
}

func (q Query) leads(take *curves.Take, n int) []curves.Lead {
	leads, _ := take.Scan(context.Background(), q.Among.Outlines.All(), q.Among.Wanted, n) // memory cannot fail
	return leads
}

// scanCandidates samples the best 2,000 tunes, ever more thinly. The right one counts
// tenfold, since the scan need only bring it near the top.
func scanCandidates(q Query, take *curves.Take) (candidates []candidate) {
	for rank, lead := range q.leads(take, 2000) {
		c := candidate{right: q.Wants(lead.ID), weight: 1}
		switch {
		case c.right || rank >= 10 && rank < 200:
			c.weight = 10
		case rank >= 200:
			c.weight = 100
		}
		if c.right || rank%int(c.weight) == 0 {
			c.amounts = take.ScanFeatures(lead, q.Among.Sketches.Sketch(lead.ID))
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// fineCandidates aligns the tunes that the scan leaves in doubt, and some more.
func fineCandidates(q Query, take *curves.Take) (candidates []candidate) {
	const most, least, doubt = 100, 8, 12 // tunes, tunes and nats
	leads := q.leads(take, most)
	for rank, lead := range leads {
		if rank >= least && lead.Cost() > leads[0].Cost()+doubt {
			break
		}
		candidates = append(candidates, candidate{take.FineFeatures(lead, q.Among.Sketches.Sketch(lead.ID)), q.Wants(lead.ID), 1})
	}
	return candidates
}
