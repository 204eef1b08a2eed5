//go:build !purego

package vector

// Dot gives the sum of a[i]*b[i]. The slice b must be at least as long as a.
func Dot(a, b []float32) float32 { return dotNEON(a, b[:len(a)]) }

//go:noescape
func dotNEON(a, b []float32) float32

// Combine sets sum to that of weights[i]*rows[i]. There must be a row for each weight.
func Combine(sum *Row, weights []float32, rows []Row) { combineNEON(sum, weights, rows[:len(weights)]) }

//go:noescape
func combineNEON(sum *Row, weights []float32, rows []Row)

// AddScaled adds weight*values[i] to each sums[i]. There must be a value for each sum.
func AddScaled(sums, values []float32, weight float32) {
	addScaledNEON(sums, values[:len(sums)], weight)
}

//go:noescape
func addScaledNEON(sums, values []float32, weight float32)
