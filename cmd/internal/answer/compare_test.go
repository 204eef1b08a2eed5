package answer

import (
	"encoding/xml"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

func compareTyped(t *testing.T, texts ...string) Comparison {
	t.Helper()
	var tunes []melody.Tune
	for i, text := range texts {
		q, err := Settings{}.Read(text)
		if err != nil {
			t.Fatal(err)
		}
		tune := q.Tune()
		tune.Signature = string(rune('A' + i))
		tune.Tonic = q.Excerpt.Tonic
		tunes = append(tunes, tune)
	}
	c, err := Compare(tunes)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestComparisonInJianpu(t *testing.T) {
	c := compareTyped(t,
		"1 2 3 4 | 5_ 5_ | 6 +1 7 6 | 5__",
		"1=G 1_ 2_ 3_ 4_ | 5__ 3__ | 6_ +1_ 7_ 6_ | 5__ 0__", // in another key and time unit
		"-5 | 1 2 3 4 | 5__ | 6 +1 7 6 | 5__",
	)
	want := `
A         1 2 3 4 | 5_    5_  | 6 +1 7 6 | 5__
B         1 2 3 4 | 5_   *3_* | 6 +1 7 6 | 5_ 0_
C  *-5* | 1 2 3 4 | 5__~  ·   | 6 +1 7 6 | 5__`
	if got := "\n" + strings.Join(c.Lines(80), "\n"); got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

var drawnNote = regexp.MustCompile(`<g class="note[^"]*" data-note="(\d+)">`)

func TestAnyTunesCanBeStacked(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	generated := reference.Generated(100)
	for range 60 {
		var tunes []melody.Tune
		notes := 0
		for range 2 + r.IntN(3) {
			tune := generated[r.IntN(len(generated))]
			from := tune.Notes[r.IntN(len(tune.Notes))].Onset * melody.Ticks(r.IntN(2))
			tune.Melody = tune.Slice(from, tune.Length)
			tune.Fields = []melody.Field{{Tag: melody.TagTitle, Text: "<b>100% \x1b&"}}
			tunes = append(tunes, tune)
			notes += len(tune.Notes)
		}
		c, err := Compare(tunes)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range c.Staves {
			if len(slices.Compact(slices.Clone(s.Columns))) != len(s.Tune.Notes) || !slices.IsSorted(s.Columns) || s.Columns[0] < 0 {
				t.Fatalf("columns %v for %d notes", s.Columns, len(s.Tune.Notes))
			}
		}
		for _, line := range c.Lines(60) {
			if usertext.Width(line) > 60 {
				t.Errorf("too wide: %s", line)
			}
		}
		svg := string(engrave.StackDocument(c.Staves, engrave.Options{Jianpu: r.IntN(2) == 0, Width: float64(100 + r.IntN(700))}))
		if drawn := len(drawnNote.FindAllString(svg, -1)); drawn < notes {
			t.Errorf("%d of %d notes are drawn", drawn, notes)
		}
		for decoder := xml.NewDecoder(strings.NewReader(svg)); err == nil; {
			_, err = decoder.Token()
		}
		if err != io.EOF || strings.Contains(svg, "<b>") {
			t.Fatalf("the SVG is not well formed: %v", err)
		}
	}
}
