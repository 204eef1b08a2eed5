// Study measures confidence on the half of the real queries that it was not fitted to.
package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"text/tabwriter"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/confidence"
	"github.com/folkdb/folkdb/search/internal/confidence/trials"
)

func main() {
	study.Main(func() error {
		all, err := trials.HeldOut.Run()
		if err != nil {
			return err
		}
		return report(all)
	})
}

// first gives the confidence of a trial's first result, and its tune.
func first(t trials.Trial) (chance float64, id int64) {
	for _, f := range t.Findings {
		byNotes := f.Matcher != confidence.Takes && f.Matcher != confidence.NotesAndTakes
		if len(f.List) == 0 || byNotes && chance >= confidence.Sure {
			continue // a search does not ask the next of these once one is sure
		}
		if own := f.Chances(context.Background())[0]; own > chance {
			chance, id = own, f.List[0].ID
		}
	}
	return chance, id
}

// A tally counts first results.
type tally struct {
	queries, right, sure, sureAndRight, sureAndWanted, sureIfAbsent int
	chances                                                         float64
}

func (t *tally) add(chance float64, right bool) {
	t.queries++
	t.chances += chance
	t.right += count(right)
	t.sure += count(chance >= confidence.Sure)
	t.sureAndRight += count(chance >= confidence.Sure && right)
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func report(all []trials.Trial) error {
	bySuite := map[string]*tally{}
	var byFifth [5]tally // of confidence, with one query in three absent
	for i, t := range all {
		if bySuite[t.Suite] == nil {
			bySuite[t.Suite] = new(tally)
		}
		chance, id := first(t)
		right := t.Right[id]
		ifAbsent, _ := first(t.Absent())
		bySuite[t.Suite].add(chance, right)
		bySuite[t.Suite].sureAndWanted += count(chance >= confidence.Sure && t.Wanted[id])
		bySuite[t.Suite].sureIfAbsent += count(ifAbsent >= confidence.Sure)
		byFifth[min(4, int(5*chance))].add(chance, right)
		if len(t.Wanted) > 0 && i%2 == 0 {
			byFifth[min(4, int(5*ifAbsent))].add(ifAbsent, false)
		}
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "Suite\tQueries\tFirst is right\tNot weak\tOf those right\tOr without variants\tNot weak if absent")
	for _, suite := range slices.Sorted(maps.Keys(bySuite)) {
		t := bySuite[suite]
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\t%d\n", suite, t.queries, t.right, t.sure, t.sureAndRight, t.sureAndWanted, t.sureIfAbsent)
	}
	fmt.Fprintln(w, "\nMean confidence\tFirst results\tShare right")
	for _, t := range byFifth {
		fmt.Fprintf(w, "%.2f\t%d\t%.2f\n", t.chances/float64(t.queries), t.queries, float64(t.right)/float64(t.queries))
	}
	return w.Flush()
}
