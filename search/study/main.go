// Study measures searches of the Essen collection that are too slow for a test.
// Name what it is to measure:
//
//	typed     ranked search beside aligning every tune, and with a bonus for chords
//	versions  similar tunes beside plain n-grams, on the versions of one song
package main

import (
	"context"
	"errors"
	"flag"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

var every = flag.Int("every", 1, "score only every `N`th query")

// Each study is given a searcher in which tune i has the id i+1.
var studies = map[string]func(context.Context, *search.Searcher, []melody.Tune) error{"typed": typed, "versions": versions}

func main() { study.Main(run) }

func run() error {
	chosen := studies[flag.Arg(0)]
	if chosen == nil || *every < 1 {
		return errors.New("usage: study [-every N] typed|versions")
	}
	tunes, err := study.Essen()
	if err != nil {
		return err
	}
	ctx := context.Background()
	d, err := db.InMemory(ctx)
	if err != nil {
		return err
	}
	defer d.Close()
	records := func(yield func(melody.Record) bool) {
		for _, tune := range tunes {
			if !yield(melody.Record{Tune: tune}) {
				return
			}
		}
	}
	if _, err := d.Import(ctx, records, db.ImportOptions{Strict: true}); err != nil {
		return err
	}
	return chosen(ctx, search.New(d), tunes)
}
