package search

import (
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/search/internal/notes"
)

// bestBySkimming keeps the n tunes that have most of the query's steps in their
// order, or all if n is 0. Their sketches must be loaded.
func (v *snapshot) bestBySkimming(readings []*reading, ids []int64, n int) []int64 {
	if n == 0 || len(ids) <= n {
		return ids
	}
	queries := make([]*notes.Query, len(readings))
	for i, r := range readings {
		queries[i] = r.Query
	}
	skimmer := notes.NewSkimmer(queries)
	scores := make([]uint16, len(ids))
	// Fetching some sketches before scoring any lets the waits for memory overlap.
	var sketches [32]index.Sketch
	var exists [len(sketches)]bool
	for from := 0; from < len(ids); from += len(sketches) {
		some := ids[from:min(from+len(sketches), len(ids))]
		for i, id := range some {
			sketches[i] = v.index.Sketch(id)
			// No span is 0. Looking at one has it fetched too.
			exists[i] = sketches[i].Len() > 0 && sketches[i].Span[sketches[i].Len()/2] > 0
		}
		for i := range some {
			if exists[i] {
				scores[from+i] = uint16(min(1+skimmer.Score(&sketches[i]), levels-1))
			}
		}
	}
	best := highest(scores, n)
	for i, at := range best {
		best[i] = ids[at]
	}
	return best
}
