package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/salience"
)

const (
	channels = salience.Channels
	pitches  = salience.Pitches
	// cropFrames, two seconds, are taught at a time.
	cropFrames = 64
)

// A pupil works out the gradient of the loss on one crop, by backpropagation.
type pupil struct {
	gradient *salience.Network
	loss     float64

	crop    salience.Spectrogram
	labels  []label
	outputs []*salience.Plane // of each layer
	errors  [2]*salience.Plane
}

func newPupil() *pupil {
	p := &pupil{gradient: salience.NewNetwork(), crop: make(salience.Spectrogram, cropFrames*salience.FrameSize)}
	for range salience.Taps {
		p.outputs = append(p.outputs, salience.NewPlane(cropFrames))
	}
	for i := range p.errors {
		p.errors[i] = salience.NewPlane(cropFrames)
		p.errors[i].Resize(cropFrames)
	}
	return p
}

// cut takes a crop from anywhere in an example, transposed by a few semitones.
func (p *pupil) cut(r *rand.Rand, e example) {
	const furthest = 3
	first, semitones := r.IntN(len(e.labels)-cropFrames+1), r.IntN(2*furthest+1)-furthest
	clear(p.crop)
	shift := semitones * salience.Features
	for t := range cropFrames {
		from := e.features[(first+t)*salience.FrameSize:][:salience.FrameSize]
		to := p.crop[t*salience.FrameSize:][:salience.FrameSize]
		for i := max(0, -shift); i < min(len(from), len(to)-shift); i++ {
			to[i+shift] = float32(from[i]) / featureSteps
		}
	}
	p.labels = append(p.labels[:0], e.labels[first:first+cropFrames]...)
	for t, l := range p.labels {
		if l.pitch > 0 {
			p.labels[t].pitch += float32(semitones)
		}
	}
}

func (p *pupil) learn(n *salience.Network) {
	clear(p.gradient.All)
	p.loss = 0
	last := len(n.Layers) - 1
	for layer := range n.Layers {
		n.Forward(layer, p.crop, p.input(layer), p.outputs[layer])
	}
	for t, l := range p.labels {
		p.judge(p.outputs[last].Row(t), p.errors[last%2].Row(t), l)
	}
	for layer := last; layer >= 0; layer-- {
		p.addWeightGradients(n, layer)
		if layer > 0 {
			p.passBack(n.Layers[layer], p.errors[layer%2], p.errors[(layer-1)%2], p.outputs[layer-1])
		}
	}
}

func (p *pupil) input(layer int) *salience.Plane {
	if layer == 0 {
		return nil
	}
	return p.outputs[layer-1]
}

// judge gives the errors of one frame's outputs. The loss is the negative log of
// the chance of the right pitch, to which its octaves and a near neighbour count in part.
func (p *pupil) judge(outputs, errors []float32, l label) {
	clear(errors)
	// doubt keeps a wrong label from pulling without bound.
	const octaveCredit, doubt float32 = 0.35, 0.002
	chances := salience.PitchChances(outputs)
	var credited [pitches]float32
	right, silent := doubt, float32(1)
	for i, chance := range chances {
		silent -= chance
		if l.pitch > 0 {
			distance := float64(l.pitch) - float64(salience.Lowest+i)
			octaves := math.Round(distance / 12)
			credit := float32(max(0, min(1, 2-2.5*math.Abs(distance-12*octaves))))
			if octaves != 0 {
				credit *= octaveCredit
			}
			credited[i] = credit * chance
			right += credited[i]
		}
	}
	if l.pitch == 0 {
		right += max(0, silent)
	}
	p.loss -= math.Log(float64(right))
	for i, chance := range chances {
		errors[i*channels+salience.PitchChannel] = (chance*(right-doubt) - credited[i]) / right
		if credited[i] > 0 && l.onset != unknown {
			onset := salience.Logistic(outputs[i*channels+salience.OnsetChannel])
			errors[i*channels+salience.OnsetChannel] = credited[i] / right * (onset - l.onset)
		}
	}
	for i, e := range errors {
		if e < 1e-9 && e > -1e-9 { // denormal numbers are slow
			errors[i] = 0
		}
	}
}

func (p *pupil) addWeightGradients(n *salience.Network, layer int) {
	in, g := n.Input(layer, p.crop, p.input(layer)), p.gradient.Layers[layer]
	places := make([]int32, pitches)
	for i := range places {
		places[i] = int32(i * in.Pitch)
	}
	everyPitch := salience.NewOffsets(places)
	perTap := len(in.Offsets.At) / len(g.Taps)
	var biases [pitches * channels]float32
	for t := range cropFrames {
		errors := p.errors[layer%2].Row(t)
		for k := 0; k < len(in.Offsets.At); k += perTap {
			first := in.First + t*in.Frame + int(in.Offsets.At[k])
			salience.MultiplyAdd(g.Weights[k*channels:][:perTap*channels], in.Values, first, 1, everyPitch, errors)
		}
		for i, e := range errors[:len(biases)] {
			biases[i] += e
		}
	}
	for i, e := range biases {
		g.Biases[i%len(g.Biases)] += e
	}
}

// passBack turns the errors of a layer's outputs into those of the layer before.
func (p *pupil) passBack(l salience.Layer, from, to, before *salience.Plane) {
	rowInput, rowWeights := transposed(l, from, false)
	for t := range cropFrames {
		clear(to.Row(t))
		multiply(to.Row(t), rowInput, t, rowWeights)
	}
	if l.ReadsPeaks() {
		peakInput, peakWeights := transposed(l, from, true)
		peakErrors := make([]float32, pitches*channels)
		for t := range cropFrames {
			clear(peakErrors)
			multiply(peakErrors, peakInput, t, peakWeights)
			blamePeaks(to.Row(t), peakErrors, before.Row(t), before.Peaks(t))
		}
	}
	for t := range cropFrames {
		errors := to.Row(t)
		for i, x := range before.Row(t) {
			passed := uint32(-int32(math.Float32bits(x)) >> 31) // all ones where the rectifier let x through
			errors[i] = math.Float32frombits(math.Float32bits(errors[i]) & passed)
		}
	}
}

func multiply(sums []float32, in salience.Input, t int, weights []float32) {
	salience.MultiplyAdd(sums, in.Values, in.First+t*in.Frame, in.Pitch, in.Offsets, weights)
}

// transposed gives the convolution that runs backwards through the taps that read
// peaks, or through those that do not.
func transposed(l salience.Layer, errors *salience.Plane, peaks bool) (salience.Input, []float32) {
	var taps []salience.Tap
	var weights []float32
	for i, tap := range l.Taps {
		if tap.Peaks != peaks {
			continue
		}
		taps = append(taps, salience.Tap{Frames: -tap.Frames, Semitones: -tap.Semitones})
		weights = slices.Grow(weights, channels*channels)
		for out := range channels {
			for in := range channels {
				weights = append(weights, l.Weights[(i*channels+in)*channels+out])
			}
		}
	}
	return errors.Input(taps), weights
}

// blamePeaks adds the error of each peak to that of the value that it came from.
func blamePeaks(errors, peakErrors, row, peaks []float32) {
	const half = salience.PeakChannels
	blame := func(owed *float32, at, peakAt int) {
		if row[at] >= peaks[peakAt] {
			errors[at] += *owed
			*owed = 0
		}
		*owed += peakErrors[peakAt]
	}
	var above, below [half]float32
	for low := range pitches {
		high := pitches - 1 - low
		for c := range half {
			blame(&above[c], low*channels+c, low*channels+c)
			blame(&below[c], high*channels+c, high*channels+half+c)
		}
	}
}
