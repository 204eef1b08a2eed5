package experiments

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

const (
	chordSearch  = "chords"
	editDistance = "edit"
)

var excerptMethods = slices.Concat([]string{chordSearch}, gramMethods[:], []string{editDistance, ranked})

const usualExcerpts = 500

// excerpts scores every method on the user's suites or, with none, on stretches
// of each length with each count of faults.
func (r *runner) excerpts() error {
	for _, suite := range r.Suites {
		trials, err := r.suiteTrials(suite)
		if err == nil {
			err = r.score(Figure{Suite: suite.Name}, "of "+suite.Name, trials)
		}
		if err != nil {
			return err
		}
	}
	if len(r.Suites) > 0 {
		return nil
	}
	for _, notes := range r.Lengths {
		tunes := slices.DeleteFunc(slices.Clone(r.sample), func(t melody.Tune) bool { return len(t.Notes) < notes })
		if len(tunes) == 0 {
			r.remark("no tune has %d notes", notes)
			continue
		}
		for _, faults := range or(r.Faults, 0, 1, 2, 3) {
			trials := make([]trial, cmp.Or(r.Sample, usualExcerpts))
			for i := range trials {
				// The same stretch serves each count of faults.
				draw := random(r.Seed, notes, i)
				t := tunes[draw.IntN(len(tunes))]
				trials[i] = trial{Excerpt: r.misremember(t, notes, faults, draw), wanted: []int{r.place(t.ID)}}
			}
			if err := r.score(Figure{Length: notes, Faults: &faults}, fmt.Sprintf("of %d notes with %d wrong", notes, faults), trials); err != nil {
				return err
			}
		}
	}
	return nil
}

// misremember gives a stretch of a tune as a person might: without rests or
// bars, three times in ten with another note as 1, and with faults.
func (r *runner) misremember(t melody.Tune, size, faults int, random *rand.Rand) melody.Excerpt {
	from, shift := random.IntN(len(t.Notes)-size+1), 60-t.Tonic.Pitch()
	if r.Start {
		from = 0
	}
	if random.IntN(10) < 3 {
		shift -= melody.Major.Scale()[1+random.IntN(6)]
	}
	notes := make([]melody.Note, size)
	for i := range notes {
		notes[i] = melody.Note{Pitch: t.Notes[from+i].Pitch + shift, Duration: t.Span(from + i)}
	}
	for range faults {
		i, miss := random.IntN(len(notes)), (1+random.IntN(4))*(2*random.IntN(2)-1)
		switch kind := r.Kinds[random.IntN(len(r.Kinds))]; {
		case kind == deletion && len(notes) > 2:
			notes = slices.Delete(notes, i, i+1)
		case kind == insertion:
			notes = slices.Insert(notes, i+1, melody.Note{Pitch: notes[i].Pitch + miss/2, Duration: notes[i].Duration})
		case kind == length && (miss > 0 && notes[i].Duration < 8*melody.Whole || notes[i].Duration < melody.Quarter/16):
			notes[i].Duration *= 2
		case kind == length:
			notes[i].Duration /= 2
		default:
			notes[i].Pitch += miss
		}
	}
	e := melody.Excerpt{Tonic: "C"}
	for _, n := range notes {
		n.Onset = e.Length
		n.Pitch = max(0, min(127, n.Pitch))
		n.Duration = min(n.Duration, 32*melody.Whole)
		e.Notes = append(e.Notes, n)
		e.Length = n.End()
	}
	return e
}

// score runs every wanted method on the trials, and records its figures.
func (r *runner) score(f Figure, stage string, trials []trial) error {
	methods, batch := r.methods, 125 // trials to a pass over the collection
	if slices.ContainsFunc(trials, func(t trial) bool { return t.take != nil }) {
		if !r.wants(ranked) {
			return fmt.Errorf("%s has sung or played queries, which only the method ranked takes", f.Suite)
		}
		methods, batch = []string{ranked}, 1
	}
	if slices.Contains(methods, chordSearch) {
		r.remark("without bar lines, chord search retrieves most tunes and owes its figures to the order that it shares with ranked")
	}
	ranks := map[string][]int{}
	for _, method := range excerptMethods {
		ranks[method] = make([]int, len(trials))
	}
	err := r.each(stage, (len(trials)+batch-1)/batch, func(n int) error {
		from := n * batch
		return r.rankBatch(trials[from:min(from+batch, len(trials))], methods, func(method string, i, rank int) { ranks[method][from+i] = rank })
	})
	if err != nil {
		return err
	}
	for _, f.Method = range methods {
		r.addRanks(f, ranks[f.Method], true)
	}
	return nil
}

// rankBatch tells found the rank of each trial's tune by each method.
func (r *runner) rankBatch(trials []trial, methods []string, found func(method string, trial, rank int)) error {
	if slices.ContainsFunc(gramMethods[:], func(method string) bool { return slices.Contains(methods, method) }) {
		for m, ranks := range r.gramRanks(trials) {
			for i, rank := range ranks {
				found(gramMethods[m], i, rank)
			}
		}
	}
	for i, t := range trials {
		for _, method := range methods {
			var matches []search.Match
			var err error
			switch method {
			case ranked:
				matches, err = r.searchRanked(t)
			case chordSearch:
				matches, err = r.searcher.Chords(r.ctx, t.Excerpt, chords.Original{}, r.searchOptions())
			case editDistance:
				found(method, i, r.editRank(t))
			}
			if err != nil {
				return err
			}
			if len(matches) > 0 {
				found(method, i, 1+slices.IndexFunc(matches, func(m search.Match) bool { return slices.Contains(t.wanted, r.place(m.Tune.ID)) }))
			}
		}
	}
	return nil
}
