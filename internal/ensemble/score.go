package ensemble

import (
	"math"

	"github.com/folkdb/folkdb/internal/index"
)

// A score is a tune's notes and rests, timed in its usual note.
type score struct {
	events []event
	scale  int // the class of the major scale that holds them best
}

type event struct {
	class    uint8 // or rest
	downbeat bool
	note     int32 // the index in the tune; for a rest, of the note before
	end      float32
}

// newScore keeps the rests that are at least as long as the usual note. Shorter
// ones belong to the note before, which rings on in any room.
func newScore(tune index.Sketch) score {
	usual := tune.UsualSpan()
	s := make([]event, 0, tune.Len()+tune.Len()/8)
	var now float32
	for i, pitch := range tune.Pitch {
		span, sounds := ratios[tune.Span[i]-usual], ratios[tune.Sound[i]-usual]
		e := event{class: pitch % 12, downbeat: tune.Place[i]&index.Downbeat != 0, note: int32(i), end: now + sounds}
		if span-sounds > 0.9 {
			s = append(s, e)
			e = event{class: rest, note: int32(i)}
		}
		now += span
		e.end = now
		s = append(s, e)
	}
	return score{s, scaleOf(s)}
}

// ratios undoes a difference of index.Length. None is over 32, which no clip could hold.
var ratios = func() (r [256]float32) {
	for difference := -128; difference < 128; difference++ {
		r[uint8(difference)] = float32(min(32, math.Exp2(float64(difference)/index.Doubling)))
	}
	return r
}()
