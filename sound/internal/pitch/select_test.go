package pitch

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSelectionAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		values := make([]float32, 1+random.IntN(40))
		for i := range values {
			values[i] = float32(random.IntN(12)) // with many ties
		}
		n := random.IntN(len(values))
		if got, want := nthLowest(slices.Clone(values), n), slices.Sorted(slices.Values(values))[n]; got != want {
			t.Fatalf("number %d of %v: %v, want %v", n, values, got, want)
		}
	}
}
