package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Small whole numbers sum exactly in any order.
func fill(values []float32, random *rand.Rand) {
	for i := range values {
		values[i] = float32(random.IntN(201) - 100)
	}
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for length := range 70 {
		a, b, rows := make([]float32, length), make([]float32, length+3), make([]Row, length)
		fill(a, random)
		fill(b, random)
		var want float32
		for i := range a {
			want += a[i] * b[i]
			fill(rows[i][:], random)
		}
		if Dot(a, b) != want || portableDot(a, b) != want {
			t.Errorf("length %d: %g and %g, want %g", length, Dot(a, b), portableDot(a, b), want)
		}
		got, twin := Row{1}, Row{2}
		Combine(&got, a, rows)
		portableCombine(&twin, a, rows)
		if got != twin {
			t.Errorf("length %d: %v, want %v", length, got, twin)
		}
		sums, twinSums := slices.Clone(b), slices.Clone(b)
		AddScaled(sums[:length], a, 7)
		portableAddScaled(twinSums[:length], a, 7)
		if !slices.Equal(sums, twinSums) {
			t.Errorf("length %d: %v, want %v", length, sums, twinSums)
		}
	}
}
