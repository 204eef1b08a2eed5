package gttm

import (
	"cmp"
	"context"
	"slices"

	"github.com/folkdb/folkdb/analysis/internal/forest"
)

// NoParent is the parent of the head of a tree.
const NoParent = -1

// A reducer finds the time-span tree of one tune.
type reducer struct {
	*grouper
	strengths []int
	notes     []features // what arcs say of each note, filled for the section in hand
	parents   []int
}

func (g *grouper) newReducer(whole *group) *reducer {
	return &reducer{
		grouper:   g,
		strengths: g.grid.strengths(whole.appendSpans(nil)),
		notes:     make([]features, len(g.Notes)),
		parents:   slices.Repeat([]int{NoParent}, len(g.Notes)),
	}
}

// reduce gives each note of a group its parent, but for the head, which it returns.
// Once ctx has ended, it leaves the tree unfinished.
func (r *reducer) reduce(ctx context.Context, g *group) (head int) {
	if ctx.Err() != nil {
		return g.from
	}
	all := new(reductions)
	if g.size() <= mostInSection {
		all.finish(r.addGroup(all, g))
	} else {
		left := contender{r.reduce(ctx, g.left), forest.Nothing}
		right := contender{r.reduce(ctx, g.right), forest.Nothing}
		all.finish(r.addJoins(all, g, []contender{left}, []contender{right}))
	}
	// The tree in which most arcs are expected to be right does better than the likeliest.
	chances := all.forest.Marginals(r.model.Arcs.Scores(all.features))
	for _, chosen := range all.forest.Best(chances) {
		a := all.arcs[chosen]
		r.parents[a.child] = a.parent
	}
	head = g.from
	for r.parents[head] != NoParent {
		head = r.parents[head]
	}
	return head
}

// An arc is the candidate that one note ornaments another.
type arc struct{ parent, child int }

// reductions holds every time-span tree that agrees with the groups.
type reductions struct {
	forest   forest.Forest
	arcs     []arc
	features [][]float32
}

func (all *reductions) candidate(a arc, f features) forest.Candidate {
	all.arcs = append(all.arcs, a)
	all.features = append(all.features, f)
	return forest.Candidate(len(all.arcs) - 1)
}

// finish lets any of the contenders be the head of all.
func (all *reductions) finish(heads []contender) {
	all.forest.Start()
	for _, head := range heads {
		all.forest.Add(head.trees, forest.Nothing, forest.Free)
	}
}

// A contender is a note that may head a group, with the trees in which it does.
type contender struct {
	note  int
	trees forest.Node
}

// mostContenders is how many notes of a group may go on to head a larger one.
const mostContenders = 4

// addGroup adds the trees of a group, and lists the notes that may head it.
func (r *reducer) addGroup(all *reductions, g *group) []contender {
	var heads []contender
	if g.smallest() {
		heads = r.addSmallest(all, g)
	} else {
		left := r.addGroup(all, g.left)
		right := r.addGroup(all, g.right)
		heads = r.addJoins(all, g, left, right)
	}
	slices.SortStableFunc(heads, func(a, b contender) int {
		return cmp.Compare(r.prominence(b.note, g.span), r.prominence(a.note, g.span))
	})
	return heads[:min(len(heads), mostContenders)]
}

// prominence is a rough guess at how likely a note is to head a group: one that
// is strong, long or in the tonic triad, or that opens or closes the group.
func (r *reducer) prominence(note int, group span) float64 {
	const edgeWorth, triadWorth = 2, 1 // in levels of the metre
	worth := float64(r.strengths[note]) + r.length[note]
	if note == group.from {
		worth += edgeWorth
	}
	if note == group.to-1 {
		worth += 2 * edgeWorth
	}
	if degree := r.degree(note); degree == tonic || degree == mediant || degree == dominant {
		worth += triadWorth
	}
	return worth
}

// addJoins adds the trees in which the head of one part of a group takes that
// of the other as its ornament.
func (r *reducer) addJoins(all *reductions, g *group, left, right []contender) []contender {
	var heads []contender
	join := func(parents, children []contender) {
		for _, parent := range parents {
			heads = append(heads, contender{parent.note, all.forest.Start()})
			for _, child := range children {
				a := arc{parent.note, child.note}
				all.forest.Add(parent.trees, child.trees, all.candidate(a, r.arcFeatures(a, g)))
			}
		}
	}
	join(left, right)
	join(right, left)
	return heads
}

// addSmallest adds every tree of an undivided group whose branches do not
// cross, by Eisner's method, which builds the two sides of each note apart.
func (r *reducer) addSmallest(all *reductions, g *group) []contender {
	// side[a][b] has the trees in which a heads all the notes as far as b, and
	// reaching[a][b] those in which b is a's ornament, with all between them placed.
	var side, reaching [mostInSmallest][mostInSmallest]forest.Node
	build := func(a, b, direction int) {
		own := arc{g.from + a, g.from + b}
		candidate := all.candidate(own, r.arcFeatures(own, g))
		reaching[a][b] = all.forest.Start()
		for last := a; last != b; last += direction {
			all.forest.Add(side[a][last], side[b][last+direction], candidate)
		}
		side[a][b] = all.forest.Start()
		for ornament := b; ornament != a; ornament -= direction {
			all.forest.Add(reaching[a][ornament], side[ornament][b], forest.Free)
		}
	}
	for distance := 1; distance < g.size(); distance++ {
		for a := range g.size() - distance {
			build(a, a+distance, 1)
			build(a+distance, a, -1)
		}
	}
	heads := make([]contender, g.size())
	for a := range heads {
		heads[a] = contender{g.from + a, all.forest.Start()}
		all.forest.Add(side[a][0], side[a][g.size()-1], forest.Free)
	}
	return heads
}
