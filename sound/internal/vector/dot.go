// Package vector has the sums of products that filters and similarities spend
// their time in, with AVX2 or NEON where the processor has it.
package vector

// lanes is how many numbers the processor multiplies at once.
const lanes = 8

// RoundUp gives the least length from n up at which Dot is fastest.
func RoundUp(n int) int {
	return (n + lanes - 1) / lanes * lanes
}

// portableDot is Dot for any processor. Four sums let the additions overlap.
func portableDot(a, b []float32) float32 {
	var sum0, sum1, sum2, sum3 float32
	b = b[:len(a)]
	for len(a) >= 4 && len(b) >= 4 {
		sum0 += a[0] * b[0]
		sum1 += a[1] * b[1]
		sum2 += a[2] * b[2]
		sum3 += a[3] * b[3]
		a, b = a[4:], b[4:]
	}
	for i := range a {
		sum0 += a[i] * b[i]
	}
	return sum0 + sum1 + sum2 + sum3
}

// Row is what Combine adds up.
type Row = [4 * lanes]float32

func portableCombine(sum *Row, weights []float32, rows []Row) {
	*sum = Row{}
	for i, weight := range weights {
		for j, value := range &rows[i] {
			sum[j] += weight * value
		}
	}
}

func portableAddScaled(sums, values []float32, weight float32) {
	for i, value := range values[:len(sums)] {
		sums[i] += weight * value
	}
}
