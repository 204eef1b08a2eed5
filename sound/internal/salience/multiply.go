package salience

import "slices"

// Offsets is a list of places with its bounds, so that they are checked only once.
type Offsets struct {
	At              []int32
	lowest, highest int
}

// NewOffsets needs at least one.
func NewOffsets(at []int32) Offsets {
	return Offsets{at, int(slices.Min(at)), int(slices.Max(at))}
}

// MultiplyAdd is the product of matrices that all of the network's time goes into.
// sums and factors are rows of Channels, and the rows of sums are a multiple of four.
// To row r of sums it adds, for each k, row k of factors times
// values[first + r×stride + offsets.At[k]].
func MultiplyAdd(sums, values []float32, first, stride int, offsets Offsets, factors []float32) {
	rows := len(sums) / Channels
	// The kernels check no bounds.
	_ = values[first+offsets.lowest]
	_ = values[first+offsets.highest+(rows-1)*stride]
	_ = factors[len(offsets.At)*Channels-1]
	_ = sums[(rows+3)/4*4*Channels-1]
	multiplyAdd(sums, values, first, stride, offsets.At, factors)
}

func portableMultiplyAdd(sums, values []float32, first, stride int, offsets []int32, factors []float32) {
	for row := range len(sums) / Channels {
		sum := (*[Channels]float32)(sums[row*Channels:])
		for k, offset := range offsets {
			value := values[first+row*stride+int(offset)]
			if value == 0 { // as most are, after a rectifier
				continue
			}
			for c, factor := range (*[Channels]float32)(factors[k*Channels:]) {
				sum[c] += value * factor
			}
		}
	}
}
