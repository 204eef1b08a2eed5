// Fit calibrates the confidence of each matcher, on one half of the real queries.
package main

import (
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/confidence"
	"github.com/folkdb/folkdb/search/internal/confidence/trials"
)

// An example is one finding.
type example struct {
	clues  confidence.Clues
	right  bool
	weight float64
}

func main() {
	study.Fit("search/internal/confidence/weights.json", func() ([]byte, error) {
		all, err := trials.Fitted.Run()
		if err != nil {
			return nil, err
		}
		return json.Marshal(fit(all))
	})
}

func fit(all []trials.Trial) confidence.Weights {
	// absentWeight takes one query in three to be for a tune that is not there.
	const absentWeight = 0.5
	examples := map[confidence.Matcher][]example{}
	add := func(t trials.Trial, weight float64) {
		for _, f := range t.Findings {
			// The first finding matters most, and each later one less.
			for i, one := range f.List[:min(len(f.List), 10)] {
				examples[f.Matcher] = append(examples[f.Matcher], example{f.Clues(i), t.Right[one.ID], weight / float64(i+1)})
			}
		}
	}
	for _, t := range all {
		add(t, 1)
		if len(t.Wanted) > 0 {
			add(t.Absent(), absentWeight)
		}
	}
	weights := confidence.Weights{}
	for matcher, own := range examples {
		weights[matcher] = regress(own)
	}
	return weights
}

// regress fits a logistic regression by Newton's method, with a weak Gaussian prior.
func regress(examples []example) (w confidence.Clues) {
	const ridge, rounds, precision = 0.1, 25, 1000
	for range rounds {
		gradient, hessian := mat.NewVecDense(len(w), nil), mat.NewSymDense(len(w), nil)
		for i := range w {
			gradient.SetVec(i, ridge*w[i])
			hessian.SetSym(i, i, ridge)
		}
		for _, e := range examples {
			chance := confidence.Chance(w, e.clues)
			miss := chance
			if e.right {
				miss--
			}
			clues := mat.NewVecDense(len(w), e.clues[:])
			gradient.AddScaledVec(gradient, e.weight*miss, clues)
			hessian.SymRankOne(hessian, e.weight*chance*(1-chance), clues)
		}
		var step mat.VecDense
		step.SolveVec(hessian, gradient) // the ridge keeps it solvable
		for i := range w {
			w[i] -= step.AtVec(i)
		}
	}
	for i := range w {
		w[i] = math.Round(w[i]*precision) / precision
	}
	return w
}
