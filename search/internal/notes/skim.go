package notes

import (
	"math"
	"math/bits"

	"github.com/folkdb/folkdb/internal/index"
)

// Skimming is a prefilter for chains, at about a fifth of their cost. It adds up
// the weights of the steps that the query and a tune share along each diagonal of
// their alignment, whatever their key. Each step of the query has a byte in two
// machine words, so one shift and one addition move all diagonals on by a note.
//
// It may favour a tune whose shared steps lie in different keys. It undervalues
// one that has the query with several notes dropped or added.
const (
	lanes      = 16 // steps of the query that count
	laneBits   = 8
	laneWeight = 15 // the most for one step, so that no sum passes a byte
)

// A dropped or added note parts a match between two neighbouring diagonals. The
// lesser counts for a little less, since in any other tune it is chance.
const betterShare, lesserShare = 4, 3

// A Skimmer holds the weights of a query's steps, by a tune's interval and ratio of lengths.
type Skimmer [256][2]uint64

// NewSkimmer gives one by which a tune does as well as by the best of some readings at each step.
func NewSkimmer(readings []*Query) *Skimmer {
	s := new(Skimmer)
	for _, q := range readings {
		steps := min(q.Len()-1, lanes)
		for i := range steps {
			if q.Forgotten[i] || q.Forgotten[i+1] {
				continue
			}
			lane := lanes - steps + i // the last step has the top byte
			word, shift := lane*laneBits/64, lane*laneBits%64
			for ratio := range uint8(index.Ratios) {
				packed := &s[q.Interval(i)*ratioRoom+ratio][word]
				known := *packed >> shift & 0xff
				weight := uint64(min((q.stepWeight(i, ratio)+1)/2, laneWeight))
				*packed += (max(weight, known) - known) << shift
			}
		}
	}
	return s
}

// Score is from 0 up. It takes time in proportion to the tune's notes.
func (s *Skimmer) Score(t *index.Sketch) int {
	var low, high, before, best uint64
	for j := range t.Len() - 1 {
		weights := &s[t.Interval(j)*ratioRoom+t.Ratio(j)]
		high = high<<laneBits + low>>(64-laneBits) + weights[1]
		low = low<<laneBits + weights[0]
		sum := high >> (64 - laneBits)
		best = max(best, lesserShare*(sum+before)+(betterShare-lesserShare)*max(sum, before))
		before = sum
	}
	// A long tune has good diagonals by chance: each doubling costs half a nat,
	// which is four points, and four leading zeros of its length to the fourth power.
	notes := uint64(min(t.Len(), math.MaxUint16))
	return int(best) + bits.LeadingZeros64(notes*notes*notes*notes)
}
