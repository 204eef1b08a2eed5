package melody

import (
	"fmt"
	"testing"
)

func TestChordPitches(t *testing.T) {
	for name, want := range map[string]string{
		"C": "[48 52 55 60]", "Em": "[40 52 55 59]", "G7": "[43 53 55 59 62]", "D/F#": "[42 54 57 62]",
		"Fmaj7": "[41 52 53 57 60]", "Bdim": "[47 53 59 62]", "Bdim7": "[47 53 56 59 62]", "Bm7b5": "[47 53 57 59 62]",
		"C+": "[48 52 56 60]", "Asus4": "[45 52 57 62]", "Cadd9": "[48 52 55 60]", "E5": "[40 52 59]", "N.C.": "[]",
	} {
		c, _ := ParseChordSymbol(name)
		if got := fmt.Sprint(c.Pitches()); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}
