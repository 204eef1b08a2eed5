package training

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/folkdb/folkdb/search/internal/curves"
)

// Weights are fitted by making each query's own tune as likely as can be among
// its candidates, where a tune's chance is in proportion to exp(-cost): a
// conditional logit model, with a Gaussian prior on the weights.

// A candidate is one tune's alignment with a query.
type candidate struct {
	amounts curves.Weights
	right   bool
	weight  float64 // the number of tunes that it was sampled from
}

// An example is a query's candidates, and how many queries it counts as.
type example struct {
	candidates []candidate
	weight     float64
}

const (
	// How firmly a weight is held to the prior, and a curve to its shape.
	singleRidge, knotRidge, smoothness = 2, 6, 10
	// outlierChance keeps a take of another tune, or of none, from pulling at the weights.
	outlierChance = 0.003
)

// chances gives that of each candidate, and that of the right ones together.
func (e example) chances(w *curves.Weights) (each []float64, right float64) {
	costs, least := make([]float64, len(e.candidates)), math.Inf(1)
	for i := range e.candidates {
		for f, amount := range &e.candidates[i].amounts {
			costs[i] += w[f] * amount
		}
		least = min(least, costs[i])
	}
	total := 0.0
	for i, cost := range costs {
		each = append(each, e.candidates[i].weight*math.Exp(least-cost))
		total += each[i]
	}
	for i := range each {
		each[i] /= total
		if e.candidates[i].right {
			right += each[i]
		}
	}
	return each, right
}

// improve fits the weights of a stage by damped steps of
// Newton's method, on alignments that stay as they are.
func improve(w curves.Weights, examples []example, stage curves.Stage) curves.Weights {
	from, to := stage.From, stage.To
	const steps, damping = 6, 0.6
	for range steps {
		gradient, hessian := mat.NewVecDense(to-from, nil), mat.NewSymDense(to-from, nil)
		for _, e := range examples {
			e.addDerivatives(&w, from, to, gradient, hessian)
		}
		addPrior(&w, stage, gradient, hessian)
		var factors mat.Cholesky
		var step mat.VecDense
		factors.Factorize(hessian)
		factors.SolveVecTo(&step, gradient)
		for f := from; f < to; f++ {
			w[f] -= damping * step.AtVec(f-from)
		}
	}
	return w
}

func (e example) addDerivatives(w *curves.Weights, from, to int, gradient *mat.VecDense, hessian *mat.SymDense) {
	chances, right := e.chances(w)
	belief := e.weight * right / (right + outlierChance)
	if belief < 1e-4 {
		return
	}
	amounts := func(i int) *mat.VecDense { return mat.NewVecDense(to-from, e.candidates[i].amounts[from:to]) }
	mean, apart := mat.NewVecDense(to-from, nil), mat.NewVecDense(to-from, nil)
	for i, chance := range chances {
		mean.AddScaledVec(mean, chance, amounts(i))
	}
	for i, chance := range chances {
		apart.SubVec(amounts(i), mean)
		if e.candidates[i].right {
			gradient.AddScaledVec(gradient, belief*chance/right, apart)
		}
		if chance > 2e-3 { // the rest add next to nothing, and most of the work
			hessian.SymRankOne(hessian, belief*chance, apart)
		}
	}
}

// addPrior adds the derivatives of the penalty for leaving the prior.
func addPrior(w *curves.Weights, stage curves.Stage, gradient *mat.VecDense, hessian *mat.SymDense) {
	prior := curves.Prior()
	from, firstKnot, to := stage.From, stage.FirstKnot, stage.To
	add := func(f, g int, firmness, distance float64) {
		gradient.SetVec(f-from, gradient.AtVec(f-from)+firmness*distance)
		hessian.SetSym(f-from, g-from, hessian.At(f-from, g-from)+firmness)
	}
	for f := from; f < to; f++ {
		ridge := float64(singleRidge)
		if f >= firstKnot {
			ridge = knotRidge
		} else if f == curves.FaintFeature {
			ridge /= 10
		}
		add(f, f, ridge, w[f]-prior[f])
		if f > firstKnot && (f-firstKnot)%curves.Knots > 0 {
			kink := w[f] - prior[f] - (w[f-1] - prior[f-1])
			add(f, f, smoothness, kink)
			add(f-1, f-1, smoothness, -kink)
			add(f-1, f, -smoothness, 0)
		}
	}
}
