package search

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/filters"
	"github.com/folkdb/folkdb/internal/words"
	"github.com/folkdb/folkdb/melody"
)

// The scores of a match by words, by where the tune has them.
const (
	wholeTitle     = 1.0
	startOfTitle   = 0.9
	insideTitle    = 0.8
	insideField    = 0.7
	scatteredWords = 0.6 // each starts some word of some field
)

// mostByWords is how many tunes with the words are put in order, unless more
// are asked for. Those with the words in their titles are taken first.
const mostByWords = 2000

// byWords finds the tunes whose fields have each of some words,
// or only those whose title has them as they stand.
func (s *Searcher) byWords(ctx context.Context, text string, titlesOnly bool, o Options) ([]Match, error) {
	if o.Limit < 0 {
		return nil, errNegativeLimit
	}
	filter := o.Filter
	filter.Text += " " + text
	phrase := plainWords(text)
	if strings.TrimSpace(phrase) == "" {
		return nil, nil
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		ids, err := v.store.Select(ctx, filter)
		if err != nil {
			return nil, err
		}
		if most := max(o.Limit, mostByWords); o.Limit > 0 && len(ids) > most {
			inTitle := o.Filter
			inTitle.Fields = filters.WithWords(inTitle.Fields, "title", text)
			titled, err := v.store.Select(ctx, inTitle)
			if err != nil {
				return nil, err
			}
			ids = slices.DeleteFunc(ids, scope{narrowed: true, ids: titled}.has)
			ids = limited(append(titled, ids...), most)
		}
		matches := make([]Match, len(ids))
		for i, id := range ids {
			matches[i] = Match{Tune: melody.Tune{ID: id}, Notation: Words}
		}
		matches, err = v.fillIn(ctx, matches)
		if err != nil {
			return nil, err
		}
		for i := range matches {
			m := &matches[i]
			m.Score = scoreWords(m.Tune, phrase)
			m.Last = len(m.Tune.Notes) - 1
			m.setBars()
		}
		if titlesOnly {
			matches = slices.DeleteFunc(matches, func(m Match) bool { return m.Score < insideTitle })
		}
		slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(b.Score, a.Score) })
		shareConfidence(matches)
		return limited(matches, o.Limit), nil
	})
}

func scoreWords(t melody.Tune, phrase string) float64 {
	switch title := plainWords(t.Title()); {
	case title == phrase:
		return wholeTitle
	case strings.HasPrefix(title, phrase):
		return startOfTitle
	case strings.Contains(title, phrase):
		return insideTitle
	case slices.ContainsFunc(t.Fields, func(f melody.Field) bool { return strings.Contains(plainWords(f.Text), phrase) }):
		return insideField
	}
	return scatteredWords
}

// plainWords folds a text as the database does, with a space on both sides of each word.
func plainWords(text string) string { return " " + words.Fold(text) + " " }
