package search

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/bands"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/confidence"
	"github.com/folkdb/folkdb/search/internal/versions"
	"github.com/folkdb/folkdb/sound"
)

// A versionSearch is one search for the recordings of a song. This file finds those
// that are worth comparing, and versions_rank.go compares them.
type versionSearch struct {
	*snapshot
	song       subject
	recordings map[int64]float64 // those to search among, with their seconds
	method     VersionMethod
	options    Options
	quick      bool // for a typed query, which compares fewer
}

// A subject is the song whose recordings are sought.
type subject struct {
	// curve is that of a recording, or that of a score's notes.
	curve    func() sound.Curve
	recorded bool
	// performances gives a recording's one, or a score's at each tempo.
	performances func() []*versions.Performance
}

func songOfTune(t melody.Tune) subject {
	return subject{
		curve:        func() sound.Curve { return sound.CurveOf(t.Melody) },
		performances: sync.OnceValue(func() []*versions.Performance { return versions.Played(t.Melody) }),
	}
}

func songOfSound(f sound.Fingerprint) subject {
	return subject{
		curve: func() sound.Curve { return f.Curve }, recorded: true,
		performances: sync.OnceValue(func() []*versions.Performance { return []*versions.Performance{versions.Recorded(f)} }),
	}
}

// hasChroma is false for a take that is only a pitch track.
func (s subject) hasChroma() bool { return len(s.performances()[0].Opening()) > 0 }

// recordingsIn gives the seconds of each recording of a scope.
func (v *snapshot) recordingsIn(ctx context.Context, sc scope) (map[int64]float64, error) {
	all, err := v.allRecordings(ctx)
	recordings := map[int64]float64{}
	for _, r := range all {
		if sc.has(r.ID) {
			recordings[r.ID] = r.Seconds
		}
	}
	return recordings, err
}

// scoresIn leaves a scope's recordings out.
func (v *snapshot) scoresIn(sc scope, recordings map[int64]float64) scope {
	if len(recordings) == 0 {
		return sc
	}
	ids := slices.DeleteFunc(slices.Clone(v.members(sc)), func(id int64) bool {
		_, isRecording := recordings[id]
		return isRecording
	})
	return scope{narrowed: true, ids: ids}
}

func (v *snapshot) allRecordings(ctx context.Context) ([]catalogue.Recording, error) {
	store, ok := v.store.(RecordingStore)
	if !ok {
		return nil, nil
	}
	return keep(v, "recordings", func() ([]catalogue.Recording, error) { return store.Recordings(ctx) })
}

// fingerprint reads the features of a tune, if it is a recording.
func (v *snapshot) fingerprint(ctx context.Context, id int64, withChroma bool) (f sound.Fingerprint, found bool, err error) {
	store, ok := v.store.(RecordingStore)
	if !ok {
		return f, false, nil
	}
	err = store.RecordingFeatures(ctx, []int64{id}, withChroma, func(_ int64, packed melody.SoundFeatures) (err error) {
		found = true
		f, err = sound.Unpack(packed)
		return err
	})
	if err != nil {
		err = fmt.Errorf("tune #%d: %w", id, err)
	}
	return f, found, err
}

const (
	// lookedUp is how many recordings the bands propose, unless the limit asks for more.
	lookedUp = 24
	// A band that more than commonShare of the recordings have, and more than
	// fewRecordings, tells little and is slow to read.
	commonShare, fewRecordings = 0.05, 50
	// scannedSquareSeconds bounds the seconds of the song times those of all the
	// recordings, for every one to be aligned by its curve: about half a second's work.
	scannedSquareSeconds = 600_000
	// quickSquareSeconds is the same for a typed query.
	quickSquareSeconds = 150_000
)

// recordingsToCompare gives every recording if that is cheap enough, and otherwise
// those that the bands and the notes propose. byBands are those of the bands.
func (s *versionSearch) recordingsToCompare(ctx context.Context, byNotes []Match) (ids, byBands []int64, err error) {
	all := slices.Sorted(maps.Keys(s.recordings))
	wanted := max(lookedUp, 2*min(s.options.Limit, len(all)))
	if len(all) <= wanted {
		return all, all, nil
	}
	scanAll := s.options.Limit == 0 || s.method != ByIntervalgram && s.cheapToScan()
	if scanAll && s.method != ByAll {
		return all, nil, nil
	}
	byBands, err = s.lookUp(ctx, wanted)
	switch {
	case scanAll || err != nil:
		return all, byBands, err
	case s.method == ByIntervalgram:
		return byBands, byBands, nil
	}
	if byNotes == nil {
		byNotes, err = s.matchCurve(ctx, s.song.curve(), confidence.BlurredCurve, scope{narrowed: true, ids: all}, Options{Limit: wanted})
	}
	for _, m := range byNotes {
		if _, isRecording := s.recordings[m.Tune.ID]; isRecording {
			ids = append(ids, m.Tune.ID)
		}
	}
	return union(byBands, ids), byBands, err
}

func union(a, b []int64) []int64 {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

func (s *versionSearch) cheapToScan() bool {
	var own, others float64
	for _, p := range s.song.performances() {
		own += min(float64(p.Line.Len())*versions.LineStep, versions.ProbeSeconds)
	}
	for _, seconds := range s.recordings {
		others += seconds
	}
	if s.quick {
		return own*others <= quickSquareSeconds
	}
	return own*others <= scannedSquareSeconds
}

// lookUp gives the n recordings that share the most min-hash bands with the song,
// the likeliest first. It may miss any, above all a take at another tempo.
func (s *versionSearch) lookUp(ctx context.Context, n int) ([]int64, error) {
	votes := map[int64]float64{}
	for _, p := range s.song.performances() {
		for _, span := range []sound.Span{sound.FullSpan, sound.ShortSpan} {
			if err := s.vote(ctx, p.Opening(), span, votes); err != nil {
				return nil, err
			}
		}
	}
	ids := slices.SortedFunc(maps.Keys(votes), func(a, b int64) int { return cmp.Or(cmp.Compare(votes[b], votes[a]), cmp.Compare(a, b)) })
	return limited(ids, n), nil
}

// vote looks up the bands of one span, for the recordings that would be aligned at
// that span. Each keeps the most votes that any look-up gives it.
func (s *versionSearch) vote(ctx context.Context, own sound.Chromagram, span sound.Span, votes map[int64]float64) error {
	suited := map[int64]float64{}
	for id, seconds := range s.recordings {
		if sound.SpanFor(min(seconds, own.Seconds())) == span {
			suited[id] = 0
		}
	}
	if len(suited) == 0 {
		return nil
	}
	all, err := s.allRecordings(ctx)
	if err != nil {
		return err
	}
	keys := bands.Sought(own.MinHashes(span), span)
	most := max(fewRecordings, int(commonShare*float64(len(all))))
	err = s.store.(RecordingStore).RecordingsByBand(ctx, keys, most, func(ids []int64) {
		rarity := math.Log(1 + float64(most)/float64(len(ids)))
		for _, id := range ids {
			if sum, ok := suited[id]; ok {
				suited[id] = sum + rarity
			}
		}
	})
	for id, sum := range suited {
		// A longer recording shares more bands by chance.
		if sum > 0 {
			votes[id] = max(votes[id], sum/math.Sqrt(s.recordings[id]/span.Step()*float64(len(keys))))
		}
	}
	return err
}
