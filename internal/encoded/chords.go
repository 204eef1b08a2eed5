package encoded

import (
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// HasChords reports whether a tune's source gives it chord symbols.
func HasChords(t melody.Tune) bool {
	return t.Written != nil && slices.ContainsFunc(t.Written.Chords, func(c melody.ChordSymbol) bool { return c.Root != "" })
}

// A ChordAgreement compares chords with those of a tune's source, in played time.
type ChordAgreement struct {
	Given melody.Ticks // for which the source has a chord
	Root  melody.Ticks // of that, with the same root
	Triad melody.Ticks // of that, with the same third too
}

// AgreeingChords compares some chords, in order of played time, with the source's.
func AgreeingChords(t melody.Tune, found []melody.ChordSymbol) (a ChordAgreement) {
	given := t.PlayedChords()
	var want, got melody.ChordSymbol
	for now := melody.Ticks(0); now < t.Length; {
		var nextGiven, nextFound melody.Ticks
		want, nextGiven = advance(&given, want, now, t.Length)
		got, nextFound = advance(&found, got, now, t.Length)
		length := min(nextGiven, nextFound) - now
		now += length
		if want.Root == "" {
			continue
		}
		a.Given += length
		if got.Root != "" && got.Root.Pitch() == want.Root.Pitch() {
			a.Root += length
			if got.Minor() == want.Minor() {
				a.Triad += length
			}
		}
	}
	return a
}

// advance drops the chords that have started by now. It gives the one in force,
// and the time of the next or else the end.
func advance(chords *[]melody.ChordSymbol, inForce melody.ChordSymbol, now, end melody.Ticks) (melody.ChordSymbol, melody.Ticks) {
	for len(*chords) > 0 && (*chords)[0].At <= now {
		inForce = (*chords)[0]
		*chords = (*chords)[1:]
	}
	if len(*chords) > 0 {
		end = min(end, (*chords)[0].At)
	}
	return inForce, end
}
