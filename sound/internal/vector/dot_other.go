//go:build !(amd64 || arm64) || purego

package vector

// Dot gives the sum of a[i]*b[i]. The slice b must be at least as long as a.
func Dot(a, b []float32) float32 {
	return portableDot(a, b)
}

// Combine sets sum to that of weights[i]*rows[i]. There must be a row for each weight.
func Combine(sum *Row, weights []float32, rows []Row) {
	portableCombine(sum, weights, rows)
}

// AddScaled adds weight*values[i] to each sums[i]. There must be a value for each sum.
func AddScaled(sums, values []float32, weight float32) { portableAddScaled(sums, values, weight) }
