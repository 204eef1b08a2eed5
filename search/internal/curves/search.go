package curves

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

const (
	// usualLeads is how many tunes the scan passes on, of which a clear take needs only
	// the first few.
	usualLeads = 150
	// mostLeads bounds a search that has no limit to some seconds.
	mostLeads = 20_000
)

// Leads are aligned in the scan's order until so many in a row have each been
// more than hopeless nats behind the best. A clear take needs some twenty.
const usualPatience, hopeless = 14, 8

// depth multiplies the patience, and its square the leads, since the scan ranks a take's
// tune lower in a larger collection. It is 1 up to Essen's size, and 3.6 for a million.
func (c Collection) depth() float64 { return math.Pow(max(1, float64(c.Size)/6000), 0.25) }

// Search gives at most limit fits, the best first. With a limit of 0 it aligns
// every tune, or the likeliest 20,000, and gives them all.
func (t *Take) Search(ctx context.Context, c Collection, limit int) ([]Fit, error) {
	fits, err := t.align(ctx, c, limit)
	if err == nil {
		err = t.setEvidence(ctx, fits, c.Size)
	}
	if err != nil {
		return nil, err
	}
	return best(fits, limit), nil
}

// align gives the fit of every lead that it aligns, sorted by cost.
func (t *Take) align(ctx context.Context, c Collection, limit int) ([]Fit, error) {
	s := searcher{Take: t, Collection: c, limit: limit, fits: map[int64]Fit{}}
	if limit > 0 && c.Size >= largeCollection {
		if fits, err := s.tryOpenings(ctx); fits != nil || err != nil {
			return fits, err
		}
	}
	leads, err := t.Scan(ctx, c.Outlines.All(), c.Wanted, s.leadCount(usualLeads))
	if err != nil {
		return nil, err
	}
	if len(leads) == 0 && c.Size > 0 && c.Outlines.All().IsEmpty(ctx) {
		return nil, index.ErrDamaged
	}
	return s.rank(ctx, leads)
}

// A searcher is one search, which may scan several times.
type searcher struct {
	*Take
	Collection
	limit int
	fits  map[int64]Fit // of the tunes that have been aligned
}

// leadCount raises a usual count of leads to suit the limit.
func (s *searcher) leadCount(usual int) int {
	if s.limit == 0 {
		return mostLeads
	}
	return max(int(float64(usual)*s.depth()*s.depth()), 2*min(s.limit, s.Size))
}

// rank aligns leads for as long as there is hope, and gives all fits so far, sorted by cost.
func (s *searcher) rank(ctx context.Context, leads []Lead) ([]Fit, error) {
	const batch = 24 // sketches that are read at once
	a := aligners.Get().(*aligner)
	defer aligners.Put(a)
	patience := int(usualPatience * s.depth())
	least, sinceHope := math.Inf(1), 0
	for i, lead := range leads {
		if ctx.Err() != nil || s.limit > 0 && len(s.fits) >= s.limit && sinceHope >= patience {
			break
		}
		if i%batch == 0 {
			if err := s.Sketches.Load(ctx, idsOf(leads[i:min(i+batch, len(leads))])); err != nil {
				return nil, err
			}
		}
		fit, known := s.fits[lead.ID]
		if !known {
			sum := s.model.tally()
			fit = s.fit(a, &sum, lead, s.Sketches.Sketch(lead.ID))
		}
		if fit.Times == nil {
			continue
		}
		s.fits[lead.ID] = fit
		least = min(least, fit.cost)
		sinceHope++
		if fit.cost < least+hopeless {
			sinceHope = 0
		}
	}
	cheaper := func(a, b Fit) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.ID, b.ID)) }
	return slices.SortedFunc(maps.Values(s.fits), cheaper), ctx.Err()
}

func idsOf(leads []Lead) (ids []int64) {
	for _, lead := range leads {
		ids = append(ids, lead.ID)
	}
	return ids
}
