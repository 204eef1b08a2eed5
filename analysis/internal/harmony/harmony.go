// Package harmony suggests the chords that a player would put under a tune.
//
// The tune is cut into slots, as a rule half bars, and each slot gets a major or
// minor triad. The method is a linear-chain conditional random field whose
// scores come from a small net:
//
//	slots.go     the slots, and what sounds in each
//	sheet.go     a slot's place in the tune
//	triads.go    the triads that may be chosen, and their names
//	features.go  what the net sees of a triad in a slot, and of a change of triad
//	chain.go     the chance of each triad in each slot, over all progressions
//	fit.go       learning from lead sheets
//
// The net sees pitches as intervals above a triad's root, so what it learns of
// one chord also serves for the others, in any key and mode. It was fitted to the
// chords that the collectors of the Nottingham Music Database wrote.
package harmony

import (
	"context"
	_ "embed"
	"slices"

	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// A Model holds the weights of the net.
type Model struct {
	Net neural.Net `json:"net"`
}

//go:embed weights.json
var weights string

// Shipped gives the model that was fitted to the Nottingham tunes.
var Shipped = neural.Shipped[Model](weights)

// Suggest gives chords for a tune that has a tonic, bars and phrases, at played
// times. It does not look at the tune's own chords, and fails only if ctx ends.
func (model *Model) Suggest(ctx context.Context, t melody.Tune) ([]melody.ChordSymbol, error) {
	s := newSheet(t)
	var batch neural.Batch
	s.describeSteps(&batch)
	scores := model.Net.AppendScores(nil, &batch)
	for i := range s.slots {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		batch.Reset()
		s.describeSlot(&batch, i)
		scores = model.Net.AppendScores(scores, &batch)
	}
	chain := chain{len(s.triads), s.slots}
	chain.toMarginals(scores)
	chances := make([][]float32, len(s.slots))
	for i := range chances {
		chances[i] = chain.triadsOf(scores, i)
	}
	s.poolRepeats(chances)
	// The likeliest triad of each slot is right for longer than the likeliest progression.
	chosen := make([]triad, len(s.slots))
	for i, own := range chances {
		chosen[i] = s.triads[slices.Index(own, slices.Max(own))]
	}
	return s.symbols(chosen), nil
}

// poolRepeats makes the slots that are one place in the written tune share the
// sum of their chances, so that a strain has the same chords each time through.
func (s *sheet) poolRepeats(chances [][]float32) {
	sums := map[melody.Ticks][]float32{}
	for i, own := range chances {
		at := s.WrittenTime(s.slots[i].start)
		sum, seen := sums[at]
		if !seen {
			sums[at] = own
			continue
		}
		for k, chance := range own {
			sum[k] += chance
		}
		chances[i] = sum
	}
}
