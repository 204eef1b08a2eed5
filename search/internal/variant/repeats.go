package variant

import (
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// One book writes a strain's repeat and another leaves it out, and that says nothing
// of how alike two tunes are. So a strain that comes twice in a row is kept once,
// which also leaves a quarter of the work for a dance tune.
const (
	// shortestStrain, in notes, is four bars of a jig. A song's repeated line is
	// shorter, and is part of its form.
	shortestStrain = 24
	// leastSame is the share of notes that a repeat has unchanged; its ending may differ.
	leastSame = 0.8
)

// withoutRepeats drops the first of every two strains in a row that are the same.
func withoutRepeats(s index.Sketch) index.Sketch {
	for {
		first, notes := closestRepeat(s.Pitch)
		if notes == 0 {
			return s
		}
		drop := func(values []uint8) []uint8 { return slices.Concat(values[:first], values[first+notes:]) }
		s = index.Sketch{Tonic: s.Tonic, Pitch: drop(s.Pitch), Span: drop(s.Span), Sound: drop(s.Sound), Place: drop(s.Place)}
	}
}

// closestRepeat finds the stretch that is most nearly played again at once. It has no notes if there is none.
func closestRepeat(pitches []uint8) (first, notes int) {
	closest := leastSame
	for period := shortestStrain; 2*period <= len(pitches); period++ {
		again := pitches[period:]
		same, most, mostEnd := 0, 0, 0 // of the last period of notes, how many come again
		for i := range again {
			same += count(pitches[i] == again[i])
			if i >= period {
				same -= count(pitches[i-period] == again[i-period])
			}
			if i+1 >= period && same > most {
				most, mostEnd = same, i+1
			}
		}
		if share := float64(most) / float64(period); share > closest {
			closest, first, notes = share, mostEnd-period, period
		}
	}
	return first, notes
}
