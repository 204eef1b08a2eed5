package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/shape"
)

// A Shape is a melody known only by its ups and downs, or only by its rhythm.
type Shape struct {
	pattern shape.Shape
}

// String gives the shape as it was read.
func (s Shape) String() string { return s.pattern.String() }

// The notations that ParseShape reads. In each, "?" is an unknown step or length.
const (
	Parsons   = "parsons"   // *RUURDDD: repeat, up, down
	Contour   = "contour"   // 0 ++ + 0 - --: a leap is three semitones or more
	Intervals = "intervals" // 0 +7 0 +2, in semitones
	Rhythm    = "rhythm"    // 1 1/2 0.5 2, or x_ x x x__
)

// ParseShape reads a shape in one of the notations above. A fault in the text
// is reported as a *jianpu.Error.
func ParseShape(text, notation string) (Shape, error) {
	pattern, err := shape.Parse(text, notation)
	return Shape{pattern}, err
}

// rivalShapes is how many tunes with a shape are counted at least, to share the confidence.
const rivalShapes = 10

// Shape gives the tunes that have a shape exactly, each with a score of 1:
// first those that open with it, then those that have it most often for their length.
func (s *Searcher) Shape(ctx context.Context, wanted Shape, o Options) ([]Match, error) {
	length := wanted.pattern.Notes()
	if length < 2 || o.Limit < 0 {
		return nil, errors.New("a shape needs two notes, and the limit cannot be negative")
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		sc, err := v.scope(ctx, o.Filter)
		if err != nil {
			return nil, err
		}
		counted := o
		if o.Limit > 0 {
			counted.Limit = max(o.Limit, rivalShapes)
		}
		hits, err := v.shapeHits(ctx, wanted.pattern, sc, counted)
		if err != nil {
			return nil, err
		}
		var matches []Match
		for _, hit := range limited(hits, counted.Limit) {
			matches = append(matches, Match{Tune: melody.Tune{ID: hit.ID}, Score: 1, First: hit.First, Last: hit.First + length - 1})
		}
		shareConfidence(matches)
		return v.fillIn(ctx, limited(matches, o.Limit))
	})
}

// scanShape looks for a shape in the sketch of each of some tunes, and adds what
// it finds to hits, the best first.
func (v *snapshot) scanShape(ctx context.Context, hits []shape.Hit, s shape.Shape, ids []int64, start bool) ([]shape.Hit, error) {
	if err := v.index.Load(ctx, ids); err != nil {
		return nil, err
	}
	for _, id := range ids {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if hit := s.Find(v.index.Sketch(id), start); hit.Merit > 0 {
			hit.ID = id
			hits = append(hits, hit)
		}
	}
	slices.SortFunc(hits, func(a, b shape.Hit) int { return cmp.Or(cmp.Compare(b.Merit, a.Merit), cmp.Compare(a.ID, b.ID)) })
	return hits, nil
}

const (
	fewTunes   = 200 // of which the sketches are read sooner than the index of steps
	firstBatch = 32  // tunes whose sketches are checked, and four times as many each time after
)

// shapeHits gives the best hits that a scan of every sketch would, at least up
// to the limit. The index bounds each tune's merit, and sketches are checked from
// the highest bound down until no other tune could be among the best.
func (v *snapshot) shapeHits(ctx context.Context, s shape.Shape, sc scope, o Options) ([]shape.Hit, error) {
	if v.size(sc) <= fewTunes {
		return v.scanShape(ctx, nil, s, v.members(sc), o.Start)
	}
	bounds, complete, err := v.meritBounds(ctx, s, sc, o.Start)
	if err != nil {
		return nil, err
	}
	if !complete { // a Store that lacks this index
		return v.scanShape(ctx, nil, s, v.members(sc), o.Start)
	}
	wanted := min(cmp.Or(o.Limit, mostMatches+1), mostMatches+1)
	var hits []shape.Hit
	for batch := max(firstBatch, 2*wanted); ; batch *= 4 {
		ids := highest(bounds, batch)
		hits, err = v.scanShape(ctx, hits, s, ids, o.Start)
		if err != nil || len(ids) < batch {
			return hits, err
		}
		rest := uint16(levels) // the highest bound that an unchecked tune may have
		for _, id := range ids {
			rest = min(rest, bounds[id])
			bounds[id] = 0
		}
		if len(hits) >= wanted && hits[wanted-1].Merit > float64(rest)/levelsPerMerit {
			return hits, nil
		}
	}
}

// levelsPerMerit spreads merits, which go up to 2, over the levels that highest takes.
const levelsPerMerit = levels/2 - 1

// meritBounds gives by id a level above the merit of each tune in scope, or 0 if
// it cannot have the shape. It reports whether the index had every tune.
func (v *snapshot) meritBounds(ctx context.Context, s shape.Shape, sc scope, start bool) (bounds []uint16, complete bool, err error) {
	bounds = make([]uint16, index.Chunks(v.revision.LastID)*index.Chunk)
	setBound := func(id int, bound float64) {
		const rounding = 1e-9 // by which a sum of shares may pass their product
		bounds[id] = uint16((bound+rounding)*levelsPerMerit) + 1
	}
	columns := shape.NewSieve(s, start).Columns()
	tunes, err := index.Steps.Scan(ctx, v.store.IndexPages, v.revision.LastID, columns, func() func(index.Part) {
		sieve := shape.NewSieve(s, start)
		return func(part index.Part) { sieve.Sift(part, setBound) }
	})
	if err != nil {
		return nil, false, err
	}
	if !sc.narrowed {
		return bounds, tunes == v.revision.Tunes, nil
	}
	inScope := make([]uint16, len(bounds))
	for _, id := range sc.ids {
		if id < int64(len(bounds)) { // else the store has changed, and the search will start again
			inScope[id] = bounds[id]
		}
	}
	return inScope, tunes == v.revision.Tunes, nil
}
