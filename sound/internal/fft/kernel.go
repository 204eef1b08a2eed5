package fft

import "math"

// These are the portable twins of the kernels, which take four numbers at once and
// check no bounds.

// dealPortable multiplies samples by a window, and deals them in turn to two lists.
func dealPortable(even, odd, samples, window []float32) {
	for i := range even {
		even[i], odd[i] = samples[2*i]*window[2*i], samples[2*i+1]*window[2*i+1]
	}
}

// joinPortable joins each two runs, which are as long as the turns, by butterflies.
func joinPortable(re, im, cosines, sines []float32) {
	n := len(cosines)
	for first := 0; first < len(re); first += 2 * n {
		aRe, aIm, bRe, bIm := re[first:][:n], im[first:][:n], re[first+n:][:n], im[first+n:][:n]
		for k, cos := range cosines {
			turnedRe, turnedIm := bRe[k]*cos-bIm[k]*sines[k], bRe[k]*sines[k]+bIm[k]*cos
			aRe[k], bRe[k] = aRe[k]+turnedRe, aRe[k]-turnedRe
			aIm[k], bIm[k] = aIm[k]+turnedIm, aIm[k]-turnedIm
		}
	}
}

// gatherPortable copies each column of a table, which has lanes rows, to its place.
func gatherPortable(runs, table []float32, places []int32) {
	for column, place := range places {
		for row := range lanes {
			runs[int(place)+row] = table[row*len(places)+column]
		}
	}
}

// partPortable gives a frame's coefficients, but for the first and the last, from the
// transform of both its even and its odd samples.
func partPortable(re, im, bothRe, bothIm, cosines, sines []float32) {
	for k := 1; k <= len(bothRe)/2; k++ {
		mirror := len(bothRe) - k
		evenRe, evenIm := bothRe[k]+bothRe[mirror], bothIm[k]-bothIm[mirror]
		oddRe, oddIm := bothIm[k]+bothIm[mirror], bothRe[mirror]-bothRe[k]
		turnedRe, turnedIm := oddRe*cosines[k]-oddIm*sines[k], oddRe*sines[k]+oddIm*cosines[k]
		re[k], im[k] = (evenRe+turnedRe)/2, (evenIm+turnedIm)/2
		re[mirror], im[mirror] = (evenRe-turnedRe)/2, (turnedIm-evenIm)/2
	}
}

// sizesPortable gives those of complex numbers.
func sizesPortable(to, re, im []float32) {
	for i := range to {
		to[i] = float32(math.Sqrt(float64(re[i]*re[i] + im[i]*im[i])))
	}
}
