package experiments

import "github.com/folkdb/folkdb/internal/index"

// editSteps is how many of a query's first intervals edit distance compares.
const editSteps = 64

// editRank gives the rank of a trial's tune by the fewest insertions, deletions
// and changes that turn the query's intervals into some stretch of a tune's.
func (r *runner) editRank(t trial) int {
	p := newEditPattern(index.NewSketch(t.Melody, ""))
	closeness := func(tune int) float64 { return float64(1 + editSteps - p.distance(r.searched(tune, len(t.Notes)))) }
	var s standing
	for _, tune := range t.wanted {
		s.offer(tune, closeness(tune))
	}
	for tune := 0; tune < len(r.entries) && s.before < cutOff; tune++ {
		s.meet(tune, closeness(tune))
	}
	return s.rank()
}

// An editPattern has, for each interval, a bit for each step of the query that makes it.
type editPattern struct {
	places [12]uint64
	steps  int
}

func newEditPattern(q index.Sketch) editPattern {
	p := editPattern{steps: min(q.Len()-1, editSteps)}
	for i := range p.steps {
		p.places[q.Interval(i)] |= 1 << i
	}
	return p
}

// distance is Myers's bit-parallel algorithm, in time linear in the tune.
func (p editPattern) distance(t index.Sketch) int {
	if p.steps == 0 {
		return 0
	}
	plus, minus := ^uint64(0), uint64(0)
	current, least, top := p.steps, p.steps, uint(p.steps-1)%64
	for j := range t.Len() - 1 {
		equal := p.places[t.Interval(j)]
		vertical, horizontal := equal|minus, (equal&plus+plus)^plus|equal
		up, down := minus|^(horizontal|plus), plus&horizontal
		current += int(up>>top&1) - int(down>>top&1)
		plus, minus = down<<1|^(vertical|up<<1), up<<1&vertical
		least = min(least, current)
	}
	return least
}
