package search

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
)

// One tune in twenty of those that Essen has in several versions. search/study scores them all.
func TestVersionsOfOneSong(t *testing.T) {
	s, tunes := essen(t)
	songs := study.Songs(tunes)
	var sum, queries float64
	for i := 0; i < len(tunes); i += 20 {
		if songs.Relatives(i) == 0 {
			continue
		}
		matches, err := s.Similar(ctx, int64(i+1), Options{Limit: 100})
		if err != nil {
			t.Fatal(err)
		}
		var order []int
		for _, m := range matches {
			order = append(order, int(m.Tune.ID-1))
		}
		sum += songs.AveragePrecision(i, order)
		queries++
	}
	reference.Golden(t, "testdata/variants-sample.tsv", fmt.Sprintf("queries\tmean average precision\n%.0f\t%.3f\n", queries, sum/queries))
}

func TestAVariantIsFoundThroughTheIndex(t *testing.T) {
	s, tunes := generated(t)
	for i := 0; i < len(tunes); i += len(tunes) / 10 {
		sung := tunes[i]
		sung.ID = 0
		sung.Notes = slices.Clone(sung.Notes)
		for n := range sung.Notes {
			sung.Notes[n].Pitch += 3
		}
		sung.Notes[len(sung.Notes)/2].Pitch++
		matches, err := s.SimilarTo(ctx, sung, Options{Limit: 5})
		if err != nil || len(matches) != 5 || matches[0].Tune.ID != int64(i+1) || matches[0].Score < 0.85 || matches[0].Score >= 1 {
			t.Fatalf("%s is not the first of five, a little under 1: %v", sung.Signature, err)
		}
		matches, err = s.Similar(ctx, int64(i+1), Options{Limit: 50})
		isSelf := func(m Match) bool { return m.Tune.ID == int64(i+1) }
		falling := func(a, b Match) int { return cmp.Compare(b.Score, a.Score) }
		if err != nil || slices.ContainsFunc(matches, isSelf) || !slices.IsSortedFunc(matches, falling) {
			t.Errorf("the variants of %s hold itself or are out of order: %v", sung.Signature, err)
		}
	}
	if _, err := s.SimilarTo(ctx, melody.Tune{}, Options{}); err == nil {
		t.Error("a tune with no notes is searched for")
	}
}

func TestCompareRefusesWhatItCannotAlign(t *testing.T) {
	tune := func(notes int) (t melody.Tune) {
		for range notes {
			t.Notes = append(t.Notes, melody.Note{Onset: t.Length, Pitch: 60, Duration: melody.Quarter})
			t.Length += melody.Quarter
		}
		return t
	}
	for notes, refused := range map[int]bool{0: true, 1: false, mostPairedNotes: false, mostPairedNotes + 1: true} {
		if _, err := Compare(tune(3), tune(notes)); (err != nil) != refused {
			t.Errorf("%d notes: %v", notes, err)
		}
	}
}
