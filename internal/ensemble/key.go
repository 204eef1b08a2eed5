package ensemble

import (
	"cmp"
	"math"
	"slices"
)

// shiftTo gives the semitones, from 0 to 11, that move a score up into a scale.
func (s score) shiftTo(scale int) int { return (scale + 12 - s.scale) % 12 }

// likelyScales sorts the twelve by how well they hold the clip.
func (c *clip) likelyScales() []int {
	fits := scaleFits(c.profile)
	scales := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
	slices.SortStableFunc(scales, func(a, b int) int { return cmp.Compare(fits[b], fits[a]) })
	return scales
}

// scaleCost, in nats, is for a tune that is played as written in a scale which holds
// the clip less well than others. Settings differ in mode, so a varied one has none.
func (c *clip) scaleCost(m manner) float64 {
	const steepness = 2 // the chance of the nth likeliest scale falls as about this power of n
	if m.varied {
		return 0
	}
	return steepness * math.Log(float64(1+slices.Index(c.likelyScales(), m.scale)))
}

// scaleWeights says how much of a melody's time goes to each class of its major
// scale, or of the mode that has the same notes.
var scaleWeights = [12]float64{1, 0, 1, 0, 1, 0.65, 0, 1, 0, 0.95, 0, 0.65}

// scaleFits gives, for the major scale on each class, how well it holds a profile.
func scaleFits(profile [12]float64) (fits [12]float64) {
	var roots [12]float64 // so that which classes occur counts for more than how often
	for class, amount := range profile {
		roots[class] = math.Sqrt(amount)
	}
	for scale := range fits {
		for degree, weight := range scaleWeights {
			fits[scale] += weight * roots[(scale+degree)%12]
		}
	}
	return fits
}

func scaleOf(events []event) int {
	var profile [12]float64
	var start float32
	for _, e := range events {
		if e.class != rest {
			profile[e.class] += float64(e.end - start)
		}
		start = e.end
	}
	best, fits := 0, scaleFits(profile)
	for scale, fit := range fits {
		if fit > fits[best] {
			best = scale
		}
	}
	return best
}
