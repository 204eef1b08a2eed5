// Package pitch follows the pitch of one line of melody in sound.
//
// Each frame's spectrum has the steady background taken out (background.go), and
// its peaks vote for the pitches whose harmonics they could be (salience.go). The
// likeliest smooth path through the frames' best pitches is the curve (path.go).
// Pitches are MIDI numbers with fractions.
package pitch

import (
	"slices"
	"sync"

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

// A fullBlock takes a megabyte, which is slow to come by, so trackers pass theirs on.
type fullBlock [blockFrames * 3 / 2]spectrum

var spareBlocks = sync.Pool{New: func() any { return new(fullBlock) }}

// A Tracker takes sound piece by piece.
type Tracker struct {
	spectra *fft.Magnitudes
	block   []spectrum // frames whose background is not yet known
	voter   voter
	frames  []frame
}

// NewTracker makes a tracker whose first frame is centred on the first sample.
func NewTracker() *Tracker {
	t := new(Tracker)
	t.spectra = fft.NewMagnitudes(frameSize, hop, bins, t.add)
	return t
}

// Write takes the next samples.
func (t *Tracker) Write(samples []float32) { t.spectra.Write(samples) }

// Finish gives a pitch for each frame, or 0 where there is none.
func (t *Tracker) Finish() []float32 {
	t.spectra.Finish()
	t.judge(len(t.block))
	if t.block != nil {
		spareBlocks.Put((*fullBlock)(t.block[:cap(t.block)]))
		t.block = nil
	}
	pitches := follow(t.frames)
	silenceDips(pitches, t.frames)
	return pitches
}

func (t *Tracker) add(magnitudes []float32) {
	if t.block == nil {
		t.block = spareBlocks.Get().(*fullBlock)[:0]
	}
	clear(magnitudes[:lowestBin])
	t.block = t.block[:len(t.block)+1]
	copy(t.block[len(t.block)-1][:], magnitudes)
	// A block is judged once half of another follows it, so the last is never short.
	if len(t.block) == cap(t.block) {
		t.judge(blockFrames)
	}
}

// lowestBin, at 47 Hz, leaves out rumble and a recording's offset from zero.
const lowestBin = 3

// judge turns the first n spectra of the block into frames.
func (t *Tracker) judge(n int) {
	// A frame that is 32 dB below the loud ones has no pitch that could beat silence; see quietWorth.
	const inaudible = 6e-4
	energies := energiesOf(t.block)
	steady := background(t.block, energies)
	loud := max(0, quantile(energies, 0.9)-overSubtraction*overSubtraction*energy(&steady))
	t.frames = slices.Grow(t.frames, n)
	for i := range n {
		t.frames = append(t.frames, t.voter.vote(&t.block[i], &steady, inaudible*loud))
	}
	t.block = append(t.block[:0], t.block[n:]...)
}
