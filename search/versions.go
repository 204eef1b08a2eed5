package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A RecordingStore is a Store that also has the features of recordings, as *db.DB
// does. In any other, a recording is compared by its transcribed notes.
type RecordingStore interface {
	Recordings(ctx context.Context) ([]catalogue.Recording, error)
	RecordingFeatures(ctx context.Context, ids []int64, withChroma bool, found func(id int64, f melody.SoundFeatures) error) error
	RecordingsByBand(ctx context.Context, bands []int64, most int, found func(ids []int64)) error
}

// A VersionMethod is a way to compare a recording with a recording or a score.
type VersionMethod string

// docs/measurements.md says how well each does.
const (
	ByAll            VersionMethod = "combined" // curves and intervalgrams; also meant by ""
	ByCurve          VersionMethod = "curve"
	ByIntervalgram   VersionMethod = "intervalgram"
	ByIntervalMatrix VersionMethod = "interval-matrix"
)

// VersionMethods lists the methods, the best first.
func VersionMethods() []VersionMethod {
	return []VersionMethod{ByAll, ByCurve, ByIntervalgram, ByIntervalMatrix}
}

// Versions ranks the other recordings and scores of the song of a stored tune,
// which may be either. Two scores are compared as Similar does, and a recording
// with anything stored by the method. A recording is sought as by Sound, and Match.First and Last
// tell where it was found. A score is 1 for the same
// performance, and by ByAll seldom over 0.6 for another song.
//
// With a limit, only the likeliest tunes of a large collection are compared. With
// none, every recording is. Options.Start does not apply.
func (s *Searcher) Versions(ctx context.Context, id int64, method VersionMethod, o Options) ([]Match, error) {
	return s.versions(ctx, method, o, func(v *snapshot, sc scope, method VersionMethod) ([]Match, error) {
		tunes, err := v.store.Tunes(ctx, []int64{id})
		if err != nil {
			return nil, err
		}
		f, isRecording, err := v.fingerprint(ctx, id, true)
		switch {
		case err != nil:
			return nil, err
		case isRecording:
			return v.hear(ctx, f.Take(), v.without(sc, id), method, o)
		}
		return v.versionsOfScore(ctx, tunes[0], sc, method, o)
	})
}

// VersionsOfTune is Versions for notes that need not be stored; see SimilarTo.
func (s *Searcher) VersionsOfTune(ctx context.Context, t melody.Tune, method VersionMethod, o Options) ([]Match, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	return s.versions(ctx, method, o, func(v *snapshot, sc scope, method VersionMethod) ([]Match, error) {
		return v.versionsOfScore(ctx, t, sc, method, o)
	})
}

// VersionsOfSound is Versions for sound that is not stored. Its chroma should be
// from sound.StoredChroma. Sound with no melody has no match.
func (s *Searcher) VersionsOfSound(ctx context.Context, f sound.Fingerprint, method VersionMethod, o Options) ([]Match, error) {
	if err := checkStep(f.Curve); err != nil {
		return nil, err
	}
	return s.versions(ctx, method, o, func(v *snapshot, sc scope, method VersionMethod) ([]Match, error) {
		return v.hear(ctx, f.Take(), sc, method, o)
	})
}

func (s *Searcher) versions(ctx context.Context, method VersionMethod, o Options, find func(*snapshot, scope, VersionMethod) ([]Match, error)) ([]Match, error) {
	method = cmp.Or(method, ByAll)
	if !slices.Contains(VersionMethods(), method) {
		return nil, fmt.Errorf("unknown method %q; choose combined, curve, intervalgram or interval-matrix", method)
	}
	if o.Start || o.Limit < 0 {
		return nil, errSimilarOptions
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		sc, err := v.scope(ctx, o.Filter)
		if err != nil {
			return nil, err
		}
		return find(v, sc, method)
	})
}

// versionsOfScore merges a score's variants with its recordings.
func (v *snapshot) versionsOfScore(ctx context.Context, t melody.Tune, sc scope, method VersionMethod, o Options) ([]Match, error) {
	recordings, err := v.recordingsIn(ctx, sc)
	if err != nil {
		return nil, err
	}
	if method != ByAll && len(recordings) == 0 {
		return nil, fmt.Errorf("the method %s compares recordings, and there are only scores to compare here", method)
	}
	var variants []Match
	if scores := v.scoresIn(sc, recordings); v.size(scores) > 0 {
		variants, err = v.variants(ctx, index.NewSketch(t.Melody, t.Tonic), t.ID, scores, o.Limit)
		if err != nil {
			return nil, err
		}
	}
	search := versionSearch{snapshot: v, song: songOfTune(t), recordings: recordings, method: method, options: o}
	performed, err := search.find(ctx, nil)
	if err != nil {
		return nil, err
	}
	return v.fillIn(ctx, merge(o.Limit, limited(variants, o.Limit), performed))
}
