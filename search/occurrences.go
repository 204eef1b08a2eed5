package search

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/shape"
)

// A Figure is a few notes or a shape to be found exactly, in any key and time
// unit. Octaves and lengths count only if its text marked some. Of several
// readings the likeliest is taken.
//
// It occurs once for each note at which it starts in the tune as played, so
// occurrences may overlap, and those inside a repeat count twice.
type Figure struct {
	Typed
	// Degrees holds a melody to its degrees of the scale: its 1 must be the tune's tonic.
	Degrees bool
}

// A pattern is a shape.Shape or a shape.Melody.
type pattern interface {
	Notes() int
	At(t *index.Sketch, note int) bool
}

var errNoDegrees = errors.New("only a melody with a keynote has degrees; type it in digits or sol-fa, such as 5 3 2 1")

func (f Figure) pattern() (pattern, error) {
	var p pattern
	switch {
	case f.Degrees && (len(f.Readings) == 0 || f.Readings[0].Tonic == ""):
		return nil, errNoDegrees
	case f.Shape != nil:
		p = f.Shape.pattern
	case len(f.Readings) == 0 || len(f.Readings[0].Notes) == 0:
		return nil, errors.New("these are words, and no figure; type notes, such as 5 3 2 1")
	default:
		r := f.Readings[0]
		if err := r.Validate(); err != nil {
			return nil, err
		}
		p = shape.NewMelody(r.Excerpt, r.Forgotten, f.Degrees)
	}
	if p.Notes() < 2 && !f.Degrees {
		return nil, errors.New("a figure needs two notes, unless it is held to its degrees")
	}
	return p, nil
}

// eachOccurrence reads every sketch in scope, and calls found by rising id and
// note until that gives false.
func (v *snapshot) eachOccurrence(ctx context.Context, p pattern, sc scope, start bool, found func(id int64, note int) bool) error {
	for ids := range slices.Chunk(v.members(sc), index.Chunk) {
		if err := cmp.Or(v.index.Load(ctx, ids), ctx.Err()); err != nil {
			return err
		}
		for _, id := range ids {
			sketch := v.index.Sketch(id)
			starts := sketch.Len() - p.Notes() + 1
			if start {
				starts = min(starts, 1)
			}
			for note := range starts {
				if p.At(&sketch, note) && !found(id, note) {
					return nil
				}
			}
		}
	}
	return nil
}

// Occurrences gives a match for every place where a figure occurs, by rising id
// and then in the order of playing. The limit counts tunes, not places.
func (s *Searcher) Occurrences(ctx context.Context, f Figure, o Options) ([]Match, error) {
	p, err := f.pattern()
	if err != nil {
		return nil, err
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		sc, err := v.scope(ctx, o.Filter)
		if err != nil {
			return nil, err
		}
		var matches, tunes []Match
		err = v.eachOccurrence(ctx, p, sc, o.Start, func(id int64, note int) bool {
			m := Match{Tune: melody.Tune{ID: id}, Score: 1, Confidence: 1, First: note, Last: note + p.Notes() - 1}
			if last := len(tunes) - 1; last >= 0 && tunes[last].Tune.ID == id {
				tunes[last] = m
			} else if o.Limit > 0 && len(tunes) == o.Limit {
				return false
			} else {
				tunes = append(tunes, m)
			}
			matches = append(matches, m)
			return len(matches) <= mostMatches
		})
		if err != nil {
			return nil, err
		}
		if len(matches) > mostMatches {
			return nil, errTooMany
		}
		// Each tune is read once, and checked against its last occurrence.
		if tunes, err = v.fillIn(ctx, tunes); err != nil {
			return nil, err
		}
		for i := range matches {
			if matches[i].Tune.ID != tunes[0].Tune.ID {
				tunes = tunes[1:]
			}
			matches[i].Tune = tunes[0].Tune
			matches[i].setBars()
		}
		return matches, nil
	})
}

// A Tally counts the tunes that have one value of a field.
type Tally struct {
	Value       string // on one line; empty for the tunes that lack the field
	Tunes       int
	Matching    int // of those, the ones that have the figure
	Occurrences int // of the figure, in all of them
}

// A valueStore is a Store that knows its tunes' fields. *db.DB is one.
type valueStore interface {
	Values(ctx context.Context, f catalogue.Filter, field string) (map[int64]string, error)
}

// Count tallies the tunes that pass the filter by a field, such as "region", or
// all together if that is empty. The figure may be nil. The value with most
// tunes comes first, and the limit is of values.
func (s *Searcher) Count(ctx context.Context, by string, f *Figure, o Options) ([]Tally, error) {
	var p pattern
	var err error
	if f != nil {
		if p, err = f.pattern(); err != nil {
			return nil, err
		}
	}
	var tallies []Tally
	_, err = s.run(ctx, func(v *snapshot) (_ []Match, err error) {
		tallies, err = v.count(ctx, by, p, o)
		return nil, err
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(cmp.Compare(b.Tunes, a.Tunes), cmp.Compare(a.Value, b.Value)) })
	return limited(tallies, o.Limit), nil
}

func (v *snapshot) count(ctx context.Context, by string, p pattern, o Options) ([]Tally, error) {
	sc, err := v.scope(ctx, o.Filter)
	if err != nil {
		return nil, err
	}
	var values map[int64]string
	if by != "" {
		store, ok := v.store.(valueStore)
		if !ok {
			return nil, errors.New("this store cannot count by a field")
		}
		if values, err = store.Values(ctx, o.Filter, by); err != nil {
			return nil, err
		}
	}
	var tallies []Tally
	places := map[string]int{}
	tallyOf := func(id int64) *Tally {
		value := strings.Join(strings.Fields(values[id]), " ")
		if _, known := places[value]; !known {
			places[value] = len(tallies)
			tallies = append(tallies, Tally{Value: value})
		}
		return &tallies[places[value]]
	}
	for _, id := range v.members(sc) {
		tallyOf(id).Tunes++
	}
	if p == nil {
		return tallies, nil
	}
	var tally *Tally
	last := int64(-1)
	err = v.eachOccurrence(ctx, p, sc, o.Start, func(id int64, _ int) bool {
		if id != last {
			last, tally = id, tallyOf(id)
			tally.Matching++
		}
		tally.Occurrences++
		return true
	})
	return tallies, err
}
