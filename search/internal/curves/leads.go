package curves

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/folkdb/folkdb/internal/curveindex"
)

// The scan is a prefilter. It knows nothing of repeated notes, and a match may
// run on into the next tune of a lane, so it may pass on tunes that have little
// to do with the take. It misses a tune only if as many others as it passes on
// have an outline that fits better.

// A Lead is a tune that may have the take, and where.
type Lead struct {
	ID   int64
	cost int32
	ends [mostPassages]int32 // the step of the outline at which each passage ends
}

// pagesAtOnce fill the widest kernel.
const pagesAtOnce = 2

// Scan gives the n likeliest of the tunes in some pages that are wanted, the
// likeliest first. It costs O(take × collection), and uses every core.
func (t *Take) Scan(ctx context.Context, among curveindex.Selection, wanted func(id int64) bool, n int) ([]Lead, error) {
	scanners := slices.Repeat([]scanner{{take: t, wanted: wanted, n: n, worst: math.MaxInt32}}, runtime.GOMAXPROCS(0))
	hasNone := func(page curveindex.Page) bool {
		return !slices.ContainsFunc(page.Tunes, func(t curveindex.Place) bool { return wanted(t.ID) })
	}
	err := among.Each(ctx, len(scanners), func(worker int, pages []curveindex.Page) {
		for some := range slices.Chunk(slices.DeleteFunc(pages, hasNone), pagesAtOnce) {
			scanners[worker].scan(some)
		}
	})
	var leads []Lead
	for _, s := range scanners {
		leads = append(leads, s.leads...)
	}
	return likeliest(leads, n), err
}

func likeliest(leads []Lead, n int) []Lead {
	slices.SortFunc(leads, func(a, b Lead) int {
		if a.cost != b.cost {
			return int(a.cost - b.cost)
		}
		return cmp.Compare(a.ID, b.ID)
	})
	return leads[:min(n, len(leads))]
}

// A scanner keeps the best leads of the pages that one goroutine scans.
type scanner struct {
	take   *Take
	wanted func(id int64) bool
	n      int
	leads  []Lead
	worst  int32 // a lead that costs more is not among the best n

	states []state
	sheets [pagesAtOnce]sheet
	inPage [pagesAtOnce][]Lead
}

func (s *scanner) scan(pages []curveindex.Page) {
	for k, page := range pages {
		count := len(page.Columns) / curveindex.ColumnSize
		s.sheets[k] = sheet{page.Columns, slices.Grow(s.sheets[k].ends[:0], count)[:count]}
		s.inPage[k] = append(s.inPage[k][:0], make([]Lead, len(page.Tunes))...)
	}
	for i, passage := range s.take.rough {
		s.states = warpAll(&passage.program, s.states, s.sheets[:len(pages)])
		for k, page := range pages {
			for j, tune := range page.Tunes {
				cost, step := cheapest(s.sheets[k].ends[tune.First:][:tune.Steps], tune.Lane)
				s.inPage[k][j].cost += cost
				s.inPage[k][j].ends[i] = step
			}
		}
	}
	for k, page := range pages {
		for j, lead := range s.inPage[k] {
			lead.ID = page.Tunes[j].ID
			s.offer(lead)
		}
	}
}

func (s *scanner) offer(lead Lead) {
	if lead.cost > s.worst || !s.wanted(lead.ID) {
		return
	}
	s.leads = append(s.leads, lead)
	if len(s.leads) > 2*s.n {
		s.leads = likeliest(s.leads, s.n)
		s.worst = s.leads[s.n-1].cost
	}
}

// cheapest finds the least cost in one lane, and the first step that has it.
func cheapest(ends []vector, lane int32) (cost, step int32) {
	// With the step in its low bits, one minimum finds both without a branch.
	best := int64(math.MaxInt64)
	for i := range ends {
		best = min(best, int64(ends[i][uint32(lane)%lanes])<<32|int64(i))
	}
	return int32(best >> 32), int32(best)
}
