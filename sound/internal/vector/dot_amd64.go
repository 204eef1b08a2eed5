//go:build !purego

package vector

import "golang.org/x/sys/cpu"

// Dot gives the sum of a[i]*b[i]. The slice b must be at least as long as a.
func Dot(a, b []float32) float32 {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return dotAVX2(a, b[:len(a)])
	}
	return portableDot(a, b)
}

//go:noescape
func dotAVX2(a, b []float32) float32

// Combine sets sum to that of weights[i]*rows[i]. There must be a row for each weight.
func Combine(sum *Row, weights []float32, rows []Row) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		combineAVX2(sum, weights, rows[:len(weights)])
	} else {
		portableCombine(sum, weights, rows)
	}
}

//go:noescape
func combineAVX2(sum *Row, weights []float32, rows []Row)

// AddScaled adds weight*values[i] to each sums[i]. There must be a value for each sum.
func AddScaled(sums, values []float32, weight float32) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		addScaledAVX2(sums, values[:len(sums)], weight)
	} else {
		portableAddScaled(sums, values, weight)
	}
}

//go:noescape
func addScaledAVX2(sums, values []float32, weight float32)
