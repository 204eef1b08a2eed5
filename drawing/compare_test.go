package drawing

import (
	"encoding/xml"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func compareTyped(t *testing.T, texts ...string) Comparison {
	t.Helper()
	var tunes []melody.Tune
	for _, text := range texts {
		tonic, music, _ := strings.Cut(text, ": ")
		m, err := jianpu.Parse(music, jianpu.Setting{Tonic: melody.Tonic(tonic)})
		if err != nil {
			t.Fatal(err)
		}
		tunes = append(tunes, melody.Tune{Melody: m, Tonic: melody.Tonic(tonic)})
	}
	c, err := Compare(tunes)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestComparisonInJianpu(t *testing.T) {
	c := compareTyped(t,
		"C: 1234  5_5_  6+176  5__",
		"G: 1_2_3_4_  5__3__  6_+1_7_6_  5__0__", // in another key and time unit
		"C: -5  1234  5__  6+176  5__",
	)
	want := `
A         1 2 3 4 | 5_    5_  | 6 +1 7 6 | 5__
B         1 2 3 4 | 5_   *3_* | 6 +1 7 6 | 5_ 0_
C  *-5* | 1 2 3 4 | 5__~  ·   | 6 +1 7 6 | 5__`
	if got := "\n" + c.Text([]string{"A", "B", "C"}, 80); got != want+"\n\n"+textLegend+"\n" {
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
		for _, s := range c.staves {
			if len(slices.Compact(slices.Clone(s.Columns))) != len(s.Tune.Notes) || !slices.IsSorted(s.Columns) || s.Columns[0] < 0 {
				t.Fatalf("columns %v for %d notes", s.Columns, len(s.Tune.Notes))
			}
		}
		for line := range strings.SplitSeq(c.Text(nil, 60), "\n") {
			if usertext.Width(line) > 60 && line != textLegend {
				t.Errorf("too wide: %s", line)
			}
		}
		svg := string(c.File(Options{Jianpu: r.IntN(2) == 0, Width: float64(100 + r.IntN(700))}))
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
