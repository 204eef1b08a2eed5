// Package cuts finds where one piece of music ends and the next begins, even with
// no gap between them.
//
// A piece repeats itself: a dance tune its parts, and a song its verses. So each
// moment is linked to those that sound like it (links.go). A cut is likely where
// both sides have links of their own and few cross, and where the key or the pulse
// changes (passage.go). Timbre is left out, as players join in within a piece. A logistic model weighs these signs (signs.go),
// and the program in the folder fit makes it.
package cuts

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound"
)

// CellSeconds is the unit of time: two impressions.
const CellSeconds = 2 * sound.ImpressionStep

// Evidence is what else is known of a cut before the cell at, in a piece that would
// otherwise last from one cell up to another. It is added to the log of the odds.
type Evidence func(from, at, to int) float64

// Cut gives the cells at which further pieces start, in order. It makes the
// likeliest cut first, and so on while one is more likely than not.
func (m Model) Cut(p *Passage, other Evidence) []int {
	c := cutter{model: m, passage: p, other: other, ends: []int{0, p.Cells()}, odds: make([]float64, p.Cells()+1)}
	c.weigh(0, p.Cells())
	for slices.Max(c.odds) > 0 {
		c.add(slices.Index(c.odds, slices.Max(c.odds)))
	}
	// An early cut was judged among other pieces' sound, so each is judged again.
	const leeway = 12 // cells
	for _, at := range slices.Clone(c.ends[1 : len(c.ends)-1]) {
		c.ends = slices.DeleteFunc(c.ends, func(end int) bool { return end == at })
		from := max(at-leeway, 0)
		c.weigh(from, at+leeway)
		near := c.odds[from:min(at+leeway, len(c.odds))]
		if best := slices.Max(near); best > 0 {
			c.add(from + slices.Index(near, best))
		}
	}
	return c.ends[1 : len(c.ends)-1]
}

// A cutter is one call of Cut.
type cutter struct {
	model   Model
	passage *Passage
	other   Evidence
	ends    []int     // of the pieces so far, from 0
	odds    []float64 // the log of those of a cut before each cell
}

func (c *cutter) add(at int) {
	place, _ := slices.BinarySearch(c.ends, at)
	c.ends = slices.Insert(c.ends, place, at)
	c.weigh(at-reach, at+reach)
}

// leastCells, 4 s, is the shortest piece.
const leastCells = 5

// A piece that comes back after another has links across both cuts, which a look
// at only shortReach cells does not see. As that look may also miss a true repeat,
// its log odds lose shortSight, so it decides only with other evidence.
const shortReach, shortSight = 36, 5

// weigh works out the odds from one cell to another.
func (c *cutter) weigh(first, last int) {
	for at := max(first, 0); at <= min(last, c.passage.Cells()); at++ {
		c.odds[at] = math.Inf(-1)
		next, isEnd := slices.BinarySearch(c.ends, at)
		if isEnd || min(at-c.ends[next-1], c.ends[next]-at) < leastCells {
			continue
		}
		within := func(cells int) float64 {
			from, to := max(c.ends[next-1], at-cells), min(c.ends[next], at+cells)
			return c.model.LogOdds(c.passage.Signs(from, at, to)) + c.other(from, at, to)
		}
		c.odds[at] = max(within(reach), within(shortReach)-shortSight)
	}
}
