package variant

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func sketchesOf(tunes []melody.Tune) []index.Sketch {
	sketches := make([]index.Sketch, len(tunes))
	for i, t := range tunes {
		sketches[i] = index.NewSketch(t.Melody, t.Tonic)
	}
	return sketches
}

func typed(t *testing.T, text string) Tune {
	t.Helper()
	e, _, err := jianpu.ParseQuery(text, jianpu.Auto)
	if err != nil {
		t.Fatal(err)
	}
	return New(index.NewSketch(e.Melody, e.Tonic))
}

// randomSketch may hold anything that a stored sketch can.
func randomSketch(r *rand.Rand) index.Sketch {
	var s index.Sketch
	spread := 1 + r.IntN(127)
	for range 1 + r.IntN(40) {
		s.Pitch = append(s.Pitch, uint8(r.IntN(spread+1)))
		s.Span = append(s.Span, uint8(128-spread*120/127+r.IntN(2*spread*120/127+1)))
		s.Place = append(s.Place, uint8(r.IntN(16)+index.Downbeat*r.IntN(2)))
	}
	s.Sound = s.Span
	return s
}

func TestNoPairEarnsMoreThanANoteWithItself(t *testing.T) {
	if !fitted().Valid() {
		t.Errorf("the stored rewards are %+v", fitted().Rewards)
	}
	for k, trait := range traits {
		earns := &fitted().byTrait[k]
		if trait.values > mostValues {
			t.Errorf("trait %d has too many values", k)
		}
		for a := range trait.values {
			for b := range trait.values {
				if earns[a][b] > earns[a][a] || earns[a][b] != earns[b][a] {
					t.Errorf("trait %d: values %d and %d earn %d", k, a, b, earns[a][b])
				}
			}
		}
	}
}

func TestAnyTwoTunes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		a, b := New(randomSketch(r)), New(randomSketch(r))
		likeness := NewMatcher(a).Likeness(b)
		p := Pair(a, b)
		if !(likeness >= 0 && likeness <= p.Score && p.Score <= 1+1e-9) {
			t.Fatalf("likeness %g, and %g in the best key", likeness, p.Score)
		}
		if own := NewMatcher(a).Likeness(a); own != 1 {
			t.Fatalf("a tune is %g like itself", own)
		}
		var next [2]int
		for _, pair := range p.Pairs {
			for side, note := range pair {
				if note == next[side] {
					next[side]++
				} else if note != Unpaired || pair[1-side] == Unpaired {
					t.Fatalf("out of order: %v", p.Pairs)
				}
			}
		}
		if next != [2]int{len(a.notes), len(b.notes)} {
			t.Fatalf("notes are left out: %v", p.Pairs)
		}
	}
}

func TestTheKernelEqualsItsTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		m, other := NewMatcher(New(randomSketch(r))), New(randomSketch(r))
		above, row, twinRow := make([]int32, 1+m.width), make([]int32, 1+m.width), make([]int32, 1+m.width)
		for _, n := range other.notes {
			var s sources
			m.findSources(&s, &n, 0)
			gap := r.Int32N(12)
			best := alignNote(row, above, m.gaps, m.profile, &s, gap)
			if twin := alignNotePortable(twinRow, above, m.gaps, m.profile, &s, gap); best != twin || !slices.Equal(row, twinRow) {
				t.Fatalf("%d and %v, but the twin gives %d and %v", best, row, twin, twinRow)
			}
			above, row = row, above
		}
	}
}

func TestLikenessIgnoresKeyTimeUnitAndOrder(t *testing.T) {
	tunes := reference.Generated(200)
	for i, tune := range tunes[1:] {
		moved := index.NewSketch(tune.Melody, tune.Tonic)
		shift := i%25 - 12
		for n := range moved.Pitch {
			moved.Pitch[n] += uint8(shift)
			moved.Span[n] += index.Doubling
		}
		a, b := New(index.NewSketch(tune.Melody, tune.Tonic)), New(index.NewSketch(tunes[i].Melody, tunes[i].Tonic))
		if p := Pair(a, New(moved)); p.Score != 1 || p.Shift != shift || len(p.Pairs) != len(a.notes) {
			t.Errorf("%s moved by %d: score %g, shift %d", tune.Signature, shift, p.Score, p.Shift)
		}
		there, back := NewMatcher(b).Likeness(New(moved)), NewMatcher(a).Likeness(b)
		if math.Abs(there-back) > 1e-9 {
			t.Errorf("%s: %g one way and %g the other", tune.Signature, there, back)
		}
	}
}

func TestPairs(t *testing.T) {
	const tune = "1_ 2_ 3_ 4_ | 5__ 5__ | 6_ +1_ 7_ 6_ | 5___"
	// A letter for each pair: = for a pair, a and b for a note of that tune alone.
	for _, c := range []struct {
		other, pairs string
		shift        int
	}{
		{"1_ 2_ 3_ 4_ | 5__ 3__ | 6_ +1_ 7_ 6_ | 5___", "===========", 0},
		{"1_ 2_ 3_ 4_ | 5___ | 6_ +1_ 7_ 6_ | 5___", "=====a=====", 0},
		{"1_ 2_ 3_ 4_ | 5__ 5__ | 6 7 +1_ 7_ 6_ | 5___", "=======b====", 0},
		{"-5_ | 1_ 2_ 3_ 4_ | 5__ 5__ | 6_ +1_ 7_ 6_ | 5___", "b===========", 0},
		{"2 3 4# 5 | 6_ 6_ | 7 +2 +1# 7 | 6__", "===========", 2},
		{"6_ +1_ 7_ 6_ | 5___", "aaaaaa=====", 0},
		{"1_ 2_ 3_ 4_ | 5__ 5__ | 6_ +1_ 7_ 6_ | 5___ | 4_ 4_ 2_ -7_ | 1___", "===========bbbbb", 0},
	} {
		p := Pair(typed(t, tune), typed(t, c.other))
		var got strings.Builder
		for _, pair := range p.Pairs {
			got.WriteByte("=ab"[count(pair[1] == Unpaired)+2*count(pair[0] == Unpaired)])
		}
		if got.String() != c.pairs || p.Shift != c.shift {
			t.Errorf("%s: got %s moved by %d, want %s by %d", c.other, &got, p.Shift, c.pairs, c.shift)
		}
	}
}

func TestAMissingRepeatIsAWholePhrase(t *testing.T) {
	const first, second, last = "5 | 1_ 2 3 | 4_ 3\n", "3 | 6_ 5 4 | 3_ 2\n", "5 | +1_ 7 2 | 1_."
	long, short := typed(t, first+second+second+last), typed(t, first+second+last)
	pairs := Pair(long, short).Pairs
	gap := slices.IndexFunc(pairs, func(pair [2]int) bool { return pair[1] == Unpaired })
	if len(pairs) != len(long.notes) || gap != 6 && gap != 12 {
		t.Errorf("got %v", pairs)
	}
}

func TestAStrainsRepeatDoesNotCount(t *testing.T) {
	one, _ := planted([]int{1, 1})
	first, second := one[0].Pitch, one[1].Pitch
	otherEnding := slices.Concat(first[:len(first)-3], []uint8{90, 91, 92})
	line := first[:shortestStrain/2]
	for _, c := range []struct{ played, kept []uint8 }{
		{slices.Concat(first, first, second, second), slices.Concat(first, second)},
		{slices.Concat(otherEnding, first, second), slices.Concat(first, second)},
		{slices.Concat(first, second, first), slices.Concat(first, second, first)},
		{slices.Concat(line, line, second), slices.Concat(line, line, second)},
	} {
		got := Compared(index.Sketch{Pitch: c.played, Span: c.played, Sound: c.played, Place: c.played})
		if !slices.Equal(got.Pitch, c.kept) {
			t.Errorf("of %d notes, %d are kept and not these %d", len(c.played), got.Len(), len(c.kept))
		}
	}
}

func TestConfidenceIsJudgedAgainstChance(t *testing.T) {
	tune := typed(t, "1 2 3 4 5 6 5")
	confidenceAmong := func(others float64) float64 {
		stranger := typed(t, "7 4# 2b +6__ | -3 -3 +7b")
		candidates := append(slices.Repeat([]Candidate{{Tune: stranger, Score: others}}, 60), Candidate{ID: 1, Tune: tune, Score: 0.7})
		Rank(t.Context(), tune, candidates, 100_000)
		return candidates[slices.IndexFunc(candidates, func(c Candidate) bool { return c.ID == 1 })].Confidence
	}
	if alone, inCrowd := confidenceAmong(0.2), confidenceAmong(0.45); alone < 0.9 || inCrowd > alone-0.02 {
		t.Errorf("%.2f where nothing else is near, and %.2f where much is", alone, inCrowd)
	}
}

func TestCloseVariantsRaiseTheirRelatives(t *testing.T) {
	tunes := reference.Generated(40)
	near, stranger := New(sketchesOf(tunes)[0]), typed(t, "7 4# 2b +6__ | -3 -3 +7b")
	candidates := []Candidate{{1, stranger, 0.35, 0}, {2, near, 0.3, 0}, {3, near, 0.8, 0}, {4, near, 1, 0}}
	UsualExpansion.Rank(t.Context(), candidates)
	var order []int64
	for _, c := range candidates {
		order = append(order, c.ID)
	}
	if !slices.Equal(order, []int64{4, 3, 2, 1}) || candidates[0].Score != 1 || candidates[1].Score >= 1 {
		t.Errorf("got %v, scored from %g and %g", order, candidates[0].Score, candidates[1].Score)
	}
}

// planted gives random tunes of which those with the same number are variants.
func planted(sizes []int) (sketches []index.Sketch, familyOf []int) {
	r := rand.New(rand.NewPCG(3, 4))
	for family, size := range sizes {
		var m melody.Melody
		pitch := 65
		for len(m.Notes) < 48 {
			pitch = max(55, min(79, pitch+r.IntN(9)-4))
			length := melody.Quarter / melody.Ticks(1+r.IntN(2))
			m.Notes = append(m.Notes, melody.Note{Onset: m.Length, Pitch: pitch, Duration: length})
			m.Length += length
		}
		m.Bars = melody.BarLines(m.Length, 3*melody.Quarter, 0)
		for range size {
			s := index.NewSketch(m, "C")
			for range 6 {
				s.Pitch[r.IntN(s.Len())] += uint8(r.IntN(5) - 2)
			}
			sketches = append(sketches, s)
			familyOf = append(familyOf, family)
		}
	}
	return sketches, familyOf
}

func TestPlantedFamilies(t *testing.T) {
	for _, sizes := range [][]int{
		{}, {1}, {2}, {1, 1}, {3, 2, 1}, {60}, {400, 5},
		append([]int{30, 12, 5, 3, 2}, slices.Repeat([]int{1}, 300)...),
	} {
		sketches, familyOf := planted(sizes)
		families, err := Families(t.Context(), sketches, nil)
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for number, family := range families {
			got = append(got, len(family))
			if slices.ContainsFunc(family, func(tune int) bool { return familyOf[tune] != number }) {
				t.Errorf("of %.5v, family %d is mixed", sizes, number)
			}
		}
		if want := slices.DeleteFunc(sizes, func(n int) bool { return n < 2 }); !slices.Equal(got, want) {
			t.Errorf("got families of %v, want %v", got, want)
		}
	}
}

func TestThousandsOfCopiesAreOneFamily(t *testing.T) {
	one, _ := planted([]int{1})
	families, err := Families(t.Context(), slices.Repeat([]index.Sketch{one[0].Slice(0, 12)}, 2000), nil)
	if err != nil || len(families) != 1 || len(families[0]) != 2000 {
		t.Errorf("got %d families, %v", len(families), err)
	}
}

func TestTheMostTypicalTuneComesFirst(t *testing.T) {
	one, _ := planted([]int{1})
	var sketches []index.Sketch
	const original = 3
	for i := range 6 {
		s := one[0]
		s.Pitch = slices.Clone(s.Pitch)
		for n := i; n < s.Len() && i != original; n += 12 {
			s.Pitch[n]++
		}
		sketches = append(sketches, s)
	}
	families, _ := Families(t.Context(), sketches, nil)
	if len(families) != 1 || families[0][0] != original {
		t.Errorf("got %v", families)
	}
}

func TestFamiliesAreTheSameOnAnyNumberOfCores(t *testing.T) {
	sketches := sketchesOf(reference.Generated(300))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone, _ := Families(t.Context(), sketches, nil)
	runtime.GOMAXPROCS(5)
	var reports []int
	shared, _ := Families(t.Context(), sketches, func(done, total int) { reports = append(reports, done-total) })
	if len(alone) == 0 || !reflect.DeepEqual(alone, shared) {
		t.Errorf("%d families on one core differ from %d on five", len(alone), len(shared))
	}
	if !slices.IsSorted(reports) || reports[len(reports)-1] != 0 {
		t.Error("progress goes back, or does not reach the end")
	}
}

func TestFamiliesStopWhenCancelled(t *testing.T) {
	sketches := sketchesOf(reference.Generated(60))
	for stage := range graphStages + 1 {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Families(ctx, sketches, func(done, _ int) {
			if done > stage*stageSteps {
				cancel()
			}
		})
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("in stage %d: got %v", stage, err)
		}
	}
}
