package chords_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func tune(text string, tonic melody.Tonic) melody.Tune {
	m, err := jianpu.Parse(text, jianpu.Setting{Tonic: tonic})
	if err != nil {
		panic(err)
	}
	return melody.Tune{Melody: m, Tonic: tonic}
}

func TestABarAndItsChord(t *testing.T) {
	for bar, want := range map[string]string{ // original, strongest, template
		"1___":    "C(root) C(root) C(root)",
		"1_3_":    "C(no5) C(root) C(no5)",
		"1_3_5_":  "C C(root) C",
		"2_4_6_":  "Dm D(root) Dm",
		"5724":    "G7 D(root) G7",
		"7___":    "G(no5) G(no5) G(no5)",
		"3_.2":    "Em7 E(root) E(root)",
		"4#__2_":  "D(root) D(root) D(no5)",
		"0___":    "  ",
		"6_  ^_1": "A(root) A(root) A(root)",
	} {
		var got []string
		for _, d := range chords.Standard() {
			got = append(got, chords.Names(d, tune(bar+"  1____3___5___4__7__", "C"))[0])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %q, want %q", bar, got, want)
		}
	}
}

func TestDetectKey(t *testing.T) {
	for text, want := range map[string]string{
		"12345671":    "G major",
		"123b456b7b1": "G minor",
		"123b456b71":  "G harmonic minor",
		"123b45671":   "G melodic minor",
	} {
		if got := chords.DetectKey(tune(text, "G").Notes).String(); got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
}

func TestSameStringInAnyKeyAndUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := tune("1"+rapid.StringMatching(`(([0-7][#b]?_?){1,4}  ){1,6}`).Draw(t, "melody"), "C")
		shift, scale := rapid.IntRange(-12, 12).Draw(t, "shift"), melody.Ticks(rapid.IntRange(2, 7).Draw(t, "scale"))
		b := melody.Tune{Melody: melody.Melody{Notes: slices.Clone(a.Notes), Length: a.Length * scale}}
		for i, n := range a.Notes {
			b.Notes[i] = melody.Note{Onset: n.Onset * scale, Pitch: n.Pitch + shift, Duration: n.Duration * scale}
		}
		for _, line := range a.Bars {
			b.Bars = append(b.Bars, line*scale)
		}
		for _, d := range chords.Standard() {
			if chords.OfTune(d, a) != chords.OfTune(d, b) {
				t.Fatalf("%s: %s and %s", d.Name(), chords.OfTune(d, a), chords.OfTune(d, b))
			}
		}
	})
}

func ExampleNames() {
	fmt.Println(chords.Names(chords.Original{}, tune("1353  2462  5724  1___", "F")))
	// Output: [F Gm C7 F(root)]
}
