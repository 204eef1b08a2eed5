// Package pitch follows the pitch of one line of melody in sound.
//
// Each frame's spectrum has the steady background taken out (background.go), and
// its peaks vote for the pitches whose harmonics they could be (salience.go). The
// likeliest smooth path through the frames' best pitches is the curve (path.go).
// Pitches are MIDI numbers with fractions.
package pitch

import (
	"github.com/folkdb/folkdb/sound/internal/fft"
)

const (
	// Rate is the samples a second: enough for three harmonics of a tin whistle.
	Rate = 16000
	// frameSize, 64 ms, parts the harmonics of a low male voice and is still half
	// as long as the quickest notes of a dance.
	frameSize = 1024
	hop       = 256
	// Step is the seconds from one frame to the next.
	Step = float64(hop) / Rate
	// bins is how much of a spectrum is used: up to 5 kHz, above which is mostly breath.
	bins       = 320
	hertzOfBin = float64(Rate) / frameSize
)

// A spectrum holds the magnitudes of one frame.
type spectrum [bins]float32

// A Tracker takes sound piece by piece.
type Tracker struct {
	spectra *fft.Magnitudes
	block   []spectrum // frames whose background is not yet known
	voter   voter
	frames  []frame
}

// NewTracker makes a tracker whose first frame is centred on the first sample.
func NewTracker() *Tracker {
	t := &Tracker{block: make([]spectrum, 0, blockFrames*3/2)}
	t.spectra = fft.NewMagnitudes(frameSize, hop, bins, t.add)
	return t
}

// Write takes the next samples.
func (t *Tracker) Write(samples []float32) { t.spectra.Write(samples) }

// Finish gives a pitch for each frame, or 0 where there is none.
func (t *Tracker) Finish() []float32 {
	t.spectra.Finish()
	t.judge(len(t.block))
	pitches := follow(t.frames)
	silenceDips(pitches, t.frames)
	return pitches
}

func (t *Tracker) add(magnitudes []float32) {
	s := spectrum(magnitudes)
	clear(s[:lowestBin])
	t.block = append(t.block, s)
	// A block is judged once half of another follows it, so the last is never short.
	if len(t.block) == blockFrames*3/2 {
		t.judge(blockFrames)
	}
}

// lowestBin, at 47 Hz, leaves out rumble and a recording's offset from zero.
const lowestBin = 3

// judge turns the first n spectra of the block into frames.
func (t *Tracker) judge(n int) {
	steady := background(t.block)
	for i := range n {
		t.frames = append(t.frames, t.voter.vote(&t.block[i], &steady))
	}
	t.block = append(t.block[:0], t.block[n:]...)
}
