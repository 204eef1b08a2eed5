package main

import (
	"math"
	"math/rand/v2"

	"github.com/folkdb/folkdb/sound/internal/kinds"
	"github.com/folkdb/folkdb/sound/internal/vector"
)

const (
	batch = 64
	steps = 3000 // about ten passes over the examples

	// Against overfitting: the deviation of noise on each input, the weight decay
	// and the share of each label that is given to the other kinds.
	inputNoise  = 0.5
	weightDecay = 0.05
	smoothing   = 0.03

	// The settings of AdamW, the optimiser.
	learningRate = 0.004 // reached after warmUp steps, and falling to 0 at the end
	warmUp       = 50
	beta1, beta2 = 0.9, 0.99
)

// A scaling gives each value of a summary a mean of 0 and a deviation of 1.
type scaling struct {
	means, factors []float32
}

func scalingOf(examples []example) scaling {
	var s scaling
	for i := range examples[0].summary {
		var mean, square float64
		for _, e := range examples {
			mean += float64(e.summary[i]) / float64(len(examples))
			square += float64(e.summary[i]) * float64(e.summary[i]) / float64(len(examples))
		}
		s.means = append(s.means, float32(mean))
		s.factors = append(s.factors, float32(1/math.Sqrt(square-mean*mean+1e-9)))
	}
	return s
}

// foldInto makes a net that has learnt from scaled summaries take plain ones.
func (s scaling) foldInto(net *kinds.Net) {
	for _, rows := range net.Hidden {
		biases := &rows[len(s.means)]
		for i, mean := range s.means {
			for unit := range rows[i] {
				rows[i][unit] *= s.factors[i]
				biases[unit] -= mean * rows[i][unit]
			}
		}
	}
}

// A learner is a net with the room that learning needs.
type learner struct {
	net, mean, square kinds.Net // the last two are of the gradient

	// Of one batch, each by the number of the example last.
	inputs     [][batch]float32
	units      [kinds.Banks][batch]vector.Row
	unitDeltas [kinds.Banks][batch]vector.Row
	deltas     [kinds.Count][batch]float32 // the derivatives of the loss by the scores
}

func train(examples []example, s scaling, random *rand.Rand) kinds.Net {
	inputs := make([]float32, len(s.means)+1)
	inputs[len(s.means)] = 1
	l := newLearner(len(inputs), random)
	noise := make([]float32, 1<<16)
	for i := range noise {
		noise[i] = float32(inputNoise * random.NormFloat64())
	}
	for step := range steps {
		for place := range batch {
			e := examples[random.IntN(len(examples))]
			jitter := noise[random.IntN(len(noise)-len(inputs)):]
			for i, value := range e.summary {
				inputs[i] = (value-s.means[i])*s.factors[i] + jitter[i]
			}
			l.study(place, inputs, e.shares)
		}
		l.update(float32(learningRate * min(float64(step+1)/warmUp, 1-float64(step)/steps)))
	}
	s.foldInto(&l.net)
	return l.net
}

func newLearner(inputs int, random *rand.Rand) *learner {
	l := &learner{inputs: make([][batch]float32, inputs)}
	scatter := func(row *vector.Row, deviation float64) {
		for i := range row {
			row[i] = float32(deviation * random.NormFloat64())
		}
	}
	for bank := range kinds.Banks {
		for _, net := range []*kinds.Net{&l.net, &l.mean, &l.square} {
			net.Hidden[bank] = make([]vector.Row, inputs)
		}
		for i := range inputs {
			scatter(&l.net.Hidden[bank][i], 1/math.Sqrt(float64(inputs)))
		}
		for kind := range kinds.Count {
			scatter(&l.net.Output[kind][bank], 0.1)
		}
	}
	return l
}

// study passes one example of the batch forward, and its cross-entropy back.
func (l *learner) study(place int, inputs []float32, shares [kinds.Count]float32) {
	var units [kinds.Banks]vector.Row
	deltas := kinds.Softmax(l.net.Scores(inputs, &units))
	for kind, share := range shares {
		deltas[kind] -= share*(1-smoothing) + smoothing/kinds.Count
		l.deltas[kind][place] = deltas[kind]
	}
	for i, input := range inputs {
		l.inputs[i][place] = input
	}
	for bank := range units {
		l.units[bank][place] = units[bank]
		for i, unit := range &units[bank] {
			var delta float32
			for kind := 0; kind < kinds.Count && unit > 0; kind++ {
				delta += deltas[kind] * l.net.Output[kind][bank][i]
			}
			l.unitDeltas[bank][place][i] = delta
		}
	}
}

// update moves every weight against the gradient of the batch.
func (l *learner) update(rate float32) {
	var gradient vector.Row
	move := func(weights, mean, square *vector.Row) {
		for i, g := range &gradient {
			mean[i] += (1 - beta1) * (g - mean[i])
			square[i] += (1 - beta2) * (g*g - square[i])
			weights[i] -= rate * (mean[i]/(float32(math.Sqrt(float64(square[i])))+1e-6) + weightDecay*weights[i])
		}
	}
	for bank := range kinds.Banks {
		for i := range l.inputs {
			vector.Combine(&gradient, l.inputs[i][:], l.unitDeltas[bank][:])
			move(&l.net.Hidden[bank][i], &l.mean.Hidden[bank][i], &l.square.Hidden[bank][i])
		}
		for kind := range kinds.Count {
			vector.Combine(&gradient, l.deltas[kind][:], l.units[bank][:])
			move(&l.net.Output[kind][bank], &l.mean.Output[kind][bank], &l.square.Output[kind][bank])
		}
	}
}
