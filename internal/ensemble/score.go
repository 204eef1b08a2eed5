package ensemble

import (
	"math"

	"github.com/folkdb/folkdb/internal/index"
)

// A score is a tune's notes and rests, timed in its usual note.
type score []event

type event struct {
	class uint8 // or rest
	note  int32 // the index in the tune; for a rest, of the note before
	end   float32
}

// newScore keeps the rests that are at least as long as the usual note. Shorter
// ones belong to the note before, which rings on in any room.
func newScore(tune index.Sketch) score {
	usual := usualLength(tune.Span)
	s := make(score, 0, tune.Len()+tune.Len()/8)
	var now float32
	for i, pitch := range tune.Pitch {
		span, sounds := ratios[tune.Span[i]-usual], ratios[tune.Sound[i]-usual]
		if span-sounds > 0.9 {
			s = append(s, event{pitch % 12, int32(i), now + sounds})
			pitch = rest
		} else {
			pitch %= 12
		}
		now += span
		s = append(s, event{pitch, int32(i), now})
	}
	return s
}

// usualLength is the median.
func usualLength(lengths []uint8) uint8 {
	var counts [256]int32
	for _, length := range lengths {
		counts[length]++
	}
	usual := 0
	for shorter := int(counts[0]); shorter <= len(lengths)/2 && usual < 255; shorter += int(counts[usual]) {
		usual++
	}
	return uint8(usual)
}

// ratios undoes a difference of index.Length. None is over 32, which no clip could hold.
var ratios = func() (r [256]float32) {
	for difference := -128; difference < 128; difference++ {
		r[uint8(difference)] = float32(min(32, math.Exp2(float64(difference)/index.Doubling)))
	}
	return r
}()
