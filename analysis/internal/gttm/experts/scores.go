package experts

import (
	"fmt"
	"slices"

	"github.com/folkdb/folkdb/analysis/internal/gttm"
	"github.com/folkdb/folkdb/analysis/internal/phrases"
)

// An agreement counts what is found, what the musicologists have, and what both have.
type agreement struct{ found, wanted, both int }

func agreementOf[T comparable](found, wanted []T) agreement {
	a := agreement{found: len(found), wanted: len(wanted)}
	for _, x := range found {
		if slices.Contains(wanted, x) {
			a.both++
		}
	}
	return a
}

// noteByNote is the agreement of two lists with an entry a note; its F1 is the share that is right.
func noteByNote(found, wanted []int) agreement {
	a := agreement{found: len(found), wanted: len(wanted)}
	for note := range found {
		if found[note] == wanted[note] {
			a.both++
		}
	}
	return a
}

func (a agreement) f1() float64 { return 2 * float64(a.both) / float64(a.found+a.wanted) }

// boundaries lists the notes that start a group, but for the first.
func boundaries(groups [][2]int) []int {
	var starts []int
	for _, g := range groups {
		if g[0] > 0 && !slices.Contains(starts, g[0]) {
			starts = append(starts, g[0])
		}
	}
	return starts
}

// strongerBefore is the baseline in which each note ornaments the nearest stronger one before it.
func strongerBefore(strengths []int) []int {
	parents := make([]int, len(strengths))
	for note := range parents {
		parents[note] = note - 1
		for parents[note] != gttm.NoParent && strengths[parents[note]] <= strengths[note] {
			parents[note]--
		}
	}
	return parents
}

// Scores tabulates how the analyses agree with the musicologists'.
func Scores(pieces []gttm.Piece, analyses []gttm.Analysis) string {
	table := "measure\tpooled\tmean of pieces\n"
	row := func(name string, compare func(gttm.Piece, gttm.Analysis) agreement) {
		var pooled agreement
		mean := 0.0
		for i, p := range pieces {
			a := compare(p, analyses[i])
			pooled = agreement{pooled.found + a.found, pooled.wanted + a.wanted, pooled.both + a.both}
			mean += a.f1() / float64(len(pieces))
		}
		table += fmt.Sprintf("%s\t%.3f\t%.3f\n", name, pooled.f1(), mean)
	}
	row("boundaries", func(p gttm.Piece, a gttm.Analysis) agreement {
		return agreementOf(boundaries(a.Groups), boundaries(p.Groups))
	})
	row("boundaries, phrase model", func(p gttm.Piece, _ gttm.Analysis) agreement {
		return agreementOf(phrases.Shipped().Boundaries(p.Tune.Melody), boundaries(p.Groups))
	})
	row("whole groups", func(p gttm.Piece, a gttm.Analysis) agreement { return agreementOf(a.Groups, p.Groups) })
	row("strengths", func(p gttm.Piece, a gttm.Analysis) agreement { return noteByNote(a.Strengths, p.Strengths) })
	row("parents", func(p gttm.Piece, a gttm.Analysis) agreement { return noteByNote(a.TimeSpan, p.TimeSpan) })
	row("parents, stronger note before", func(p gttm.Piece, _ gttm.Analysis) agreement {
		return noteByNote(strongerBefore(p.Strengths), p.TimeSpan)
	})
	return table
}
