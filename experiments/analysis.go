package experiments

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/melody"
)

// folds is into how many parts the tunes are dealt for the fitted models.
const folds = 4

// deal gives each tune's fold. Whole collections go together, the largest first
// to the emptiest fold; only a single collection is dealt tune by tune.
func deal(tunes []melody.Tune) (fold []int, whole bool) {
	sizes := map[string]int{}
	for _, t := range tunes {
		sizes[t.Collection]++
	}
	names := slices.SortedFunc(maps.Keys(sizes), func(a, b string) int { return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a, b)) })
	foldOf := map[string]int{}
	filled := make([]int, folds)
	for _, name := range names {
		foldOf[name] = slices.Index(filled, slices.Min(filled))
		filled[foldOf[name]] += sizes[name]
	}
	fold = make([]int, len(tunes))
	whole = len(names) > 1
	for i, t := range tunes {
		if whole {
			fold[i] = foldOf[t.Collection]
		} else {
			fold[i] = i % folds
		}
	}
	return fold, whole
}

// heldOut gives a prediction for each tune from a model that was fitted to the
// other folds alone.
func heldOut[M, P any](r *runner, tunes []melody.Tune, fit func(context.Context, []melody.Tune) (M, error), predict func(M, melody.Tune) P) ([]P, error) {
	fold, whole := deal(tunes)
	if !whole {
		r.remark("there is only one collection, so the fitted model is scored on tunes left out, not collections")
	}
	predictions := make([]P, len(tunes))
	return predictions, r.each("", folds, func(left int) error {
		var others []melody.Tune
		for i, t := range tunes {
			if fold[i] != left {
				others = append(others, t)
			}
		}
		model, err := fit(r.ctx, others)
		if err != nil {
			return err
		}
		for i, t := range tunes {
			if fold[i] == left {
				predictions[i] = predict(model, t)
			}
		}
		return nil
	})
}

// annotated gives the sampled tunes whose source has the answer to score against.
func (r *runner) annotated(has func(melody.Tune) bool, what string) []melody.Tune {
	tunes := encoded.With(r.sample, has)
	if len(tunes) == 0 {
		r.remark("no tune's source gives %s, so there is nothing to score against", what)
	}
	return tunes
}

func places(tunes []melody.Tune) []int {
	all := make([]int, len(tunes))
	for i := range all {
		all[i] = i
	}
	return all
}

// keys scores how often each method finds the encoded tonic.
func (r *runner) keys() error {
	tunes := r.annotated(encoded.HasTonic, "its tonic")
	score := func(method string, key func(i int) melody.Key) {
		r.add(Figure{Method: method}, "tonic_accuracy", rate(places(tunes), func(i int) bool { return key(i).Class == melody.Class(tunes[i].Tonic.Pitch()) }))
	}
	for _, method := range analysis.KeyMethods() {
		if r.wants(method.Name) && len(tunes) > 0 {
			score(method.Name, func(i int) melody.Key { return method.Key(tunes[i].Melody) })
		}
	}
	if !r.wants(analysis.Fitted) || len(tunes) == 0 {
		return nil
	}
	keys, err := heldOut(r, tunes, analysis.FitKey, func(method analysis.KeyMethod, t melody.Tune) melody.Key {
		return method.Key(t.Melody)
	})
	score(analysis.Fitted, func(i int) melody.Key { return keys[i] })
	return err
}

// phrases scores each method's boundaries, pooled over all tunes. The end of a
// tune is no boundary.
func (r *runner) phrases() error {
	tunes := r.annotated(encoded.HasPhrases, "its phrases")
	score := func(method string, boundaries func(i int) []int) {
		type tally struct{ right, found, given float64 }
		tallies := make([]tally, len(tunes))
		for i, t := range tunes {
			found := boundaries(i)
			given := encoded.Boundaries(t.Melody)
			tallies[i] = tally{0, float64(len(found)), float64(len(given))}
			for _, note := range found {
				if _, right := slices.BinarySearch(given, note); right {
					tallies[i].right++
				}
			}
		}
		f := Figure{Method: method}
		r.add(f, "precision", ratio(tallies, 1, func(t tally) (float64, float64) { return t.right, t.found }))
		r.add(f, "recall", ratio(tallies, 1, func(t tally) (float64, float64) { return t.right, t.given }))
		r.add(f, "f1", ratio(tallies, 1, func(t tally) (float64, float64) { return 2 * t.right, t.found + t.given }))
	}
	for _, method := range analysis.PhraseMethods() {
		if r.wants(method.Name) && len(tunes) > 0 {
			score(method.Name, func(i int) []int { return method.Boundaries(tunes[i].Melody) })
		}
	}
	if !r.wants(analysis.Fitted) || len(tunes) == 0 {
		return nil
	}
	found, err := heldOut(r, tunes, analysis.FitPhrases, func(method analysis.PhraseMethod, t melody.Tune) []int {
		return method.Boundaries(t.Melody)
	})
	score(analysis.Fitted, func(i int) []int { return found[i] })
	return err
}

// commonest is the baseline that gives every tune the commonest metre and upbeat.
const commonest = "commonest"

type barring struct {
	metre  melody.Metre
	upbeat melody.Ticks
}

// metre scores the estimates of metre and upbeat on tunes in one metre.
func (r *runner) metre() error {
	tunes := r.annotated(encoded.HasMetre, "bars in one metre")
	if len(tunes) == 0 {
		return nil
	}
	given := make([]barring, len(tunes))
	counts := map[barring]int{}
	var usual barring
	for i, t := range tunes {
		given[i] = barring{t.Metres[0], encoded.Upbeat(t)}
		counts[given[i]]++
		if counts[given[i]] > counts[usual] {
			usual = given[i]
		}
	}
	score := func(method string, found func(i int) barring) {
		f := Figure{Method: method}
		all := places(tunes)
		r.add(f, "metre_accuracy", rate(all, func(i int) bool { return found(i).metre == given[i].metre }))
		r.add(f, "upbeat_accuracy", rate(all, func(i int) bool { return found(i).upbeat == given[i].upbeat }))
		r.add(f, "bar_accuracy", rate(all, func(i int) bool {
			return found(i).metre.Bar() == given[i].metre.Bar() && found(i).upbeat == given[i].upbeat
		}))
	}
	if r.wants(commonest) {
		score(commonest, func(int) barring { return usual })
	}
	if !r.wants(analysis.Fitted) {
		return nil
	}
	found, err := heldOut(r, tunes, analysis.FitMetre, func(method analysis.MetreMethod, t melody.Tune) barring {
		metre, upbeat := method.Metre(t.Melody)
		return barring{metre, upbeat}
	})
	score(analysis.Fitted, func(i int) barring { return found[i] })
	return err
}
