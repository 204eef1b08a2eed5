package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// chance measures whether similar tunes are told from chance.
func chance(ctx context.Context) error {
	songs, families, err := readDutch()
	if err != nil {
		return err
	}
	essen, err := study.Essen()
	if err != nil {
		return err
	}
	irish, err := read("music/irish.zip")
	if err != nil {
		return err
	}
	if err := calibrate(ctx, "Dutch songs alone", songs, families); err != nil {
		return err
	}
	if err := calibrate(ctx, "Dutch songs among Essen, whose tunes count as wrong", slices.Concat(songs, essen), families); err != nil {
		return err
	}
	return tenthResults(ctx, irish)
}

// eachRanking calls found with the tunes that are most like every so manieth of the
// first n. Each match has its tune's place for an id.
func eachRanking(ctx context.Context, tunes []melody.Tune, n, every, limit int, found func(tune int, matches []search.Match)) error {
	d, err := db.InMemory(ctx)
	if err != nil {
		return err
	}
	defer d.Close()
	records := func(yield func(melody.Record) bool) {
		for i, tune := range tunes {
			tune.Signature = fmt.Sprint("S", i) // so that none is left out as a repeat
			if !yield(melody.Record{Tune: tune}) {
				return
			}
		}
	}
	if _, err := d.Import(ctx, records, db.ImportOptions{Strict: true}); err != nil {
		return err
	}
	s := search.New(d)
	for tune := 0; tune < n; tune += every {
		matches, err := s.Similar(ctx, int64(tune+1), search.Options{Limit: limit})
		if err != nil {
			return err
		}
		for i := range matches {
			matches[i].Tune.ID--
		}
		found(tune, matches)
	}
	return nil
}

// calibrate prints how many results of each fifth of confidence are in the family.
func calibrate(ctx context.Context, name string, tunes []melody.Tune, families study.Labels) error {
	const bins, limit = 5, 30
	var right, all [bins]int
	err := eachRanking(ctx, tunes, len(families.Of), 1, limit, func(tune int, matches []search.Match) {
		for _, m := range matches {
			bin := min(bins-1, int(bins*m.Confidence))
			all[bin]++
			if other := int(m.Tune.ID); other < len(families.Of) && families.Related(tune, other) {
				right[bin]++
			}
		}
	})
	fmt.Println(name)
	for bin := range bins {
		fmt.Printf("  confidence from %.1f: %d of %d are in the family\n", float64(bin)/bins, right[bin], all[bin])
	}
	return err
}

// tenthResults counts those that look good, though hardly a dance tune has ten variants.
func tenthResults(ctx context.Context, tunes []melody.Tune) error {
	const every, tenth = 4, 9
	var asked, highScores, confident, namesakes, confidentNamesakes int
	err := eachRanking(ctx, tunes, len(tunes), every, tenth+1, func(tune int, matches []search.Match) {
		if len(matches) <= tenth {
			return
		}
		asked++
		if matches[tenth].Score > 0.6 {
			highScores++
		}
		if matches[tenth].Confidence > 0.5 {
			confident++
		}
		if first := tunes[matches[0].Tune.ID]; title(first) == title(tunes[tune]) && book(first) != book(tunes[tune]) {
			namesakes++
			if matches[0].Confidence > 0.5 {
				confidentNamesakes++
			}
		}
	})
	fmt.Printf("Of %d Irish tunes, the tenth result scores over 0.6 for %d, and has a confidence over 0.5 for %d.\n", asked, highScores, confident)
	fmt.Printf("Of %d first results with the same title in another book, %d have that confidence.\n", namesakes, confidentNamesakes)
	return err
}
