package variant

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"
)

// A Threshold is how strong the mean tie between two groups must be for them to join.
// One strong tie may be luck, while many weak ones seldom are, so the threshold falls
// from Least+Luck for two single tunes toward Least for two large groups.
type Threshold struct{ Least, Luck float64 }

// UsualThreshold is one step stricter than the best for the Dutch families (see
// the folder "study"), since just below that whole families run together.
var UsualThreshold = Threshold{Least: 0.05, Luck: 0.15}

// mostTies is more than a tune has ties. Counting a larger group as this size
// keeps a family of thousands from being split for want of them.
const mostTies = 200

// A group is a family in the making.
type group struct {
	tunes []int             // nil once it has joined another
	ties  map[int32]float32 // the summed strength of its ties to each other group
}

// link is average linkage: it joins the two groups that clear the threshold by most,
// for as long as any do. It uses up ties, and gives the groups of two or more.
func link(ctx context.Context, ties []map[int32]float32, t Threshold) [][]int {
	groups := make([]group, len(ties))
	for tune := range groups {
		groups[tune] = group{[]int{tune}, ties[tune]}
	}
	// The queue holds each group's best join, as it was when last looked for.
	var queue joinQueue
	offer := func(own int32) {
		if best, ok := t.bestJoin(groups, own); ok {
			heap.Push(&queue, best)
		}
	}
	for own := range groups {
		offer(int32(own))
	}
	for queue.Len() > 0 && ctx.Err() == nil {
		next := heap.Pop(&queue).(join)
		switch {
		case len(groups[next.own].tunes) != next.sizes[0]: // it has joined another since
		case len(groups[next.other].tunes) != next.sizes[1]:
			offer(next.own)
		default:
			offer(merge(groups, next.own, next.other))
		}
	}
	var families [][]int
	for _, g := range groups {
		if len(g.tunes) > 1 {
			families = append(families, slices.Clip(g.tunes))
		}
	}
	return families
}

// bestJoin finds the group with which one clears the threshold by most, if there is any.
func (t Threshold) bestJoin(groups []group, own int32) (best join, ok bool) {
	for other, ties := range groups[own].ties {
		sizes := [2]int{len(groups[own].tunes), len(groups[other].tunes)}
		candidate := join{own, other, sizes, t.margin(ties, sizes)}
		if candidate.margin >= 0 && (!ok || candidate.before(best)) {
			best, ok = candidate, true
		}
	}
	return best, ok
}

// margin is by how much two groups clear the threshold, given the sum of their ties.
func (t Threshold) margin(ties float32, sizes [2]int) float64 {
	smaller, larger := min(sizes[0], sizes[1]), max(sizes[0], sizes[1])
	pairs := float64(smaller * min(larger, mostTies))
	return float64(ties)/pairs - t.Least - t.Luck/math.Sqrt(pairs)
}

// merge moves the tunes and ties of the smaller group into the larger, which it gives.
func merge(groups []group, into, from int32) int32 {
	if len(groups[into].tunes) < len(groups[from].tunes) {
		into, from = from, into
	}
	kept := &groups[into]
	kept.tunes = append(kept.tunes, groups[from].tunes...)
	for other, strength := range groups[from].ties {
		delete(groups[other].ties, from)
		if other != into {
			kept.ties[other] += strength
			groups[other].ties[into] = kept.ties[other]
		}
	}
	groups[from] = group{}
	return into
}

// A join is two groups that clear the threshold.
type join struct {
	own, other int32
	sizes      [2]int // of the two, when the margin was measured
	margin     float64
}

// before orders joins by falling margin, and equal ones in a way that is the same on every run.
func (j join) before(k join) bool {
	if j.margin != k.margin {
		return j.margin > k.margin
	}
	return cmp.Or(cmp.Compare(j.own, k.own), cmp.Compare(j.other, k.other)) < 0
}

// A joinQueue is a heap with the widest margin on top.
type joinQueue []join

func (q joinQueue) Len() int      { return len(q) }
func (q joinQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *joinQueue) Push(x any)   { *q = append(*q, x.(join)) }

func (q joinQueue) Less(i, j int) bool { return q[i].before(q[j]) }

func (q *joinQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
