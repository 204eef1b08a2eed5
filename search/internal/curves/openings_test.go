package curves

import (
	"slices"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
)

func TestALargeCollectionIsSearchedByOpeningsFirst(t *testing.T) {
	const takes, firstSung = 20, 9000 // past the tunes that are in no cell
	tunes := reference.Generated(10_000)
	c := inMemory(tunes)
	c.Size = largeCollection
	settled := 0
	for n := range takes {
		id := int64(firstSung + 35*n)
		finds := func(fits []Fit) bool {
			return slices.ContainsFunc(fits[:min(2, len(fits))], func(f Fit) bool { return f.ID == id }) // a variant may come first
		}
		s := searcher{Take: NewTake(sing(tunes[id], 0, 22, uint64(n)), false), Collection: c, limit: 10, fits: map[int64]Fit{}}
		if fits, _ := s.tryOpenings(t.Context()); finds(fits) {
			settled++
		}
		if !finds(search(NewTake(sing(tunes[id], 11, 22, uint64(n)), false), c)) {
			t.Errorf("tune %d is not found from its middle", id)
		}
	}
	if settled < takes*3/4 {
		t.Errorf("the cells settle only %d of %d takes from an opening", settled, takes)
	}
}
