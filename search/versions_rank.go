package search

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"strconv"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/confidence"
	"github.com/folkdb/folkdb/search/internal/versions"
	"github.com/folkdb/folkdb/sound"
)

// A version is a tune that is being compared with the song.
type version struct {
	id int64
	// own and theirs are the performances whose lines fit best. That of a recording
	// has no chroma; see withChroma.
	own, theirs *versions.Performance
	byCurve     float64
	curveEnd    float64 // the second at which the lines' best stretch ends
	score       float64
	place       *sound.Alignment // nil if the curve is to tell it
}

// find ranks the recordings. byNotes are the matches of the song with transcribed
// notes, if those are known. The matches have nothing of their tunes but the id.
func (s *versionSearch) find(ctx context.Context, byNotes []Match) ([]Match, error) {
	if len(s.recordings) == 0 || s.song.recorded && !s.song.curve().HasMelody() {
		return nil, nil
	}
	ids, byBands, err := s.recordingsToCompare(ctx, byNotes)
	if err != nil {
		return nil, err
	}
	var all []*version
	for _, id := range ids {
		all = append(all, &version{id: id})
	}
	err = eachVersion(ctx, all, func(v *version) error { return s.compare(ctx, v) })
	if err != nil {
		return nil, err
	}
	sortVersions(all)
	if s.method == ByAll && s.song.hasChroma() {
		if err := s.combine(ctx, all, byBands); err != nil {
			return nil, err
		}
	}
	return s.matches(ctx, limited(all, rivals(s.options.Limit)))
}

func sortVersions(all []*version) {
	slices.SortFunc(all, func(a, b *version) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.id, b.id)) })
}

// eachVersion works on every core.
func eachVersion(ctx context.Context, all []*version, work func(*version) error) error {
	return cores.Each(ctx, runtime.GOMAXPROCS(0), len(all), func(_, i int) error { return work(all[i]) })
}

// compare scores a version by the method or, for ByAll, by its curve.
func (s *versionSearch) compare(ctx context.Context, v *version) error {
	byChroma := s.method == ByIntervalgram || s.method == ByIntervalMatrix
	if byChroma && s.song.recorded {
		v.own = s.song.performances()[0] // there is no tempo to choose
	} else if err := s.compareLines(ctx, v); err != nil || !byChroma {
		return err
	}
	theirs, err := s.withChroma(ctx, v)
	if err != nil {
		return err
	}
	if s.method == ByIntervalgram {
		v.place = new(v.own.ByIntervalgrams(theirs, 0, math.Inf(1)))
	} else {
		v.place = new(v.own.ByIntervals(theirs))
	}
	v.score = v.place.Score
	return nil
}

// compareLines aligns the curves, and so chooses the tempo of a score.
func (s *versionSearch) compareLines(ctx context.Context, v *version) error {
	theirs, err := keep(s.snapshot, "line "+strconv.FormatInt(v.id, 10), func() (*versions.Performance, error) {
		f, _, err := s.fingerprint(ctx, v.id, false)
		return versions.Recorded(f), err
	})
	if err != nil {
		return err
	}
	for _, own := range s.song.performances() {
		score, end := own.Line.Likeness(theirs.Line)
		if v.own == nil || score > v.score {
			v.own, v.theirs = own, theirs
			v.score = score
			v.byCurve = score
			v.curveEnd = end
		}
	}
	return nil
}

// withChroma gives a version's performance with its chroma, which is too large to keep.
func (s *versionSearch) withChroma(ctx context.Context, v *version) (*versions.Performance, error) {
	f, _, err := s.fingerprint(ctx, v.id, true)
	return versions.Recorded(sound.Fingerprint{Chroma: f.Chroma}), err
}

// matches tells where in its notes each version is like the song.
func (s *versionSearch) matches(ctx context.Context, best []*version) ([]Match, error) {
	ids := make([]int64, len(best))
	for i, v := range best {
		ids[i] = v.id
	}
	if len(ids) > mostMatches {
		return nil, errTooMany
	}
	tunes, err := s.store.Tunes(ctx, ids)
	if err != nil {
		return nil, err
	}
	var matches []Match
	// The evidence of a likeness is known only for the best of some hundreds. Among
	// fewer recordings a poor likeness is no less chance.
	const fewestCounted = 200
	findings := confidence.Findings{Matcher: confidence.NotesAndTakes, Tunes: max(len(s.recordings), fewestCounted)}
	if s.song.recorded {
		findings.Matcher = confidence.Takes
	}
	for i, v := range best {
		if v.place == nil {
			v.place = new(v.own.Line.Locate(v.theirs.Line))
		}
		m := Match{Tune: melody.Tune{ID: v.id}, Score: versions.Score(v.score)}
		m.First = noteAt(tunes[i].Notes, melody.Ticks(v.place.Start*float64(melody.RecordedSecond)))
		m.Last = max(m.First, noteAt(tunes[i].Notes, melody.Ticks(v.place.End*float64(melody.RecordedSecond))-1))
		if s.options.Start && m.First > openingNotes {
			continue
		}
		matches = append(matches, m)
		findings.List = append(findings.List, confidence.Finding{ID: v.id, Evidence: versions.Evidence(v.score), Score: v.byCurve})
	}
	calibrate(ctx, matches, findings)
	return matches, ctx.Err()
}

// noteAt gives the note that sounds at a time, or else the next, or else the last.
func noteAt(notes []melody.Note, t melody.Ticks) int {
	i, _ := slices.BinarySearchFunc(notes, t+1, func(n melody.Note, t melody.Ticks) int { return cmp.Compare(n.End(), t) })
	return min(i, len(notes)-1)
}
