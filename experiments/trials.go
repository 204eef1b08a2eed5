package experiments

import (
	"fmt"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

// A trial is a query and the tunes, by their places in the collection, that answer it.
type trial struct {
	melody.Excerpt // of a typed query, its likeliest reading
	wanted         []int
	typed          search.Typed // with no readings, unless it was typed
	take           *sound.Take  // nil unless it was sung or played; it then has no Excerpt
}

// searchRanked searches as the command query does.
func (r *runner) searchRanked(t trial) ([]search.Match, error) {
	switch {
	case t.take != nil:
		return r.searcher.Sound(r.ctx, t.take, r.searchOptions())
	case len(t.typed.Readings) > 0:
		return r.searcher.Typed(r.ctx, t.typed, r.searchOptions())
	}
	return r.searcher.Ranked(r.ctx, t.Excerpt, r.searchOptions())
}

// suiteTrials finds each query's tunes, and reads its file. A query for a tune
// that is not in the collection cannot be scored, and is left out with a remark.
func (r *runner) suiteTrials(s Suite) ([]trial, error) {
	names := r.tuneNames()
	var scored, lost []suiteQuery
	for _, q := range s.queries {
		if len(names.findAny(q.wanted)) > 0 {
			scored = append(scored, q)
		} else {
			lost = append(lost, q)
		}
	}
	if len(scored) == 0 {
		return nil, fmt.Errorf("%s: no tune that it asks for is in the collection", s.Name)
	}
	if len(lost) > 0 {
		r.remark("%d queries of %s are left out, as their tunes are not in the collection; the first is %s on line %d", len(lost), s.Name, lost[0].wanted, lost[0].line)
	}
	scored = sampled(scored, r.Sample, r.Seed)
	trials := make([]trial, len(scored))
	err := r.each("reading "+s.Name, len(scored), func(i int) (err error) {
		trials[i], err = r.readTrial(scored[i])
		trials[i].wanted = names.findAny(scored[i].wanted)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", s.Name, scored[i].line, err)
		}
		return nil
	})
	return trials, err
}

func (r *runner) readTrial(q suiteQuery) (trial, error) {
	if q.file == "" {
		return trial{Excerpt: q.typed.Readings[0].Excerpt, typed: q.typed}, nil
	}
	reader := formats.Reader{AsPlayed: true}
	file, err := reader.Query(r.ctx, q.file)
	switch {
	case err != nil || file.Take != nil:
		return trial{take: file.Take}, err
	case file.Text == "":
		return trial{Excerpt: melody.Excerpt{Melody: file.Record.Tune.Melody}}, nil
	}
	typed, err := readMelody(file.Text)
	if err != nil {
		return trial{}, fmt.Errorf("%s: %w", q.file, err)
	}
	return r.readTrial(suiteQuery{typed: typed})
}
