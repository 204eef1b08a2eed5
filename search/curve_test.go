package search

import (
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A take is a real person's query, and the files of the tunes that answer it.
type take struct {
	wanted []string
	curve  sound.Curve
}

func takesOf(t testing.TB, suite string, every int) (takes []take) {
	lines := slices.Collect(strings.Lines(reference.Text(t, reference.Path(t, "sound/"+suite+".tsv"))))
	for i := 0; i < len(lines); i += every {
		wanted, path, _ := strings.Cut(strings.TrimSpace(lines[i]), "\t")
		reader := formats.Reader{AsPlayed: true}
		file, err := reader.Query(ctx, reference.Path(t, "sound/"+path))
		if err != nil || file.Curve == nil {
			t.Fatalf("%s gives no curve: %v", path, err)
		}
		takes = append(takes, take{strings.Split(wanted, ","), *file.Curve})
	}
	return takes
}

func searcherOf(t testing.TB, names ...string) *Searcher {
	var paths []string
	for _, name := range names {
		paths = append(paths, reference.Path(t, name))
	}
	d, err := db.InMemory(ctx)
	if err == nil {
		_, err = d.Import(ctx, formats.Read(paths...), db.ImportOptions{Strict: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { d.Close() })
	return New(d)
}

func byCurve(t testing.TB, s *Searcher, c sound.Curve, o Options) []Match {
	matches, err := s.Curve(ctx, c, o)
	if err != nil {
		t.Fatal(err)
	}
	return matches
}

// scoreTakes gives the mean reciprocal rank within ten, and the share that is not weak.
func scoreTakes(takes []take, find func(sound.Curve) []Match) (reciprocal, sure float64) {
	for _, q := range takes {
		matches := find(q.curve)
		at := slices.IndexFunc(matches, func(m Match) bool { return slices.Contains(q.wanted, m.Tune.File) })
		if at >= 0 {
			reciprocal += 1 / float64(at+1) / float64(len(takes))
		}
		if at >= 0 && !matches[at].Weak {
			sure += 1 / float64(len(takes))
		}
	}
	return reciprocal, sure
}

// The weights have seen the sung takes and the tracks, so those two figures only
// guard against harm. search/internal/curves/study holds singers out.
func TestRealPeopleFindTheirTunes(t *testing.T) {
	for _, c := range []struct {
		tunes []string
		least map[string]float64
	}{
		{[]string{"essen", "sound/sung-tunes.zip"}, map[string]float64{"sung": 0.91}},
		{[]string{"essen", "sound/tracks-tunes.zip"}, map[string]float64{"tracks": 0.86}},
		{[]string{"sound/galicia.zip"}, map[string]float64{"played": 0.92, "piano": 0.95}},
	} {
		s := searcherOf(t, c.tunes...)
		for suite, least := range c.least {
			reciprocal, sure := scoreTakes(takesOf(t, suite, 1), func(c sound.Curve) []Match { return byCurve(t, s, c, Options{Limit: 10}) })
			t.Logf("%s: mean reciprocal rank %.3f; %.3f find their tune, and not weakly", suite, reciprocal, sure)
			const doubted = 0.2 // the share that may be found, but not be sure
			if reciprocal < least || sure < least-doubted {
				t.Errorf("%s has fallen below %.2f", suite, least)
			}
		}
	}
}

func TestCurvesFollowImportsRemovalsAndFilters(t *testing.T) {
	tunes := reference.Generated(700) // more than a page of the index
	d := inMemory(t, tunes)
	s, wanted := New(d), tunes[600]
	curve := sound.CurveOf(wanted.Slice(wanted.Notes[3].Onset, wanted.Notes[20].Onset))
	finds := func(o Options) bool {
		return slices.ContainsFunc(byCurve(t, s, curve, o), func(m Match) bool { return m.Tune.Signature == wanted.Signature && !m.Weak })
	}
	if !finds(Options{Limit: 2}) || finds(Options{Limit: 2, Filter: db.Filter{Kind: melody.KindRecording}}) {
		t.Error("it is not found, or is found against a filter")
	}
	if all := byCurve(t, s, curve, Options{}); len(all) != len(tunes) {
		t.Errorf("no limit gives %d of %d tunes", len(all), len(tunes))
	}
	if err := d.Remove(ctx, 601); err != nil || finds(Options{Limit: 10}) {
		t.Errorf("it is found after its removal (%v)", err)
	}
	store(t, d, tunes[600:601])
	if !finds(Options{Limit: 2}) {
		t.Error("it is not found after another import")
	}
	for _, step := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, err := s.Curve(ctx, sound.Curve{Step: step, Pitch: curve.Pitch}, Options{}); err == nil {
			t.Errorf("a step of %v is taken", step)
		}
	}
}

func TestSilenceNoiseAndSpeechMatchOnlyWeakly(t *testing.T) {
	s, random := New(inMemory(t, reference.Generated(1000))), rand.New(rand.NewPCG(1, 2))
	check := func(name string, c sound.Curve) {
		if slices.ContainsFunc(byCurve(t, s, c, Options{Limit: 10}), func(m Match) bool { return !m.Weak }) {
			t.Errorf("%s has a good match", name)
		}
	}
	var rumble float32
	for name, sample := range map[string]func(i int) float32{
		"silence": func(int) float32 { return 0 },
		"hiss":    func(int) float32 { return random.Float32() - 0.5 },
		"rumble":  func(int) float32 { rumble = 0.98*rumble + 0.1*(random.Float32()-0.5); return rumble },
		"hum":     func(i int) float32 { return float32(math.Sin(float64(i) * 0.05)) },
	} {
		samples := make([]float32, 8*sound.TrackerRate)
		for i := range samples {
			samples[i] = sample(i)
		}
		c, _, err := sound.Follow(sound.NewStream(samples, sound.TrackerRate), 60)
		if err != nil || c.HasMelody() {
			t.Errorf("%s has a melody (%v)", name, err)
		}
	}
	for _, voice := range []string{"en-us", "de+f2", "es+f4", "fr+m3"} {
		path := filepath.Join(t.TempDir(), "speech.wav")
		const words = "Could you tell me when the last ferry leaves tonight, and whether there is anywhere to eat on the island?"
		if err := exec.Command(reference.Tool(t, "espeak-ng"), "-v", voice, "-w", path, words).Run(); err != nil {
			t.Fatal(err)
		}
		file, err := new(formats.Reader).Query(ctx, path)
		if err != nil {
			t.Fatal(err)
		}
		check("speech in "+voice, *file.Curve)
	}
}

// BenchmarkCurve times warm queries of real singers, on Essen and their tunes.
func BenchmarkCurve(b *testing.B) {
	s, takes := searcherOf(b, "essen", "sound/sung-tunes.zip"), takesOf(b, "sung", 23)
	for name, find := range map[string]func(sound.Curve) []Match{
		"indexed":             func(c sound.Curve) []Match { return byCurve(b, s, c, Options{Limit: 10}) },
		"baseline-every-tune": func(c sound.Curve) []Match { return byCurve(b, s, c, Options{}) },
	} {
		b.Run(name, func(b *testing.B) {
			find(takes[0].curve)
			for b.Loop() {
				for _, q := range takes {
					find(q.curve)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(takes)), "ms/query")
		})
	}
}
