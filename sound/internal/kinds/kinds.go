// Package kinds tells speech, one singer, several singers, instruments and other
// sound apart.
//
// Each frame of sound is described by some 60 numbers, mostly about how its
// partials move (frame.go, partials.go). A few seconds of frames are summed up
// (summary.go), and small neural nets judge the summary (model.go). Nothing
// depends on the loudness, nor on the mean shape of the spectrum, which tells more
// of the microphone than of the music.
//
// The program in the folder fit makes the nets.
package kinds

import (
	"math"

	"github.com/folkdb/folkdb/sound/internal/spectrum"
	"github.com/folkdb/folkdb/sound/internal/vector"
)

// The kinds.
const (
	Speech = iota
	Solo
	Choir
	Instruments
	Other
	Count
)

const (
	stepFrames = 18
	// Step is the seconds from one judgement to the next.
	Step = float64(stepFrames) / framesPerSecond
	// WindowFrames, 4 s, is how much each judgement hears: a phrase of speech or song.
	WindowFrames = 10 * stepFrames
)

// Describe gives the frames of some sound.
func Describe(samples []float32) []Frame {
	frames := make([]Frame, 0, len(samples)/hop)
	d := newDescriber()
	framer := spectrum.NewFramer(frameSize, hop, func(power []float32) { frames = append(frames, d.describe(power)) })
	framer.Write(samples)
	framer.Finish()
	return frames
}

// Judge gives the chance of each kind for each Step of the frames, from the window around it.
func (m Model) Judge(frames []Frame) [][Count]float32 {
	chances := make([][Count]float32, (len(frames)+stepFrames-1)/stepFrames)
	last := -1
	for i := range chances {
		centred := i*stepFrames + stepFrames/2 - WindowFrames/2
		from := max(0, min(centred, len(frames)-WindowFrames))
		if from == last {
			chances[i] = chances[i-1]
			continue
		}
		chances[i] = m.Chances(Summarise(frames[from:min(from+WindowFrames, len(frames))]))
		last = from
	}
	return chances
}

// ChromaPerStep is how many chroma vectors a Step has: 15 to a second, or two to a quaver of a reel.
const ChromaPerStep = 6

// Sum gives the mean power of the frames of one Step, and their chroma.
func Sum(frames []Frame, step int) (power float64, chroma [ChromaPerStep][12]float32) {
	frames = frames[step*stepFrames : min((step+1)*stepFrames, len(frames))]
	for i, f := range frames {
		power += math.Exp(float64(f[level])*math.Ln10) / float64(len(frames))
		for class, magnitude := range f[classes:] {
			chroma[i*ChromaPerStep/stepFrames][class] += magnitude
		}
	}
	for i := range chroma {
		length := root(vector.Dot(chroma[i][:], chroma[i][:])) + 1e-9
		for class := range chroma[i] {
			chroma[i][class] /= length
		}
	}
	return power, chroma
}
