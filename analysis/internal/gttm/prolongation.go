package gttm

import (
	"math"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/melody"
)

// A Kind says how a note is tied to the one that it grows from.
type Kind string

// The kinds of branch.
const (
	Strong      Kind = "strong"      // the same pitch again, in the same harmony
	Weak        Kind = "weak"        // another note of the same harmony
	Progression Kind = "progression" // a new harmony, or a note outside the chord
)

// A Branch ties a note into the prolongational tree. The head's has NoParent.
type Branch struct {
	Parent int
	Kind   Kind
}

// A prolonger finds the prolongational tree of one tune.
type prolonger struct {
	*surface
	settings []harmony.Setting
}

// prolong builds the prolongational tree from the top down. Between two notes
// that are in it, the next to join is the one with the stablest tie to either.
// By the theory's interaction principle, it must come from the two highest
// levels of the time-span tree that are found there.
func (s prolonger) prolong(timeSpan, levels []int, head int) []Branch {
	branches := make([]Branch, len(s.Notes))
	branches[head].Parent = NoParent
	var fill func(region span)
	fill = func(region span) {
		if region.size() == 0 {
			return
		}
		highest := math.MaxInt
		for _, level := range levels[region.from:region.to] {
			highest = min(highest, level)
		}
		var best arc
		most := math.Inf(-1)
		for note := region.from; note < region.to; note++ {
			if levels[note] > highest+1 {
				continue
			}
			for _, parent := range [...]int{region.from - 1, region.to} {
				if parent < 0 || parent == len(s.Notes) {
					continue
				}
				worth := s.stability(note, parent)
				if levels[note] == highest {
					worth += higherLevelWorth
				}
				if timeSpan[note] == parent {
					worth += timeSpanWorth
				}
				if worth > most {
					best = arc{parent, note}
					most = worth
				}
			}
		}
		branches[best.child] = Branch{best.parent, s.kind(best.child, best.parent)}
		fill(span{region.from, best.child})
		fill(span{best.child + 1, region.to})
	}
	fill(span{0, head})
	fill(span{head + 1, len(s.Notes)})
	return branches
}

// What speaks for a branch. No analyses were at hand to fit these to, so they
// follow the order of the theory's preference rules. A note from the lower level
// wins only if it repeats a pitch where the higher one would be a progression.
const (
	strongWorth      = 3
	weakWorth        = 1.5
	higherLevelWorth = 2
	timeSpanWorth    = 0.75 // the time-span tree has the same branch
	resolvingWorth   = 1    // a progression moves on by a step, or its chord falls a fifth
	consonantWorth   = 0.5  // the note itself is in its chord
	tonicChordWorth  = 0.25 // and that is the tonic's
)

func (s prolonger) stability(note, parent int) float64 {
	own := s.settings[note]
	worth := 0.0
	if own.ChordNote {
		worth += consonantWorth
		if own.Root == melody.Class(s.tonicPitch) {
			worth += tonicChordWorth
		}
	}
	switch s.kind(note, parent) {
	case Strong:
		return worth + strongWorth
	case Weak:
		return worth + weakWorth
	}
	byStep := abs(s.Notes[note].Pitch-s.Notes[parent].Pitch) <= 2
	if note < parent && (byStep || own.FallsAFifth(s.settings[parent])) {
		worth += resolvingWorth
	}
	return worth
}

func (s prolonger) kind(note, parent int) Kind {
	own, other := s.settings[note], s.settings[parent]
	switch {
	case !own.SameChord(other):
		return Progression
	case s.Notes[note].Pitch == s.Notes[parent].Pitch:
		return Strong
	case own.ChordNote && other.ChordNote:
		return Weak
	}
	return Progression
}
