// Package repeats follows repeat signs, endings and jumps, from the bars of a
// score as they are written to the order in which they are played.
package repeats

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
)

// Signs are what one measure says of the order of playing.
type Signs struct {
	// At its start:
	OpensRepeat bool
	OpensEnding Passes
	Segno, Coda string // the names of the marks that jumps lead to

	// At its end:
	Times           int // that a repeat is played in all; 0 for no repeat sign
	RepeatAfterJump bool
	ClosesEnding    bool
	DaCapo, Fine    bool
	DalSegno        string
	ToCoda          string
}

// Jumps reports whether the measure ends in a da capo or dal segno.
func (s Signs) Jumps() bool { return s.DaCapo || s.DalSegno != "" }

// Passes has bit n set for the n-th time through a repeat.
type Passes uint64

const mostPasses = 63

// Has reports whether a time through, from 1, is among them.
func (p Passes) Has(pass int) bool { return p&(1<<pass) != 0 }

// ParsePasses reads the numbers of an ending: "1", "1, 2" or "1-3".
func ParsePasses(text string) Passes {
	var p Passes
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsDigit(r) && r != '-' }) {
		first, last, _ := strings.Cut(item, "-")
		from, _ := strconv.Atoi(first)
		to, _ := strconv.Atoi(cmp.Or(last, first))
		for pass := max(from, 1); pass <= min(to, mostPasses); pass++ {
			p |= 1 << pass
		}
	}
	return p
}
