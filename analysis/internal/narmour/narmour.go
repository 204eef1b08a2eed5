// Package narmour names the figures of a melody by Narmour's
// implication-realization model.
//
// An interval makes a listener expect the next. A small one implies another of
// about its size in the same direction; a large one implies a smaller one in the
// other direction. Three notes are named by which expectations they meet. The
// name is in brackets if the first interval is of the wrong size for it, so that
// the figure is heard as such only in retrospect:
//
//	first   second              same direction   changed direction
//	small   the same size       P, or D at rest  ID
//	small   a similar size      P                IP
//	small   larger              VP               (VR)
//	small   smaller             (IR)             (R)
//	large   small               IR               R
//	large   large, the same     (P)              (ID)
//	large   large, similar      (P)              VR
//	large   large, larger       (VP)             VR
//	large   large, smaller      IR               VR
//
// A repeated note has a direction of its own, so going from it or to it is a change.
//
// A long note, a strong beat or a resolution closes a structure, and the notes
// that open and close structures make new ones on a higher level (levels.go).
package narmour

import "cmp"

const (
	// largestSmall is the perfect fourth. The tritone, which the theory leaves
	// open, counts as large: in tonal tunes it asks to be resolved inwards.
	largestSmall = 5
	// Two intervals are similar if they differ by at most so many semitones.
	similarWithin = 2
)

// The structures that can run on over more than three notes.
const (
	process     = "P"
	duplication = "D"
)

// Name gives the structure of two intervals, in semitones up or down.
func Name(first, second int) string {
	turns := cmp.Compare(first, 0) != cmp.Compare(second, 0)
	either := func(straight, turning string) string {
		if turns {
			return turning
		}
		return straight
	}
	firstSize := max(first, -first)
	secondSize := max(second, -second)
	growth := secondSize - firstSize
	if firstSize <= largestSmall {
		switch {
		case firstSize == 0 && secondSize == 0:
			return duplication
		case growth == 0:
			return either(process, "ID")
		case growth > similarWithin:
			return either("VP", "(VR)")
		case growth < -similarWithin:
			return either("(IR)", "(R)")
		}
		return either(process, "IP")
	}
	switch {
	case secondSize <= largestSmall:
		return either("IR", "R")
	case growth == 0:
		return either("(P)", "(ID)")
	case growth > similarWithin:
		return either("(VP)", "VR")
	case growth < -similarWithin:
		return either("IR", "VR")
	}
	return either("(P)", "VR")
}
