package answer

import (
	"context"
	"errors"

	"github.com/folkdb/folkdb/search"
)

// Figure gives the query as one to be found exactly.
func (q Query) Figure(degrees bool) (search.Figure, error) {
	if q.Heard != nil {
		return search.Figure{}, errors.New("what was sung or played is never exact; type the figure, or give a file of notes")
	}
	f := search.Figure{Typed: q.typed, Degrees: degrees}
	if len(f.Readings) == 0 && len(q.Excerpt.Notes) > 0 { // it came from a file
		f.Readings = []search.Reading{{Excerpt: q.Excerpt}}
		f.Readings[0].Tonic = q.tonic
	}
	return f, nil
}

// Occurrences reports every place where a query occurs exactly.
func (s Settings) Occurrences(ctx context.Context, searcher *search.Searcher, q Query, degrees bool) (Answer, error) {
	figure, err := q.Figure(degrees)
	if err != nil {
		return Answer{}, err
	}
	matches, err := searcher.Occurrences(ctx, figure, s.Options)
	if err != nil {
		return Answer{}, err
	}
	a := New(q, matches)
	if len(matches) == 0 && !q.Filtered {
		a.Message = "No tune has exactly this figure."
	}
	return a, nil
}
