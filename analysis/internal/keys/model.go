package keys

import (
	"context"
	_ "embed"
	"math"
	"slices"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// A Model scores each pitch class as the tonic, by where the views of a melody
// lie above it.
type Model struct {
	Net neural.Net `json:"net"`
}

//go:embed weights.json
var weights string

// Shipped gives the model that was fitted to the Essen collection.
var Shipped = neural.Shipped[Model](weights)

// Each view weighs the pitch classes of some of a melody's notes.
const (
	allNotes = iota
	downbeats
	longNotes // twice as long as both neighbours
	firstNote
	secondNote
	lastNoteButOne
	lastNote
	lowestNote
	viewCount
)

func viewsOf(m melody.Melody) (views [viewCount][12]float64) {
	for class, time := range chords.ProfileOf(m.Notes) {
		views[allNotes][class] = float64(time)
	}
	count := func(view, pitch int) { views[view][melody.Class(pitch)]++ }
	last := len(m.Notes) - 1
	lowest := m.Notes[0].Pitch
	for i, n := range m.Notes {
		if _, downbeat := slices.BinarySearch(m.Bars, n.Onset); downbeat {
			count(downbeats, n.Pitch)
		}
		if i > 0 && i < last && m.Span(i) >= 2*max(m.Span(i-1), m.Span(i+1)) {
			count(longNotes, n.Pitch)
		}
		lowest = min(lowest, n.Pitch)
	}
	count(firstNote, m.Notes[0].Pitch)
	count(secondNote, m.Notes[min(1, last)].Pitch)
	count(lastNoteButOne, m.Notes[max(last-1, 0)].Pitch)
	count(lastNote, m.Notes[last].Pitch)
	count(lowestNote, lowest)
	return views
}

// tonicCandidates gives the features of each tonic, upwards from the last note.
func tonicCandidates(m melody.Melody) [][]float32 {
	candidates := make([][]float32, 12)
	for i := range candidates {
		candidates[i] = make([]float32, 0, 12*viewCount)
	}
	for _, view := range viewsOf(m) {
		total := 1e-9 // a view may be empty
		for _, weight := range view {
			total += weight
		}
		var shares [12]float32 // as square roots, so that rare notes count too
		for class, weight := range view {
			shares[class] = float32(math.Sqrt(weight / total))
		}
		for i := range candidates {
			tonic := melody.Class(lastPitch(m) + i)
			candidates[i] = append(candidates[i], shares[tonic:]...)
			candidates[i] = append(candidates[i], shares[:tonic]...)
		}
	}
	return candidates
}

// Fit fits a model to the tonics of tunes.
func Fit(ctx context.Context, tunes []melody.Tune) *Model {
	choices := make([]neural.Choice, len(tunes))
	for i, t := range tunes {
		right := melody.Class(t.Tonic.Pitch() - lastPitch(t.Melody))
		choices[i] = neural.Choice{Candidates: tonicCandidates(t.Melody), Right: right}
	}
	training := neural.Training{Features: 12 * viewCount, Hidden: 12, BatchSize: 64, Steps: 1000, WeightDecay: neural.UsualWeightDecay}
	return &Model{neural.Fit(ctx, training, choices)}
}

// Key gives the likeliest tonic, in the mode of the third that sounds longer.
func (model *Model) Key(m melody.Melody) melody.Key {
	scores := model.Net.Scores(tonicCandidates(m))
	best := slices.Index(scores, slices.Max(scores))
	key := melody.Key{Class: melody.Class(lastPitch(m) + best)}
	key.Mode = melody.Tune{Melody: m, Tonic: key.Tonic()}.Mode()
	return key
}
