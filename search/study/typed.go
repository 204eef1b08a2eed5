package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/search/internal/harmony"
	"github.com/folkdb/folkdb/search/internal/notes"
)

func typed(ctx context.Context, s *search.Searcher, _ []melody.Tune) error {
	for _, suite := range []string{"clean", "faults", "digits", "short"} {
		if err := typedSuite(ctx, s, suite); err != nil {
			return err
		}
	}
	return nil
}

func typedSuite(ctx context.Context, s *search.Searcher, suite string) error {
	rows, err := study.Table("queries/" + suite + ".tsv")
	if err != nil {
		return err
	}
	var usual, withChords, everyTune study.Ranks
	for i := 0; i < len(rows); i += *every {
		rank := func(matches []search.Match) int {
			return 1 + slices.IndexFunc(matches, func(m search.Match) bool { return m.Tune.Signature == rows[i].Label })
		}
		excerpt, _, err := jianpu.ParseQuery(rows[i].Query, jianpu.Auto)
		if err != nil {
			return err
		}
		best, err := s.Ranked(ctx, excerpt, search.Options{Limit: 10})
		if err != nil {
			return err
		}
		all, err := s.Ranked(ctx, excerpt, search.Options{}) // with no limit, nothing is passed over
		if err != nil {
			return err
		}
		usual = append(usual, rank(best))
		withChords = append(withChords, rank(favourChords(excerpt, best)))
		everyTune = append(everyTune, rank(all))
	}
	fmt.Printf("%s: %v\n  with chords: %v\n  aligning every tune: %v\n", suite, usual, withChords, everyTune)
	return nil
}

// favourChords sorts matches again, with a nat more for those that chord search also finds.
func favourChords(e melody.Excerpt, matches []search.Match) []search.Match {
	query, aligner := notes.NewQuery(notes.Excerpt{Excerpt: e}, false), new(notes.Aligner)
	patterns, merit := harmony.Patterns(e, chords.Original{}), map[int64]float64{}
	for _, m := range matches {
		text := chords.OfTune(chords.Original{}, m.Tune)
		merit[m.Tune.ID] = aligner.Fit(query, 0, index.NewEntry(m.Tune).Sketch()).Likelihood
		if slices.ContainsFunc(patterns, func(p string) bool { return len(p) > 2 && strings.Contains(text, p) }) {
			merit[m.Tune.ID]++
		}
	}
	return slices.SortedStableFunc(slices.Values(matches), func(a, b search.Match) int { return cmp.Compare(merit[b.Tune.ID], merit[a.Tune.ID]) })
}
