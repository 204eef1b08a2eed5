package search

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/variant"
)

const (
	// variantsListed is how many tunes are aligned for the n-grams that they share
	// with the wanted one.
	variantsListed = 400
	// A distant variant may share too few, but more with a close one. So the best
	// few of those tunes each list some more, if they are likely variants at all.
	expandedBy    = 4
	listedByEach  = 100
	likelyVariant = 0.4
)

var errSimilarOptions = errors.New("similar tunes are compared whole, and the limit cannot be negative")

// Similar ranks whole tunes as variants of the stored tune with an id. A score
// is 1 for the same melody and seldom over 0.6 for an unrelated one. It is that of
// [Compare] without the strains' repeats, raised for a tune that is also like the
// closest variants. The confidence judges it against what chance gives this tune.
// Options.Start does not apply.
func (s *Searcher) Similar(ctx context.Context, id int64, o Options) ([]Match, error) {
	if o.Start || o.Limit < 0 {
		return nil, errSimilarOptions
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		if err := v.index.Load(ctx, []int64{id}); err != nil {
			return nil, err
		}
		own := v.index.Sketch(id)
		if own.Len() == 0 {
			return nil, catalogue.ErrNotFound
		}
		return v.similar(ctx, own, id, o)
	})
}

// SimilarTo is Similar for a tune that need not be stored. Its bars and phrases
// count, so give it those that analysis.Complete estimates if it has none. The
// stored tune with its ID, if it has one, is left out.
func (s *Searcher) SimilarTo(ctx context.Context, t melody.Tune, o Options) ([]Match, error) {
	if o.Start || o.Limit < 0 {
		return nil, errSimilarOptions
	}
	if err := t.Validate(); err != nil {
		return nil, err
	}
	own := index.NewSketch(t.Melody, t.Tonic)
	return s.run(ctx, func(v *snapshot) ([]Match, error) { return v.similar(ctx, own, t.ID, o) })
}

// similar gives the variants of a sketch as whole tunes, without the tune whose id is self.
func (v *snapshot) similar(ctx context.Context, own index.Sketch, self int64, o Options) ([]Match, error) {
	sc, err := v.scope(ctx, o.Filter)
	if err != nil {
		return nil, err
	}
	matches, err := v.variants(ctx, own, self, sc, o.Limit)
	if err != nil {
		return nil, err
	}
	return v.fillIn(ctx, limited(matches, o.Limit))
}

// variants ranks at least limit tunes, if there are so many. Their matches hold only ids.
func (v *snapshot) variants(ctx context.Context, own index.Sketch, self int64, sc scope, limit int) ([]Match, error) {
	listed := max(variantsListed, limit+1)
	if limit == 0 {
		listed = mostAligned
	}
	wanted := variant.New(variant.Compared(own))
	found := variantSearch{snapshot: v, scope: sc, matcher: variant.NewMatcher(wanted), seen: map[int64]bool{self: true}}
	if err := found.addTunesLike(ctx, own, listed); err != nil {
		return nil, err
	}
	for _, near := range found.best(expandedBy) {
		if near.Score < likelyVariant {
			break
		}
		if err := found.addTunesLike(ctx, v.index.Sketch(near.ID), listedByEach); err != nil {
			return nil, err
		}
	}
	variant.Rank(ctx, wanted, found.candidates, v.size(sc))
	matches := make([]Match, len(found.candidates))
	for i, c := range found.candidates {
		matches[i] = Match{Tune: melody.Tune{ID: c.ID}, Score: c.Score, Last: v.index.Sketch(c.ID).Len() - 1}
		matches[i].setConfidence(c.Confidence)
	}
	return matches, ctx.Err()
}

// A variantSearch gathers the tunes that have been aligned with the wanted one.
type variantSearch struct {
	*snapshot
	scope      scope
	matcher    *variant.Matcher
	seen       map[int64]bool
	candidates []variant.Candidate
}

// addTunesLike aligns the n tunes that share most n-grams with a sketch.
func (s *variantSearch) addTunesLike(ctx context.Context, like index.Sketch, n int) error {
	// A longer tune shares more by chance.
	discounts := discountsBy(func(notes float64) float64 { return math.Sqrt(float64(like.Len()) / notes) })
	ids, err := s.shortlist(ctx, termsOf(variant.Compared(like), true, true), discounts, s.scope, n)
	if err != nil {
		return err
	}
	if err := s.index.Load(ctx, ids); err != nil {
		return err
	}
	for _, id := range ids {
		sketch := s.index.Sketch(id)
		if s.seen[id] || sketch.Len() == 0 || ctx.Err() != nil {
			continue
		}
		s.seen[id] = true
		tune := variant.New(variant.Compared(sketch))
		s.candidates = append(s.candidates, variant.Candidate{ID: id, Tune: tune, Score: s.matcher.Likeness(tune)})
	}
	return nil
}

func (s *variantSearch) best(n int) []variant.Candidate {
	variant.SortCandidates(s.candidates)
	return slices.Clone(limited(s.candidates, n))
}
