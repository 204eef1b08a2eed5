package repeats

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// ErrTooLong is the error for repeats that pass a limit.
var ErrTooLong = errors.New("the tune passes the limit of 100,000 notes, bars or whole notes in length, once repeats are written out")

// An ending is a run of measures that is played only some of the times through.
type ending struct {
	first, last int // measures
	passes      Passes
	total       int  // the times through that it and its neighbours call for
	final       bool // no other follows at once
	afterJump   bool // it is the one to take after a da capo or dal segno
}

// findEndings gives each measure's ending, or nil.
func findEndings(roadmap []Signs) []*ending {
	var all []*ending
	for i, s := range roadmap {
		if s.OpensEnding != 0 {
			all = append(all, &ending{first: i, last: endOfEnding(roadmap, i), passes: s.OpensEnding})
		}
	}
	byMeasure := make([]*ending, len(roadmap))
	for len(all) > 0 {
		taken := all[0].passes
		size := 1
		for size < len(all) && all[size].first == all[size-1].last+1 && all[size].passes&^taken != 0 {
			taken |= all[size].passes
			size++
		}
		all[size-1].final = true
		// After a jump the last ending is taken, unless the way out lies in another.
		exit := slices.IndexFunc(all[:size], func(e *ending) bool {
			return slices.ContainsFunc(roadmap[e.first:e.last+1], func(s Signs) bool { return s.Fine || s.ToCoda != "" })
		})
		for n, e := range all[:size] {
			e.total = max(2, bits.Len64(uint64(taken))-1)
			e.afterJump = n == exit || exit < 0 && e.passes.Has(e.total)
			for i := e.first; i <= e.last; i++ {
				byMeasure[i] = e
			}
		}
		all = all[size:]
	}
	return byMeasure
}

// Endings gives the times through of the ending that each measure is in, or 0.
func Endings(roadmap []Signs) []Passes {
	passes := make([]Passes, len(roadmap))
	for i, e := range findEndings(roadmap) {
		if e != nil {
			passes[i] = e.passes
		}
	}
	return passes
}

// endOfEnding finds the last measure of the ending that starts at first. That of
// a first ending is the one with the repeat sign, even if the bracket is drawn
// shorter. An ending that nothing closes is one measure long.
func endOfEnding(roadmap []Signs, first int) int {
	closed := -1
	for i := first; i < len(roadmap); i++ {
		s := roadmap[i]
		if i > first && (s.OpensEnding != 0 || s.OpensRepeat) {
			break
		}
		if s.Times > 0 && (closed < 0 || roadmap[first].OpensEnding.Has(1)) {
			return i
		}
		if s.ClosesEnding && closed < 0 {
			closed = i
		}
	}
	return max(closed, first)
}

// A route is a walk through the measures.
type route struct {
	roadmap []Signs
	endings []*ending
	segnos  map[string]int // the measure of each, by name; "" for the last met
	jumps   bool           // da capo, dal segno, coda and fine are followed

	start    int          // where a repeat goes back to
	pass     int          // the time through the present repeat, from 1
	jumpedAt int          // the measure of the da capo or dal segno being played, or -1
	spent    map[int]bool // measures whose jump has been taken
}

// Order lists the measures as they are played. A repeat with no start sign
// goes back to the beginning, or to the end of the repeat before it. After a da
// capo or dal segno, repeats are not played again and the last ending is taken.
func Order(roadmap []Signs, jumps bool) ([]int, error) {
	r := route{roadmap: roadmap, endings: findEndings(roadmap), segnos: map[string]int{}, jumps: jumps, pass: 1, jumpedAt: -1, spent: map[int]bool{}}
	var order []int
	const mostSteps = 20 * melody.MaxNotes // endings that are passed over take steps too
	steps := 0
	choosing := false // among endings
	for i := 0; i < len(roadmap); steps++ {
		if len(order) > melody.MaxNotes || steps > mostSteps {
			return nil, ErrTooLong
		}
		if i > r.jumpedAt && !choosing { // the jump itself may lie in an ending that is now passed over
			r.jumpedAt = -1
		}
		if e := r.endings[i]; e != nil && i == e.first && !r.takes(e) {
			i = e.last + 1
			choosing = !e.final
			if e.final {
				r.begin(i)
			}
			continue
		}
		choosing = false
		r.arrive(i)
		order = append(order, i)
		i = r.after(i)
	}
	return order, nil
}

// begin starts a new stretch that a repeat sign would play again.
func (r *route) begin(measure int) {
	r.start = measure
	r.pass = 1
}

func (r *route) takes(e *ending) bool {
	switch {
	case r.start == e.first && r.pass > 1 && !e.passes.Has(1):
		return true // a repeat of its own starts with it
	case r.jumpedAt >= 0:
		return e.afterJump
	}
	return e.passes.Has(min(r.pass, mostPasses))
}

func (r *route) arrive(i int) {
	s := r.roadmap[i]
	if s.OpensRepeat && r.start != i {
		r.begin(i)
	}
	if s.Segno != "" {
		r.segnos[s.Segno] = i
		r.segnos[""] = i
	}
}

// after gives the measure that is played after measure i.
func (r *route) after(i int) int {
	s := r.roadmap[i]
	e := r.endings[i]
	if e != nil && r.start >= e.first && !e.passes.Has(1) {
		e = nil // the repeat in hand starts inside the ending, and is not the ending's
	}
	times := s.Times
	if e != nil && times > 0 {
		times = e.total
	}
	if r.pass < times && (r.jumpedAt < 0 || s.RepeatAfterJump) {
		r.pass++
		return r.start
	}
	if target, ok := r.jump(i); ok {
		r.begin(target)
		return target
	}
	if e == nil && times > 0 || e != nil && e.final && i == e.last {
		r.begin(i + 1)
	}
	return i + 1
}

// jump follows a da capo, dal segno, "to coda" or fine at the end of measure i.
func (r *route) jump(i int) (target int, ok bool) {
	s := r.roadmap[i]
	if !r.jumps {
		return 0, false
	}
	if r.jumpedAt >= 0 && s.Fine {
		return len(r.roadmap), true
	}
	if r.jumpedAt >= 0 && s.ToCoda != "" {
		if coda, due := r.coda(s.ToCoda); due {
			return coda, true
		}
	}
	switch {
	case r.spent[i]:
		return 0, false
	case s.DalSegno != "":
		target, ok = r.segnos[s.DalSegno]
		if !ok {
			target, ok = r.segnos[""]
		}
	case s.DaCapo:
		ok = true
	}
	if ok {
		r.spent[i] = true
		r.jumpedAt = i
	}
	return target, ok
}

// coda finds the coda with a name after the jump in hand. Failing that, the music
// goes on straight after the jump. It is not yet due if another jump comes first.
func (r *route) coda(name string) (measure int, due bool) {
	const farthest = 1000 // measures; keeps a score with many jumps quick
	later := r.roadmap[r.jumpedAt+1:]
	later = later[:min(len(later), farthest)]
	i := slices.IndexFunc(later, func(s Signs) bool { return s.Coda == name })
	if i < 0 {
		i = max(0, slices.IndexFunc(later, func(s Signs) bool { return s.Coda != "" }))
	}
	due = !slices.ContainsFunc(later[:i], Signs.Jumps)
	return r.jumpedAt + 1 + i, due
}
