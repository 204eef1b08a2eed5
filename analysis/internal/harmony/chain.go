package harmony

import (
	"math"
	"slices"
)

// A chain is the layout of a tune's scores, in the order of features.go: first
// one for the step from each triad to each, inside a bar and then at a bar line;
// and then for each slot one for changing the triad there, and one for each triad.
// A progression is as likely as the exponential of the sum of its scores.
type chain struct {
	triads int
	slots  []slot
}

// stepsInto gives the scores of the steps into a slot, in a row for each triad before.
func (c chain) stepsInto(scores []float32, slot int) []float32 {
	size := c.triads * c.triads
	if c.slots[slot].part == 0 {
		return scores[size:][:size]
	}
	return scores[:size]
}

func (c chain) changeAt(scores []float32, slot int) *float32 {
	return &scores[2*c.triads*c.triads+slot*(1+c.triads)]
}

func (c chain) triadsOf(scores []float32, slot int) []float32 {
	return scores[2*c.triads*c.triads+slot*(1+c.triads)+1:][:c.triads]
}

// count adds a weight to each score that a progression has.
func (c chain) count(scores []float32, progression []int, weight float32) {
	for slot, to := range progression {
		c.triadsOf(scores, slot)[to] += weight
		if slot == 0 {
			continue
		}
		from := progression[slot-1]
		c.stepsInto(scores, slot)[from*c.triads+to] += weight
		if from != to {
			*c.changeAt(scores, slot) += weight
		}
	}
}

// widestScore caps the scores, so that no product of odds is 0 or infinite.
const widestScore = 20

// toMarginals replaces each score by how often a progression is expected to
// have it, by the forward-backward algorithm.
func (c chain) toMarginals(scores []float32) {
	odds := make([]float32, len(scores))
	for i, score := range scores {
		odds[i] = float32(math.Exp(float64(max(-widestScore, min(widestScore, score)))))
	}
	clear(scores)
	forward := c.forward(odds)
	after := slices.Repeat([]float64{1}, c.triads) // the odds of all that follows each triad
	before := make([]float64, c.triads)
	for slot := len(c.slots) - 1; slot > 0; slot-- {
		c.moveBack(odds, slot, after, before)
		previous := forward[(slot-1)*c.triads:][:c.triads]
		total := 0.0
		for from, chance := range previous {
			total += chance * before[from]
		}
		steps, change, own := c.stepsInto(scores, slot), c.changeAt(scores, slot), c.triadsOf(scores, slot)
		for from := range c.triads {
			for to := range c.triads {
				chance := float32(previous[from] * c.move(odds, slot, from, to) * after[to] / total)
				steps[from*c.triads+to] += chance
				own[to] += chance
				if from != to {
					*change += chance
				}
			}
		}
		normalise(before)
		after, before = before, after
	}
	for k := range after {
		after[k] *= forward[k]
	}
	normalise(after)
	for k, chance := range after {
		c.triadsOf(scores, 0)[k] = float32(chance)
	}
}

// move gives the odds of a triad in a slot after another.
func (c chain) move(odds []float32, slot, from, to int) float64 {
	all := float64(c.stepsInto(odds, slot)[from*c.triads+to]) * float64(c.triadsOf(odds, slot)[to])
	if from != to {
		return all * float64(*c.changeAt(odds, slot))
	}
	return all
}

// forward gives for each slot the chance of each triad, from the slots up to it alone.
func (c chain) forward(odds []float32) []float64 {
	chances := make([]float64, len(c.slots)*c.triads)
	for k, own := range c.triadsOf(odds, 0) {
		chances[k] = float64(own)
	}
	normalise(chances[:c.triads])
	for slot := 1; slot < len(c.slots); slot++ {
		own := chances[slot*c.triads:][:c.triads]
		for from, chance := range chances[(slot-1)*c.triads:][:c.triads] {
			for to := range own {
				own[to] += chance * c.move(odds, slot, from, to)
			}
		}
		normalise(own)
	}
	return chances
}

// moveBack turns the odds of what follows each triad in a slot into those for the slot before.
func (c chain) moveBack(odds []float32, slot int, after, before []float64) {
	for from := range before {
		before[from] = 0
		for to, rest := range after {
			before[from] += c.move(odds, slot, from, to) * rest
		}
	}
}

func normalise(odds []float64) {
	total := 0.0
	for _, x := range odds {
		total += x
	}
	for i := range odds {
		odds[i] /= total
	}
}
