// Package experiments measures retrieval and analysis on a stored collection,
// and writes the figures as tables and plots.
//
// Every query is drawn from the seed and its own place in the design, so the
// figures do not depend on the number of cores, and every method gets the same
// queries. docs/experiments.md gives the protocols and our results.
package experiments

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/search"
)

// An experiment measures the methods that it offers and the settings choose.
type experiment struct {
	name    string
	methods func(Settings) []string
	run     func(*runner) error
}

func design() []experiment {
	fixed := func(names ...string) func(Settings) []string { return func(Settings) []string { return names } }
	return []experiment{
		{"precision", Settings.detectorNames, (*runner).precision},
		{"corruption", func(s Settings) []string { return append(s.detectorNames(), ranked) }, (*runner).corruption},
		{"excerpts", fixed(excerptMethods...), (*runner).excerpts},
		{"families", fixed(similarMethod, groupingMethod), (*runner).families},
		{"keys", fixed("templates", "krumhansl", "temperley", analysis.Fitted), (*runner).keys},
		{"phrases", fixed("tenney-low", "tenney-high", "lbdm", analysis.Fitted), (*runner).phrases},
		{"metre", fixed(commonest, analysis.Fitted), (*runner).metre},
		{"chords", func(s Settings) []string {
			return slices.Concat([]string{tonicAlone}, s.detectorNames(), []string{suggested, analysis.Fitted})
		}, (*runner).harmony},
	}
}

// Names lists the experiments.
func Names() []string {
	var names []string
	for _, e := range design() {
		names = append(names, e.name)
	}
	return names
}

// A runner is one call of Run.
type runner struct {
	Settings
	ctx      context.Context
	searcher *search.Searcher
	*collection
	report *Report

	name    string   // of the experiment under way
	methods []string // that it is to measure
}

// Run carries out the experiments that the settings name on the tunes of a
// database, using every core. It changes nothing in the database.
func Run(ctx context.Context, d *db.DB, s Settings) (*Report, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	before, err := d.Revision(ctx)
	if err != nil {
		return nil, err
	}
	c, err := load(ctx, d, s)
	if err != nil {
		return nil, err
	}
	r := &runner{Settings: s, ctx: ctx, searcher: search.New(d), collection: c}
	r.report = &Report{Settings: s, Tunes: len(c.ids), Checksum: c.checksum, Detectors: s.detectorSettings()}
	for _, e := range design() {
		r.name, r.methods = e.name, s.chosen(e)
		if len(r.methods) == 0 {
			continue
		}
		if err := errors.Join(e.run(r), ctx.Err()); err != nil {
			return nil, err
		}
	}
	if after, err := d.Revision(ctx); err != nil || after != before {
		return nil, errors.Join(err, errors.New("the database changed during the experiments; run them again"))
	}
	return r.report, nil
}

func (r *runner) wants(method string) bool { return slices.Contains(r.methods, method) }

// detectors gives those that the experiment under way is to measure.
func (r *runner) detectors() []chords.Detector {
	return slices.DeleteFunc(slices.Clone(r.Detectors), func(d chords.Detector) bool { return !r.wants(methodName(d)) })
}

func (r *runner) searchOptions() search.Options {
	return search.Options{Limit: cutOff, Filter: r.Filter, Start: r.Start}
}

// random gives the generator of one place in the design.
func random(seed uint64, place ...int) *rand.Rand {
	stream := uint64(len(place))
	for _, n := range place {
		stream = rand.NewPCG(stream, uint64(n)).Uint64()
	}
	return rand.New(rand.NewPCG(seed, stream))
}

// sampled draws so many of the queries at random, or gives them all if size is 0.
func sampled[Query any](queries []Query, size int, seed uint64) []Query {
	if size <= 0 || size >= len(queries) {
		return queries
	}
	random(seed, len(queries)).Shuffle(len(queries), func(i, j int) { queries[i], queries[j] = queries[j], queries[i] })
	return queries[:size]
}

// each calls f with 0 to n-1 on every core, and reports progress under a stage's name.
func (r *runner) each(stage string, n int, f func(i int) error) error {
	var mutex sync.Mutex
	done := 0
	return cores.All(r.ctx, n, func(i int) error {
		err := f(i)
		mutex.Lock()
		defer mutex.Unlock()
		done++
		if r.Progress != nil {
			r.Progress(strings.TrimSpace(r.name+" "+stage), done, n)
		}
		return err
	})
}

func (r *runner) remark(format string, args ...any) {
	text := r.name + ": " + fmt.Sprintf(format, args...)
	if !slices.Contains(r.report.Remarks, text) {
		r.report.Remarks = append(r.report.Remarks, text)
	}
}
