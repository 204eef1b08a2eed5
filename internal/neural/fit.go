package neural

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// An Example is something to learn from.
type Example interface {
	// Describe adds to an empty batch the candidates that the net is to score.
	Describe(b *Batch)
	// LossGradient replaces each candidate's score by the loss's derivative by it.
	LossGradient(scores []float32)
}

// A Choice is a set of candidates of which one is right.
type Choice struct {
	Candidates [][]float32
	Right      int
}

// YesOrNo makes the choice between a lone candidate and the score 0.
func YesOrNo(features []float32, yes bool) Choice {
	if yes {
		return Choice{Candidates: [][]float32{features}, Right: 0}
	}
	return Choice{Candidates: [][]float32{features}, Right: -1}
}

// Describe implements Example.
func (c Choice) Describe(b *Batch) { b.Add(c.Candidates...) }

// LossGradient implements Example, for the cross-entropy of the right choice.
func (c Choice) LossGradient(scores []float32) {
	top := slices.Max(scores)
	var total float32
	if len(scores) == 1 {
		top = max(top, 0)
		total = float32(math.Exp(float64(-top)))
	}
	for i, score := range scores {
		scores[i] = float32(math.Exp(float64(score - top)))
		total += scores[i]
	}
	for i := range scores {
		scores[i] = scores[i]/total - Flag(i == c.Right)
	}
}

// A Training says how large a net is and how long it learns.
type Training struct {
	Features, Hidden int
	BatchSize, Steps int     // examples to a step, and steps
	WeightDecay      float64 // the L2 penalty, against overfitting
	Seed             uint64
}

// UsualWeightDecay is enough where there are thousands of tunes to learn from.
const UsualWeightDecay = 1e-4

// The settings of Adam, the optimiser.
const (
	initialSpread = 0.3  // of the random weights to start from
	learningRate  = 0.02 // reached after warmUp steps, and falling to 0 at the end
	warmUp        = 100
	beta1         = 0.9  // of the running mean of the gradient, at each step
	beta2         = 0.99 // likewise of its square
	leastDelta    = 1e-5 // below which a candidate is not worth the work
)

// Fit makes a net that has learnt from the examples. It always gives the same
// weights for the same training, and rounds them to three decimals.
func Fit[E Example](ctx context.Context, t Training, examples []E) Net {
	random := rand.New(rand.NewPCG(1, 1+t.Seed))
	size := (t.Features + 2) * t.Hidden
	l := learner{Net: Net{t.Hidden, make([]float32, size)}, gradient: make([]float32, size)}
	for i := range l.Weights {
		l.Weights[i] = float32(random.Float64()-0.5) * initialSpread
	}
	mean := make([]float64, size)
	square := make([]float64, size)
	for step := 0; step < t.Steps && len(examples) > 0 && ctx.Err() == nil; step++ {
		clear(l.gradient)
		for range t.BatchSize {
			example := examples[random.IntN(len(examples))]
			l.candidates.Reset()
			example.Describe(&l.candidates)
			scores := l.forward()
			example.LossGradient(scores)
			l.backward(scores)
		}
		rate := learningRate * min(float64(step+1)/warmUp, 1-float64(step)/float64(t.Steps))
		for i, sum := range l.gradient {
			derivative := float64(sum)/float64(t.BatchSize) + t.WeightDecay*float64(l.Weights[i])
			mean[i] = beta1*mean[i] + (1-beta1)*derivative
			square[i] = beta2*square[i] + (1-beta2)*derivative*derivative
			l.Weights[i] -= float32(rate * mean[i] / (math.Sqrt(square[i]) + 1e-8))
		}
	}
	for i, w := range l.Weights {
		l.Weights[i] = float32(math.Round(float64(w)*1000) / 1000)
	}
	return l.Net
}

// A learner is a net with the room that learning needs.
type learner struct {
	Net
	gradient   []float32 // laid out as Weights is
	units      []float32 // the hidden layer of each candidate of the last example
	scores     []float32
	candidates Batch
}

func (l *learner) unitsOf(candidate int) []float32 { return l.units[candidate*l.Hidden:][:l.Hidden] }

func (l *learner) forward() []float32 {
	count := len(l.candidates.ends)
	if len(l.scores) < count {
		l.scores = make([]float32, count)
		l.units = make([]float32, count*l.Hidden)
	}
	for i := range count {
		l.scores[i] = l.score(l.candidates.at(i), l.unitsOf(i))
	}
	return l.scores[:count]
}

// backward adds to the gradient what follows from each candidate's delta: the
// loss's derivative by its score.
func (l *learner) backward(deltas []float32) {
	_, outputs := l.lastLayers(l.Weights)
	biasGradient, outputGradient := l.lastLayers(l.gradient)
	for i, delta := range deltas {
		if delta < leastDelta && delta > -leastDelta {
			continue
		}
		units := l.unitsOf(i) // each value gives way to that unit's delta
		for h, unit := range units {
			if unit > 0 {
				outputGradient[h] += delta * unit
				units[h] = delta * outputs[h]
				biasGradient[h] += units[h]
			}
		}
		for _, in := range l.candidates.at(i) {
			gradient := l.gradient[int(in.index)*l.Hidden:][:len(units)]
			for h, share := range units {
				gradient[h] += in.value * share
			}
		}
	}
}
