package training

import (
	"context"
	"runtime"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/search/internal/curves"
)

// Fit fits the scan and then the fine alignment. The alignments change with the
// weights, so each is fitted a few times over.
func Fit(queries []Query) curves.Weights {
	const scanRounds, fineRounds = 3, 2
	w := curves.Prior()
	for range scanRounds {
		w = improve(w, examplesOf(queries, curves.NewModel(w), scanExample), curves.ScanStage)
	}
	for range fineRounds {
		w = improve(w, examplesOf(queries, curves.NewModel(w), fineExample), curves.FineStage)
	}
	return w
}

// examplesOf gives an example for each query whose tune is among its candidates.
func examplesOf(queries []Query, m *curves.Model, exampleOf func(Query, *curves.Take) example) []example {
	examples := make([]example, len(queries))
	cores.Each(context.Background(), runtime.GOMAXPROCS(0), len(queries), func(_, i int) error {
		if take := m.NewTake(queries[i].Curve, false); take != nil {
			examples[i] = exampleOf(queries[i], take)
		}
		return nil
	})
	return slices.DeleteFunc(examples, func(e example) bool {
		return !slices.ContainsFunc(e, func(c candidate) bool { return c.right })
	})
}

func (q Query) leads(take *curves.Take, n int) []curves.Lead {
	pages, _ := q.Among.Outlines.Pages(context.Background()) // memory cannot fail
	return take.Scan(context.Background(), pages, q.Among.Wanted, n)
}

// scanExample samples the best 2,000 tunes, ever more thinly. The right one counts
// tenfold, since the scan need only bring it near the top.
func scanExample(q Query, take *curves.Take) (e example) {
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
			e = append(e, c)
		}
	}
	return e
}

// fineExample aligns the tunes that the scan leaves in doubt, and some more.
func fineExample(q Query, take *curves.Take) (e example) {
	const most, least, doubt = 100, 8, 12 // tunes, tunes and nats
	leads := q.leads(take, most)
	for rank, lead := range leads {
		if rank >= least && lead.Cost() > leads[0].Cost()+doubt {
			break
		}
		e = append(e, candidate{take.FineFeatures(lead, q.Among.Sketches.Sketch(lead.ID)), q.Wants(lead.ID), 1})
	}
	return e
}
