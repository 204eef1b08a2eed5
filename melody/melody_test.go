package melody

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestQuartersRoundTrip(t *testing.T) {
	for _, parts := range []Ticks{1, 3, 5, 7, 9, 12, 14, 20, 64, 96} {
		for i := range Ticks(500) {
			if at := i * Quarter / parts; FromQuarters(at.Quarters()) != at {
				t.Fatalf("%d ticks print as %v and return as %d", at, at.Quarters(), FromQuarters(at.Quarters()))
			}
		}
	}
}

func TestSpellingKeepsThePitch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tonic := Tonic(rapid.StringMatching(`[A-G][#b]?`).Draw(t, "tonic"))
		n := Note{Pitch: rapid.IntRange(0, 127).Draw(t, "pitch"), Alter: rapid.IntRange(-1, 1).Draw(t, "alter")}
		place, sharps := tonic.Staff(tonic.Degree(n))
		if got := (place+70)/7*12 - 60 + Major.Scale()[(place+70)%7] + sharps; got != n.Pitch {
			t.Fatalf("pitch %d is written as %d", n.Pitch, got)
		}
	})
}

func TestKeySignatures(t *testing.T) {
	for tonic, want := range map[Tonic]string{
		"C": "[0 0 0 0 0 0 0]", "D": "[1 0 0 1 0 0 0]", "F": "[0 0 0 0 0 0 -1]",
		"Eb": "[0 0 -1 0 0 -1 -1]", "C#": "[1 1 1 1 1 1 1]", "G#": "[1 1 1 2 1 1 1]",
	} {
		var got [7]int
		for letter := range got {
			got[letter] = Signature(tonic.Sharps(), letter)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s major: %v, want %s", tonic, got, want)
		}
	}
}

func TestParseMetre(t *testing.T) {
	for text, want := range map[string]string{"3/4": "3/4", "(2+3)/8": "5/8", "free": "FREI", "0/4": "", "3/5": "", "2+/8": "", "3": ""} {
		if m, err := ParseMetre(text); (err == nil) != (want != "") || err == nil && m.String() != want {
			t.Errorf("%s: %v, %v", text, m, err)
		}
	}
}

func TestModeWithoutAName(t *testing.T) {
	for want, pitches := range map[string][]int{"major 0": {60, 64, 70}, "minor -3": {60, 68, 70}} {
		var u Tune
		for i, pitch := range pitches {
			u.Notes = append(u.Notes, Note{Onset: Ticks(i), Pitch: pitch, Duration: 1})
		}
		if got := fmt.Sprint(u.Mode(), " ", u.Sharps()); got != want {
			t.Errorf("%v: %s, want %s", pitches, got, want)
		}
	}
}

func TestValidate(t *testing.T) {
	for want, m := range map[string]Melody{
		"no notes":      {},
		"outside MIDI":  {Notes: []Note{{0, 128, 1, 0}}, Length: 1},
		"no length":     {Notes: []Note{{0, 60, 0, 0}}, Length: 1},
		"starts before": {Notes: []Note{{0, 60, 2, 0}, {1, 60, 1, 0}}, Length: 2},
		"ends after":    {Notes: []Note{{0, 60, 2, 0}}, Length: 1},
		"bar lines":     {Notes: []Note{{0, 60, 2, 0}}, Bars: []Ticks{2}, Length: 2},
	} {
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
