package analysis

import (
	"context"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/melody"
)

// HarmonyOf gives the chords to play under a tune: its source's if it has any,
// and else those of [SuggestChords]. A recording has none, since its notes and
// bars are only estimates.
func HarmonyOf(t melody.Tune) melody.Harmony {
	h, _ := HarmonyOfContext(context.Background(), t) // fails only if its context ends
	return h
}

// HarmonyOfContext is [HarmonyOf], but gives up with ctx's error soon after that
// ends. The longest tunes take several seconds.
func HarmonyOfContext(ctx context.Context, t melody.Tune) (melody.Harmony, error) {
	switch {
	case encoded.HasChords(t):
		return melody.Harmony{Chords: t.PlayedChords()}, nil
	case t.Recording:
		return melody.Harmony{Estimated: true}, nil
	}
	Complete(&t)
	chords, err := harmony.Shipped().Suggest(ctx, t)
	return melody.Harmony{Estimated: true, Chords: chords}, err
}

// SuggestChords gives chords that a folk player would choose for a tune, in
// played time: major and minor triads and dominant sevenths, as a rule at most two
// to a bar. It does not look at the tune's own chords. The model was fitted to
// the British dance tunes of the Nottingham Music Database.
func SuggestChords(t melody.Tune) []melody.ChordSymbol { return suggestBy(harmony.Shipped(), t) }

func suggestBy(model *harmony.Model, t melody.Tune) []melody.ChordSymbol {
	Complete(&t)
	chords, _ := model.Suggest(context.Background(), t) // fails only if its context ends
	return chords
}

// FitChords is like [FitKey], for the tunes whose source has chord symbols. What
// it gives is like [SuggestChords].
func FitChords(ctx context.Context, tunes []melody.Tune) (suggest func(melody.Tune) []melody.ChordSymbol, err error) {
	var completed []melody.Tune
	for _, t := range tunes {
		if encoded.HasChords(t) {
			Complete(&t)
			completed = append(completed, t)
		}
	}
	model := harmony.Fit(ctx, completed)
	return func(t melody.Tune) []melody.ChordSymbol { return suggestBy(model, t) }, ctx.Err()
}
