package curves

import (
	_ "embed"
	"sync"

	"github.com/folkdb/folkdb/internal/neural"
)

// Weights has a number for each feature.
type Weights [features]float64

// Fitted is all that is learnt from real people's singing.
type Fitted struct {
	Weights Weights
	Net     neural.Net // see clues.go
}

// weightsJSON is written by the program in the folder "fit".
//
//go:embed weights.json
var weightsJSON string

// fitted is the model that searches use.
var fitted = sync.OnceValue(func() *Model { return NewModel(*neural.Shipped[Fitted](weightsJSON)()) })

// A Model is what is fitted, with the curves of pitch and length tabulated for speed.
type Model struct {
	weights Weights
	net     neural.Net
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

// NewModel prepares for use what is fitted. It may have no net yet.
func NewModel(f Fitted) *Model {
	m := &Model{weights: f.Weights, net: f.Net}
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
