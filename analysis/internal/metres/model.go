// Package metres finds the metre and the upbeat of a melody from its rhythm.
package metres

import (
	"context"
	_ "embed"
	"slices"

	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// A Model scores each usual metre with each upbeat: by the autocorrelation of
// the onsets at the bar and its parts, and by how they fall on its beats.
type Model struct {
	Net neural.Net `json:"net"`
}

//go:embed weights.json
var weights string

// Shipped gives the model that was fitted to the Essen collection.
var Shipped = neural.Shipped[Model](weights)

// Fit fits a model to tunes in one metre.
func Fit(ctx context.Context, tunes []melody.Tune) *Model {
	var choices []neural.Choice
	for _, t := range tunes {
		all, candidates := barrings(t.Melody, usualMetres)
		right := slices.Index(all, barring{t.Metres.First(), encoded.Upbeat(t)})
		if right >= 0 && len(all) > 1 {
			choices = append(choices, neural.Choice{Candidates: candidates, Right: right})
		}
	}
	training := neural.Training{Features: featureCount, Hidden: 16, BatchSize: 32, Steps: 1500, WeightDecay: neural.UsualWeightDecay}
	return &Model{neural.Fit(ctx, training, choices)}
}

// Estimate gives a melody's metre and the time of its first bar line, ignoring
// any bars that it has. If the metre is known, it finds only the upbeat.
func (model *Model) Estimate(m melody.Melody, known melody.Metre) (melody.Metre, melody.Ticks) {
	metres := usualMetres
	if known.Bar() > 0 {
		metres = melody.Metres{known}
	}
	all, candidates := barrings(m, metres)
	scores := model.Net.Scores(candidates)
	best := all[slices.Index(scores, slices.Max(scores))]
	return best.metre, best.upbeat
}
