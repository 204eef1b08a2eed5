package analysis

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/analysis/internal/keys"
	"github.com/folkdb/folkdb/analysis/internal/phrases"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

func TestKeyChanges(t *testing.T) {
	const home = "13531351  54321_5_  "
	m := reference.Unphrased(home+home+"2b46b42b46b2b  6b5b43b2b_6b_  2b46b42b46b2b  6b5b43b2b_6b_  "+home+home, "C")
	var got []string
	for _, change := range keys.Changes(m, melody.Key{}) {
		got = append(got, fmt.Sprint(m.BarAt(change.At), " ", change.Key))
	}
	if want := []string{"0 C major", "4 Db major", "8 C major"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestPhraseMethods(t *testing.T) {
	m := reference.Unphrased("1155  665_  4433  221_  5544  332_  5544  332_  1155  665_  4433  221_", "C")
	for name, c := range map[string][2]string{
		"tenney-low":  {fmt.Sprint(phrases.TenneyLow(reference.Unphrased("1123_  5565_  112", "C"))), "[4 8]"},
		"tenney-high": {fmt.Sprint(phrases.TenneyHigh(reference.Unphrased("112_ 223_ 334___ 445_ 556_ 667", "C"))), "[9]"},
		"lbdm":        {fmt.Sprint(phrases.LBDM(reference.Unphrased("12345_0 54321_0 123", "C"))), "[5 10]"},
		"fitted":      {fmt.Sprint(phrases.Shipped().Boundaries(m)), "[7 14 21 28 35]"},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: %s, want %s", name, c[0], c[1])
		}
	}
}

func TestShape(t *testing.T) {
	const a, b = "1235  6532  1231  2___  ", "6666  5555  4443  5___  "
	r := Analyze(melody.Tune{Melody: reference.Unphrased(a+a+b+a, "C")})
	if got := fmt.Sprint(r.Form, r.SectionBars, r.SelfSimilarity[0][4], r.Range); got != "AABA4 1 {60 69 9}" {
		t.Error(got)
	}
	r = Analyze(melody.Tune{Melody: reference.Unphrased("5 3 4 5_ 5 1 +1", "C")})
	if got := fmt.Sprint(r.Parsons, " ", r.Contour, r.Intervals, r.Lengths); got != "*DUURDU -- + + 0 -- ++[{-7 1} {-3 1} {0 1} {1 1} {2 1} {12 1}] [{0.5 6} {1 1}]" {
		t.Error(got)
	}
}

func TestAnyMelodyInAnyKey(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := "1" + rapid.StringMatching(`([0-7]b?_{0,3}\.?( {2})?){0,30}`).Draw(t, "melody")
		inC, inE := Analyze(melody.Tune{Melody: reference.Unphrased(text, "C")}), Analyze(melody.Tune{Melody: reference.Unphrased(text, "E")})
		if _, err := json.Marshal(inC); err != nil {
			t.Fatal(err)
		}
		if melody.Class(melody.Tonic(inE.Tonic).Pitch()-melody.Tonic(inC.Tonic).Pitch()) != 4 || !reflect.DeepEqual(inC.PhrasesBy, inE.PhrasesBy) || inC.Form != inE.Form {
			t.Fatalf("%+v\n%+v", inC, inE)
		}
	})
}

// endingContext ends once it has been asked so many times whether it has.
type endingContext struct {
	context.Context
	asked, endsAt int
}

func (c *endingContext) Err() error {
	c.asked++
	if c.asked > c.endsAt {
		return context.Canceled
	}
	return nil
}

func TestAnAnalysisStopsWhereverItsContextEnds(t *testing.T) {
	tune := melody.Tune{Melody: reference.Unphrased(strings.Repeat("1235  6532  1231  2___  ", 30), "C")}
	whole := &endingContext{Context: t.Context(), endsAt: math.MaxInt}
	if _, err := AnalyzeContext(whole, tune); err != nil {
		t.Fatal(err)
	}
	const mostAskedAfter = 20 // by the calls that are under way
	for endsAt := whole.asked - 1; endsAt >= 0; endsAt -= 1 + (whole.asked-endsAt)/2 {
		ctx := &endingContext{Context: t.Context(), endsAt: endsAt}
		if _, err := AnalyzeContext(ctx, tune); err != context.Canceled || ctx.asked > endsAt+mostAskedAfter {
			t.Errorf("ended at check %d of %d: %v after %d", endsAt, whole.asked, err, ctx.asked)
		}
	}
}

func TestHarmonyIsTheSourcesOrElseSuggested(t *testing.T) {
	tune := melody.Tune{Melody: reference.Unphrased("1353  5-72-7  1___", "G")}
	written := tune.AsWritten()
	written.Written.Chords = []melody.ChordSymbol{{Root: "E", Kind: "m7"}}
	recording := tune
	recording.Recording = true
	for want, own := range map[string]melody.Tune{
		`{"estimated":false,"chords":[{"onset":0,"name":"Em7"}]}`:                                            written,
		`{"estimated":true,"chords":[{"onset":0,"name":"G"},{"onset":2,"name":"D"},{"onset":4,"name":"G"}]}`: tune,
		`{"estimated":true,"chords":[]}`:                                                                     recording,
	} {
		if got, _ := json.Marshal(HarmonyOf(own)); string(got) != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
	if _, err := HarmonyOfContext(&endingContext{Context: t.Context(), endsAt: 1}, tune); err != context.Canceled {
		t.Errorf("with an ended context: %v", err)
	}
}

func BenchmarkComplete(b *testing.B) {
	tunes := reference.Essen(b)[:500]
	for b.Loop() {
		for _, t := range tunes {
			Complete(&melody.Tune{Melody: melody.Melody{Notes: t.Notes, Length: t.Length}})
		}
	}
}

func TestEverySkeletonIsAMelodyWithoutGaps(t *testing.T) {
	m := reference.Unphrased("0 1123  1_0_  3345  3_0_  5432  3_2_  1_0_", "C")
	g := Analyze(melody.Tune{Melody: m}).GTTM
	before := 0
	for level := range slices.Max(g.Levels) + 1 {
		skeleton := g.Skeleton(m, level)
		sounding := chords.ProfileOf(skeleton.Notes).Total()
		whole := m.Notes[len(m.Notes)-1].End() - skeleton.Notes[0].Onset
		if err := skeleton.Validate(); err != nil || len(skeleton.Notes) <= before || sounding != whole {
			t.Errorf("level %d: %v (%v)", level, skeleton.Notes, err)
		}
		before = len(skeleton.Notes)
	}
	if before != len(m.Notes) {
		t.Errorf("the last level has %d notes of %d", before, len(m.Notes))
	}
}

// The time to a note should stay about the same from the shortest to the longest.
func BenchmarkAnalyze(b *testing.B) {
	var songs melody.Melody
	for _, t := range reference.Essen(b) {
		for _, n := range t.Notes {
			n.Onset += songs.Length
			songs.Notes = append(songs.Notes, n)
		}
		for _, line := range append(slices.Clone(t.Bars), t.Length) {
			songs.Bars = append(songs.Bars, songs.Length+line)
		}
		songs.Length += t.Length
	}
	for _, notes := range []int{1_000, 10_000, melody.MaxNotes} {
		for _, c := range []struct {
			name string
			melody.Melody
		}{{"songs", songs.Slice(0, songs.Notes[notes].Onset)}, {"one note", reference.Unphrased(strings.Repeat("1 ", notes), "C")}} {
			b.Run(fmt.Sprint(c.name, "/", notes), func(b *testing.B) {
				for b.Loop() {
					Analyze(melody.Tune{Melody: c.Melody, Metres: melody.Metres{{Beats: 4, Unit: 4}}})
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*notes), "µs/note")
			})
		}
	}
}
