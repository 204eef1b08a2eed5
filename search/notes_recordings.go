package search

import (
	"context"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

const (
	// fewestForCurves: a curve of fewer notes fits nearly any recording.
	fewestForCurves = 7
	// shownConfidence keeps recordings that are surely chance out of the answer to notes.
	shownConfidence = 0.02
)

// withRecordings adds to the matches of some notes the recordings whose curves have
// them. A transcription has too many faults to be found by its notes alone.
func (v *snapshot) withRecordings(ctx context.Context, matches []Match, readings []*reading, sc scope, o Options) ([]Match, error) {
	meant := readings[0]
	if len(matches) > 0 && !matches[0].Weak {
		meant = readings[slices.IndexFunc(readings, func(r *reading) bool { return r.notation == matches[0].Notation })]
	}
	if len(meant.melody.Notes) < fewestForCurves {
		return matches, nil
	}
	recordings, err := v.recordingsIn(ctx, sc)
	if err != nil || len(recordings) == 0 {
		return matches, err
	}
	search := versionSearch{snapshot: v, song: songOfTune(melody.Tune{Melody: meant.melody}), recordings: recordings, method: ByCurve, options: o, quick: true}
	heard, err := search.find(ctx, matches)
	heard = slices.DeleteFunc(heard, func(m Match) bool { return m.Confidence < shownConfidence })
	for i := range heard {
		heard[i].Notation = meant.notation
	}
	return merge(o.Limit, matches, heard), err
}
