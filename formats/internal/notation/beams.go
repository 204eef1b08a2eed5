package notation

import (
	"math/bits"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A Beam is what one beam does at a note. Its values are MusicXML's words.
type Beam string

// The things that a beam can do.
const (
	Begin        Beam = "begin"
	Continue     Beam = "continue"
	End          Beam = "end"
	ForwardHook  Beam = "forward hook"
	BackwardHook Beam = "backward hook"
)

// flags is how many flags or beams a sign has.
func (s Sign) flags() int {
	if s.Rest {
		return 0
	}
	return max(0, bits.Len64(uint64(melody.Quarter/s.Value))-1)
}

// beam joins the short notes of each beat. In 4/4, four plain eighths that fill half
// a bar are joined too.
func beam(bar Bar) {
	beat := max(bar.Metre.Beat(), melody.Quarter)
	if bar.Metre.Beats == 3 && bar.Metre.Unit >= 8 {
		beat = bar.Metre.Bar()
	}
	place := func(s Sign) melody.Ticks { return s.Onset - bar.Start + bar.Lacking }
	beatOf := func(s Sign) melody.Ticks {
		if full := bar.Metre.Bar(); full > beat && place(s) < full {
			return min(place(s)/beat, full/beat-1) // the last beat of 5/8 or 7/8 has three eighths
		}
		return place(s) / beat
	}
	isOdd := func(s Sign) bool { return s.Rest || s.Length != melody.Quarter/2 || s.Tuplet != Tuplet{} }
	opensPhrase := func(s Sign) bool { return s.OpensPhrase }
	for signs := bar.Signs; len(signs) > 0; {
		first := signs[0]
		size := 1
		for ; size < len(signs) && first.flags() > 0; size++ {
			s := signs[size]
			inTuplet := s.Tuplet != Tuplet{} && !s.OpensTuplet
			// Tuplets of eighths stand alone; shorter ones share their beat's beam.
			atTuplet := s.OpensTuplet && s.flags() == 1 || signs[size-1].ClosesTuplet && signs[size-1].flags() == 1
			if s.flags() == 0 || s.OpensPhrase || atTuplet || !inTuplet && beatOf(s) != beatOf(first) {
				break
			}
		}
		const four = 4
		if bar.Metre == (melody.Metre{Beats: 4, Unit: 4}) && place(first)%(2*beat) == 0 && len(signs) >= four &&
			!slices.ContainsFunc(signs[:four], isOdd) && !slices.ContainsFunc(signs[1:four], opensPhrase) {
			size = four
		}
		join(signs[:size])
		signs = signs[size:]
	}
	for _, s := range bar.Signs {
		if !slices.ContainsFunc(s.Graces, func(g Sign) bool { return g.flags() == 0 }) {
			join(s.Graces)
		}
	}
}

// join gives a group of notes their beams, from the eighths' inwards.
func join(group []Sign) {
	if len(group) < 2 {
		return
	}
	for i := range group {
		for level := range group[i].flags() {
			before := i > 0 && group[i-1].flags() > level
			after := i+1 < len(group) && group[i+1].flags() > level
			beam := BackwardHook
			switch {
			case before && after:
				beam = Continue
			case before:
				beam = End
			case after:
				beam = Begin
			case i == 0:
				beam = ForwardHook
			}
			group[i].Beams = append(group[i].Beams, beam)
		}
	}
}

// BeamedBack reports whether a beam joins a sign to the one before.
func (s Sign) BeamedBack() bool { return len(s.Beams) > 0 && s.Beams[0] != Begin }
