package variant

import (
	"cmp"
	"context"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// Families groups tunes, each of which has a note at least. It gives the indexes
// of each family of two or more, the largest family first and in each the most
// typical tune first. Time and memory grow in step with the number of tunes, and
// the outcome does not depend on the number of cores. progress may be nil.
func Families(ctx context.Context, sketches []index.Sketch, progress func(done, total int)) ([][]int, error) {
	j := newJob(ctx, graphStages+1, progress)
	g := newGraph(j, sketches)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	families := g.Group(ctx, UsualThreshold)
	j.each(len(families), func(_, i int) { g.putTypicalFirst(families[i]) })
	slices.SortFunc(families, func(a, b []int) int { return cmp.Or(len(b)-len(a), slices.Min(a)-slices.Min(b)) })
	return families, ctx.Err()
}

// Group gives the families of two or more under a threshold, in no order.
func (g *Graph) Group(ctx context.Context, t Threshold) [][]int { return link(ctx, g.aboveChance(), t) }

// aboveChance gives for each tune the neighbours that are more like it than
// chance, with how far they are on the way from chance to 1. It is symmetric.
func (g *Graph) aboveChance() []map[int32]float32 {
	chances := make([]float32, len(g.tunes))
	ties := make([]map[int32]float32, len(g.tunes))
	for tune := range chances {
		nearest := g.nearest[tune]
		chances[tune] = g.tunes[tune].chance(len(nearest), func(rank int) float32 { return nearest[rank].score }, len(g.tunes))
		ties[tune] = map[int32]float32{}
	}
	for tune, nearest := range g.nearest {
		for _, n := range nearest {
			chance := max(leastChance, (chances[tune]+chances[n.tune])/2)
			if n.score > chance {
				strength := (n.score - chance) / (1 - chance)
				ties[tune][n.tune] = strength
				ties[n.tune][int32(tune)] = strength
			}
		}
	}
	return ties
}

// mostJudges bounds the members that each tune of a family is compared with.
const mostJudges = 40

// putTypicalFirst orders a family by each tune's mean likeness to the others.
func (g *Graph) putTypicalFirst(family []int) {
	slices.Sort(family)
	judges := min(len(family), mostJudges)
	typical := map[int]float64{}
	for _, tune := range family {
		matcher := NewMatcher(g.tunes[tune])
		var total, heard float64
		for i := range judges {
			if judge := family[i*len(family)/judges]; judge != tune {
				total += matcher.Likeness(g.tunes[judge])
				heard++
			}
		}
		typical[tune] = total / heard
	}
	slices.SortStableFunc(family, func(a, b int) int { return cmp.Compare(float32(typical[b]), float32(typical[a])) })
}
