package harmony

import (
	"context"
	"slices"
	"sort"

	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// There are few tunes to learn from, so larger nets and more passes only learn them
// by heart. The mean of several small ones errs less than each.
const (
	nets        = 4
	hidden      = 16
	passes      = 6 // over the examples
	batchSize   = 4
	leastSteps  = 200 // for a handful of tunes
	weightDecay = 0.02
)

// Fit fits a model to the chords of tunes that have a tonic, bars and phrases.
func Fit(ctx context.Context, tunes []melody.Tune) *Model {
	var examples []example
	for _, t := range tunes {
		examples = append(examples, examplesOf(t)...)
	}
	steps := max(leastSteps, passes*len(examples)/batchSize)
	ensemble := make([]neural.Net, nets)
	for i := range ensemble {
		training := neural.Training{Features: featureCount, Hidden: hidden, BatchSize: batchSize, Steps: steps, WeightDecay: weightDecay, Seed: uint64(i)}
		ensemble[i] = neural.Fit(ctx, training, examples)
	}
	return &Model{neural.Mean(ensemble)}
}

// An example is some slots of a tune with the source's triad in each.
type example struct {
	*sheet
	taught []int // the slots
	right  []int // for each, an index in the sheet's triads
}

// longestExample, in slots, keeps one long tune from outweighing all others.
const longestExample = 64

// examplesOf takes the slots that have one of the candidate triads, each place in
// the written tune once.
func examplesOf(t melody.Tune) []example {
	s := newSheet(t)
	chords := t.PlayedChords()
	seen := map[melody.Ticks]bool{}
	var examples []example
	for i, own := range s.slots {
		early := own.start + (own.end-own.start)/4 // a chord may be written a note late
		next := sort.Search(len(chords), func(k int) bool { return chords[k].At > early })
		if next == 0 || chords[next-1].Root == "" || seen[t.WrittenTime(own.start)] {
			continue
		}
		seen[t.WrittenTime(own.start)] = true
		right := slices.Index(s.triads, triad{melody.Class(chords[next-1].Root.Pitch()), chords[next-1].Minor()})
		if right < 0 {
			continue
		}
		if len(examples) == 0 || len(examples[len(examples)-1].taught) == longestExample {
			examples = append(examples, example{sheet: s})
		}
		e := &examples[len(examples)-1]
		e.taught = append(e.taught, i)
		e.right = append(e.right, right)
	}
	return examples
}

func (e example) Describe(batch *neural.Batch) {
	e.describeSteps(batch)
	for _, i := range e.taught {
		e.describeSlot(batch, i)
	}
}

// LossGradient is that of the source's progression's negative log likelihood:
// how often each score is expected to be used, less how often the source uses it.
func (e example) LossGradient(scores []float32) {
	slots := make([]slot, len(e.taught))
	for k, i := range e.taught {
		slots[k] = e.slots[i]
	}
	c := chain{len(e.triads), slots}
	c.toMarginals(scores)
	c.count(scores, e.right, -1)
}
