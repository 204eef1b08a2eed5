package main

import (
	"math"

	"github.com/folkdb/folkdb/sound/internal/salience"
)

// An example is a spectrogram with the melody's pitch in each frame.
type example struct {
	features []int8 // in featureSteps
	labels   []label
}

type label struct {
	pitch float32 // a MIDI number; 0 for no melody
	onset float32 // 1 or 0, or unknown
}

const (
	unknown      = -1
	featureSteps = 32
)

func labelNote(labels []label, from, to float64, pitch float32) {
	first := int(from + 0.5)
	for t := first; t < min(int(to+0.5), len(labels)); t++ {
		labels[t] = label{pitch: pitch}
		if t == first {
			labels[t].onset = 1
		}
	}
}

func newExample(samples []float32, labels []label) example {
	analyser := salience.NewAnalyser()
	s := analyser.Analyse(samples)
	e := example{features: make([]int8, len(s))}
	for i, x := range s {
		e.features[i] = int8(max(-127, min(127, math.Round(float64(x)*featureSteps))))
	}
	for _, l := range labels[:s.Frames()] {
		if l.pitch > 0 {
			l.pitch -= float32(analyser.Tuning)
		}
		e.labels = append(e.labels, l)
	}
	return e
}
