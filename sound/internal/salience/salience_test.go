package salience

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelEqualsItsTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	random := func(n int) []float32 {
		numbers := make([]float32, n)
		for i := range numbers {
			numbers[i] = r.Float32() - 0.5
		}
		return numbers
	}
	offsets := []int32{0, -7, 30, 3, 3}
	for _, rows := range []int{4, 8, 56} {
		values, factors, got := random(600), random(len(offsets)*Channels), random(rows*Channels)
		want := slices.Clone(got)
		MultiplyAdd(got, values, 10, 9, NewOffsets(offsets), factors)
		portableMultiplyAdd(want, values, 10, 9, offsets, factors)
		for i := range got {
			if math.Abs(float64(got[i]-want[i])) > 1e-5 { // a fused product rounds once
				t.Fatalf("sum %d of %d rows is %v, and its twin's %v", i, rows, got[i], want[i])
			}
		}
	}
}

var tune = []int{67, 69, 71, 72, 74, 76, 74, 71}

const noteFrames = 14

// harmony plays the tune over and over, some semitones sharp, with a third and a tenth below it.
func harmony(notes int, sharp float64) []float32 {
	samples := make([]float32, notes*noteFrames*Hop)
	for i := range samples {
		top, since := tune[i/(noteFrames*Hop)%len(tune)], float64(i%(noteFrames*Hop))/Rate
		for _, pitch := range []int{top, top - 4, top - 16} {
			for harmonic := 1.0; harmonic <= 4; harmonic++ {
				hertz := harmonic * 440 * math.Exp2((float64(pitch-69)+sharp)/12)
				samples[i] += float32(0.1 / harmonic * math.Exp(-2*since) * math.Sin(2*math.Pi*hertz*since))
			}
		}
	}
	return samples
}

func TestTheTopOfAHarmonyIsStrongInAnyTuningAndInAnyPieces(t *testing.T) {
	const notes = 32 // more than two blocks
	for _, sharp := range []float64{0, 0.4, -0.3} {
		samples := harmony(notes, sharp)
		whole, pieces := NewMeter(AnyMusic), NewMeter(AnyMusic)
		whole.Write(samples)
		for piece := range slices.Chunk(samples, 777) {
			pieces.Write(piece)
		}
		frames := whole.Finish()
		if len(frames) != notes*noteFrames || !slices.Equal(frames, pieces.Finish()) {
			t.Fatalf("%d frames, or others when written in pieces", len(frames))
		}
		var mean float32
		for note := range notes {
			mean += Chance(frames[note*noteFrames+noteFrames/2].Pitch[tune[note%len(tune)]-Lowest]) / notes
		}
		if mean < 0.5 {
			t.Errorf("%v sharp, the tune has a chance of %.2f", sharp, mean)
		}
	}
}

func TestSilenceHasNoMelody(t *testing.T) {
	for _, samples := range []int{0, 100, 3 * Rate} {
		m := NewMeter(AnyMusic)
		m.Write(make([]float32, samples))
		for _, f := range m.Finish() {
			if f != (Frame{}) {
				t.Fatalf("%d samples of silence give %v", samples, f)
			}
		}
	}
}
