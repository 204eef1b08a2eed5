//go:build !(amd64 || arm64) || purego

package salience

func multiplyAdd(sums, values []float32, first, stride int, offsets []int32, factors []float32) {
	portableMultiplyAdd(sums, values, first, stride, offsets, factors)
}
