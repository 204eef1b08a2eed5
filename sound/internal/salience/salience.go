// Package salience gives, for every moment of a sound, the chance of each pitch
// that it is the melody's. It never chooses one, so that a matcher can let each
// score take what it needs from many players, harmony or an accompaniment.
//
// A few seconds at a time are turned into a spectrogram by semitones, in their own
// tuning (spectrogram.go). A small convolutional network (network.go) reads that.
// The program in the folder fit teaches it.
package salience

import (
	"math"
	"slices"
	"sync"
)

const (
	// Rate is the samples a second that the package takes.
	Rate = 16000
	// Hop, in samples, gives the quaver of a fast reel between three and four frames.
	Hop = 512
	// Step is the seconds from one frame to the next.
	Step = float64(Hop) / Rate

	// Lowest and Pitches span a low man's voice to a tin whistle, as MIDI numbers.
	Lowest  = 41
	Pitches = 56
)

// A Frame holds chances. Each is stored as 255 times its square root, which keeps
// the small ones apart. What the pitches leave of 1 is the chance of no melody.
type Frame struct {
	Pitch [Pitches]uint8
	Onset uint8 // that a note starts now, if there is a melody
}

// Chance reads a byte of a Frame.
func Chance(stored uint8) float32 {
	root := float32(stored) / 255
	return root * root
}

// Store is the inverse of Chance.
func Store(chance float32) uint8 { return uint8(255*math.Sqrt(float64(chance)) + 0.5) }

const (
	// blockFrames, some six seconds, are enough to tell the tuning and a drone.
	blockFrames = 192
	// marginFrames on each side of a block are all that the network can see of it.
	marginFrames = 16
)

// A Meter measures a sound piece by piece, and keeps only a block of its samples.
type Meter struct {
	network  *Network
	analyser *Analyser
	waiting  []float32
	margin   int // frames at the start of waiting that have been measured
	frames   []Frame
}

// NewMeter makes a meter for one sound.
func NewMeter(s Subject) *Meter {
	return &Meter{network: fitted()[s], analyser: NewAnalyser()}
}

// sparePlanes has pairs of them. Fresh ones would cost a tenth of a take's time.
var sparePlanes = sync.Pool{New: func() any {
	const most = blockFrames + 2*marginFrames
	return &[2]*Plane{NewPlane(most), NewPlane(most)}
}}

// Write takes the next samples.
func (m *Meter) Write(samples []float32) {
	for part := range slices.Chunk(samples, blockFrames*Hop) {
		m.waiting = append(m.waiting, part...)
		for len(m.waiting) >= (m.margin+blockFrames+marginFrames)*Hop {
			end := m.margin + blockFrames
			m.measure(m.waiting[:(end+marginFrames)*Hop], end)
			m.waiting = append(m.waiting[:0], m.waiting[(end-marginFrames)*Hop:]...)
			m.margin = marginFrames
		}
	}
}

// Finish gives a frame for each whole hop. Frame i is centred on sample i × Hop.
func (m *Meter) Finish() []Frame {
	if end := len(m.waiting) / Hop; end > m.margin {
		m.measure(m.waiting, end)
	}
	m.waiting = nil
	return m.frames
}

// measure adds the frames of some samples from the margin up to end.
func (m *Meter) measure(samples []float32, end int) {
	planes := sparePlanes.Get().(*[2]*Plane)
	defer sparePlanes.Put(planes)
	outputs := m.network.run(m.analyser.Analyse(samples), *planes)
	for t := m.margin; t < end; t++ {
		var f Frame
		if !isSilent(samples[t*Hop:][:Hop]) {
			f = frameOf(outputs.Row(t))
		}
		m.frames = append(m.frames, f)
	}
}

// isSilent reports whether samples are all less than a recording's last bit.
func isSilent(samples []float32) bool {
	const lastBit = 1.0 / (1 << 16)
	return !slices.ContainsFunc(samples, func(x float32) bool { return x > lastBit || x < -lastBit })
}

func frameOf(outputs []float32) Frame {
	var f Frame
	var onset, melody float32
	for p, chance := range PitchChances(outputs) {
		f.Pitch[p] = Store(chance)
		if f.Pitch[p] > 0 {
			melody += chance
			onset += chance * Logistic(outputs[p*Channels+OnsetChannel])
		}
	}
	if melody > 0 {
		f.Onset = Store(min(1, onset/melody))
	}
	return f
}

// PitchChances is the softmax of a row of the network's outputs, in which "no
// melody" takes part with a logit of 0.
func PitchChances(outputs []float32) (chances [Pitches]float32) {
	var highest float32
	for p := range chances {
		highest = max(highest, outputs[p*Channels+PitchChannel])
	}
	sum := float32(math.Exp(float64(-highest)))
	for p := range chances {
		chances[p] = float32(math.Exp(float64(outputs[p*Channels+PitchChannel] - highest)))
		sum += chances[p]
	}
	for p := range chances {
		chances[p] /= sum
	}
	return chances
}

// Logistic gives the chance for a logit.
func Logistic(logit float32) float32 { return float32(1 / (1 + math.Exp(float64(-logit)))) }
