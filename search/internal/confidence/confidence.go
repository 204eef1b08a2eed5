// Package confidence turns what any matcher found into the chance that it is right.
//
// A matcher gives each tune its evidence: the log of how much likelier the query is
// from that tune than by chance. No matcher's model is quite true, so the evidence
// is calibrated by a logistic regression on real queries, with their tunes in the
// collection and taken out of it. The program in the folder fit does that. Calibrated
// results of different matchers can stand in one list.
package confidence

import (
	"context"
	_ "embed"
	"encoding/json"
	"math"
	"sync"
)

// Sure is the least confidence of a match that is not weak. It is the lowest at
// which under one singer in twenty is sure of a tune that is not in the collection.
const Sure = 0.85

// A Matcher names a way of finding tunes that has weights of its own.
type Matcher string

// The matchers, by what they compare.
const (
	Notes         Matcher = "notes"           // with notes
	Curve         Matcher = "curve"           // with notes
	BlurredCurve  Matcher = "blurred curve"   // of a take that is not clear, with notes
	Voice         Matcher = "voice"           // that is told apart from other sound, with notes
	Strengths     Matcher = "strengths"       // with notes
	Takes         Matcher = "takes"           // with recordings
	NotesAndTakes Matcher = "notes and takes" // notes with recordings
)

// A Finding is what a matcher says of one tune.
type Finding struct {
	ID       int64
	Evidence float64 // in nats
	Score    float64 // the share of the query that the tune explains
}

// Findings are a matcher's best of so many tunes, in its order.
type Findings struct {
	Matcher Matcher
	Tunes   int
	List    []Finding
}

// Clues are what the regression reads of a finding, and Weights what it multiplies them by.
type (
	Clues   [5]float64
	Weights map[Matcher]Clues
)

// Clues gives those of one finding.
func (f Findings) Clues(i int) Clues {
	const (
		// Past a few nats, more evidence tells less and less: what doubt is left is
		// whether a label or a book is right. The inverse of sinh flattens it.
		knee = 4
		// mostLead is in nats. A rival that is further behind does not matter.
		mostLead = 8
	)
	own, lead := f.List[i], float64(mostLead)
	for j, rival := range f.List[:min(len(f.List), 2)] {
		if j != i {
			lead = min(lead, own.Evidence-rival.Evidence)
		}
	}
	spare := own.Evidence - math.Log(float64(max(1, f.Tunes)))
	return Clues{1, math.Asinh(spare / knee), math.Asinh(max(0, lead) / knee), math.Asinh(min(0, lead) / knee), own.Score}
}

// Chance is the regression.
func Chance(weights, clues Clues) float64 {
	logOdds := 0.0
	for i, clue := range clues {
		logOdds += weights[i] * clue
	}
	return 1 / (1 + math.Exp(-logOdds))
}

//go:embed weights.json
var stored []byte

var fitted = sync.OnceValue(func() (w Weights) {
	json.Unmarshal(stored, &w) // a test reads them
	return w
})

// Chances gives the confidence of each finding, which never rises down the list.
func (f Findings) Chances(ctx context.Context) []float64 {
	if observe, ok := ctx.Value(observerKey{}).(func(Findings)); ok {
		observe(f)
	}
	chances := make([]float64, len(f.List))
	for i := range chances {
		chances[i] = Chance(fitted()[f.Matcher], f.Clues(i))
		if i > 0 {
			chances[i] = min(chances[i], chances[i-1])
		}
	}
	return chances
}

type observerKey struct{}

// Observed gives a context in which a search shows all its findings to a function,
// and asks every matcher even when one is sure. That is how the fitter sees them.
func Observed(ctx context.Context, observe func(Findings)) context.Context {
	return context.WithValue(ctx, observerKey{}, observe)
}

// IsObserved reports whether a context is from Observed.
func IsObserved(ctx context.Context) bool { return ctx.Value(observerKey{}) != nil }
