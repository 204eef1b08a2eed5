package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/variant"
)

func readDutch() ([]melody.Tune, study.Labels, error) {
	songs, err := read("families/dutch.zip")
	if err != nil {
		return nil, study.Labels{}, err
	}
	rows, err := study.Table("families/dutch.tsv") // of files and their families
	families := map[string]string{}
	for _, row := range rows {
		families[strings.TrimSuffix(row.Label, ".krn")] = row.Query
	}
	return songs, study.NewLabels(songs, func(t melody.Tune) string { return families[t.Title()] }), err
}

// A tally holds for each labelled family its part of a figure's numerator and denominator.
type tally map[string][2]float64

func (t tally) add(family string, above, below float64) {
	t[family] = [2]float64{t[family][0] + above, t[family][1] + below}
}

// without gives the figure for all families but one, or for all if that is "".
func (t tally) without(leftOut string) float64 {
	var above, below float64
	for _, family := range slices.Sorted(maps.Keys(t)) {
		if family != leftOut {
			above += t[family][0]
			below += t[family][1]
		}
	}
	return above / below
}

// heldOut scores each family by the setting, of those tried, that is best for the others.
func heldOut(tried []tally) float64 {
	chosen := tally{}
	for family := range tried[0] {
		best := slices.MaxFunc(tried, func(a, b tally) int { return cmp.Compare(a.without(family), b.without(family)) })
		chosen[family] = best[family]
	}
	return chosen.without("")
}

// pairF1 tallies twice the pairs that were rightly grouped, over those grouped and
// those related. Tunes past the labelled ones do not count.
func pairF1(groups [][]int, labels study.Labels) tally {
	f1 := tally{}
	for tune, family := range labels.Of {
		f1.add(family, 0, float64(labels.Relatives(tune)))
	}
	for a, b := range labelledPairs(groups, labels) {
		f1.add(labels.Of[a], 0, 1)
		if labels.Related(a, b) {
			f1.add(labels.Of[a], 2, 0)
		}
	}
	return f1
}

// labelledPairs yields every two labelled tunes of one group, both ways round.
func labelledPairs(groups [][]int, labels study.Labels) func(yield func(a, b int) bool) {
	unlabelled := func(tune int) bool { return tune >= len(labels.Of) || labels.Of[tune] == "" }
	return func(yield func(a, b int) bool) {
		for _, group := range groups {
			group = slices.DeleteFunc(slices.Clone(group), unlabelled)
			for _, a := range group {
				for _, b := range group {
					if a != b && !yield(a, b) {
						return
					}
				}
			}
		}
	}
}

// meanPrecision ranks the other tunes against each, with an expansion.
func meanPrecision(ctx context.Context, songs []melody.Tune, labels study.Labels, e variant.Expansion) tally {
	var tunes []variant.Tune
	for _, sketch := range sketchesOf(songs) {
		tunes = append(tunes, variant.New(sketch))
	}
	mean := tally{}
	for i := range tunes {
		matcher := variant.NewMatcher(tunes[i])
		var others []variant.Candidate
		for k, tune := range tunes {
			if k != i {
				others = append(others, variant.Candidate{ID: int64(k), Tune: tune, Score: matcher.Likeness(tune)})
			}
		}
		e.Rank(ctx, others)
		var ranking []int
		for _, c := range others {
			ranking = append(ranking, int(c.ID))
		}
		mean.add(labels.Of[i], labels.AveragePrecision(i, ranking), 1)
	}
	return mean
}

func dutch(ctx context.Context) error {
	songs, labels, err := readDutch()
	if err != nil {
		return err
	}
	essen, err := study.Essen()
	if err != nil {
		return err
	}
	usual := variant.UsualExpansion
	expansions := slices.Repeat([]variant.Expansion{usual}, 7)
	expansions[1].Queries, expansions[2].Queries = 3, 10
	expansions[3].Baseline, expansions[4].Baseline = usual.Baseline-0.1, usual.Baseline+0.1
	expansions[5].Gain, expansions[6].Gain = usual.Gain/2, usual.Gain*2
	var tried []tally
	for _, e := range expansions {
		tried = append(tried, meanPrecision(ctx, songs, labels, e))
	}
	fmt.Printf("ranking alone: mean average precision %.3f; with each family held out %.3f\n", tried[0].without(""), heldOut(tried))
	reportGrouping(ctx, "alone", songs, labels)
	reportGrouping(ctx, "among Essen", slices.Concat(songs, essen), labels)
	return nil
}

func reportGrouping(ctx context.Context, name string, tunes []melody.Tune, labels study.Labels) {
	graph := variant.NewGraph(ctx, sketchesOf(tunes))
	var tried []tally
	for _, luck := range []float64{0.1, 0.15, 0.2, 0.25} {
		for _, least := range []float64{0.02, 0.035, 0.05, 0.07, 0.09} {
			tried = append(tried, pairF1(graph.Group(ctx, variant.Threshold{Least: least, Luck: luck}), labels))
		}
	}
	usual := pairF1(graph.Group(ctx, variant.UsualThreshold), labels)
	fmt.Printf("grouping %s: F1 %.3f; with each family held out %.3f\n", name, usual.without(""), heldOut(tried))
}

// helps measures the Dutch songs alone. A skeleton is the more important half of a
// tune's notes, by its time-span tree.
func helps(ctx context.Context) error {
	songs, labels, err := readDutch()
	if err != nil {
		return err
	}
	skeletons, unphrased := slices.Clone(songs), slices.Clone(songs)
	for i, song := range songs {
		tree := analysis.Analyze(song).GTTM
		median := slices.Sorted(slices.Values(tree.Levels))[len(tree.Levels)/2]
		skeletons[i].Melody = tree.Skeleton(song.Melody, median)
		unphrased[i].Phrases = nil
		analysis.Complete(&unphrased[i])
	}
	measure := func(name string, tunes []melody.Tune) {
		direct, expanded := meanPrecision(ctx, tunes, labels, variant.Expansion{}), meanPrecision(ctx, tunes, labels, variant.UsualExpansion)
		fmt.Printf("%s: mean average precision %.3f, and with query expansion %.3f\n", name, direct.without(""), expanded.without(""))
	}
	measure("whole tunes", songs)
	measure("phrases estimated", unphrased)
	measure("skeletons alone", skeletons)
	return nil
}
