package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/confidence"
	"github.com/folkdb/folkdb/search/internal/notes"
)

// Ranked gives the tunes that best explain an excerpt, in any key and time
// unit, from any place, and with any faults. Those that have it without a fault
// come first. It gives none if the excerpt resembles nothing.
func (s *Searcher) Ranked(ctx context.Context, e melody.Excerpt, o Options) ([]Match, error) {
	if err := check(e, o); err != nil {
		return nil, err
	}
	return s.ranked(ctx, soleReading(e, o.Start), o)
}

// A reading is one of the melodies that a query may mean, ready to be matched.
type reading struct {
	*notes.Query
	melody   melody.Melody
	notation string
	logPrior float64
}

func soleReading(e melody.Excerpt, start bool) []*reading {
	return []*reading{{Query: notes.NewQuery(notes.Excerpt{Excerpt: e}, start), melody: e.Melody}}
}

// ranked searches for the readings of one query, of which the first is the likeliest.
func (s *Searcher) ranked(ctx context.Context, readings []*reading, o Options) ([]Match, error) {
	return s.run(ctx, func(v *snapshot) ([]Match, error) {
		sc, err := v.scope(ctx, o.Filter)
		if err != nil {
			return nil, err
		}
		matches, err := v.rank(ctx, readings, sc, efforts(readings, v.revision.Tunes, o.Limit), o.Limit, true)
		if err != nil {
			return nil, err
		}
		matches, err = v.withRecordings(ctx, matches, readings, sc, o)
		if err != nil {
			return nil, err
		}
		return v.fillIn(ctx, matches)
	})
}

var errNegativeLimit = errors.New("the limit cannot be negative")

func check(e melody.Excerpt, o Options) error {
	switch {
	case o.Limit < 0:
		return errNegativeLimit
	case len(e.Notes) > melody.MaxQueryNotes:
		return errors.New("the query passes the limit of 2,000 notes")
	}
	return e.Validate()
}

// What is worth showing. Each bound lies just past a score that queries get, so
// that rounding does not decide.
const (
	lowestScore         = 0.6  // below this, even a listener would hear another tune
	lowestDoubtfulScore = 0.75 // random melodies often come this near to some tune
	forgivenFaults      = 2.25 // even in a doubtful match, since short queries can do no better
	clutterGap          = 0.26 // by which a doubtful match may trail the best: three faults in twelve notes
)

// isNoise reports whether a match has too many faults to be worth showing. To a
// doubtful one, needing another reading than the likeliest counts as one more.
func (c candidate) isNoise(score float64, likeliest *reading) bool {
	length := float64(c.reading.Len())
	faults, forgiven := (1-score)*length, score
	if c.reading != likeliest {
		faults++
		forgiven -= 1 / length
	}
	return score < lowestScore || c.doubtful && forgiven < lowestDoubtfulScore && faults > forgivenFaults
}

// A candidate is a tune with how well it explains the query.
type candidate struct {
	best       notes.Fit // that of its best reading
	reading    *reading
	likelihood float64 // summed over the readings
	doubtful   bool    // it could be chance
}

// shortlisted adds the tunes that one round of a search aligns to those of the
// rounds before, and puts the best first.
func (v *snapshot) shortlisted(ctx context.Context, a *notes.Aligner, candidates []candidate, readings []*reading, sc scope, e effort) ([]candidate, error) {
	ids, err := v.shortlist(ctx, termsOfAll(readings, e.byRhythm), excerptDiscounts, sc, e.listed)
	if err != nil {
		return nil, err
	}
	if len(candidates) > 0 {
		aligned := map[int64]bool{}
		for _, c := range candidates {
			aligned[c.best.ID] = true
		}
		ids = slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return aligned[id] })
	}
	if err := v.index.Load(ctx, ids); err != nil {
		return nil, err
	}
	ids = v.bestBySkimming(readings, ids, e.chained)
	if len(ids) > e.aligned {
		ids = v.bestByChains(ctx, a, readings, ids, e.aligned)
	}
	candidates = slices.Grow(candidates, len(ids))
	for _, id := range ids {
		if t := v.index.Sketch(id); t.Len() > 0 && ctx.Err() == nil {
			c := fitReadings(a, readings, id, t)
			c.doubtful = c.couldBeChance(readings[0], v.size(sc))
			candidates = append(candidates, c)
		}
	}
	slices.SortFunc(candidates, compareCandidates)
	return candidates, ctx.Err()
}

// rank gives the best matches in a scope, with nothing of their tunes but the id.
func (v *snapshot) rank(ctx context.Context, readings []*reading, sc scope, rounds []effort, limit int, dropNoise bool) ([]Match, error) {
	a := notes.Aligners.Get().(*notes.Aligner)
	defer notes.Aligners.Put(a)
	var candidates []candidate
	for _, e := range rounds {
		var err error
		candidates, err = v.shortlisted(ctx, a, candidates, readings, sc, e)
		if err != nil {
			return nil, err
		}
		if len(candidates) == 0 || candidates[0].standsOut(v.size(sc), e.enough) || v.size(sc) <= e.aligned {
			break
		}
	}

	var matches []Match
	findings := confidence.Findings{Matcher: confidence.Notes, Tunes: v.size(sc)}
	if !dropNoise {
		findings.Tunes = v.revision.Tunes // the query's own notes have narrowed the scope
	}
	for _, c := range candidates {
		if limit > 0 && len(matches) == rivals(limit) || ctx.Err() != nil {
			break
		}
		p := a.Trace(c.reading.Query, v.index.Sketch(c.best.ID), c.best)
		m := Match{
			Tune: melody.Tune{ID: c.best.ID}, Notation: c.reading.notation,
			Score: p.Score, First: p.First, Last: p.Last, Differing: p.Differing, Added: p.Added,
		}
		if dropNoise && c.isNoise(m.Score, readings[0]) {
			continue
		}
		if len(matches) > 0 {
			m.Score = min(m.Score, matches[len(matches)-1].Score)
		}
		if dropNoise && c.doubtful && len(matches) > 0 && m.Score < matches[0].Score-clutterGap {
			continue
		}
		matches = append(matches, m)
		findings.List = append(findings.List, confidence.Finding{ID: m.Tune.ID, Evidence: c.evidence(), Score: m.Score})
	}
	calibrate(ctx, matches, findings)
	return limited(matches, limit), ctx.Err()
}

// flawless reports whether the tune has the query without a fault, and not just
// by luck in an unlikely reading.
func (c candidate) flawless() bool { return c.best.Exact && !c.doubtful }

// compareCandidates puts those without a fault first, and otherwise the likelier.
func compareCandidates(a, b candidate) int {
	switch {
	case a.flawless() && !b.flawless():
		return -1
	case b.flawless() && !a.flawless():
		return 1
	}
	// Rounding keeps the last bits of a float from deciding between equals.
	const precision = 1e6
	return cmp.Or(cmp.Compare(math.Round(b.likelihood*precision), math.Round(a.likelihood*precision)), cmp.Compare(a.best.ID, b.best.ID))
}

// chanceMargin is how far, in nats, a match may fall short of the evidence
// that picks one tune out of a collection, before it counts as doubtful.
const chanceMargin = 5

// nearlyAsLikely is in nats: a prior of more than a third of the best.
const nearlyAsLikely = 1

// couldBeChance weighs a match against so many tunes. Each reading is one more
// try at a lucky hit, so its evidence is discounted by its prior. Only a reading
// that is nearly the likeliest is trusted for being matched without a fault.
func (c candidate) couldBeChance(likeliest *reading, tunes int) bool {
	if c.best.Exact && c.reading.logPrior > likeliest.logPrior-nearlyAsLikely {
		return false
	}
	return c.evidence() < math.Log(float64(tunes))-chanceMargin
}

// evidence is how much likelier the query is from the tune than by chance, in nats.
func (c candidate) evidence() float64 {
	return c.best.Likelihood + c.reading.logPrior - c.reading.ByChance
}

// standsOut reports whether a better match among so many tunes is not to be expected.
func (c candidate) standsOut(tunes int, enough float64) bool {
	return c.flawless() || c.evidence() > math.Log(float64(tunes))+enough
}

// fitReadings aligns a tune with the readings that may explain it.
func fitReadings(a *notes.Aligner, readings []*reading, id int64, t index.Sketch) candidate {
	c := candidate{likelihood: math.Inf(-1)}
	best := math.Inf(-1)
	for _, r := range nearestReadings(a, readings, t) {
		fit := a.Fit(r.Query, id, t)
		likelihood := fit.Likelihood + r.logPrior
		if c.reading == nil || fit.Exact && !c.best.Exact || fit.Exact == c.best.Exact && likelihood > best {
			best = likelihood
			c.best = fit
			c.reading = r
		}
		c.likelihood = notes.AddLogs(c.likelihood, likelihood)
	}
	return c
}

// mostFitted is how many readings each tune is aligned with, which bounds the
// cost of an ambiguous query.
const mostFitted = 2

// nearestReadings keeps the readings whose chains in a tune are the most complete.
func nearestReadings(a *notes.Aligner, readings []*reading, t index.Sketch) []*reading {
	if len(readings) <= mostFitted {
		return readings
	}
	type rated struct {
		*reading
		cost float64
	}
	ratings := make([]rated, len(readings))
	for i, r := range readings {
		ratings[i] = rated{r, a.Shortfall(r.Query, t) - r.logPrior}
	}
	slices.SortStableFunc(ratings, func(a, b rated) int { return cmp.Compare(a.cost, b.cost) })
	nearest := make([]*reading, mostFitted)
	for i := range nearest {
		nearest[i] = ratings[i].reading
	}
	return nearest
}

// bestByChains keeps the n tunes with the best chains.
func (v *snapshot) bestByChains(ctx context.Context, a *notes.Aligner, readings []*reading, ids []int64, n int) []int64 {
	queries := make([]*notes.Query, len(readings))
	for i, r := range readings {
		queries[i] = r.Query
	}
	q := notes.Union(queries)
	estimates := make([]int32, len(ids))
	for i, id := range ids {
		if t := v.index.Sketch(id); t.Len() > 0 && ctx.Err() == nil {
			estimates[i] = a.Estimate(q, t)
		}
	}
	low, high := slices.Min(estimates), slices.Max(estimates)
	scores := make([]uint16, len(ids))
	for i, estimate := range estimates {
		scores[i] = uint16(1 + int64(estimate-low)*(levels-1)/int64(high-low+1))
	}
	best := highest(scores, n)
	for i, at := range best {
		best[i] = ids[at]
	}
	return best
}
