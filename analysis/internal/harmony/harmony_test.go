package harmony

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

func tune(tonic melody.Tonic, metre, text string) melody.Tune {
	metres, _ := melody.ParseMetres(metre)
	return melody.Tune{Melody: reference.Unphrased(text, tonic), Tonic: tonic, Metres: metres}
}

func names(t *testing.T, u melody.Tune) string {
	chords, err := Shipped().Suggest(t.Context(), u)
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, c := range chords {
		all = append(all, c.Name())
	}
	return strings.Join(all, " ")
}

func TestPlainTunesGetPlainChords(t *testing.T) {
	for _, c := range [][4]string{
		{"G", "6/8", "135531  46+1+164  -72442-7  1_.1_.", "G C D7 G"},
		{"Eb", "3/4", "-5_  1_3_5_  4_6_+1_  5_7_+2_  +1__.", "Eb Ab Bb Eb"},
		{"A", "6/8", "13b553b1  -7b2442-7b  13b553b1  42-7b1_.", "Am G Am G Am"},
		{"D", "6/8", "135531  -7b2442-7b  135531  -7b2-7b1_.", "D C D C D"},
	} {
		if got := names(t, tune(melody.Tonic(c[0]), c[1], c[2])); got != c[3] {
			t.Errorf("%s: %s, want %s", c[2], got, c[3])
		}
	}
}

func TestAModalTuneKeepsItsFlatSeventh(t *testing.T) {
	dorian := tune("E", "6/8", "1_55_4  5_67b_4  2_4454  -7b_4454  1_55_4  5_67b_.  67b65_4  5421_.")
	if got := " " + names(t, dorian) + " "; strings.Contains(got, " B ") || strings.Contains(got, " B7 ") || !strings.HasSuffix(got, " Em ") {
		t.Error(got)
	}
}

func TestAStrainInTheMinorGetsTheMinorChord(t *testing.T) {
	major := strings.Repeat("5_3_1_  3_5_5_  4_2_-7_  1__.  ", 4)
	got := names(t, tune("C", "3/4", major+strings.Repeat("5_1_1_  5_6b_5_  4_3b_2_  1__.  ", 2)+major))
	if !strings.HasPrefix(got, "C ") || !strings.Contains(got, " Cm ") || !strings.HasSuffix(got, " C") {
		t.Error(got)
	}
}

func TestSlots(t *testing.T) {
	for _, c := range []struct {
		metre, text string
		want        []melody.Ticks // starts, in eighths
	}{
		{"4/4", "5_  1__3__  1___", []melody.Ticks{0, 2, 6, 10, 14}},
		{"3/4", "1_2_3_", []melody.Ticks{0, 2, 4}},
		{"7/8", "1234567", []melody.Ticks{0, 3, 5}},
		{"6/8", "123456  12345  6  1_.", []melody.Ticks{0, 3, 6, 9, 12}}, // a bar parted by a repeat sign
		{"FREI", "1__2__3__4__5__", []melody.Ticks{0, 4, 8, 12, 16}},
	} {
		var starts []melody.Ticks
		for _, s := range cutSlots(tune("C", c.metre, c.text)) {
			starts = append(starts, 2*s.start/melody.Quarter)
		}
		if !slices.Equal(starts, c.want) {
			t.Errorf("%s %s: %v, want %v", c.metre, c.text, starts, c.want)
		}
	}
}

func TestAnyTuneGetsChordsThatMoveWithIt(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		text := "1" + rapid.StringMatching(`([0-7]b?_{0,4}\.?( {2})?){0,30}`).Draw(rt, "melody")
		metre := rapid.SampledFrom([]string{"FREI", "1/8", "2/4", "3/8", "5/4", "12/8", "17/16", "3/4 4/4"}).Draw(rt, "metre")
		inC, _ := Shipped().Suggest(t.Context(), tune("C", metre, text))
		inE, _ := Shipped().Suggest(t.Context(), tune("E", metre, text))
		moved := func(c, e melody.ChordSymbol) bool {
			return c.At == e.At && c.Kind == e.Kind && melody.Class(e.Root.Pitch()-c.Root.Pitch()) == 4
		}
		if len(inC) == 0 || inC[0].At < 0 || !slices.EqualFunc(inC, inE, moved) {
			rt.Fatalf("in C %v, in E %v", inC, inE)
		}
	})
}

func TestTheBlocksOfFeaturesDoNotOverlap(t *testing.T) {
	s := newSheet(tune("C", "2/4", "1234"))
	var batch neural.Batch
	d := describer{&batch, 0}
	s.placeOf(0).describe(&d)
	change := describer{&batch, changeFeatures}
	s.describeChange(&change, 0)
	own := describer{&batch, triadFeatures}
	describeFit(&own, triad{}, s.at(0), 1)
	s.describeNeighbours(&own, triad{}, 0)
	s.describeKey(&own, triad{}, s.placeOf(0), new(profile))
	describeScale(&own, triad{}, new(profile), new(profile))
	if d.next != stepFeatures || change.next != triadFeatures || own.next != featureCount {
		t.Errorf("the blocks end at %d, %d and %d", d.next, change.next, own.next)
	}
	if net := Shipped().Net; len(net.Weights) != (featureCount+2)*net.Hidden {
		t.Errorf("%d weights are stored for %d units", len(net.Weights), net.Hidden)
	}
}

func TestMarginalsAreThoseOfEveryProgressionSummed(t *testing.T) {
	const triads, slots = 3, 4
	c := chain{triads, []slot{{part: 0}, {part: 1}, {part: 0}, {part: 1}}}
	random := rand.New(rand.NewPCG(1, 2))
	scores := make([]float32, 2*triads*triads+slots*(1+triads))
	for i := range scores {
		scores[i] = float32(random.NormFloat64())
	}
	want := make([]float64, len(scores))
	total := 0.0
	for number := range triads * triads * triads * triads {
		uses := make([]float32, len(scores))
		c.count(uses, []int{number % 3, number / 3 % 3, number / 9 % 3, number / 27}, 1)
		sum := 0.0
		for i, n := range uses {
			sum += float64(n * scores[i])
		}
		total += math.Exp(sum)
		for i, n := range uses {
			want[i] += float64(n) * math.Exp(sum)
		}
	}
	c.toMarginals(scores)
	for i, got := range scores {
		if math.Abs(float64(got)-want[i]/total) > 1e-5 {
			t.Errorf("score %d: %g, want %g", i, got, want[i]/total)
		}
	}
}
