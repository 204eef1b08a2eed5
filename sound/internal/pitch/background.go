package pitch

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/vector"
)

const (
	// blockFrames, 8 s, is how long one estimate of the background holds: longer
	// than a melody stays on a note, and short enough for a drone's drift.
	blockFrames = 500
	// steadyShare is the part of the time for which a sound must last to count as
	// background. A tune's commonest note takes half of it at most.
	steadyShare = 0.8
	// loudShare is the least energy, as a share of a loud frame's, that a frame
	// needs to be heard. Silence around a piper must not hide the drone.
	loudShare = 0.01
	// mostSampled frames tell the background as well as all would.
	mostSampled = 96
	// leastSampled is a second of sound; less may well be a single note.
	leastSampled = 60
)

// background gives the level that each frequency keeps for most of the time: a
// drone, a hum or noise.
func background(block []spectrum, energies []float32) (steady spectrum) {
	heard := loudFrames(energies)
	if len(heard) < leastSampled {
		return steady
	}
	levels := make([]float32, min(len(heard), mostSampled))
	for bin := range steady {
		for i := range levels {
			levels[i] = block[heard[i*len(heard)/len(levels)]][bin]
		}
		steady[bin] = nthLowest(levels, int((1-steadyShare)*float64(len(levels))))
	}
	// If next to nothing else sounds, the steady tone is the melody.
	typical := make([]float32, len(heard))
	for i, frame := range heard {
		typical[i] = energies[frame]
	}
	if energy(&steady) > mostBackground*quantile(typical, 0.5) {
		return spectrum{}
	}
	return steady
}

// mostBackground is the share of the energy past which it is no background.
const mostBackground = 0.8

func energiesOf(block []spectrum) []float32 {
	energies := make([]float32, len(block))
	for i := range block {
		energies[i] = energy(&block[i])
	}
	return energies
}

// loudFrames gives the indexes of the frames that are not next to silent.
func loudFrames(energies []float32) []int {
	least := loudShare * quantile(energies, 0.9)
	var loud []int
	for i, e := range energies {
		if e > least {
			loud = append(loud, i)
		}
	}
	return loud
}

func energy(s *spectrum) float32 { return vector.Dot(s[:], s[:]) }

// quantile gives the value that a share of the values lie below, or 0 for none.
func quantile(values []float32, share float64) float32 {
	if len(values) == 0 {
		return 0
	}
	return nthLowest(slices.Clone(values), int(share*float64(len(values)-1)))
}

// nthLowest gives what values[n] would be if they were sorted, by Hoare's
// selection, which is several times quicker. It reorders them.
func nthLowest(values []float32, n int) float32 {
	for len(values) > 1 {
		pivot := values[n]
		below := moveToFront(values, pivot)
		if n < below {
			values = values[:below]
			continue
		}
		equal := moveToFront(values[below:], math.Nextafter32(pivot, math.MaxFloat32))
		if n < below+equal || equal == 0 { // which it is only for what is no number
			return pivot
		}
		values, n = values[below+equal:], n-below-equal
	}
	return values[n]
}

// moveToFront does so with the values below a limit, and counts them. It has no branch,
// which would be guessed wrong half the time.
func moveToFront(values []float32, limit float32) (count int) {
	for i, value := range values {
		values[i], values[count] = values[count], value
		count += oneIf(value < limit)
	}
	return count
}
