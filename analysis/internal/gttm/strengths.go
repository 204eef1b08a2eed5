package gttm

import (
	"math"
	"slices"
)

// What speaks for a downbeat being strong among those of its level. A group's
// start outweighs one irregular step, so that phrases of three bars are heard.
const (
	groupStartWorth = 1.0 // it is the first of a group that reaches the next strong one
	silenceCost     = 0.3 // no note starts on it
	oddStepCost     = 0.8 // it is not the usual step after the last strong one
)

// barStrengths gives how many levels above the bar each downbeat reaches. Each
// level keeps every second or third beat of the one below, until one is left.
func (g *grid) barStrengths(groups []span) []int {
	struck := make([]bool, len(g.bars))
	for note, depth := range g.depth {
		struck[g.bar[note]] = struck[g.bar[note]] || depth == 0
	}
	opens := make([]float64, len(g.bars)) // the bars in the longest group that each opens
	for _, group := range groups {
		first := g.bar[group.from]
		if g.depth[group.from] > 0 && g.bar[group.to-1] > first {
			first++ // the group starts with an upbeat
		}
		opens[first] = max(opens[first], g.barsIn(group))
	}
	var beats []int
	for i := g.bar[0]; i <= g.bar[len(g.bar)-1]; i++ {
		if g.bars[i].Start >= 0 {
			beats = append(beats, i)
		}
	}
	strengths := make([]int, len(g.bars))
	for apart := 1.0; len(beats) > 1; apart *= 2 {
		worths := make([]float64, len(beats))
		inThree := make([]bool, len(beats))
		for i, b := range beats {
			inThree[i] = math.Abs(opens[b]/apart-3) < 0.25
			if opens[b] > 1.5*apart {
				worths[i] += groupStartWorth
			}
			if !struck[b] {
				worths[i] -= silenceCost
			}
		}
		worths[0] += groupStartWorth
		beats = strongBeats(beats, worths, inThree)
		for _, b := range beats {
			strengths[b]++
		}
	}
	return strengths
}

// strongBeats keeps beats that are two or three apart and are worth the most.
// It starts with the first or second, and leaves at most two after the last. Two
// is the usual step, and three where a group of that length starts.
func strongBeats(beats []int, worths []float64, inThree []bool) []int {
	best := make([]float64, len(beats)+3) // of the beats from each on, if that one is strong
	step := make([]int, len(beats))
	for i := range slices.Backward(beats) {
		usual, other := 2, 3
		if inThree[i] {
			usual, other = 3, 2
		}
		step[i] = usual
		best[i] = worths[i] + best[i+usual]
		if total := worths[i] + best[i+other] - oddStepCost; total > best[i] {
			step[i] = other
			best[i] = total
		}
	}
	first := 0
	if best[1] > best[0] {
		first = 1
	}
	var strong []int
	for i := first; i < len(beats); i += step[i] {
		strong = append(strong, beats[i])
	}
	return strong
}

// strengths gives each note's dots: the number of levels on which it is a beat.
func (g *grid) strengths(groups []span) []int {
	deepest := slices.Max(g.depth)
	above := g.barStrengths(groups)
	strengths := make([]int, len(g.depth))
	for note, depth := range g.depth {
		strengths[note] = 1 + deepest - depth
		if depth == 0 {
			strengths[note] += above[g.bar[note]]
		}
	}
	return strengths
}
