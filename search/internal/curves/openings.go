package curves

import (
	"context"
	"math"
	"sort"

	"github.com/folkdb/folkdb/internal/curveindex"
)

// Most people start at the beginning. So a large collection is first scanned only
// where the tunes start as the take does, and that ends the search if a tune stands
// so far out that chance would hardly give a better one in all the rest. Any other
// take, as from the middle of a tune, goes on to the scan of every tune.

// largeCollection is the size at which that scan takes longer than a program's start.
const largeCollection = 30_000

// rounds has how many of the 1,152 cells have been scanned after each, and the
// margin that then ends the search. Of takes from an opening, the three have the
// tune of about 55%, 87% and 97%; the more is left, the greater the margin must be.
var rounds = [...]struct {
	cells  int
	margin float64
}{{36, 9}, {144, 7}, {360, 5.5}}

// lateMargin is added for a match further on in a tune: the cells say nothing of
// where a better one of those may be.
const lateMargin = 4

// tryOpenings gives fits if they settle the search, and else nil.
func (s *searcher) tryOpenings(ctx context.Context) ([]Fit, error) {
	const roundLeads = 20 // a tune that settles the search is among the first few
	n := s.leadCount(roundLeads)
	leads, err := s.Scan(ctx, s.Outlines.Unfiled(), s.Wanted, n)
	if err != nil {
		return nil, err
	}
	cells, scanned := s.likeliestCells(), 0
	for _, round := range rounds {
		more, err := s.Scan(ctx, s.Outlines.InCells(cells[scanned:round.cells]), s.Wanted, n)
		if err != nil {
			return nil, err
		}
		scanned = round.cells
		leads = likeliest(append(leads, more...), n)
		fits, err := s.rank(ctx, leads)
		if err != nil || s.settles(fits, round.margin) {
			return fits, err
		}
	}
	return nil, nil
}

// settles reports whether the best fit is so many nats ahead of chance, or more if it is not of an opening.
func (s *searcher) settles(fits []Fit, margin float64) bool {
	if len(fits) < chanceRank {
		return false
	}
	if fits[0].First > mostUpbeat {
		margin += lateMargin
	}
	return (fits[chanceRank-1].cost-fits[0].cost)/s.tailScale() >= margin
}

// likeliestCells ranks the cells by the take's opening, read at every likely tempo.
func (t *Take) likeliestCells() []int {
	const (
		noteSeconds = 0.4  // of the usual note, with the silence after it
		tempoSpread = 0.55 // doublings, as a standard deviation
		tempoStep   = 1.0 / 6
		tempoSteps  = 8 // to either side
	)
	frames := t.fine[0].frames
	var chances curveindex.CellChances
	for step := -tempoSteps; step <= tempoSteps; step++ {
		doublings := float64(step) * tempoStep
		seconds := curveindex.ContourNotes * noteSeconds * math.Exp2(doublings)
		var contour curveindex.Contour
		for i := range contour {
			moment := frames[0].at + seconds*(float64(i)+0.5)/curveindex.ContourPoints
			next := sort.Search(len(frames), func(f int) bool { return frames[f].at > moment })
			contour[i] = frames[next-1].pitch // a pitch holds through a silence
		}
		chances.Add(&contour, math.Exp(-doublings*doublings/(2*tempoSpread*tempoSpread)))
	}
	return chances.Ranking()
}
