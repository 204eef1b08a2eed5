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

func TestKernelEqualsItsTwin(t *testing.T) {
	whole := func(size int, seed uint64) []float32 { // these multiply and add exactly
		numbers := noise(size, seed)
		for i, x := range numbers {
			numbers[i] = float32(int(30 * x))
		}
		return numbers
	}
	for run := lanes; run <= 64; run *= 2 {
		got, twin, turns := list{whole(128, 1), whole(128, 2)}, list{whole(128, 1), whole(128, 2)}, list{whole(run, 3), whole(run, 4)}
		join(got, turns)
		joinPortable(twin, turns)
		if !slices.Equal(got.re, twin.re) || !slices.Equal(got.im, twin.im) {
			t.Errorf("runs of %d: %v, want %v", run, got, twin)
		}
	}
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
