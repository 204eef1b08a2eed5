package fft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func noise(size int, seed uint64) []float32 {
	random := rand.New(rand.NewPCG(seed, 1))
	frame := make([]float32, size)
	for i := range frame {
		frame[i] = float32(random.NormFloat64())
	}
	return frame
}

func shaped(frame, window []float32) (product []float64) {
	for i := range frame {
		product = append(product, float64(frame[i]*window[i]))
	}
	return product
}

func TestAgreesWithGonum(t *testing.T) {
	for size := 128; size <= 8192; size *= 2 {
		frame, window := noise(size, 1), Hann(size)
		re, im := New(window).Coefficients(frame, size/2+1)
		for k, want := range fourier.NewFFT(size).Coefficients(nil, shaped(frame, window)) {
			if got := complex(float64(re[k]), float64(im[k])); cmplx.Abs(got-want) > 1e-6*math.Sqrt(float64(size)) {
				t.Fatalf("size %d: coefficient %d is %v, want %v", size, k, got, want)
			}
		}
	}
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	const size = 128
	whole := func(n int, seed uint64) []float32 { // these multiply and add exactly
		numbers := noise(n, seed)
		for i, x := range numbers {
			numbers[i] = float32(int(30 * x))
		}
		return numbers
	}
	check := func(name string, kernel, twin func(re, im []float32)) {
		got, want := list{whole(size+1, 1), whole(size+1, 2)}, list{whole(size+1, 1), whole(size+1, 2)}
		kernel(got.re, got.im)
		twin(want.re, want.im)
		if !slices.Equal(got.re, want.re) || !slices.Equal(got.im, want.im) {
			t.Errorf("%s gives %v, want %v", name, got, want)
		}
	}
	a, b, c, d := whole(2*size, 3), whole(2*size, 4), whole(size, 5), whole(size, 6)
	check("deal",
		func(re, im []float32) { deal(re[:size], im[:size], a, b) },
		func(re, im []float32) { dealPortable(re[:size], im[:size], a, b) })
	for run := lanes; run < size; run *= 2 {
		check("join",
			func(re, im []float32) { join(re[:size], im[:size], c[:run], d[:run]) },
			func(re, im []float32) { joinPortable(re[:size], im[:size], c[:run], d[:run]) })
	}
	places := New(Hann(2 * size)).places
	check("gather",
		func(re, _ []float32) { gather(re, c, places) },
		func(re, _ []float32) { gatherPortable(re, c, places) })
	check("sizes",
		func(re, _ []float32) { sizes(re[:size], c, d) },
		func(re, _ []float32) { sizesPortable(re[:size], c, d) })
	check("part",
		func(re, im []float32) { part(re, im, a[:size], b[:size], c, d) },
		func(re, im []float32) { partPortable(re, im, a[:size], b[:size], c, d) })
}

func BenchmarkFrameOf1024(b *testing.B) {
	frame, window := noise(1024, 1), Hann(1024)
	b.Run("ours", func(b *testing.B) {
		f := New(window)
		for b.Loop() {
			f.Coefficients(frame, 513)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		f, product, result := fourier.NewFFT(1024), shaped(frame, window), make([]complex128, 513)
		for b.Loop() {
			f.Coefficients(result, product)
		}
	})
}
