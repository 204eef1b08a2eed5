package search

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/bands"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/curves"
	"github.com/folkdb/folkdb/search/internal/versions"
	"github.com/folkdb/folkdb/sound"
)

// A versionSearch is one search for the versions of a song. This file finds the
// tunes that are worth comparing, and versions_rank.go compares them.
type versionSearch struct {
	*snapshot
	song    subject
	method  VersionMethod
	options Options
	scanned float64 // see scannedSquareSeconds

	// The tunes that pass the filter, by kind. The song's own is not in recordings.
	recordings map[int64]float64 // gives the seconds
	scores     scope
}

// survey parts the tunes that pass the filter into recordings and scores.
func (s *versionSearch) survey(ctx context.Context) (err error) {
	s.scores, err = s.scope(ctx, s.options.Filter)
	if err != nil {
		return err
	}
	all, err := s.allRecordings(ctx)
	if err != nil || len(all) == 0 {
		return err
	}
	s.recordings = map[int64]float64{}
	for _, r := range all {
		if s.scores.has(r.ID) {
			s.recordings[r.ID] = r.Seconds
		}
	}
	ids := slices.DeleteFunc(slices.Clone(s.members(s.scores)), s.isRecording)
	s.scores = scope{narrowed: true, ids: ids}
	delete(s.recordings, s.song.id)
	return nil
}

func (s *versionSearch) isRecording(id int64) bool {
	_, found := s.recordings[id]
	return found
}

func (s *versionSearch) scoreCount() int { return s.size(s.scores) }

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
	// heardTunes is how many tunes sung search proposes for each passage of the song.
	heardTunes = 20
)

// recordingsToCompare gives every recording if that is cheap enough, and otherwise
// those that the bands and the notes propose. byBands are those of the bands.
func (s *versionSearch) recordingsToCompare(ctx context.Context) (ids, byBands []int64, err error) {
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
	byNotes, err := s.heard(ctx, melody.KindRecording)
	return union(byBands, slices.Collect(maps.Keys(byNotes))), byBands, err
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
	return own*others <= s.scanned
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

// heard asks sung search for the tunes of a kind that have some passage of the
// song. It gives each a weight from 0 to 1, which is 1 for a sure first every time.
func (s *versionSearch) heard(ctx context.Context, kind string) (map[int64]float64, error) {
	o := Options{Filter: s.options.Filter, Limit: max(heardTunes, s.options.Limit)}
	if len(s.recordings) > 0 {
		o.Filter.Kind = kind
	}
	weights := map[int64]float64{}
	passages := s.song.passages()
	for _, passage := range passages {
		matches, err := s.matchCurve(ctx, passage, o)
		if err != nil {
			return nil, err
		}
		matches = slices.DeleteFunc(matches, func(m Match) bool { return m.Tune.ID == s.song.id })
		for rank, m := range matches {
			weight := 1 / float64((rank+1)*len(passages))
			if m.Weak {
				weight /= 2
			}
			weights[m.Tune.ID] += weight
		}
	}
	return weights, nil
}

// passages gives a few stretches of a song with a melody in them. Each is short
// enough to lie within one verse.
func (s subject) passages() []*curves.Take {
	const seconds, most = 10, 4
	whole := s.curve
	if whole == nil {
		whole = new(sound.CurveOf(s.tune.Melody))
	}
	var passages []*curves.Take
	for pitches := range slices.Chunk(whole.Pitch, int(seconds/whole.Step)) {
		passage := sound.Curve{Step: whole.Step, Pitch: pitches}
		isScrap := len(passages) > 0 && passage.Seconds() < seconds/2
		if isScrap || len(passages) == most {
			break
		}
		if take := curves.NewTake(passage, false); take != nil {
			passages = append(passages, take)
		}
	}
	return passages
}
