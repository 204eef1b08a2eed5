package main

import (
	"context"
	"log"
	"math"
	"math/rand/v2"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/sound/internal/salience"
)

// randomNetwork has He's initial weights.
func randomNetwork(r *rand.Rand) *salience.Network {
	n := salience.NewNetwork()
	for _, l := range n.Layers {
		spread := math.Sqrt(1.5 * channels / float64(len(l.Weights)))
		for i := range l.Weights {
			l.Weights[i] = float32(spread * r.NormFloat64())
		}
	}
	n.Layers[len(n.Layers)-1].Biases[salience.PitchChannel] = -3 // so that no melody starts as likely as a few pitches
	return n
}

// train gives a network after so many steps of Adam, each on a few crops. The result
// is the same on any number of cores.
func train(examples []example, steps int) *salience.Network {
	const (
		crops, rate      = 4, 0.005
		momentum, memory = 0.9, 0.995
		warmingSteps     = 60
		longestGradient  = 1.5 // for a frame
	)
	r := rand.New(rand.NewPCG(3, uint64(steps)))
	n := randomNetwork(rand.New(rand.NewPCG(1, 1)))
	pupils := make([]*pupil, crops)
	for i := range pupils {
		pupils[i] = newPupil()
	}
	means, squares, gradient := make([]float64, len(n.All)), make([]float64, len(n.All)), make([]float64, len(n.All))
	loss := 0.0
	for step := 1; step <= steps; step++ {
		for _, p := range pupils {
			p.cut(r, examples[r.IntN(len(examples))])
		}
		cores.All(context.Background(), len(pupils), func(i int) error {
			pupils[i].learn(n)
			return nil
		})
		clear(gradient)
		for _, p := range pupils {
			loss += p.loss / (crops * cropFrames)
			for w, g := range p.gradient.All {
				gradient[w] += float64(g) / float64(cropFrames*len(pupils))
			}
		}
		var length float64
		for _, g := range gradient {
			length += g * g
		}
		clipped := min(1, longestGradient/math.Sqrt(length))
		now := rate * min(float64(step)/warmingSteps, 1, 2*float64(steps-step+1)/float64(steps))
		unbiased := 1 - math.Pow(memory, float64(step))
		for w, g := range gradient {
			g *= clipped
			means[w] += (1 - momentum) * (g - means[w])
			squares[w] += (1 - memory) * (g*g - squares[w])
			n.All[w] -= float32(now * means[w] / (math.Sqrt(squares[w]/unbiased) + 1e-8))
		}
		if every := steps / 5; step%every == 0 {
			log.Printf("step %d of %d: loss %.2f", step, steps, loss/float64(every))
			loss = 0
		}
	}
	return n
}
