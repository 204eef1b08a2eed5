package sound_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/sound"
)

func featuresOf(samples []float32) *sound.Features {
	meter := sound.NewFeatureMeter()
	for block := range slices.Chunk(samples, 1000) {
		meter.Write(block)
	}
	return meter.Features()
}

// sinesAt sounds MIDI pitches together, each at an amplitude, at FeatureRate.
func sinesAt(seconds, amplitude float64, pitches ...float64) []float32 {
	samples := make([]float32, int(seconds*sound.FeatureRate))
	for _, pitch := range pitches {
		turn := 2 * math.Pi * 440 * math.Exp2((pitch-69)/12) / sound.FeatureRate
		for i := range samples {
			samples[i] += float32(amplitude * math.Sin(turn*float64(i)))
		}
	}
	return samples
}

func hiss(seconds float64, seed uint64) []float32 {
	random := rand.New(rand.NewPCG(seed, 0))
	samples := make([]float32, int(seconds*sound.FeatureRate))
	for i := range samples {
		samples[i] = float32(random.NormFloat64() / 10)
	}
	return samples
}

func clicksAt(tempo, seconds float64) []float32 {
	samples := make([]float32, int(seconds*sound.FeatureRate))
	for at := 0.1; at < seconds-0.1; at += 60 / tempo {
		copy(samples[int(at*sound.FeatureRate):], sinesAt(0.01, 0.5, 84))
	}
	return samples
}

// threeNoteRound repeats three notes of four frames each, so every 12 frames.
func threeNoteRound(times int) []float32 {
	const seconds = 4*sound.FrameStep + 1e-9
	return slices.Repeat(slices.Concat(sinesAt(seconds, 0.5, 57), sinesAt(seconds, 0.1, 76), sinesAt(seconds, 0.3, 91)), times)
}

func greatest[Number float32 | float64](values []Number) int {
	return slices.Index(values, slices.Max(values))
}

func TestTempoOfClicks(t *testing.T) {
	for tempo := 40.0; tempo <= 240; tempo += 13 {
		for _, seconds := range []float64{8, 14} {
			f := featuresOf(clicksAt(tempo, seconds))
			if math.Abs(f.Tempo/tempo-1) > 0.01 || f.Pulse < 0.7 {
				t.Errorf("%g s of clicks at %g: tempo %.1f, pulse %.2f", seconds, tempo, f.Tempo, f.Pulse)
			}
		}
	}
}

func TestNoTempoWhereNothingRecurs(t *testing.T) {
	for name, samples := range map[string][]float32{
		"nothing": nil, "silence": make([]float32, 50_000), "a moment": hiss(0.01, 1), "hiss": hiss(8, 1), "more hiss": hiss(30, 2),
		"one note": sinesAt(8, 0.5, 69), "one chord": sinesAt(8, 0.2, 60, 64, 67),
	} {
		if f := featuresOf(samples); f.Tempo != 0 || f.Pulse != 0 {
			t.Errorf("%s: tempo %g, pulse %g", name, f.Tempo, f.Pulse)
		}
	}
}

func TestMelLevelsAndTheirHistogram(t *testing.T) {
	const band = 25
	pitch := 69 + 12*math.Log2(sound.MelCentre(band)/440)
	f := featuresOf(slices.Concat(sinesAt(3, 1, pitch), sinesAt(1, 0.01, pitch)))
	if len(f.Mel) != 86 || len(f.PitchClasses) != 86 || f.Seconds != 4 {
		t.Fatalf("%d and %d frames in %g s", len(f.Mel), len(f.PitchClasses), f.Seconds)
	}
	loud, soft := f.Mel[10], f.Mel[80]
	if greatest(loud[:]) != band || math.Abs(float64(loud[band])-60) > 1.5 || math.Abs(float64(loud[band]-soft[band])-40) > 0.1 {
		t.Errorf("band %d is strongest; ours reads %g, and %g at a hundredth", greatest(loud[:]), loud[band], soft[band])
	}
	histogram := f.SpectrumHistogram()
	for level, want := range map[int]float64{60: 0.75, 21: 0.25} {
		if got := histogram[band][level-sound.SoftestLevel]; math.Abs(float64(got)-want) > 0.03 {
			t.Errorf("the share at %d dB is %g, want %g", level, got, want)
		}
	}
	if got := histogram[2][0]; got < 0.9 {
		t.Errorf("an empty band is at the softest level in %g of the frames", got)
	}
}

func TestChromaAndTuningOfAChord(t *testing.T) {
	for _, cents := range []float64{0, 20, -35} {
		for semitones := range 12 {
			root := 57 + float64(semitones) + cents/100
			f := featuresOf(sinesAt(1, 0.001, root, root+4, root+7))
			// What is off the semitone goes to its neighbour by a raised cosine.
			want := math.Pow(math.Cos(math.Pi*cents/200), 2) / 3
			for _, interval := range []int{0, 4, 7} {
				class := (57 + semitones + interval) % 12
				if math.Abs(f.Chroma[class]-want) > 0.025 || math.Abs(float64(f.PitchClasses[10][class])-want) > 0.025 {
					t.Errorf("root %g: class %d has %.3f, want %.3f", root, class, f.Chroma[class], want)
				}
			}
			if !f.Tuned || math.Abs(f.Tuning-cents) > 1 {
				t.Errorf("root %g: tuning %g", root, f.Tuning)
			}
		}
	}
	if f := featuresOf(hiss(8, 1)); f.Tuned {
		t.Errorf("hiss is tuned to %g", f.Tuning)
	}
	if f := featuresOf(slices.Repeat([]float32{0}, 9000)); f.Tuned || f.Chroma != [12]float64{} {
		t.Errorf("silence has %v", f.Chroma)
	}
}

func TestRepetitionIsFound(t *testing.T) {
	const period = 12
	f := featuresOf(threeNoteRound(20))
	matrix, _ := f.Similarity(1000)
	if matrix[1][1+period] < 0.99 || matrix[1][5] > 0.01 {
		t.Errorf("the same note has %g, another %g", matrix[1][1+period], matrix[1][5])
	}
	for name, values := range map[string][]float64{"rhythm index": f.RhythmIndex(20), "autocorrelation": f.Autocorrelation(20)} {
		if got := 1 + greatest(values[1:]); got != period {
			t.Errorf("the %s peaks at lag %d", name, got)
		}
	}
	if got := 4 + greatest(f.LocalAutocorrelation()[3][4:14]); got != period {
		t.Errorf("the local autocorrelation peaks at lag %d", got)
	}
	periodicity := f.Periodicity()
	if on, off := periodicity[108-sound.SlowestTempo], periodicity[72-sound.SlowestTempo]; on != 1 || off > 0.5 {
		t.Errorf("periodicity is %g at the round's tempo and %g at two thirds of it", on, off)
	}
}

func TestRhythmAgreesWithItsDefinitions(t *testing.T) {
	f := featuresOf(slices.Concat(threeNoteRound(20), make([]float32, 3000), hiss(1, 1), clicksAt(100, 2)))
	n := len(f.Mel)
	s, _ := f.Similarity(n)
	check := func(what string, lag int, got, want float64) {
		if math.Abs(got-want) > 1e-4 {
			t.Errorf("%s at %d is %g, want %g", what, lag, got, want)
		}
	}
	var product, squares1, squares2 float64
	for band := range sound.MelBands {
		a, b := math.Pow(10, float64(f.Mel[250][band])/10), math.Pow(10, float64(f.Mel[260][band])/10)
		product += a * b
		squares1 += a * a
		squares2 += b * b
	}
	check("S(250,j)", 260, float64(s[250][260]), product/math.Sqrt(squares1*squares2))

	autocorrelation := func(first, end, lag int) (mean float64) {
		for i := first; i < end; i++ {
			for j := first; j+lag < end; j++ {
				mean += float64(s[i][j]*s[i][j+lag]) / float64((end-first)*(end-first-lag))
			}
		}
		return mean
	}
	index, whole, local := f.RhythmIndex(1000), f.Autocorrelation(1000), f.LocalAutocorrelation()
	for _, lag := range []int{0, 1, 7, 19, 257, n - 1} {
		var mean float64
		for i := range n - lag {
			mean += float64(s[i][i+lag]) / float64(n-lag)
		}
		check("B", lag, index[lag], mean)
		check("AC", lag, whole[lag], autocorrelation(0, n, lag))
		if lag < 20 {
			check("AC in window 12", lag, float64(local[12][lag]), autocorrelation(240, 260, lag))
		}
	}

	all := slices.Sorted(slices.Values(slices.Concat(s...)))
	const tempo, lag = 100, 13
	above := 0.0
	for i := range n - lag {
		if s[i][i+lag] > (all[(n*n-1)/2]+all[n*n/2])/2 {
			above++
		}
	}
	check("periodicity", tempo, f.Periodicity()[tempo-sound.SlowestTempo], above/float64(n-lag))

	coarse, step := f.Similarity(n/2 + 1)
	check("the step", 2, step, 2*sound.FrameStep)
	check("a coarse cell", 130, float64(coarse[125][130]), float64(s[250][260]+s[250][261]+s[251][260]+s[251][261])/4)
}

func BenchmarkFeaturesOfAMinute(b *testing.B) {
	samples := hiss(60, 1)
	for b.Loop() {
		featuresOf(samples)
	}
}
