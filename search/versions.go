package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/versions"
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

// docs/recordings.md says how well each does.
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
// which may be either. Two scores are compared as Similar does, and any other pair
// by the method. A recording's first 90 seconds are sought anywhere in the others,
// and Match.First and Last tell where they were found. A score is 1 for the same
// performance, and by ByAll seldom over 0.6 for another song.
//
// With a limit, only the likeliest tunes of a large collection are compared. With
// none, every recording is. Options.Start does not apply.
func (s *Searcher) Versions(ctx context.Context, id int64, method VersionMethod, o Options) ([]Match, error) {
	return s.versions(ctx, method, o, func(v *snapshot) (subject, error) {
		tunes, err := v.store.Tunes(ctx, []int64{id})
		if err != nil {
			return subject{}, err
		}
		f, found, err := v.fingerprint(ctx, id, true)
		if err != nil || !found {
			return songOfTune(tunes[0]), err
		}
		return songOfSound(id, f), nil
	})
}

// VersionsOfTune is Versions for notes that need not be stored; see SimilarTo.
func (s *Searcher) VersionsOfTune(ctx context.Context, t melody.Tune, method VersionMethod, o Options) ([]Match, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	return s.versions(ctx, method, o, func(*snapshot) (subject, error) { return songOfTune(t), nil })
}

// VersionsOfSound is Versions for sound that is not stored. Its chroma should be
// from sound.StoredChroma. Sound with no melody has no match.
func (s *Searcher) VersionsOfSound(ctx context.Context, f sound.Fingerprint, method VersionMethod, o Options) ([]Match, error) {
	if err := checkStep(f.Curve); err != nil {
		return nil, err
	}
	return s.versions(ctx, method, o, func(*snapshot) (subject, error) { return songOfSound(0, f), nil })
}

// A subject is the song whose versions are sought.
type subject struct {
	id   int64 // 0 if it is not stored
	tune melody.Tune
	// curve is that of a recording, and nil for a score.
	curve *sound.Curve
	// performances gives a recording's one, or a score's at each tempo.
	performances func() []*versions.Performance
}

func songOfTune(t melody.Tune) subject {
	played := sync.OnceValue(func() []*versions.Performance { return versions.Played(t.Melody) })
	return subject{id: t.ID, tune: t, performances: played}
}

func songOfSound(id int64, f sound.Fingerprint) subject {
	recorded := []*versions.Performance{versions.Recorded(f)}
	return subject{id: id, curve: &f.Curve, performances: func() []*versions.Performance { return recorded }}
}

func (s *Searcher) versions(ctx context.Context, method VersionMethod, o Options, songIn func(*snapshot) (subject, error)) ([]Match, error) {
	method = cmp.Or(method, ByAll)
	if !slices.Contains(VersionMethods(), method) {
		return nil, fmt.Errorf("unknown method %q; choose combined, curve, intervalgram or interval-matrix", method)
	}
	if o.Start || o.Limit < 0 {
		return nil, errSimilarOptions
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		sought, err := songIn(v)
		if err != nil {
			return nil, err
		}
		search := versionSearch{snapshot: v, song: sought, method: method, options: o, scanned: scannedSquareSeconds}
		if err := search.survey(ctx); err != nil {
			return nil, err
		}
		if method != ByAll && sought.curve == nil && len(search.recordings) == 0 {
			return nil, fmt.Errorf("the method %s compares recordings, and there are only scores to compare here", method)
		}
		matches, err := search.performed(ctx)
		for i := range matches {
			matches[i].Score = asVariantScore(matches[i].Score)
		}
		if err != nil || sought.curve != nil {
			return matches, err
		}
		variants, err := search.writtenVariants(ctx)
		matches = append(variants, matches...)
		slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(b.Score, a.Score) })
		return limited(matches, o.Limit), err
	})
}

// asVariantScore puts a likeness of performances on the scale of Similar, so that
// both kinds can stand in one list. On each, another song seldom passes a mark.
func asVariantScore(likeness float64) float64 {
	const ourMark, theirMark = 0.35, 0.6
	if likeness < ourMark {
		return likeness * theirMark / ourMark
	}
	return 1 - (1-likeness)*(1-theirMark)/(1-ourMark)
}

// writtenVariants compares a score with the other scores.
func (s *versionSearch) writtenVariants(ctx context.Context) ([]Match, error) {
	if s.scoreCount() == 0 {
		return nil, nil
	}
	own := index.NewSketch(s.song.tune.Melody, s.song.tune.Tonic)
	matches, err := s.variants(ctx, own, s.song.id, s.scores, s.options.Limit)
	if err != nil {
		return nil, err
	}
	return s.fillIn(ctx, limited(matches, s.options.Limit))
}
