// Package analysis works out what a musician would say of a melody: its key,
// phrases, metre, shape, form, structure and chords.
//
// [Analyze] reports all of that, and [Complete] fills in what a tune's source
// left out. [HarmonyOf] gives the chords to play.
// Every function needs a melody that passes [melody.Melody.Validate].
//
// The estimates come from small models that were fitted to the Essen
// collection, whose tonics, metres and phrase ends are its encoders' work. To
// compare them with the textbook methods, or to fit them to other tunes, see
// [KeyMethods], [PhraseMethods], [FitKey], [FitPhrases] and [FitMetre].
package analysis

import (
	"github.com/folkdb/folkdb/analysis/internal/keys"
	"github.com/folkdb/folkdb/analysis/internal/metres"
	"github.com/folkdb/folkdb/analysis/internal/phrases"
	"github.com/folkdb/folkdb/melody"
)

// Complete gives a tune the tonic, bars and phrases that it lacks, and marks
// them in t.Estimated.
func Complete(t *melody.Tune) {
	if needsBars(t) {
		metre, upbeat := metres.Shipped().Estimate(t.Melody, t.Metres.First())
		t.Bars = melody.BarLines(t.Length, metre.Bar(), upbeat)
		t.Metres = melody.Metres{metre}
		t.Estimated.Bars = true
	}
	if len(t.Metres) == 0 {
		t.Metres = melody.Metres{{}} // free time
	}
	if t.Tonic == "" {
		t.Tonic = keys.Shipped().Key(t.Melody).Tonic()
		t.Estimated.Tonic = true
	}
	if len(t.Phrases) == 0 {
		t.Phrases = phraseStarts(t.Melody, phrases.Shipped().Boundaries(t.Melody))
		t.Estimated.Phrases = true
	}
}

// needsBars reports whether a tune lacks bar lines. One in free time needs
// none, and one that was written as Jianpu keeps its bars as they were written.
func needsBars(t *melody.Tune) bool {
	inFreeTime := len(t.Metres) > 0 && t.Metres[0].Bar() == 0
	return len(t.Bars) == 0 && t.Jianpu == "" && !inFreeTime && t.Length > t.Metres.First().Bar()
}

// phraseStarts gives the times at which phrases start, from the notes that
// start all but the first.
func phraseStarts(m melody.Melody, boundaries []int) []melody.Ticks {
	times := []melody.Ticks{0}
	for _, note := range boundaries {
		times = append(times, m.Notes[note].Onset)
	}
	return times
}
