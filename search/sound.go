package search

import (
	"context"
	"errors"
	"slices"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/ensemble"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/confidence"
	"github.com/folkdb/folkdb/search/internal/curves"
	"github.com/folkdb/folkdb/sound"
)

// Sound gives the scores and recordings of the tune in a take of any kind of music:
// one voice, many players, harmony or a song with its accompaniment. It may be in any
// key, tuning and tempo, and from any place. About its first minute of sound is used,
// and one that has no melody has no match.
func (s *Searcher) Sound(ctx context.Context, take *sound.Take, o Options) ([]Match, error) {
	return s.sound(ctx, take, o, func(v *snapshot) (scope, error) { return v.scope(ctx, o.Filter) })
}

// SoundAmong is Sound for only the tunes with some ids, and much quicker for a few.
func (s *Searcher) SoundAmong(ctx context.Context, take *sound.Take, ids []int64) ([]Match, error) {
	among := scope{narrowed: true, ids: slices.Compact(slices.Sorted(slices.Values(ids)))}
	return s.sound(ctx, take, Options{}, func(*snapshot) (scope, error) { return among, nil })
}

// Curve is Sound for the pitch curve of somebody singing, humming or playing alone.
// Its key and tempo may drift.
func (s *Searcher) Curve(ctx context.Context, c sound.Curve, o Options) ([]Match, error) {
	if err := checkStep(c); err != nil {
		return nil, err
	}
	return s.Sound(ctx, sound.Fingerprint{Curve: c}.Take(), o)
}

func checkStep(c sound.Curve) error {
	if !(c.Step > 0 && c.Step <= 1) {
		return errors.New("a pitch curve's step must be above 0 and at most a second")
	}
	return nil
}

func (s *Searcher) sound(ctx context.Context, take *sound.Take, o Options, among func(*snapshot) (scope, error)) ([]Match, error) {
	if o.Limit < 0 {
		return nil, errNegativeLimit
	}
	if c := take.Curve(); len(c.Pitch) > 0 && checkStep(c) != nil {
		return nil, checkStep(c)
	}
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		sc, err := among(v)
		if err != nil {
			return nil, err
		}
		return v.hear(ctx, take, sc, ByAll, o)
	})
}

// hear is the one way from sound to matches. It compares a take with the notes of all
// tunes and with the sound of recordings, and merges what those say.
func (v *snapshot) hear(ctx context.Context, take *sound.Take, sc scope, method VersionMethod, o Options) ([]Match, error) {
	recordings, err := v.recordingsIn(ctx, sc)
	if err != nil {
		return nil, err
	}
	if method != ByAll {
		sc = v.scoresIn(sc, recordings) // recordings are compared in the named way alone
	}
	byNotes, err := v.matchNotes(ctx, take, sc, o)
	if err != nil {
		return nil, err
	}
	var byTakes []Match
	if len(recordings) > 0 {
		search := versionSearch{snapshot: v, song: songOfSound(take.Fingerprint()), recordings: recordings, method: method, options: o}
		byTakes, err = search.find(ctx, byNotes)
		if err != nil {
			return nil, err
		}
	}
	return v.fillIn(ctx, merge(o.Limit, byNotes, byTakes))
}

// matchNotes asks one matcher after another, from the likeliest to suit the take,
// until one is sure.
func (v *snapshot) matchNotes(ctx context.Context, take *sound.Take, sc scope, o Options) ([]Match, error) {
	type matcher func() ([]Match, error)
	byClearCurve := func() ([]Match, error) { return v.matchCurve(ctx, take.Curve(), confidence.Curve, sc, o) }
	byCurve := func() ([]Match, error) { return v.matchCurve(ctx, take.Curve(), confidence.BlurredCurve, sc, o) }
	byVoice := func() ([]Match, error) { return v.matchCurve(ctx, take.Voice(), confidence.Voice, sc, o) }
	byStrengths := func() ([]Match, error) { return v.matchStrengths(ctx, take.Strengths(), sc, o) }
	matchers := []matcher{byCurve, byVoice, byStrengths}
	switch {
	case take.IsClear():
		matchers = []matcher{byClearCurve}
	case take.Curve().Darts():
		matchers = []matcher{byStrengths, byVoice}
	}
	var matches []Match
	for _, match := range matchers {
		more, err := match()
		matches = merge(o.Limit, matches, more)
		if err != nil || len(matches) > 0 && !matches[0].Weak && !confidence.IsObserved(ctx) {
			return matches, err
		}
	}
	return matches, nil
}

// matchCurve aligns one voice with the notes of tunes. Like those of the other
// matchers, its matches have nothing of their tunes but the id.
func (v *snapshot) matchCurve(ctx context.Context, c sound.Curve, kind confidence.Matcher, sc scope, o Options) ([]Match, error) {
	if len(c.Pitch) == 0 || v.size(sc) == 0 {
		return nil, nil
	}
	take := curves.NewTake(c, o.Start)
	if take == nil {
		return nil, nil
	}
	outlines, _ := keep(v, "outlines", func() (*curveindex.Reader, error) {
		return curveindex.NewReader(v.store.IndexPages, v.revision.LastID), nil
	})
	fits, err := take.Search(ctx, curves.Collection{Outlines: outlines, Sketches: v.index, Wanted: sc.has, Size: v.size(sc)}, rivals(o.Limit))
	var matches []Match
	findings := confidence.Findings{Matcher: kind, Tunes: v.size(sc)}
	for _, fit := range fits {
		findings.List = append(findings.List, confidence.Finding{ID: fit.ID, Evidence: fit.Evidence, Score: fit.Score})
		matches = append(matches, Match{
			Tune: melody.Tune{ID: fit.ID}, Score: fit.Score, First: fit.First, Last: fit.Last,
			Differing: fit.Differing, Added: fit.Added, Transposition: fit.Transposition, Times: fit.Times,
		})
	}
	calibrate(ctx, matches, findings)
	return matches, err
}

// openingNotes is how many notes a match may leave out, and still be of a tune's start.
const openingNotes = 2

// matchStrengths lets the notes of tunes take what they need from any music.
func (v *snapshot) matchStrengths(ctx context.Context, s sound.Strengths, sc scope, o Options) ([]Match, error) {
	take := ensemble.NewTake(s)
	if take == nil || v.size(sc) == 0 {
		return nil, nil
	}
	shelves, err := keep(v, "shelves", func() ([]ensemble.Shelf, error) {
		return ensemble.ReadShelves(ctx, v.store.IndexPages, v.revision.LastID)
	})
	if err != nil {
		return nil, err
	}
	found, err := take.Search(ctx, ensemble.Collection{Shelves: shelves, Sketches: v.index, Wanted: sc.has, Size: v.size(sc)}, o.Limit)
	var matches []Match
	findings := confidence.Findings{Matcher: confidence.Strengths, Tunes: v.size(sc)}
	for _, f := range found {
		if o.Limit > 0 && len(matches) == rivals(o.Limit) {
			break
		}
		if f.Times == nil || o.Start && f.First > openingNotes {
			continue
		}
		findings.List = append(findings.List, confidence.Finding{ID: f.ID, Evidence: f.Evidence, Score: f.Share})
		matches = append(matches, Match{
			Tune: melody.Tune{ID: f.ID}, Score: f.Score, First: f.First, Last: f.Last, Differing: f.Differing,
			Transposition: float64(f.Transposition), Times: f.Times, ByStrengths: true,
		})
	}
	calibrate(ctx, matches, findings)
	return matches, err
}
