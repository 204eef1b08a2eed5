package kinds

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/sound/internal/vector"
)

// A Model is several nets, whose scores are averaged. Each has been fitted without
// one fold of the clips, so it can be tested on those alone.
type Model []Net

const (
	// Folds is the number of nets.
	Folds = 5
	// runClips is how many neighbouring clips stay in one fold, as they often share a tape.
	runClips = 50
)

// FoldOf gives the fold of a row, from 0, in the table of field clips.
func FoldOf(row int) int { return row / runClips % Folds }

// Banks is the number of hidden units in a Net, in rows of 32.
const Banks = 2

// A Net has one hidden layer of rectified units.
type Net struct {
	// Hidden has a row of weights for each value of a summary, and then the biases.
	Hidden [Banks][]vector.Row
	Output [Count][Banks]vector.Row
}

// Scores gives the logits of the kinds and fills in the hidden layer. The inputs
// are a summary, and then a 1 for the biases.
func (n *Net) Scores(inputs []float32, units *[Banks]vector.Row) (scores [Count]float32) {
	for bank := range units {
		vector.Combine(&units[bank], inputs, n.Hidden[bank])
		for i, unit := range &units[bank] {
			units[bank][i] = max(unit, 0)
		}
		for kind := range scores {
			scores[kind] += vector.Dot(units[bank][:], n.Output[kind][bank][:])
		}
	}
	return scores
}

// Chances gives the chance of each kind for a summary.
func (m Model) Chances(summary []float32) [Count]float32 {
	inputs := append(slices.Clip(summary), 1)
	var mean [Count]float32
	var units [Banks]vector.Row
	for i := range m {
		for kind, score := range m[i].Scores(inputs, &units) {
			mean[kind] += score / float32(len(m))
		}
	}
	return Softmax(mean)
}

// Softmax turns logits into chances.
func Softmax(scores [Count]float32) (chances [Count]float32) {
	top := slices.Max(scores[:])
	var total float32
	for kind, score := range scores {
		chances[kind] = float32(math.Exp(float64(score - top)))
		total += chances[kind]
	}
	for kind := range chances {
		chances[kind] /= total
	}
	return chances
}

// Stored gives the weights of each net in turn, as little-endian floats: its hidden
// rows and then its output rows.
func (m Model) Stored() []byte {
	var data bytes.Buffer
	for _, net := range m {
		binary.Write(&data, binary.LittleEndian, slices.Concat(net.Hidden[:]...))
		binary.Write(&data, binary.LittleEndian, net.Output)
	}
	return data.Bytes()
}

//go:embed weights.bin
var weights []byte

// Shipped gives the stored model. A test makes sure that it can be read.
var Shipped = sync.OnceValue(func() Model {
	inputs := len(Summarise(make([]Frame, 1))) + 1
	data := bytes.NewReader(weights)
	m := make(Model, Folds)
	for i := range m {
		for bank := range Banks {
			m[i].Hidden[bank] = make([]vector.Row, inputs)
			binary.Read(data, binary.LittleEndian, m[i].Hidden[bank])
		}
		binary.Read(data, binary.LittleEndian, &m[i].Output)
	}
	return m
})
