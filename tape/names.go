package tape

import (
	"context"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

// windowSeconds is about how much music is searched for at a time.
const windowSeconds = 12

// amongScores leaves out recordings, or a stored tape would be named after its own
// pieces. Five matches leave room for variants.
var amongScores = search.Options{Limit: 5, Filter: catalogue.Filter{Kind: melody.KindScore}}

// A guess is the best scores for one window of music.
type guess struct {
	span
	matches []search.Match
}

// guesses are in order of time.
type guesses []guess

// guess searches for all the music of the passages. With no searcher it finds nothing.
func (h *hearing) guess(ctx context.Context, searcher *search.Searcher, passages []span, o Options) (guesses, error) {
	if searcher == nil {
		return nil, nil
	}
	var all guesses
	for _, passage := range passages {
		count := max(1, (passage.steps()+stepsIn(windowSeconds)/2)/stepsIn(windowSeconds))
		for i := range count {
			all = append(all, guess{span: span{passage.from + i*passage.steps()/count, passage.from + (i+1)*passage.steps()/count}})
		}
	}
	var done atomic.Int64
	for parity := range 2 {
		err := cores.All(ctx, (len(all)+1-parity)/2, func(half int) (err error) {
			if i := 2*half + parity; parity == 1 && all.isBetweenAgreeing(i) {
				all[i].matches = all[i-1].matches
			} else {
				all[i].matches, err = searcher.Sound(ctx, h.take(all[i].span), amongScores)
			}
			o.report("Naming", int(done.Add(1)), len(all))
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// isBetweenAgreeing reports whether the windows on both sides of one are sure of
// the same score. It then needs no search, which is most of the work.
func (all guesses) isBetweenAgreeing(i int) bool {
	if i+1 == len(all) || all[i-1].to != all[i].from || all[i].to != all[i+1].from {
		return false
	}
	before, after := all[i-1].matches, all[i+1].matches
	return len(before) > 0 && len(after) > 0 && !before[0].Weak && !after[0].Weak && before[0].Tune.ID == after[0].Tune.ID
}

// take gives some of the tape as a query.
func (h *hearing) take(s span) *sound.Take {
	start, end := secondsAt(s.from), secondsAt(s.to)
	f := sound.Fingerprint{Strengths: between(h.strengths, sound.StrengthStep, start, end)}
	if hasSinging(h.during(s)) {
		f.Curve = sound.Curve{Step: h.curve.Step, Pitch: between(h.curve.Pitch, h.curve.Step, start, end)}
	}
	return f.Take()
}

// during gives the guesses that overlap a span.
func (all guesses) during(s span) guesses {
	first := sort.Search(len(all), func(i int) bool { return all[i].to > s.from })
	end := sort.Search(len(all), func(i int) bool { return all[i].from >= s.to })
	return all[first:max(first, end)]
}

// within gives the guesses that lie mostly in a span.
func (all guesses) within(s span) guesses {
	return slices.DeleteFunc(slices.Clone(all.during(s)), func(g guess) bool { return 2*g.overlap(s) <= min(g.steps(), s.steps()) })
}

// support gives the most windows of a span that one score accounts for, each
// counted by its confidence and by how much of it lies in the span.
func (all guesses) support(s span) (most float64) {
	sums := map[int64]float64{}
	for _, g := range all.during(s) {
		for _, m := range g.matches {
			sums[m.Tune.ID] += m.Confidence * float64(g.overlap(s)) / float64(g.steps())
			most = max(most, sums[m.Tune.ID])
		}
	}
	return most
}

// compare counts the windows, on the shorter side of a cut, that are sure of another
// score than the other side is, and those that are sure of the same.
func (all guesses) compare(before, after span) (differing, agreeing float64) {
	first, second, whole := all.support(before), all.support(after), all.support(span{before.from, after.to})
	differing = first + second - whole
	return differing, min(first, second) - differing
}

// leader gives the best match of the score that the windows favour, and the sum of its confidences.
func (all guesses) leader() (best *search.Match, sum float64) {
	sums := map[int64]float64{}
	bests := map[int64]*search.Match{}
	for _, g := range all {
		for i, m := range g.matches {
			id := m.Tune.ID
			if bests[id] == nil || m.Confidence > bests[id].Confidence {
				bests[id] = &g.matches[i]
			}
			if sums[id] += m.Confidence; sums[id] > sum {
				best, sum = bests[id], sums[id]
			}
		}
	}
	return best, sum
}

// sureMatch gives the match of the score that a piece is a performance of, or nil.
func (h *hearing) sureMatch(ctx context.Context, searcher *search.Searcher, piece span, all guesses) (*search.Match, error) {
	const (
		// Tunes share strains, so one sure window among several is not enough. Their
		// confidences must add up to nearly half of a short piece. A long one, which has
		// room for an introduction and solos, needs a smaller share.
		least, shortShare, shortWindows, longShare = 0.85, 0.45, 5, 0.3
		// A window of a slow tune has too few notes to be sure of. If there is a hint,
		// longer takes are asked, and must be the surer as they are a second chance.
		hint, confirmed = 0.12, 0.9
	)
	windows := all.within(piece)
	count := float64(len(windows))
	leader, sum := windows.leader()
	if sum < hint {
		return nil, nil
	}
	if !leader.Weak && sum >= max(least, shortShare*min(count, shortWindows), longShare*count) {
		return leader, nil
	}
	for _, seconds := range []float64{30, 48} {
		take := piece.middle(seconds)
		matches, err := searcher.Sound(ctx, h.take(take), amongScores)
		if err != nil {
			return nil, err
		}
		if len(matches) > 0 && matches[0].Tune.ID == leader.Tune.ID && matches[0].Confidence >= confirmed {
			return &matches[0], nil
		}
		if take == piece {
			break
		}
	}
	return nil, nil
}
