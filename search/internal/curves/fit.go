package curves

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// A Fit is a tune with the passage that a take matches. Its fields are those of search.Match.
type Fit struct {
	ID    int64
	Score float64
	// Evidence is the log of how much likelier the take is from this tune than by chance, in nats.
	Evidence      float64
	First, Last   int
	Differing     []int
	Added         int
	Transposition float64
	Times         []float64

	cost float64
}

// A note is sung as written within the first error, and as another past the second.
const (
	inTune, outOfTune = 0.5, 1.5 // semitones
	inTime, outOfTime = 0.5, 1.5 // doublings
)

// rightness is 1 for a note sung as written and 0 for a wrong one. One of the
// right pitch and a wrong length counts half.
func (p pair) rightness() float64 {
	switch {
	case p.group == nil:
		return 0
	case p.isFirst:
		return 1
	}
	within := func(off, good, bad float64) float64 { return max(0, min(1, (bad-math.Abs(off))/(bad-good))) }
	length := within(p.lengthOff(), inTime, outOfTime)
	if p.note.lengthCurve == lastLengthOff {
		length = 1
	}
	return within(p.pitchOff(), inTune, outOfTune) * (1 + length) / 2 * float64(1-p.group.droppedShare)
}

// shownRun is the run of pairs that a fit tells of: the opening if that was asked for.
func (t *Take) shownRun(pairs []pair) []pair {
	if jump := slices.IndexFunc(pairs, func(p pair) bool { return p.jumped }); t.openingOnly && jump > 0 {
		return pairs[:jump]
	}
	return longestRun(pairs)
}

// longestRun gives the most pairs in a row that have no jump between them.
func longestRun(pairs []pair) (longest []pair) {
	from := 0
	for to := 1; to <= len(pairs); to++ {
		if to < len(pairs) && !pairs[to].jumped {
			continue
		}
		run := pairs[from:to]
		if len(run) > len(longest) && slices.ContainsFunc(run, func(p pair) bool { return p.group != nil }) {
			longest = run
		}
		from = to
	}
	return longest
}

// setPassage describes a run of pairs that has no jump.
func (f *Fit) setPassage(p *passage, pairs []pair, tune index.Sketch) {
	var keys []float64
	var end float64
	for _, pair := range pairs {
		g, n := pair.group, pair.note
		if g == nil {
			if n.steady > shortNote { // a briefer sound is a slide or a consonant
				f.Added++
			}
			continue
		}
		if f.Times == nil {
			f.First = int(g.first)
		}
		f.Last = int(g.end) - 1
		keys = append(keys, float64(g.pitch-n.level))
		at := p.frames[p.cuts[n.from]].at
		end = at + n.seconds - n.rest
		wrong := !pair.isFirst && math.Abs(pair.pitchOff()) > (inTune+outOfTune)/2
		var written float32
		for _, span := range tune.Span[g.first:g.end] {
			written += durations[span]
		}
		for note := int(g.first); note < int(g.end); note++ {
			f.Times = append(f.Times, min(at, end))
			at += n.seconds * float64(durations[tune.Span[note]]/written)
			if wrong || float32(tune.Pitch[note]) != g.pitch {
				f.Differing = append(f.Differing, note)
			}
		}
	}
	f.Times = append(f.Times, end)
	slices.Sort(keys)
	f.Transposition = math.Round(100*keys[len(keys)/2]) / 100
}
