package sound_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

var sources = []sound.ChromaSource{sound.Spectrogram, sound.AuditoryImage}

// harmonicTone sums some harmonics of a pitch, with a short fade at each end.
func harmonicTone(pitch, seconds float64, harmonics ...float64) []float32 {
	samples := make([]float32, int(seconds*sound.TrackerRate))
	radians := 2 * math.Pi * 440 * math.Exp2((pitch-69)/12) / sound.TrackerRate
	for i := range samples {
		fade := min(1, float64(i)/320, float64(len(samples)-i)/640)
		for _, h := range harmonics {
			samples[i] += float32(0.2 * fade * fade * math.Sin(radians*h*float64(i)) / h)
		}
	}
	return samples
}

func playPitches(pitches []int, shift, noteSeconds float64) (samples []float32) {
	for _, pitch := range pitches {
		samples = append(samples, harmonicTone(float64(pitch)+shift, noteSeconds, 1, 2, 3)...)
	}
	return samples
}

func mixInto(sum, other []float32, gain float32) []float32 {
	for i := range min(len(sum), len(other)) {
		sum[i] += gain * other[i]
	}
	return sum
}

func randomPitches(seed uint64, n int) []int {
	random := rand.New(rand.NewPCG(seed, 0))
	pitches := make([]int, n)
	for i := range pitches {
		pitches[i] = []int{60, 62, 64, 65, 67, 69, 71, 72}[random.IntN(8)]
	}
	return pitches
}

func chromaOf(source sound.ChromaSource, samples []float32) sound.Chromagram {
	meter := sound.NewChromaMeter(source)
	for piece := range slices.Chunk(samples, 999) {
		meter.Write(piece)
	}
	return meter.Chromagram()
}

func highestAt(values []float32) int { return slices.Index(values, slices.Max(values)) }

func TestChromaPeaksAtThePitch(t *testing.T) {
	for _, source := range sources {
		for _, pitch := range []float64{45, 48, 57.4, 60, 66, 69, 76.5, 84} {
			c := chromaOf(source, harmonicTone(pitch, 1, 1, 2, 3, 4))
			off := math.Remainder(float64(highestAt(c[25][:]))-pitch*sound.ChromaBins/12, sound.ChromaBins)
			if len(c) != 50 || math.Abs(off) > 1 {
				t.Errorf("%v, pitch %v: %d vectors, with the peak %.1f bins off", source, pitch, len(c), off)
			}
		}
	}
}

func TestOnlyTheEarHearsAMissingFundamental(t *testing.T) {
	const g, classOfG = 55, 7
	samples := harmonicTone(g, 1, 3, 5, 6, 7) // none of these is a G
	for _, source := range sources {
		class := highestAt(chromaOf(source, samples).Semitones(1)[0])
		if (class == classOfG) != (source == sound.AuditoryImage) {
			t.Errorf("%v: the strongest class is %d", source, class)
		}
	}
}

func TestChromaOfAChord(t *testing.T) {
	for _, sharp := range []float64{0, 0.4, -0.4} {
		chord := make([]float32, sound.TrackerRate)
		for _, pitch := range []float64{62, 66, 69} {
			mixInto(chord, harmonicTone(pitch+sharp, 1, 1, 2), 1)
		}
		classes := chromaOf(sound.Spectrogram, chord).Semitones(1)[0]
		for class, strength := range classes {
			if inChord := class == 2 || class == 6 || class == 9; inChord != (strength > slices.Max(classes)/2) {
				t.Errorf("D major, %v sharp: class %d of %.2f", sharp, class, classes)
			}
		}
	}
}

func TestSilenceIsLikeNothing(t *testing.T) {
	for _, source := range sources {
		for _, length := range []int{0, 1, sound.TrackerRate} {
			c := chromaOf(source, make([]float32, length))
			grams, hashes := c.Intervalgrams(sound.ShortSpan), c.MinHashes(sound.ShortSpan)
			raw, hashed := sound.AlignIntervalgrams(grams, grams, sound.ShortSpan), sound.AlignMinHashes(hashes, hashes, sound.ShortSpan)
			if raw.Score != 0 || hashed.Score != 0 {
				t.Errorf("%v, %d samples: silence matches itself by %v and %v", source, length, raw, hashed)
			}
		}
	}
}

func TestIntervalgramSpansThePapersTime(t *testing.T) {
	edges := sound.FullSpan.Edges()
	got := []float64{edges[17] - edges[16], edges[32] - edges[31], math.Floor(edges[32] - edges[0]), sound.FullSpan.Step()}
	for i, want := range []float64{0.36, 1.98, 26, 0.24} {
		if math.Abs(got[i]-want) > 1e-9 {
			t.Errorf("the central bin, the outermost, the span and the step are %v", got)
		}
	}
}

func TestIntervalgramShowsTheInterval(t *testing.T) {
	const minorThird = 8 // 32nds of an octave
	for _, shift := range []float64{0, 4.3} {
		c := chromaOf(sound.Spectrogram, playPitches([]int{60, 63}, shift, 1))
		gram := c.Intervalgrams(sound.ShortSpan)[4] // halfway through the first note
		now, later := gram[16*32:][:32], gram[24*32:][:32]
		if highestAt(now) != 0 || highestAt(later) != minorThird {
			t.Errorf("shifted by %v: the peaks are at %d and %d", shift, highestAt(now), highestAt(later))
		}
	}
}

func TestAlignmentFindsATransposedTake(t *testing.T) {
	tune, other := randomPitches(1, 24), randomPitches(2, 24)
	const span, lateBy = sound.ShortSpan, 4.0
	for _, source := range sources {
		probe := chromaOf(source, playPitches(tune, 0, 0.3))
		late := chromaOf(source, append(playPitches(other[:10], 0, lateBy/10), playPitches(tune, -4.5, 0.34)...))
		unrelated := chromaOf(source, playPitches(other, 0, 0.3))
		for name, align := range map[string]func(sound.Chromagram) sound.Alignment{
			"raw": func(c sound.Chromagram) sound.Alignment {
				return sound.AlignIntervalgrams(probe.Intervalgrams(span), c.Intervalgrams(span), span)
			},
			"hashed": func(c sound.Chromagram) sound.Alignment {
				return sound.AlignMinHashes(probe.MinHashes(span), c.MinHashes(span), span)
			},
		} {
			same, version, chance := align(probe), align(late), align(unrelated)
			if same.Score < 0.99 || version.Score < 2*chance.Score || math.Abs(version.Start-lateBy) > 1.5 {
				t.Errorf("%v, %s: itself %+v, its version %+v, another tune %+v", source, name, same, version, chance)
			}
		}
	}
}

func TestIntervalMatrix(t *testing.T) {
	ranked := func(classes ...int) []float32 {
		vector := make([]float32, 12)
		for rank, class := range classes {
			vector[class] = 1 / float32(rank+1)
		}
		return vector
	}
	for name, c := range map[string]struct {
		chroma [][]float32
		k      int
		want   [][]int // nil for an error
	}{
		"A to D# and back":  {[][]float32{ranked(9), ranked(3), ranked(9)}, 1, [][]int{{6}, {6}}},
		"each rank its own": {[][]float32{ranked(0, 4, 7), ranked(11, 2, 7)}, 3, [][]int{{11, 10, 0}}},
		"transposed":        {[][]float32{ranked(5, 9, 0), ranked(4, 7, 0)}, 3, [][]int{{11, 10, 0}}},
		"no change":         {[][]float32{ranked(2, 5), ranked(2, 5)}, 12, [][]int{make([]int, 12)}},
		"a short vector":    {[][]float32{ranked(0, 4), {1}, ranked(2, 5)}, 2, [][]int{{2, 1}}},
		"one vector":        {[][]float32{ranked(0)}, 1, [][]int{}},
		"k of 13":           {[][]float32{ranked(0), ranked(1)}, 13, nil},
		"k of 0":            {[][]float32{ranked(0), ranked(1)}, 0, nil},
		"no chroma":         {nil, 3, nil},
		"13 classes":        {[][]float32{make([]float32, 13)}, 3, nil},
	} {
		got, err := sound.IntervalMatrix(c.chroma, c.k)
		if !reflect.DeepEqual(got, c.want) || (err != nil) != (c.want == nil) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func listenTo(t testing.TB, samples []float32) sound.Fingerprint {
	f, err := sound.Listen(sound.NewStream(samples, sound.TrackerRate), sound.StoredChroma, 0, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func pitchesOf(m melody.Melody) (pitches []int) {
	for _, n := range m.Notes {
		pitches = append(pitches, n.Pitch)
	}
	return pitches
}

func TestRepeatedNotesAreTranscribed(t *testing.T) {
	twinkle := []int{60, 60, 67, 67, 69, 69, 67, 65, 65, 64, 64, 62, 62, 60}
	m := sound.Transcribe(listenTo(t, playPitches(twinkle, 0, 0.5)).Curve)
	if !slices.Equal(pitchesOf(m), twinkle) || m.Notes[10].Onset != 10*melody.Quarter || m.Validate() != nil {
		t.Errorf("got %v", m)
	}
}

func TestTheLeadingLineOfABandIsTranscribed(t *testing.T) {
	tune := []int{72, 76, 79, 77, 74, 71, 72, 81, 79, 76}
	band := playPitches(tune, 0, 0.5)
	for _, part := range [][]int{{36, 43, 41, 38, 43}, {55, 59, 57, 53, 55}, {64, 62, 65, 62, 64}} {
		mixInto(band, playPitches(part, 0, 1), 0.6)
	}
	// The tune's 76 lies on the harmonics of the 64 under it, so the two sound as one brighter note.
	same := func(got, want int) bool { return got == want || want == 76 && got == 64 }
	if got := pitchesOf(sound.Transcribe(listenTo(t, band).Curve)); !slices.EqualFunc(got, tune, same) {
		t.Errorf("got %v", got)
	}
}

func TestTranscriptionKeepsTheKeyOfASinkingSinger(t *testing.T) {
	tune := []int{60, 62, 64, 65, 67, 69, 67, 64, 65, 62, 71, 72, 67, 64, 62, 60}
	c := sound.Curve{Step: 0.01}
	for i := range 40 * len(tune) {
		sinking, vibrato := 0.9*float64(i)/float64(40*len(tune)), 0.4*math.Sin(float64(i)*0.35)
		c.Pitch = append(c.Pitch, float32(float64(tune[i/40])-sinking+vibrato))
	}
	if got := pitchesOf(sound.Transcribe(c)); !slices.Equal(got, tune) {
		t.Errorf("got %v", got)
	}
}

func TestAFingerprintSurvivesPacking(t *testing.T) {
	f := listenTo(t, playPitches([]int{60, 67}, 0.3, 0.5))
	got, err := sound.Unpack(f.Pack())
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 0.002 }
	sameVector := func(a, b [sound.ChromaBins]float32) bool { return slices.EqualFunc(a[:], b[:], near) }
	if err != nil || got.Curve.Step != f.Curve.Step || !slices.EqualFunc(got.Curve.Pitch, f.Curve.Pitch, near) || !slices.EqualFunc(got.Chroma, f.Chroma, sameVector) {
		t.Errorf("it came back changed, with error %v", err)
	}
	if _, err := sound.Unpack(melody.SoundFeatures{Version: sound.FingerprintVersion + 1}); err == nil {
		t.Error("features of a later version were read")
	}
}

func FuzzUnpack(f *testing.F) {
	packed := listenTo(f, playPitches([]int{60, 67}, 0, 0.2)).Pack()
	f.Add(packed.Curve, packed.Chroma)
	f.Fuzz(func(t *testing.T, curve, chroma []byte) {
		got, err := sound.Unpack(melody.SoundFeatures{Curve: curve, Chroma: chroma})
		if err != nil {
			return
		}
		got.Chroma.MinHashes(sound.ShortSpan)
		if m := sound.Transcribe(got.Curve); len(m.Notes) > 0 && m.Validate() != nil {
			t.Error(m.Validate())
		}
	})
}

// BenchmarkListen reports how many times faster than the sound each part is.
func BenchmarkListen(b *testing.B) {
	samples := playPitches(randomPitches(1, 40), 0, 0.25)
	for name, work := range map[string]func(){
		"all":            func() { listenTo(b, samples) },
		"spectrogram":    func() { chromaOf(sound.Spectrogram, samples) },
		"auditory image": func() { chromaOf(sound.AuditoryImage, samples) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
			b.ReportMetric(10*float64(b.N)/b.Elapsed().Seconds(), "×")
		})
	}
}
