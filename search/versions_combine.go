package search

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/search/internal/versions"
)

// The weights of the evidence. Those between recordings were chosen on half of the
// singers of the sung takes.
const (
	// The finalists are the best by their curves and by their bands.
	finalistsByCurve, finalistsByBands = 64, 10
	// gramWeight is that of the intervalgrams, beside 1 for the curve.
	gramWeight = 0.7
	// A score with no support from the other finalists is raised to this power.
	unsupportedPower = 3
)

// combine scores the best versions by every kind of evidence, and sorts them all.
// They come sorted by their curves.
func (s *versionSearch) combine(ctx context.Context, all []*version, byBands []int64) error {
	var finalists, rest []*version
	for rank, v := range all {
		if rank < finalistsByCurve || slices.Contains(limited(byBands, finalistsByBands), v.id) {
			finalists = append(finalists, v)
		} else {
			rest = append(rest, v)
		}
	}
	err := eachVersion(ctx, finalists, func(v *version) error { return s.addIntervalgrams(ctx, v) })
	if err != nil || len(finalists) == 0 {
		return err
	}
	sortVersions(finalists)
	if s.song.recorded { // a score is no poor take, and needs no better one to speak for it
		if err := corroborate(ctx, finalists); err != nil {
			return err
		}
	}
	sortVersions(finalists)
	for _, v := range rest {
		v.score = min(v.byCurve, 1) * finalists[len(finalists)-1].score
	}
	copy(all, slices.Concat(finalists, rest))
	return nil
}

func (s *versionSearch) addIntervalgrams(ctx context.Context, v *version) error {
	theirs, err := s.withChroma(ctx, v)
	if err != nil {
		return err
	}
	// Of a very long recording, only the part that the curve points to is aligned.
	const reach = 180 // seconds
	byGrams := v.own.ByIntervalgrams(theirs, v.curveEnd-reach, v.curveEnd+reach)
	v.score = (v.byCurve + gramWeight*byGrams.Score) / (1 + gramWeight)
	return nil
}

// corroborate compares the finalists with each other, and lowers the scores of
// those that do not belong with the song. They come sorted.
func corroborate(ctx context.Context, finalists []*version) error {
	const (
		comparedSeconds = 40
		// mostSteps bounds the pairs of steps that are aligned: a quarter of a second's work.
		mostSteps = 50e6
	)
	var lines []versions.Line
	steps := 0.0
	for _, v := range finalists {
		line := v.theirs.Line.Around(v.curveEnd, comparedSeconds)
		steps += float64(line.Len())
		if steps*steps/2 <= mostSteps {
			lines = append(lines, line)
		}
	}
	pool := finalists[:len(lines)]
	song := len(pool) // its place in the matrix
	likeness := make([][]float64, song+1)
	for a := range likeness {
		likeness[a] = make([]float64, song+1)
	}
	err := eachVersion(ctx, pool, func(v *version) error {
		a := slices.Index(pool, v)
		likeness[a][song] = v.byCurve
		likeness[song][a] = v.score
		for b := range a {
			likeness[a][b], _ = lines[a].Likeness(lines[b])
			likeness[b][a] = likeness[a][b]
		}
		return nil
	})
	if err != nil {
		return err
	}
	support := make([]float64, len(finalists))
	copy(support, versions.Support(likeness))
	for i, v := range finalists {
		v.score = math.Pow(v.score, unsupportedPower-(unsupportedPower-1)*support[i])
	}
	return nil
}
