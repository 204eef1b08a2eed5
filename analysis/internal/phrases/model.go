package phrases

import (
	"context"
	_ "embed"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// A Model scores the gap before each note as a boundary, by the lengths and
// steps around it, its place in the metre and what repeats there. It then picks
// the boundaries that score best together with the phrases' lengths.
type Model struct {
	Net neural.Net `json:"net"`
	// Of the logarithm of a phrase's notes:
	Mean      float64 `json:"mean"`
	Deviation float64 `json:"deviation"`
}

//go:embed weights.json
var weights string

// Shipped gives the model that was fitted to the Essen collection.
var Shipped = neural.Shipped[Model](weights)

// leastDeviation keeps tunes whose phrases are all alike from ruling out every other length.
const leastDeviation = 0.1

// Fit fits a model to the phrases of tunes.
func Fit(ctx context.Context, tunes []melody.Tune) *Model {
	var choices []neural.Choice
	var lengths []float64
	for _, t := range tunes {
		boundaries := encoded.Boundaries(t.Melody)
		for i, features := range Gaps(t.Melody) {
			_, isBoundary := slices.BinarySearch(boundaries, i+1)
			choices = append(choices, neural.YesOrNo(features, isBoundary))
		}
		for _, notes := range Sizes(boundaries, len(t.Notes)) {
			lengths = append(lengths, math.Log(float64(notes)))
		}
	}
	mean, deviation := meanAndDeviation(lengths)
	training := neural.Training{Features: GapFeatures, Hidden: 32, BatchSize: 256, Steps: 3000, WeightDecay: neural.UsualWeightDecay}
	return &Model{
		Net:       neural.Fit(ctx, training, choices),
		Mean:      math.Round(mean*1000) / 1000,
		Deviation: math.Round(max(deviation, leastDeviation)*1000) / 1000,
	}
}

// The net's score is the log odds of a boundary where nothing is known of the
// others. phraseReward makes up for the lengths now saying part of the same.
const (
	longestPhrase = 48 // notes
	lengthWeight  = 0.7
	phraseReward  = 1.5
)

// Boundaries gives the notes that start a phrase other than the first.
func (model *Model) Boundaries(m melody.Melody) []int {
	return model.Choose(model.Net.Scores(Gaps(m)))
}

// Choose picks the boundaries, given the net's score for each of a melody's Gaps.
func (model *Model) Choose(scores []float64) []int {
	var byLength [longestPhrase + 1]float64
	for notes := 1; notes < len(byLength); notes++ {
		z := (math.Log(float64(notes)) - model.Mean) / model.Deviation
		byLength[notes] = phraseReward - lengthWeight*z*z/2
	}
	notes := len(scores) + 1
	best := make([]float64, notes+1) // the score of the best phrases that end before each note
	start := make([]int, notes+1)    // of the last of them
	for end := 1; end <= notes; end++ {
		ending := 0.0
		if end < notes {
			ending = scores[end-1]
		}
		best[end] = math.Inf(-1)
		for from := max(0, end-longestPhrase); from < end; from++ {
			if total := best[from] + byLength[end-from] + ending; total > best[end] {
				best[end] = total
				start[end] = from
			}
		}
	}
	var boundaries []int
	for at := start[notes]; at > 0; at = start[at] {
		boundaries = append(boundaries, at)
	}
	slices.Reverse(boundaries)
	return boundaries
}
