package forest

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// trees lists the candidates of every tree of a node, the slow edge.
func (f *Forest) trees(n Node) [][]Candidate {
	if n == Nothing {
		return [][]Candidate{nil}
	}
	var all [][]Candidate
	for _, w := range f.edges {
		if w.node != n {
			continue
		}
		for _, left := range f.trees(w.left) {
			for _, right := range f.trees(w.right) {
				all = append(all, slices.Concat([]Candidate{w.candidate}, left, right))
			}
		}
	}
	return all
}

func TestAgainstListingEveryTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scores := rapid.SliceOfN(rapid.Float64Range(-3, 3), 5, 5).Draw(t, "scores")
		var f Forest
		for range rapid.IntRange(1, 4).Draw(t, "nodes") {
			earlier := rapid.Int32Range(0, int32(f.Start())-1)
			for range rapid.IntRange(1, 2).Draw(t, "edges") {
				f.Add(Node(earlier.Draw(t, "left")), Node(earlier.Draw(t, "right")), Candidate(rapid.IntRange(-1, 4).Draw(t, "candidate")))
			}
		}
		scoreOf := func(tree []Candidate) (sum float64) {
			for _, c := range tree {
				sum += scores[c]
			}
			return sum
		}
		highest := math.Inf(-1)
		total := 0.0
		odds := make([]float64, len(scores))
		for _, tree := range f.trees(f.last) {
			tree = slices.DeleteFunc(tree, func(c Candidate) bool { return c == Free })
			highest = max(highest, scoreOf(tree))
			total += math.Exp(scoreOf(tree))
			for _, c := range tree {
				odds[c] += math.Exp(scoreOf(tree))
			}
		}
		if got := scoreOf(f.Best(scores)); math.Abs(got-highest) > 1e-9 {
			t.Errorf("the best tree scores %g, want %g", got, highest)
		}
		for c, got := range f.Marginals(scores) {
			if math.Abs(got-odds[c]/total) > 1e-9 {
				t.Errorf("candidate %d has the chance %g, want %g", c, got, odds[c]/total)
			}
		}
	})
}
