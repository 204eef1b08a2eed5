package variant

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// An Expansion is a setting of query expansion. Two distant variants are often both
// close to a third. So the tunes most like the wanted one are taken as further
// queries, which raise the scores of those that they are like.
type Expansion struct {
	Queries  int
	Baseline float64 // a likeness that any two songs may have, and that counts for nothing
	Gain     float64 // scales their support; more suits whole families, and less the closest variants
}

// UsualExpansion gives up a little on the Dutch families (see the folder "study")
// for speed and for Essen's versions of one song, which fewer queries suit.
var UsualExpansion = Expansion{Queries: 6, Baseline: 0.25, Gain: 2.5}

const (
	// reranked is how many of the best candidates the further queries are compared
	// with. It holds several families of the usual size.
	reranked = 80
	// doubt is added to the queries' total weight, so that a few weak ones say little.
	doubt = 0.3
)

// A Candidate is a tune that may be a variant of the wanted one.
type Candidate struct {
	ID    int64
	Tune  Tune
	Score float64 // its Likeness to the wanted tune, until Rank raises it
	// Confidence is the chance that it is a variant. The function Rank sets it.
	Confidence float64
}

// SortCandidates puts the highest score first, and of equal ones the lowest id.
func SortCandidates(candidates []Candidate) {
	slices.SortFunc(candidates, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(a.ID, b.ID))
	})
}

// Rank expands the query and sorts the candidates. No score falls, and only
// one that was 1 is 1 afterwards.
func (e Expansion) Rank(ctx context.Context, candidates []Candidate) {
	SortCandidates(candidates)
	best := candidates[:min(len(candidates), reranked)]
	direct := make([]float64, len(best))
	for i, c := range best {
		direct[i] = c.Score
	}
	support := make([]float64, len(best))
	asked := make([]bool, len(best))
	total := doubt
	var matcher Matcher
	for range min(e.Queries, len(best)) {
		query := bestUnasked(best, asked)
		weight := direct[query] - e.Baseline
		if weight <= 0 || ctx.Err() != nil {
			break
		}
		asked[query] = true
		total += weight
		matcher.Reset(best[query].Tune)
		for i := range best {
			likeness := direct[i] // a tune cannot vouch for itself
			if i != query {
				likeness = matcher.Likeness(best[i].Tune)
			}
			support[i] += weight * max(0, likeness-e.Baseline)
			best[i].Score = 1 - (1-direct[i])*math.Exp(-e.Gain*support[i]/total)
		}
	}
	SortCandidates(candidates)
}

func bestUnasked(candidates []Candidate, asked []bool) int {
	best := -1
	for i, c := range candidates {
		if !asked[i] && (best < 0 || c.Score > candidates[best].Score) {
			best = i
		}
	}
	return best
}
