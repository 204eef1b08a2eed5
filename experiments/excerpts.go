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

// A trial is a query and the tunes, by their places in the collection, that answer it.
type trial struct {
	melody.Excerpt
	wanted []int
}

// excerpts scores every method on the user's suites or, with none, on stretches
// of each length with each count of faults.
func (r *runner) excerpts() error {
	if r.wants(chordSearch) {
		r.remark("without bar lines, chord search retrieves most tunes and owes its figures to the order that it shares with ranked")
	}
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
				trials[i] = trial{r.misremember(t, notes, faults, draw), []int{r.place(t.ID)}}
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
		n.Onset, n.Pitch, n.Duration = e.Length, max(0, min(127, n.Pitch)), min(n.Duration, 32*melody.Whole)
		e.Notes, e.Length = append(e.Notes, n), n.End()
	}
	return e
}

// score runs every wanted method on the trials, and records its figures.
func (r *runner) score(f Figure, stage string, trials []trial) error {
	ranks := map[string][]int{}
	for _, method := range excerptMethods {
		ranks[method] = make([]int, len(trials))
	}
	const batch = 125 // trials to a pass over the collection
	err := r.each(stage, (len(trials)+batch-1)/batch, func(n int) error {
		from := n * batch
		some := trials[from:min(from+batch, len(trials))]
		if slices.ContainsFunc(gramMethods[:], r.wants) {
			for m, found := range r.gramRanks(some) {
				copy(ranks[gramMethods[m]][from:], found)
			}
		}
		for i, t := range some {
			for _, method := range r.methods {
				var matches []search.Match
				var err error
				switch method {
				case ranked:
					matches, err = r.searcher.Ranked(r.ctx, t.Excerpt, r.searchOptions())
				case chordSearch:
					matches, err = r.searcher.Chords(r.ctx, t.Excerpt, chords.Original{}, r.searchOptions())
				case editDistance:
					ranks[method][from+i] = r.editRank(t)
				}
				if err != nil {
					return err
				}
				if len(matches) > 0 {
					ranks[method][from+i] = 1 + slices.IndexFunc(matches, func(m search.Match) bool { return slices.Contains(t.wanted, r.place(m.Tune.ID)) })
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, f.Method = range r.methods {
		r.addRanks(f, ranks[f.Method], true)
	}
	return nil
}
