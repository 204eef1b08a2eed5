package narmour

import (
	"fmt"
	"testing"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func TestNames(t *testing.T) {
	for _, c := range []struct {
		first, second int
		want          string
	}{
		{0, 0, "D"}, {2, 2, "P"}, {4, 3, "P"}, {5, 7, "P"}, {2, -2, "ID"}, {2, -1, "IP"}, {0, 2, "IP"}, {1, 0, "IP"},
		{2, 5, "VP"}, {2, -7, "(VR)"}, {0, 7, "(VR)"}, {5, 1, "(IR)"}, {5, -1, "(R)"}, {4, 0, "(R)"},
		{9, -2, "R"}, {7, -5, "R"}, {7, 0, "R"}, {7, 2, "IR"}, {12, 7, "IR"},
		{7, -12, "VR"}, {12, -7, "VR"}, {7, -8, "VR"}, {7, -7, "(ID)"}, {7, 7, "(P)"}, {7, 9, "(P)"}, {7, 12, "(VP)"},
		{6, -1, "R"}, {6, 1, "IR"}, {6, -6, "(ID)"}, {1, 6, "VP"}, // the tritone
	} {
		if got, upsideDown := Name(c.first, c.second), Name(-c.first, -c.second); got != c.want || upsideDown != c.want {
			t.Errorf("%+d %+d: %s, and %s upside down; want %s", c.first, c.second, got, upsideDown, c.want)
		}
	}
}

// lineOf reads Jianpu in C. Without strengths, all beats are alike.
func lineOf(t *testing.T, text string, strengths []int, chords ...melody.ChordSymbol) Line {
	m, err := jianpu.Parse(text, jianpu.Setting{})
	if err != nil {
		t.Fatal(err)
	}
	if strengths == nil {
		strengths = make([]int, len(m.Notes))
	}
	return Line{m, 0, encoded.Boundaries(m), strengths, harmony.Settings(melody.Tune{Melody: m, Tonic: "C"}, chords)}
}

func TestStructures(t *testing.T) {
	for text, want := range map[string]string{
		"12":            "[]",
		"12345":         "[{0 4 P }]",
		"1111":          "[{0 3 D }]",
		"1212":          "[{0 2 ID } {1 3 ID }]",
		"1654":          "[{0 2 R } {1 3 P }]",
		"123_ 4_ 5_":    "[{0 2 P d} {2 4 P }]", // a long note closes, and opens the next
		"1230 456":      "[{0 2 P d} {3 5 P }]",
		"10 20 30 4_":   "[{0 3 P }]", // detached notes are not parted by rests
		"123\n456":      "[{0 2 P } {3 5 P }]",
		"1 2_ 0 3 4_ 0": "[]",
	} {
		if got := fmt.Sprint(Levels(lineOf(t, text, nil))[0].Structures); got != want {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
}

func TestMetreAndHarmonyClose(t *testing.T) {
	const eighth = melody.Quarter / 2
	for _, c := range []struct {
		name string
		line Line
		want string
	}{
		{"a strong beat", lineOf(t, "13531", []int{1, 1, 2, 1, 1}), "[{0 2 P b} {2 4 P }]"},
		{"but not in a run", lineOf(t, "1234567", []int{1, 1, 1, 1, 2, 1, 1}), "[{0 6 P }]"},
		{"an appoggiatura", lineOf(t, "54351", []int{2, 2, 1, 2, 2}), "[{0 2 P h} {2 4 (VR) }]"},
		{"a passing note", lineOf(t, "54351", nil), "[{0 2 P } {1 3 IP } {2 4 (VR) }]"},
		{"a cadence", lineOf(t, "52135", nil, melody.ChordSymbol{Root: "G"}, melody.ChordSymbol{At: 2 * eighth, Root: "C"}), "[{0 2 (IR) h} {2 4 P }]"},
	} {
		if got := fmt.Sprint(Levels(c.line)[0].Structures); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}

func TestClosingNotesMakeAHigherLevel(t *testing.T) {
	levels := Levels(lineOf(t, "1_ 3 4 2_ 4 5 3_ 5 6 4_", nil))
	if got := fmt.Sprint(levels[1:]); got != "[{[0 3 6 9] [{0 9 P }]}]" {
		t.Error(got)
	}
}
