package sound_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

func likeliestKind(samples []float32, heldOut int) melody.SoundKind {
	sums := make([]float32, len(sound.Kinds()))
	for _, impression := range sound.Impressions(samples, heldOut) {
		for kind, chance := range impression.Chances {
			sums[kind] += chance
		}
	}
	return sound.Kinds()[greatest(sums)]
}

func TestKindsOfFieldClipsHeldOut(t *testing.T) {
	const every = 15
	rows := strings.Split(strings.TrimSpace(reference.Text(t, reference.Path(t, "music/field.tsv"))), "\n")
	right, count := 0, 0
	for i := 0; i < len(rows); i += every {
		want, name, _ := strings.Cut(rows[i], "\t")
		file, err := os.ReadFile(reference.Path(t, "music/"+name))
		if err != nil {
			t.Fatal(err)
		}
		samples := mustDecode(t, file, sound.TrackerRate)
		got := likeliestKind(samples, i+1)
		count++
		if string(got) == want {
			right++
		}
		if count < 5 && likeliestKind(scaled(samples, 0.01), i+1) != got {
			t.Errorf("%s is of another kind when it is soft", name)
		}
	}
	if 100*right < 88*count {
		t.Errorf("%d of %d are right", right, count)
	}
}

func TestImpressionsOfAnyLengthAreFinite(t *testing.T) {
	for _, length := range []int{0, 1, 400, 7000, 70_000} {
		for _, samples := range [][]float32{make([]float32, length), scaled(hiss(7, 1)[:length], 1<<24)} {
			for _, impression := range sound.Impressions(samples, 0) {
				values := slices.Concat(impression.Chances[:], impression.Chroma[0][:], []float32{impression.Decibels})
				if slices.ContainsFunc(values, func(value float32) bool { return value-value != 0 }) {
					t.Fatalf("%d samples give %v", length, impression)
				}
			}
		}
	}
	a440 := sinesAt(1, 0.1, 69+12*math.Log2(float64(sound.FeatureRate)/sound.TrackerRate))
	if chroma := sound.Impressions(a440, 0)[1].Chroma[0]; chroma[9] < 0.99 {
		t.Errorf("an A has the chroma %v", chroma)
	}
	if got := likeliestKind(hiss(7, 1), 0); got != melody.OtherSound {
		t.Errorf("hiss is %s", got)
	}
}
