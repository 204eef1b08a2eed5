// Package neural is the small net that all fitted estimates share. A net gives
// a score to a candidate, such as a tonic or a boundary, by its features.
package neural

import (
	"encoding/json"
	"sync"
)

// A Net has one hidden layer of rectified units.
type Net struct {
	Hidden int `json:"hidden"` // a multiple of block
	// Weights holds Hidden weights for each feature, then the units' biases,
	// then the units' weights in the score.
	Weights []float32 `json:"weights"`
}

// Scores gives the score of each candidate, of which every feature is listed.
func (n *Net) Scores(candidates [][]float32) []float64 {
	units := make([]float32, n.Hidden)
	scores := make([]float64, len(candidates))
	var v vector
	for i, dense := range candidates {
		v = appendSparse(v[:0], dense)
		scores[i] = float64(n.score(v, units))
	}
	return scores
}

// AppendScores appends the score of each candidate of a batch.
func (n *Net) AppendScores(scores []float32, b *Batch) []float32 {
	units := make([]float32, n.Hidden)
	for i := range b.ends {
		scores = append(scores, n.score(b.at(i), units))
	}
	return scores
}

// block is how many units are summed together, in registers.
const block = 4

// score gives one candidate's score, and leaves the hidden layer in units. Each
// product is rounded by a conversion, so that no machine fuses it with the sum.
func (n *Net) score(v vector, units []float32) float32 {
	biases, outputs := n.lastLayers(n.Weights)
	for h := 0; h < n.Hidden; h += block {
		weights := n.Weights[h:]
		a, b, c, d := biases[h], biases[h+1], biases[h+2], biases[h+3]
		for _, in := range v {
			row := int(in.index) * n.Hidden
			w := weights[row : row+block]
			a += float32(in.value * w[0])
			b += float32(in.value * w[1])
			c += float32(in.value * w[2])
			d += float32(in.value * w[3])
		}
		*(*[block]float32)(units[h:]) = [block]float32{a, b, c, d}
	}
	var score float32
	for h, w := range outputs {
		units[h] = max(units[h], 0)
		score += float32(units[h] * w)
	}
	return score
}

// lastLayers finds the biases and outputs in a slice laid out as Weights is.
func (n *Net) lastLayers(weights []float32) (biases, outputs []float32) {
	rest := weights[len(weights)-2*n.Hidden:]
	return rest[:n.Hidden], rest[n.Hidden:]
}

// Mean makes one net that gives the mean score of several of one size.
func Mean(nets []Net) Net {
	hidden := nets[0].Hidden
	mean := Net{Hidden: hidden * len(nets)}
	for row := 0; row < len(nets[0].Weights); row += hidden {
		for _, n := range nets {
			mean.Weights = append(mean.Weights, n.Weights[row:row+hidden]...)
		}
	}
	_, outputs := mean.lastLayers(mean.Weights)
	for i := range outputs {
		outputs[i] /= float32(len(nets))
	}
	return mean
}

// Flag is the feature for something that is so or not.
func Flag(is bool) float32 {
	if is {
		return 1
	}
	return 0
}

// Stored gives a model as its fitter writes it. Only amd64 is sure to fit the
// very same weights, since other processors round differently.
func Stored[Model any](model *Model) ([]byte, error) {
	data, err := json.Marshal(model)
	return append(data, '\n'), err
}

// Shipped reads a Stored model when it is first needed. Tests make sure that it can.
func Shipped[Model any](weights string) func() *Model {
	return sync.OnceValue(func() *Model {
		model := new(Model)
		_ = json.Unmarshal([]byte(weights), model)
		return model
	})
}
