package harmony

import (
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A triad is major or minor.
type triad struct {
	root  int // a pitch class
	minor bool
}

// Intervals above a root, in semitones.
const (
	minorThird   = 3
	majorThird   = 4
	fifth        = 7
	minorSeventh = 10
)

// triadsFor lists the triads whose root and fifth are in a tune or in the scale
// of its key signature, upwards from its tonic. A modal tune, which has the flat
// seventh and never the leading note, gets no major dominant: that chord would
// bring the note in, and the tunes that were fitted to often let it.
func triadsFor(t melody.Tune, tonic int) []triad {
	var has [12]bool
	for _, n := range t.Notes {
		has[melody.Class(n.Pitch)] = true
	}
	modal := has[melody.Class(tonic+minorSeventh)] && !has[melody.Class(tonic-1)]
	majorTonic := fifth * t.Sharps()
	for _, step := range melody.Major.Scale() {
		has[melody.Class(majorTonic+step)] = true
	}
	var triads []triad
	for step := range 12 {
		if root := melody.Class(t.Tonic.Pitch() + step); has[root] && has[melody.Class(root+fifth)] {
			triads = append(triads, triad{root, false}, triad{root, true})
		}
	}
	return slices.DeleteFunc(triads, func(c triad) bool { return modal && c == triad{root: melody.Class(tonic + fifth)} })
}

// role gives the interval from the root up to a pitch class, but with the
// triad's own third always as a major one, and the third that it lacks as a minor one.
func (c triad) role(class int) int {
	if class == silent {
		return silent
	}
	interval := melody.Class(class - c.root)
	if c.minor && (interval == minorThird || interval == majorThird) {
		return minorThird + majorThird - interval
	}
	return interval
}

// thirds gives the pitch classes of the triad's third, and of the third that it lacks.
func (c triad) thirds() (own, other int) {
	own, other = (c.root+majorThird)%12, (c.root+minorThird)%12
	if c.minor {
		return other, own
	}
	return own, other
}

// share is the weight that a profile gives to the triad's notes.
func (c triad) share(p *profile) float32 {
	third, _ := c.thirds()
	return p[c.root] + p[third] + p[(c.root+fifth)%12]
}

// symbols names the triad of each slot, where it changes. As on a lead sheet, an
// upbeat to the first bar has none.
func (s *sheet) symbols(chosen []triad) []melody.ChordSymbol {
	from := 0
	for from+1 < len(s.slots) && s.slots[from].bar < 0 {
		from++
	}
	var symbols []melody.ChordSymbol
	for from < len(chosen) {
		to := from + 1
		for to < len(chosen) && chosen[to] == chosen[from] {
			to++
		}
		symbol := melody.ChordSymbol{At: s.slots[from].start, Root: s.rootName(chosen[from].root)}
		if chosen[from].minor {
			symbol.Kind = "m"
		} else if s.isDominantSeventh(chosen[from], s.slots[from:to]) {
			symbol.Kind = "7"
		}
		symbols = append(symbols, symbol)
		from = to
	}
	return symbols
}

// isDominantSeventh reports whether the melody dwells on the seventh of a major
// triad on the dominant, or on the dominant of that.
func (s *sheet) isDominantSeventh(c triad, slots []slot) bool {
	if degree := melody.Class(c.root - s.Tonic.Pitch()); degree != fifth && degree != melody.Class(2*fifth) {
		return false
	}
	seventh := melody.Class(c.root + minorSeventh)
	for _, own := range slots {
		if own.first == seventh || own.leaping[seventh] > 0 {
			return true
		}
	}
	return false
}

// rootName spells a root with the sharps or flats that are nearest to the key signature.
func (s *sheet) rootName(class int) melody.Tonic {
	const flattest = -5 // fifths from the major tonic of the signature, to its flat second
	const gFlat, aSharp = -6, 10
	lowest := max(gFlat, min(s.sharps+flattest, aSharp-11))
	return melody.MajorTonic(lowest + melody.Class(fifth*class-lowest))
}
