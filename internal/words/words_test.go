package words

import (
	"slices"
	"strings"
	"testing"
)

func TestFold(t *testing.T) {
	for text, want := range map[string]string{
		"Müller, MUELLER!": "muller muller", "O’Neill's": "oneills", "Straße Søren Ægir": "strasse soren agir",
		"茉莉花": "茉 莉 花", "ΧΟΡΟΣ χορός": "χοροσ χοροσ", " _*\" ": "",
	} {
		if got := Fold(text); got != want {
			t.Errorf("%s: %q, want %q", text, got, want)
		}
	}
}

func TestSortKey(t *testing.T) {
	want := []string{"9 pins", "Ännchen", "anton", "Duck", "Due", "Reel 2", "reel 010", "Reel 11", "Reels"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, func(a, b string) int { return strings.Compare(SortKey(a), SortKey(b)) })
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
