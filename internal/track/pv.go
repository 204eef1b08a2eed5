package track

import (
	"fmt"
	"math"
	"strings"

	"github.com/folkdb/folkdb/internal/table"
)

// parsePV reads a MIDI number a line.
func parsePV(s source, mostSeconds float64) ([]float32, error) {
	var pitch []float32
	var fault error
	faults := 0
	for r := range s.rows {
		if float64(len(pitch))*pvStep > mostSeconds {
			fault = tooLong(r.Line, mostSeconds)
			break
		}
		cell := strings.Join(r.Filled(), ",") // a decimal comma has cut it in two
		value, ok := table.Number(cell)
		isPair := len(r.Filled()) > 1 && s.separator != "," // as "60 2" is, and "60,2" is not
		switch {
		case ok && value >= lowestMIDI && value <= highestMIDI && !isPair:
			pitch = append(pitch, float32(value))
		case ok && !(value > 0):
			pitch = append(pitch, 0)
		default:
			faults++
			if fault == nil {
				fault = fmt.Errorf("line %d: %.40q is neither a MIDI number nor 0, which each line of a .pv pitch track must be", r.Line, cell)
			}
		}
		if faults > 2+len(pitch)/10 { // more than a few slips
			return nil, ErrOther
		}
	}
	if !looksSung(pitch) {
		return nil, ErrOther
	}
	return pitch, fault
}

// looksSung tells a voice from a list of notes, one to a line. A voice stays
// within a semitone for most steps of 32 ms. So may a tune that repeats its
// notes, but not for so long, and those are whole numbers.
func looksSung(pitch []float32) bool {
	const (
		heldIfWavering = 0.6
		heldIfWhole    = 0.75 // four lines to a note
		fewestWhole    = 60   // lines: two seconds
	)
	if len(pitch) < fewestRows {
		return false
	}
	held, wavers := 0, false
	for i := 1; i < len(pitch); i++ {
		leap := math.Abs(float64(pitch[i] - pitch[i-1]))
		if leap < 1 {
			held++
		}
		wavers = wavers || leap != math.Round(leap)
	}
	share := float64(held) / float64(len(pitch)-1)
	if wavers {
		return share >= heldIfWavering
	}
	return share >= heldIfWhole && len(pitch) >= fewestWhole
}
