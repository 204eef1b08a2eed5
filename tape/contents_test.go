package tape_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/tape"
)

const rate = sound.TrackerRate

// excerpt gives some seconds of a file of the reference data.
func excerpt(t testing.TB, name string, start, end float64) []float32 {
	file, err := os.Open(reference.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	stream, err := sound.Open(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	samples := make([]float32, int(end*rate))
	n, _ := stream.Resampled(rate).Read(samples)
	return samples[int(start*rate):n]
}

func silence(seconds float64) []float32 { return make([]float32, int(seconds*rate)) }

func collection(t testing.TB, names ...string) *db.DB {
	d, err := db.InMemory(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { d.Close() })
	for _, name := range names {
		if _, err := d.Import(t.Context(), formats.Read(reference.Path(t, name)), db.ImportOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	return d
}

// describe gives each entry's kind, its score's file and the entry that it repeats.
func describe(entries []tape.Entry) string {
	var lines []string
	for _, e := range entries {
		line := string(e.Kind)
		if e.Match != nil {
			line += " " + e.Match.Tune.File
		}
		if e.Repeats > 0 {
			line += fmt.Sprint(" =", e.Repeats)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, ", ")
}

// check compares a list with the parts that its tape was joined from.
func check(t *testing.T, searcher *search.Searcher, want string, parts ...[]float32) {
	t.Helper()
	entries, err := tape.Contents(t.Context(), sound.NewStream(slices.Concat(parts...), rate), searcher, tape.Options{})
	if got := describe(entries); err != nil || got != want {
		t.Fatalf("got %s\nwant %s\n%v, %v", got, want, entries, err)
	}
	listed, joined := 0.0, 0.0
	for i, e := range entries {
		joined += float64(len(parts[i])) / rate
		if e.Start != listed || math.Abs(e.End-joined) > 4 {
			t.Errorf("%s: entry %d is from %g to %g, and should end at %g", want, i+1, e.Start, e.End, joined)
		}
		listed = e.End
	}
}

func TestOrdinaryAndOddTapes(t *testing.T) {
	talk := excerpt(t, "music/tapes/1.mp3", 400, 421)
	verse, otherVerse := excerpt(t, "sound/sung/01-00001.wav", 0, 8), excerpt(t, "sound/sung/01-00004.wav", 0, 8)
	song := slices.Concat(verse, silence(1.5), verse, silence(3), verse, talk[:rate], verse)
	reel, jig := excerpt(t, "music/whole/cup-of-tea.mp3", 0, 50), excerpt(t, "music/whole/tobins-favourite.mp3", 0, 50)
	check(t, nil, "other", silence(30))
	check(t, nil, "other", silence(0.1))
	check(t, nil, "speech", slices.Concat(talk, silence(6), talk))
	check(t, nil, "solo", slices.Concat(silence(1), verse[:4*rate]))
	check(t, nil, "speech, solo, other, solo", talk, song, silence(6), slices.Repeat(otherVerse, 3))
	check(t, nil, "instruments, instruments, speech, instruments =1, other", reel, jig, talk, excerpt(t, "music/whole/cup-of-tea.mp3", 55, 105), silence(20))
	if _, err := tape.Contents(t.Context(), sound.NewStream(nil, rate), nil, tape.Options{}); err == nil {
		t.Error("no sound has a list")
	}
}

func TestPiecesAreNamedOrLeftUnnamed(t *testing.T) {
	d := collection(t, "music/irish.zip")
	searcher := search.New(d)
	reel, jig := excerpt(t, "music/whole/boyne-hunt1.mp3", 0, 50), excerpt(t, "music/whole/tobins-favourite.mp3", 0, 50)
	hymn := excerpt(t, "music/whole/HolyHolyHoly.mp3", 0, 50)
	check(t, searcher, "instruments oneill-1294.abc, instruments oneill-0806.abc, instruments", reel, jig, hymn)

	named, _ := d.FindByTitle(t.Context(), "Tobin's Favorite")
	list, err := tape.ParseList("list", "0\t50\t\n50\t100\ttobin's favorite\n100\t120\tchoir: A hymn ["+named[0].Signature+"]\n120\t999\ttalk\n")
	if err != nil {
		t.Fatal(err)
	}
	entries, err := tape.Corrected(t.Context(), sound.NewStream(slices.Concat(reel, jig, hymn), rate), list, searcher, d, tape.Options{})
	const want = "instruments oneill-1294.abc, instruments oneill-0806.abc, choir, speech"
	if got := describe(entries); err != nil || got != want || entries[2].Title != "A hymn" || entries[3].End != 150 {
		t.Errorf("got %s: %v, %v", got, entries, err)
	}
}

// BenchmarkContents lists a tape of nine minutes among 10,000 tunes, beside only
// decoding it. Give -cpu 1 for the speed on one core.
func BenchmarkContents(b *testing.B) {
	searcher := search.New(collection(b, "music/irish.zip", "essen"))
	const name = "music/tapes/1.mp3"
	seconds := float64(len(excerpt(b, name, 0, 600))) / rate
	measure := func(title string, run func()) {
		b.Run(title, func(b *testing.B) {
			for b.Loop() {
				run()
			}
			b.ReportMetric(seconds*float64(b.N)/b.Elapsed().Seconds(), "x-real-time")
		})
	}
	measure("decoding", func() { excerpt(b, name, 0, 600) })
	for title, searcher := range map[string]*search.Searcher{"unnamed": nil, "named": searcher} {
		measure(title, func() {
			if _, err := tape.Contents(b.Context(), sound.NewStream(excerpt(b, name, 0, 600), rate), searcher, tape.Options{}); err != nil {
				b.Fatal(err)
			}
		})
	}
}
