package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/folkdb/folkdb/search/internal/confidence"
)

// setConfidence also says whether the match is weak, which follows from it.
func (m *Match) setConfidence(chance float64) {
	m.Confidence = chance
	m.Weak = chance < confidence.Sure
}

// calibrate gives matches the confidence of the findings that they were made of.
func calibrate(ctx context.Context, matches []Match, findings confidence.Findings) {
	for i, chance := range findings.Chances(ctx)[:len(matches)] {
		matches[i].setConfidence(chance)
	}
}

// shareConfidence is for a search that lets through whatever fits, and gives the
// best first. One of the tunes is meant, and equals have equal claims.
func shareConfidence(matches []Match) {
	asGood := len(matches)
	for i := len(matches) - 1; i >= 0; i-- {
		if i+1 < len(matches) && matches[i].Score > matches[i+1].Score {
			asGood = i + 1
		}
		matches[i].setConfidence(1 / float64(asGood))
	}
}

// rivals is how many matches a matcher is asked for at least, since the confidence
// of the first depends on the second.
func rivals(limit int) int {
	if limit == 1 {
		return 2
	}
	return limit
}

// merge makes one list of the matches of several matchers, by their confidence. A
// tune that several found has the highest, with the passage of the first that aligned
// its notes.
func merge(limit int, lists ...[]Match) []Match {
	all := slices.Concat(lists...)
	slices.SortStableFunc(all, func(a, b Match) int { return cmp.Compare(b.Confidence, a.Confidence) })
	var merged []Match
	places := map[int64]int{}
	for _, m := range all {
		place, again := places[m.Tune.ID]
		switch {
		case !again:
			places[m.Tune.ID] = len(merged)
			merged = append(merged, m)
		case merged[place].Times == nil && m.Times != nil && !m.Weak:
			m.Score = max(m.Score, merged[place].Score)
			m.setConfidence(merged[place].Confidence)
			merged[place] = m
		}
	}
	merged = limited(merged, limit)
	for i := 1; i < len(merged); i++ {
		merged[i].Score = min(merged[i].Score, merged[i-1].Score)
	}
	return merged
}
