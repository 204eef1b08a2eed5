package ensemble

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

func randomTune(seed uint64) melody.Melody {
	r := rand.New(rand.NewPCG(seed, 1))
	var m melody.Melody
	for range 60 {
		length := melody.Quarter * melody.Ticks(1+r.IntN(5)/4)
		m.Notes = append(m.Notes, melody.Note{Onset: m.Length, Pitch: 60 + []int{0, 2, 4, 5, 7, 9, 11}[r.IntN(7)], Duration: length})
		m.Length += length
	}
	return m
}

// play gives the strengths of notes, each beside a stronger pitch that is no part of the tune.
func play(notes []melody.Note, semitones int, framesPerQuarter float64) (s sound.Strengths) {
	r := rand.New(rand.NewPCG(1, 1))
	end := 0.0
	for _, n := range notes {
		var m sound.Moment
		m.Pitch[48+[]int{0, 2, 4, 5, 7, 9, 11}[r.IntN(7)]+semitones-sound.LowestStrength] = 180
		m.Pitch[n.Pitch+semitones-sound.LowestStrength] = 170
		m.Onset = 240
		for end += framesPerQuarter * float64(n.Duration) / float64(melody.Quarter); float64(len(s)) < end; m.Onset = 20 {
			s = append(s, m)
		}
	}
	return s
}

func sketches(n int) (all []index.Sketch) {
	for seed := range n {
		all = append(all, index.NewSketch(randomTune(uint64(seed)), "C"))
	}
	return all
}

func TestATuneIsFoundUnderALouderLine(t *testing.T) {
	const wanted = 123
	tunes, notes := sketches(600), randomTune(wanted).Notes
	for _, c := range []struct {
		name        string
		notes       []melody.Note
		semitones   int
		tempo       float64
		first, last int
	}{
		{"fast", notes[5:55], 2, 4.5, 5, 54},
		{"slow and low", notes[20:44], -5, 14, 20, 43},
		{"into the next verse", slices.Concat(notes[30:], notes[:15]), 7, 7, 30, 59},
		{"over several clips", slices.Concat(notes, notes[:30]), 0, 9, 0, 44},
	} {
		take := NewTake(play(c.notes, c.semitones, c.tempo))
		found, err := take.Search(context.Background(), InMemory(tunes), 3)
		if err != nil || found[0].ID != wanted || found[0].Evidence < found[1].Evidence+2 {
			t.Fatalf("%s: tune %d is first (%v)", c.name, found[0].ID, err)
		}
		p := found[0].Passage
		near := func(a, b int) bool { return math.Abs(float64(a-b)) <= 3 }
		if !near(p.First, c.first) || !near(p.Last, c.last) || melody.Class(p.Transposition+c.semitones) != 0 || len(p.Times) != p.Last-p.First+2 {
			t.Errorf("%s: notes %d to %d, %d semitones up, with %d times", c.name, p.First, p.Last, p.Transposition, len(p.Times))
		}
	}
}

func TestAnotherSettingIsFoundByItsDownbeats(t *testing.T) {
	const wanted, barNotes = 123, 4
	written := randomTune(wanted)
	played, r := slices.Clone(written.Notes), rand.New(rand.NewPCG(3, 3))
	for i := range played {
		if i%barNotes == 0 {
			written.Bars = append(written.Bars, played[i].Onset)
		} else if r.IntN(2) == 0 {
			played[i].Pitch = map[int]int{60: 62, 62: 64, 64: 65, 65: 67, 67: 69, 69: 71, 71: 69}[played[i].Pitch]
		}
	}
	tunes := sketches(600)
	tunes[wanted] = index.NewSketch(written, "C")
	found, err := NewTake(play(played, 0, 4.5)).Search(context.Background(), InMemory(tunes), 3)
	if err != nil || found[0].ID != wanted || !found[0].fits[0].varied {
		t.Fatalf("tune %d is first, as %+v (%v)", found[0].ID, found[0].fits, err)
	}
}

func TestNoMelodyIsNoTake(t *testing.T) {
	for _, s := range []sound.Strengths{nil, make(sound.Strengths, 400), play(randomTune(1).Notes[:3], 0, 5)} {
		if NewTake(s) != nil {
			t.Errorf("%d moments give a take", len(s))
		}
	}
}

func TestAnyStrengthsAndTunesCanBeSearched(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		s := make(sound.Strengths, 60+r.IntN(700))
		onsets := r.IntN(256)
		for i := range s {
			s[i].Pitch[r.IntN(len(s[i].Pitch))], s[i].Onset = uint8(r.IntN(256)), uint8(r.IntN(onsets+1))
		}
		m := randomTune(0)
		m.Notes = m.Notes[:1+r.IntN(20)]
		m.Notes[0].Duration >>= r.IntN(12)
		tune := index.NewSketch(m, "C")
		take := NewTake(s)
		if take == nil {
			continue
		}
		found, err := take.Search(context.Background(), InMemory([]index.Sketch{tune}), 0)
		if err != nil || len(found) != 1 || math.IsNaN(found[0].Evidence) {
			t.Fatalf("%v, %v", found, err)
		}
		if p := found[0].Passage; p.Last >= tune.Len() || !slices.IsSorted(p.Times) {
			t.Fatalf("%+v", p)
		}
	}
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	for seed, tempo := range []float64{4, 9, 25} {
		c := newClip(play(randomTune(0).Notes, seed, tempo)[:200+50*seed])
		s := newScanner(c, asWritten)
		for _, tune := range sketches(8) {
			var got, want column
			o, k := newOutline(newScore(tune)), s.key(seed)
			warp(o, k, s.gains, s.newRows(), &s.firsts, s.slip, &got)
			portableWarp(o, k, s.gains, s.newRows(), &s.firsts, s.slip, &want)
			if got != want {
				t.Fatalf("the scan gives %v, and its twin %v", got, want)
			}

			c.fitOf(newScore(tune), manner{scale: seed, tempo: tempo})
			r := c.rows
			best := make([]int16, len(r.best))
			copy(r.before[margin:], r.floor)
			portableAlign(r.steps, r.before, r.after, r.floor, best, slip)
			if !slices.Equal(best, r.best) {
				t.Fatalf("the alignment gives %v, and its twin %v", r.best, best)
			}
		}
	}
}

func BenchmarkKernel(b *testing.B) {
	s := newScanner(newClip(play(randomTune(0).Notes, 0, 6)), asWritten)
	o, k, rows := newOutline(newScore(sketches(1)[0])), s.key(0), s.newRows()
	for name, kernel := range map[string]func(outline, *key, []column, []column, *column, int8, *column){"vector": warp, "portable": portableWarp} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel(o, k, s.gains, rows, &s.firsts, s.slip, new(column))
			}
		})
	}
}
