package curves

import (
	_ "embed"
	"encoding/json"
	"sync"
)

// Weights has a number for each feature.
type Weights [features]float64

// weightsJSON is written by the program in the folder "fit", from real people's singing.
//
//go:embed weights.json
var weightsJSON []byte

// fitted is the model that searches use.
var fitted = sync.OnceValue(func() *Model {
	var w Weights
	json.Unmarshal(weightsJSON, &w) // a test sees to it that the file is sound
	return NewModel(w)
})

// A Model is weights, with the curves of pitch and length tabulated for speed.
type Model struct {
	weights Weights
	tables  [(features - samePitchOff) / knots]table
}

// A table is a curve sampled from its lowest knot to its highest.
type table [2 * tableMiddle]float32

const (
	tableMiddle = 128
	pitchSteps  = tableMiddle / mostPitchOff  // of a table, to a semitone
	lengthSteps = tableMiddle / mostLengthOff // to a doubling
)

// at reads a table so many steps from its middle.
func (t *table) at(steps float32) float32 {
	return t[uint8(max(0, min(len(t)-1, int(steps+tableMiddle+0.5))))]
}

// NewModel prepares weights for use.
func NewModel(w Weights) *Model {
	m := &Model{weights: w}
	for curve := samePitchOff; curve < features; curve += knots {
		s := &pitchScale
		if curve >= lengthOff {
			s = &lengthScale
		}
		for i := range m.table(curve) {
			t := m.tally()
			t.addAt(curve, s, float64(i-tableMiddle)/tableMiddle*s[knots-1], 1)
			m.table(curve)[i] = float32(t.cost)
		}
	}
	return m
}

func (m *Model) table(curve int) *table { return &m.tables[(curve-samePitchOff)/knots] }

func (m *Model) tally() tally { return tally{weights: &m.weights} }

// A tally adds up a cost, and for fitting also the amounts behind it.
type tally struct {
	weights *Weights
	cost    float64
	amounts *Weights // nil unless wanted
}

func (t *tally) add(feature int, amount float64) {
	t.cost += t.weights[feature] * amount
	if t.amounts != nil {
		t.amounts[feature] += amount
	}
}

// addAt adds an amount of a curve at a value, shared between the knots on either side.
func (t *tally) addAt(curve int, s *scale, value, amount float64) {
	value = max(s[0], min(s[knots-1], value))
	upper := 1
	for s[upper] < value {
		upper++
	}
	share := (value - s[upper-1]) / (s[upper] - s[upper-1])
	t.add(curve+upper-1, amount*(1-share))
	t.add(curve+upper, amount*share)
}
