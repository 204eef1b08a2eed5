package experiments

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

const ranked = "ranked"

// The inputs that are corrupted.
const (
	noteInput   = "notes"
	jianpuInput = "jianpu"
)

// corruption spoils whole tunes and asks whether they still retrieve their source.
func (r *runner) corruption() error {
	kinds := slices.DeleteFunc(slices.Clone(r.Kinds), func(kind string) bool { return kind != deletion && kind != update })
	if len(kinds) == 0 {
		return errors.New("corruption needs deletion or update among the kinds of fault")
	}
	detectors, counts := r.detectors(), or(r.Faults, 1, 2, 3, 4)
	sources := make([][]string, len(r.sample))
	for i, t := range r.sample {
		sources[i] = chordStrings(detectors, t)
	}
	for n, input := range []string{noteInput, jianpuInput} {
		for _, faults := range counts {
			hits, ranks := make([][]bool, len(r.sample)), make([]int, len(r.sample))
			err := r.each(fmt.Sprintf("of %s by %d", input, faults), len(r.sample), func(i int) (err error) {
				source := r.sample[i]
				query := corrupt(source, input, faults, kinds, random(r.Seed, n, faults, r.place(source.ID)))
				for d, text := range chordStrings(detectors, query) {
					hits[i] = append(hits[i], strings.Contains(sources[i][d], text))
				}
				if r.wants(ranked) {
					ranks[i], err = r.rankWhole(query, input)
				}
				return err
			})
			if err != nil {
				return err
			}
			for d, detector := range detectors {
				r.add(Figure{Method: methodName(detector), Input: input, Faults: &faults}, "hit_rate", rate(hits, func(hit []bool) bool { return hit[d] }))
			}
			if r.wants(ranked) {
				r.addRanks(Figure{Method: ranked, Input: input, Faults: &faults}, ranks, false)
			}
		}
	}
	return nil
}

// rankWhole gives the rank of a corrupted tune's source in ranked search.
func (r *runner) rankWhole(query melody.Tune, input string) (int, error) {
	e := melody.Excerpt{Melody: query.Melody}
	if len(e.Notes) > melody.MaxQueryNotes {
		e.Melody = e.Slice(0, e.Notes[melody.MaxQueryNotes].Onset)
	}
	if input == jianpuInput {
		e.Tonic = query.Tonic
	}
	matches, err := r.searcher.Ranked(r.ctx, e, r.searchOptions())
	return 1 + slices.IndexFunc(matches, func(m search.Match) bool { return m.Tune.ID == query.ID }), err
}

// mostDraws ends the search for a valid corruption of a tune that has none,
// such as a deletion from a single note.
const mostDraws = 1000

// corrupt gives a copy of a tune after so many faults, each of a random kind.
func corrupt(t melody.Tune, input string, faults int, kinds []string, random *rand.Rand) melody.Tune {
	source := t
	for range faults {
		kind := kinds[random.IntN(len(kinds))]
		if input == noteInput {
			t.Notes = corruptNotes(t, kind, random)
			continue
		}
		for range mostDraws {
			text := corruptText(t.Jianpu, kind, random)
			m, err := jianpu.Parse(text, jianpu.Setting{Tonic: t.Tonic, Unit: t.Unit, Metres: t.Metres})
			if err == nil && text != t.Jianpu && text != source.Jianpu {
				t.Jianpu, t.Melody = text, m
				break
			}
		}
	}
	return t
}

// corruptNotes deletes a note, which leaves a rest, or gives it another pitch
// within an octave of the tonic.
func corruptNotes(t melody.Tune, kind string, random *rand.Rand) []melody.Note {
	notes, i := slices.Clone(t.Notes), random.IntN(len(t.Notes))
	if kind == deletion && len(notes) > 1 {
		return slices.Delete(notes, i, i+1)
	}
	for notes[i].Pitch == t.Notes[i].Pitch {
		notes[i].Pitch = t.Tonic.Pitch() - 12 + random.IntN(25)
	}
	return notes
}

// jianpuSigns are those that an update draws from.
const jianpuSigns = "01234567+-#b_.^() "

func corruptText(text, kind string, random *rand.Rand) string {
	i := random.IntN(len(text))
	if kind == deletion {
		return text[:i] + text[i+1:]
	}
	return text[:i] + string(jianpuSigns[random.IntN(len(jianpuSigns))]) + text[i+1:]
}
