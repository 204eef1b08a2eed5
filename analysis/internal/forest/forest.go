// Package forest chooses among very many trees that share their parts: what
// parsers call a packed forest, or a hypergraph.
//
// A Forest has an edge for each manner of making a node of earlier nodes. An
// edge may use one candidate, such as "this note ornaments that one", and a tree
// scores the sum of its candidates' scores. The last node is the root. Every
// method takes time in proportion to the number of edges.
package forest

import (
	"math"
	"slices"
)

// A Node is a part that trees can share.
type Node int32

// A Candidate is the index of a score.
type Candidate int32

const (
	// Nothing is the node that is made of nothing.
	Nothing Node = 0
	// Free stands for the candidate of an edge that scores 0.
	Free Candidate = -1
)

type edge struct {
	node, left, right Node
	candidate         Candidate
}

// A Forest is empty at its zero value.
type Forest struct {
	edges []edge // by rising node
	last  Node
}

// Start begins a new node, whose edges are then to be added.
func (f *Forest) Start() Node {
	f.last++
	return f.last
}

// Add adds an edge that makes the newest node of two earlier ones.
func (f *Forest) Add(left, right Node, c Candidate) {
	f.edges = append(f.edges, edge{f.last, left, right, c})
}

func (w edge) total(nodes, scores []float64) float64 {
	total := nodes[w.left] + nodes[w.right]
	if w.candidate != Free {
		total += scores[w.candidate]
	}
	return total
}

// impossible is the score of a node that has no edge. It is finite, so that
// differences of scores stay numbers.
const impossible = -1e30

func (f *Forest) newScores() []float64 {
	nodes := slices.Repeat([]float64{impossible}, int(f.last)+1)
	nodes[Nothing] = 0
	return nodes
}

// Best lists the candidates of the tree that scores highest, each before those
// below it, and those of a left part before those of a right one.
func (f *Forest) Best(scores []float64) []Candidate {
	best := f.newScores()
	chosen := make([]edge, len(best))
	for _, w := range f.edges {
		if total := w.total(best, scores); total > best[w.node] {
			best[w.node] = total
			chosen[w.node] = w
		}
	}
	var candidates []Candidate
	var visit func(Node)
	visit = func(n Node) {
		if n == Nothing {
			return
		}
		if chosen[n].candidate != Free {
			candidates = append(candidates, chosen[n].candidate)
		}
		visit(chosen[n].left)
		visit(chosen[n].right)
	}
	visit(f.last)
	return candidates
}

// Marginals gives how likely each candidate is to be in the tree, if each tree is
// as likely as the exponential of its score. It is the inside-outside algorithm.
func (f *Forest) Marginals(scores []float64) []float64 {
	// From the leaves up: the logarithm of the summed odds of each node's trees,
	// and each edge's share of them.
	inside := f.newScores()
	shares := make([]float64, len(f.edges))
	for from := 0; from < len(f.edges); {
		node := f.edges[from].node
		to := from
		for to < len(f.edges) && f.edges[to].node == node {
			shares[to] = f.edges[to].total(inside, scores)
			to++
		}
		inside[node] = softmax(shares[from:to])
		from = to
	}
	// From the root down: each node hands its own chance on by those shares.
	nodeChances := make([]float64, len(inside))
	nodeChances[f.last] = 1
	chances := make([]float64, len(scores))
	for i, w := range slices.Backward(f.edges) {
		chance := nodeChances[w.node] * shares[i]
		nodeChances[w.left] += chance
		nodeChances[w.right] += chance
		if w.candidate != Free {
			chances[w.candidate] += chance
		}
	}
	return chances
}

// softmax turns logarithms of odds into shares of 1, and gives the logarithm of their sum.
func softmax(logs []float64) float64 {
	top := slices.Max(logs)
	if len(logs) == 1 {
		logs[0] = 1
		return top
	}
	sum := 0.0
	for i := range logs {
		logs[i] = math.Exp(logs[i] - top)
		sum += logs[i]
	}
	for i := range logs {
		logs[i] /= sum
	}
	return top + math.Log(sum)
}
