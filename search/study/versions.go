package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// versions scores Similar, beside plain n-grams, on each tune that is one of
// several versions of a song.
func versions(ctx context.Context, s *search.Searcher, tunes []melody.Tune) error {
	const ranked = 300
	songs, grams := study.Songs(tunes), plainGrams(tunes)
	var aligned, plain, queries float64
	for i := 0; i < len(tunes); i += *every {
		if songs.Relatives(i) == 0 {
			continue
		}
		matches, err := s.Similar(ctx, int64(i+1), search.Options{Limit: ranked})
		if err != nil {
			return err
		}
		var order []int
		for _, m := range matches {
			order = append(order, int(m.Tune.ID-1))
		}
		aligned += songs.AveragePrecision(i, order)
		plain += songs.AveragePrecision(i, grams(i)[:ranked])
		queries++
	}
	fmt.Printf("%.0f tunes: mean average precision %.3f, and %.3f by n-grams\n", queries, aligned/queries, plain/queries)
	return nil
}

// plainGrams ranks tunes by the cosine of their tf·idf vectors of n-grams.
func plainGrams(tunes []melody.Tune) func(i int) []int {
	vectors := make([]map[index.Term]float64, len(tunes))
	having := map[index.Term][]int{}
	for i, t := range tunes {
		vectors[i] = map[index.Term]float64{}
		for _, term := range index.Terms(nil, index.NewEntry(t).Sketch()) {
			vectors[i][term]++
			if vectors[i][term] == 1 {
				having[term] = append(having[term], i)
			}
		}
	}
	norms := make([]float64, len(tunes))
	for i, vector := range vectors {
		for term := range vector {
			vector[term] *= math.Log(float64(len(tunes)) / float64(len(having[term])))
			norms[i] += vector[term] * vector[term]
		}
	}
	return func(i int) []int {
		scores := make([]float64, len(tunes))
		var order []int
		for term, weight := range vectors[i] {
			for _, j := range having[term] {
				scores[j] += weight * vectors[j][term] / math.Sqrt(norms[j])
			}
		}
		for j := range tunes {
			if j != i {
				order = append(order, j)
			}
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(float32(scores[b]), float32(scores[a])) })
		return order
	}
}
