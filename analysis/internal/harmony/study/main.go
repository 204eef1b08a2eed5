// Study scores the harmoniser on Nottingham tunes that it was fitted without, and
// then describes what the stored model does to Essen's songs, which have no chords.
package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/analysis/internal/harmony/leadsheets"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
)

func main() {
	study.Main(func() error {
		nottingham, err := leadsheets.Nottingham()
		if err != nil {
			return err
		}
		essen, err := study.Essen()
		if err != nil {
			return err
		}
		if err := crossValidate(nottingham); err != nil {
			return err
		}
		fmt.Println("\ntunes\tcount\tchanges a bar\ttime on chord notes\tends on the tonic's chord")
		describe("Nottingham, as written", nottingham, melody.Tune.PlayedChords)
		describe("Nottingham, suggested", nottingham, analysis.SuggestChords)
		for _, mode := range []melody.Mode{melody.Major, melody.Minor} {
			own := slices.DeleteFunc(slices.Clone(essen), func(t melody.Tune) bool { return t.Mode() != mode })
			describe("Essen, "+mode.String(), own, analysis.SuggestChords)
		}
		return nil
	})
}

// folds is into how many parts the tunes are dealt, one by one.
const folds = 4

func crossValidate(tunes []melody.Tune) error {
	sums := map[string]encoded.ChordAgreement{}
	for fold := range folds {
		var others []melody.Tune
		for i, t := range tunes {
			if i%folds != fold {
				others = append(others, t)
			}
		}
		suggest, err := analysis.FitChords(context.Background(), others)
		if err != nil {
			return err
		}
		for i := fold; i < len(tunes); i += folds {
			t := tunes[i]
			a := encoded.AgreeingChords(t, suggest(t))
			for _, group := range []string{"all", "file " + t.Collection, fmt.Sprint("fold ", fold), "mode " + t.Mode().String()} {
				sum := sums[group]
				sums[group] = encoded.ChordAgreement{Given: sum.Given + a.Given, Root: sum.Root + a.Root, Triad: sum.Triad + a.Triad}
			}
		}
	}
	fmt.Println("held out\troot\troot and major or minor")
	for _, group := range slices.Sorted(maps.Keys(sums)) {
		a := sums[group]
		fmt.Printf("%s\t%.3f\t%.3f\n", group, float64(a.Root)/float64(a.Given), float64(a.Triad)/float64(a.Given))
	}
	return nil
}

// describe prints how often some chords change, and how well they fit the tunes.
func describe(name string, tunes []melody.Tune, chordsOf func(melody.Tune) []melody.ChordSymbol) {
	var bars, changes, time, consonant, onTonic float64
	for _, t := range tunes {
		settings := harmony.Settings(t, chordsOf(t))
		bars += float64(len(t.Bars) + 1)
		for i, s := range settings {
			time += t.Notes[i].Duration.Quarters()
			if s.ChordNote {
				consonant += t.Notes[i].Duration.Quarters()
			}
			if i > 0 && !s.SameChord(settings[i-1]) {
				changes++
			}
		}
		if settings[len(settings)-1].Root == melody.Class(t.Tonic.Pitch()) {
			onTonic++
		}
	}
	fmt.Printf("%s\t%d\t%.2f\t%.3f\t%.3f\n", name, len(tunes), changes/bars, consonant/time, onTonic/float64(len(tunes)))
}
