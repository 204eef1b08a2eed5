//go:build !purego

package salience

import "golang.org/x/sys/cpu"

func multiplyAdd(sums, values []float32, first, stride int, offsets []int32, factors []float32) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		multiplyAddAVX2(&sums[0], len(sums)/Channels, &values[first], stride, &offsets[0], len(offsets), &factors[0])
	} else {
		multiplyAddSSE(&sums[0], len(sums)/Channels, &values[first], stride, &offsets[0], len(offsets), &factors[0])
	}
}

//go:noescape
func multiplyAddAVX2(sums *float32, rows int, values *float32, stride int, offsets *int32, depth int, factors *float32)

//go:noescape
func multiplyAddSSE(sums *float32, rows int, values *float32, stride int, offsets *int32, depth int, factors *float32)
