package salience

import (
	_ "embed"
	"encoding/binary"
	"math"
	"sync"
)

// Channels is how many numbers each layer has for a pitch at a moment. Of the last
// layer's, one is the logit of the pitch and one that of an onset.
const (
	Channels                   = 24
	PitchChannel, OnsetChannel = 0, 1
)

// A Tap is a place that a layer reads, relative to the one that it writes.
type Tap struct {
	Frames, Semitones int
	// Peaks reads the highest values above and below the pitch; see Plane.FindPeaks.
	Peaks bool
}

// Taps lists those of each layer. The same weights serve every pitch and moment.
var Taps = [][]Tap{
	// The pitch's harmonics, and those of the notes that it could be a harmonic of.
	{{0, -19, false}, {0, -12, false}, {0, -7, false}, {0, -5, false}, {}, {0, 7, false}, {0, 12, false},
		{0, 19, false}, {0, 24, false}, {0, 28, false}, {0, 31, false}, {0, 36, false}},
	// Its attack, and slides and vibrato.
	{{}, {-1, 0, false}, {1, 0, false}, {0, -1, false}, {0, 1, false}},
	// Its rivals.
	{{}, {Peaks: true}, {0, -12, false}, {0, 12, false}, {-2, 0, false}, {2, 0, false}},
	// The rest of its note.
	{{}, {-1, 0, false}, {1, 0, false}, {-4, 0, false}, {4, 0, false}},
	// The notes before and after it.
	{{}, {Peaks: true}, {-9, 0, false}, {9, 0, false}, {-9, 0, true}},
	{{}},
}

// A Network is a stack of convolutions, each but the last followed by a rectifier.
type Network struct {
	All    []float32 // every weight and bias; the layers' slices are parts of it
	Layers []Layer
}

// A Layer has Channels weights for each of its inputs.
type Layer struct {
	Taps    []Tap
	Weights []float32
	// Biases has Channels for each pitch in the first layer, which so knows how high
	// a pitch is, and Channels in all in the others.
	Biases []float32
}

// NewNetwork gives a network of zeros.
func NewNetwork() *Network {
	sizes := func(layer int) (weights, biases int) {
		if layer == 0 {
			return len(Taps[0]) * Features * Channels, Pitches * Channels
		}
		return len(Taps[layer]) * Channels * Channels, Channels
	}
	total := 0
	for i := range Taps {
		weights, biases := sizes(i)
		total += weights + biases
	}
	n := &Network{All: make([]float32, total)}
	rest := n.All
	for i, taps := range Taps {
		weights, biases := sizes(i)
		n.Layers = append(n.Layers, Layer{taps, rest[:weights], rest[weights : weights+biases]})
		rest = rest[weights+biases:]
	}
	return n
}

// A Subject is what a network has been taught to hear. One that is taught both hears
// each less well.
type Subject int

// The subjects.
const (
	AnyMusic Subject = iota // its melody
	OneVoice                // that sings, in a room where people talk
	subjects
)

// weights is Network.All of each subject, as little-endian float32.
//
//go:embed weights.bin
var weights []byte

var fitted = sync.OnceValue(func() (networks [subjects]*Network) {
	rest := weights
	for subject := range networks {
		n := NewNetwork()
		for i := range n.All {
			n.All[i] = math.Float32frombits(binary.LittleEndian.Uint32(rest))
			rest = rest[4:]
		}
		networks[subject] = n
	}
	return networks
})

// run gives the last layer's outputs, in one of two planes that it uses in turn.
func (n *Network) run(s Spectrogram, planes [2]*Plane) *Plane {
	for i := range n.Layers {
		n.Forward(i, s, planes[(i+1)%2], planes[i%2])
	}
	return planes[(len(n.Layers)-1)%2]
}

// Forward works out one layer. The first reads the spectrogram, and the others in.
func (n *Network) Forward(layer int, s Spectrogram, in, out *Plane) {
	l := n.Layers[layer]
	out.Resize(s.Frames())
	if l.ReadsPeaks() {
		in.FindPeaks()
	}
	input := n.Input(layer, s, in)
	biases := make([]float32, 0, Pitches*Channels)
	for len(biases) < cap(biases) {
		biases = append(biases, l.Biases...)
	}
	for t := range s.Frames() {
		row := out.Row(t)
		copy(row, biases)
		MultiplyAdd(row, input.Values, input.First+t*input.Frame, input.Pitch, input.Offsets, l.Weights)
		if layer < len(n.Layers)-1 {
			rectify(row)
		}
	}
}

// ReadsPeaks reports whether any of the layer's taps does.
func (l Layer) ReadsPeaks() bool {
	for _, tap := range l.Taps {
		if tap.Peaks {
			return true
		}
	}
	return false
}

// An Input says where a layer finds what it reads. Input k for pitch p of frame t
// is Values[First + t×Frame + p×Pitch + Offsets.At[k]].
type Input struct {
	Values              []float32
	First, Frame, Pitch int
	Offsets             Offsets
}

// Input describes what Forward reads.
func (n *Network) Input(layer int, s Spectrogram, in *Plane) Input {
	if layer > 0 {
		return in.Input(n.Layers[layer].Taps)
	}
	var offsets []int32
	for _, tap := range n.Layers[0].Taps {
		for feature := range Features {
			offsets = append(offsets, int32(tap.Semitones*Features+feature))
		}
	}
	return Input{s, (Lowest - lowestSemitone) * Features, FrameSize, Features, NewOffsets(offsets)}
}

// rectify sets negative numbers to 0. Their sign bits do it without a branch.
func rectify(row []float32) {
	for i, x := range row {
		bits := int32(math.Float32bits(x))
		row[i] = math.Float32frombits(uint32(bits &^ (bits >> 31)))
	}
}
