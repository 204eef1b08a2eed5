//go:build !purego

package salience

func multiplyAdd(sums, values []float32, first, stride int, offsets []int32, factors []float32) {
	multiplyAddNEON(&sums[0], len(sums)/Channels, &values[first], stride, &offsets[0], len(offsets), &factors[0])
}

//go:noescape
func multiplyAddNEON(sums *float32, rows int, values *float32, stride int, offsets *int32, depth int, factors *float32)
