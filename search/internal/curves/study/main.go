// Study measures search by pitch curve on real people's takes, with their tunes
// among Essen's. Name what it is to measure:
//
//	suites      the accuracy of the stored weights, which have seen every singer
//	held-out    the accuracy for singers whom the weights have not seen, also among
//	            a million generated tunes (ten minutes)
//	every-tune  what is lost by aligning only the scan's leads (a second or two a take)
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/curves"
	"github.com/folkdb/folkdb/search/internal/curves/training"
)

var every = flag.Int("every", 1, "score only every `N`th take")

var studies = map[string]func([]training.Query) error{"suites": suites, "held-out": heldOut, "every-tune": everyTune}

func main() {
	study.Main(func() error {
		run := studies[flag.Arg(0)]
		if run == nil || *every < 1 {
			return errors.New("usage: study [-every N] suites|held-out|every-tune")
		}
		essen, err := study.Essen()
		if err != nil {
			return err
		}
		queries, err := training.ReadSuites(index.SketchAll(essen), "sung", "tracks", "poor")
		if err != nil {
			return err
		}
		return run(queries)
	})
}

func stored(q training.Query) *curves.Take { return curves.NewTake(q.Curve, false) }

func suites(queries []training.Query) error { return report(queries, stored, 10) }

func heldOut(queries []training.Query) error {
	essen, err := study.Essen()
	if err != nil {
		return err
	}
	var models [training.Folds]*curves.Model
	for fold := range models {
		others := slices.DeleteFunc(slices.Clone(queries), func(q training.Query) bool { return q.Fold() == fold })
		models[fold] = curves.NewModel(training.Fit(others, essen))
	}
	takeOf := func(q training.Query) *curves.Take { return models[q.Fold()].NewTake(q.Curve, false) }
	fmt.Println("Among Essen:")
	if err := report(queries, takeOf, 10); err != nil {
		return err
	}
	sung, err := training.ReadSuites(training.Generated(essen, 1_000_000), "sung")
	if err != nil {
		return err
	}
	fmt.Println("Among a million generated tunes:")
	return report(sung, takeOf, 10)
}

func everyTune(queries []training.Query) error {
	fmt.Println("Aligning the scan's leads:")
	if err := report(queries, stored, 10); err != nil {
		return err
	}
	fmt.Println("Aligning every tune:")
	return report(queries, stored, 0)
}

// report searches for each query with a limit, and prints each suite's accuracy.
func report(queries []training.Query, takeOf func(training.Query) *curves.Take, limit int) error {
	ranks := map[string]study.Ranks{}
	for i := 0; i < len(queries); i += *every {
		q := queries[i]
		var fits []curves.Fit
		if take := takeOf(q); take != nil {
			var err error
			if fits, err = take.Search(context.Background(), q.Among, limit); err != nil {
				return err
			}
		}
		ranks[q.Suite] = append(ranks[q.Suite], 1+slices.IndexFunc(fits, func(f curves.Fit) bool { return q.Wants(f.ID) }))
	}
	for _, suite := range slices.Sorted(maps.Keys(ranks)) {
		fmt.Printf("%s: %v\n", suite, ranks[suite])
	}
	return nil
}
