package gttm

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// parse reads Jianpu in C, in eighth notes. Lines are phrases, if there are several.
func parse(t testing.TB, metre, text string) melody.Tune {
	t.Helper()
	metres, err := melody.ParseMetres(metre)
	if err != nil {
		t.Fatal(err)
	}
	m, err := jianpu.Parse(text, jianpu.Setting{Tonic: "C", Metres: metres, Unit: melody.Quarter / 2})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(text, "\n") {
		m.Phrases = nil
	}
	return melody.Tune{Melody: m, Tonic: "C", Metres: metres}
}

func analyze(t melody.Tune) Analysis {
	chords, _ := harmony.Shipped().Suggest(context.Background(), t)
	a, _ := Shipped().Analyze(context.Background(), t, harmony.Settings(t, chords))
	return a
}

func TestStrengths(t *testing.T) {
	for _, c := range []struct{ metre, text, want string }{
		{"4/4", "12345671", "[4 1 2 1 3 1 2 1]"},
		{"3/4", "123456", "[3 1 2 1 2 1]"},
		{"6/8", "123456", "[3 1 1 2 1 1]"},
		{"9/8", "123456712", "[3 1 1 2 1 1 2 1 1]"},
		{"5/8", "12345", "[3 1 1 2 1]"},
		{"2/4", "(123)1_", "[3 1 1 2]"},
		{"3/4", "5_  1_2_3_  1__", "[1 3 1 1 2]"},
		{"2/4", "1_2_  3_  4_  5__", "[3 1 2 1 2]"}, // a bar parted by a repeat sign
		{"2/4", "1__  2__  3__  4__  1__  2__  3__  1__", "[4 1 2 1 3 1 2 1]"},
		{"2/4", "1__  2__  3__\n1__  2__  1__", "[3 1 1 2 1 1]"}, // phrases of three bars
		{"FREI", "1", "[1]"},
	} {
		if got := fmt.Sprint(analyze(parse(t, c.metre, c.text)).Strengths); got != c.want {
			t.Errorf("%s %q: %s, want %s", c.metre, c.text, got, c.want)
		}
	}
}

func TestAPlainSong(t *testing.T) {
	tune := parse(t, "2/4", "1123  1_0_  3345  3_0_  5432  3_2_  1__")
	a := analyze(tune)
	for _, group := range [][2]int{{0, 16}, {0, 4}, {5, 9}, {10, 16}} {
		if !slices.Contains(a.Groups, group) {
			t.Errorf("no group %v in %v", group, a.Groups)
		}
	}
	if a.TimeSpan[16] != NoParent || a.TimeSpan[0] != 16 || a.TimeSpan[1] != 0 || a.TimeSpan[11] != 10 {
		t.Errorf("time-span tree %v", a.TimeSpan)
	}
	if a.Prolongation[0] != (Branch{16, Strong}) || a.Prolongation[15].Kind != Progression {
		t.Errorf("prolongational tree %v", a.Prolongation)
	}
}

func TestBranchesFollowTheHarmony(t *testing.T) {
	tune := parse(t, "2/4", "5_5_  3_4_  5__  1__")
	chords := []melody.ChordSymbol{{Root: "C"}, {At: tune.Bars[1], Root: "G"}, {At: tune.Bars[2], Root: "C"}}
	p := prolonger{newSurface(tune), harmony.Settings(tune, chords)}
	var kinds []Kind
	for note := 1; note < len(tune.Notes); note++ {
		kinds = append(kinds, p.kind(note, 0))
	}
	if got := fmt.Sprint(kinds); got != "[strong weak progression progression weak]" {
		t.Error(got)
	}
}

// checkGroups holds an analysis to the grouping rules: the piece is a group,
// groups nest, and a group that holds any is made of them with nothing left over.
func checkGroups(groups [][2]int, notes int) error {
	rest := groups
	var take func(from int) (end int, err error)
	take = func(from int) (int, error) {
		if len(rest) == 0 || rest[0][0] != from || rest[0][1] < from {
			return 0, fmt.Errorf("no group starts at note %d", from)
		}
		end := rest[0][1] + 1
		rest = rest[1:]
		parts := 0
		for from < end && (parts > 0 || len(rest) > 0 && rest[0][0] < end) {
			next, err := take(from)
			if err != nil {
				return 0, err
			}
			from = next
			parts++
		}
		if parts == 1 || from > end {
			return 0, fmt.Errorf("the group that ends before note %d is not parted exactly", end)
		}
		return end, nil
	}
	end, err := take(0)
	if err == nil && (end != notes || len(rest) > 0) {
		return fmt.Errorf("the first group is not the piece")
	}
	return err
}

// checkTree requires one head that every note leads to, and no crossing
// branches: every note between a note and its parent descends from that parent.
func checkTree(parents []int) error {
	heads := 0
	descends := func(note, from int) bool {
		for steps := 0; note != from && note != NoParent && steps <= len(parents); steps++ {
			note = parents[note]
		}
		return note == from
	}
	for note, parent := range parents {
		if parent == NoParent {
			heads++
			continue
		}
		if !descends(note, NoParent) {
			return fmt.Errorf("note %d does not lead to the head", note)
		}
		for between := min(note, parent) + 1; between < max(note, parent); between++ {
			if !descends(between, parent) {
				return fmt.Errorf("the branch of note %d crosses that of %d", note, between)
			}
		}
	}
	if heads != 1 {
		return fmt.Errorf("%d heads", heads)
	}
	return nil
}

// checkTimeSpans requires that each group is a time span: one note heads it,
// and only that note has branches to notes outside it.
func checkTimeSpans(a Analysis) error {
	for _, group := range a.Groups {
		inside := func(note int) bool { return note >= group[0] && note <= group[1] }
		outward := map[int]bool{}
		for note, parent := range a.TimeSpan {
			if inside(note) && !inside(parent) {
				outward[note] = true
			} else if !inside(note) && inside(parent) {
				outward[parent] = true
			}
		}
		if len(outward) != 1 {
			return fmt.Errorf("group %v has the heads %v", group, outward)
		}
	}
	return nil
}

// checkLevels requires that stripping a level takes no note before its
// ornaments, or before a note that its branch passes over.
func checkLevels(a Analysis) error {
	for note, parent := range a.TimeSpan {
		if (a.Levels[note] == 0) != (parent == NoParent) || parent != NoParent && a.Levels[note] <= a.Levels[parent] {
			return fmt.Errorf("note %d is at level %d", note, a.Levels[note])
		}
		for between := min(note, parent) + 1; parent != NoParent && between < max(note, parent); between++ {
			if a.Levels[between] < a.Levels[note] {
				return fmt.Errorf("note %d outlasts %d, whose branch passes over it", between, note)
			}
		}
	}
	return nil
}

func checkProlongation(t melody.Tune, a Analysis) error {
	parents := make([]int, len(t.Notes))
	for note, branch := range a.Prolongation {
		parents[note] = branch.Parent
		if (branch.Parent == NoParent) != (a.TimeSpan[note] == NoParent) {
			return fmt.Errorf("note %d heads only one of the trees", note)
		}
		if branch.Parent != NoParent && branch.Kind == Strong && t.Notes[note].Pitch != t.Notes[branch.Parent].Pitch {
			return fmt.Errorf("note %d has the branch %v", note, branch)
		}
	}
	return checkTree(parents)
}

func checkPhrases(t melody.Tune, a Analysis) error {
	first := 0
	for _, end := range append(encoded.Boundaries(t.Melody), len(t.Notes)) {
		if !slices.Contains(a.Groups, [2]int{first, end - 1}) {
			return fmt.Errorf("the phrase from note %d is no group", first)
		}
		first = end
	}
	return nil
}

func checkWellFormed(t melody.Tune, a Analysis) error {
	if slices.Min(a.Strengths) < 1 {
		return fmt.Errorf("a note is on no beat: %v", a.Strengths)
	}
	return cmp.Or(checkGroups(a.Groups, len(t.Notes)), checkPhrases(t, a), checkTree(a.TimeSpan),
		checkTimeSpans(a), checkLevels(a), checkProlongation(t, a))
}

func TestTheChecksRefuseIllFormedAnalyses(t *testing.T) {
	for name, err := range map[string]error{
		"overlap":         checkGroups([][2]int{{0, 3}, {0, 2}, {2, 3}}, 4),
		"note left over":  checkGroups([][2]int{{0, 3}, {0, 1}, {2, 2}}, 4),
		"not the piece":   checkGroups([][2]int{{0, 2}}, 4),
		"two heads":       checkTree([]int{NoParent, NoParent}),
		"circle":          checkTree([]int{1, 0, NoParent}),
		"crossing":        checkTree([]int{2, 3, 3, NoParent}),
		"parted group":    checkTimeSpans(Analysis{Groups: [][2]int{{0, 1}}, TimeSpan: []int{2, 2, NoParent}}),
		"parent stripped": checkLevels(Analysis{TimeSpan: []int{1, 2, NoParent}, Levels: []int{1, 2, 0}}),
	} {
		if err == nil {
			t.Errorf("%s passes", name)
		}
	}
}

var someMetres = []melody.Metre{
	{}, {Beats: 2, Unit: 4}, {Beats: 3, Unit: 4}, {Beats: 4, Unit: 4}, {Beats: 2, Unit: 2}, {Beats: 3, Unit: 8},
	{Beats: 6, Unit: 8}, {Beats: 9, Unit: 8}, {Beats: 12, Unit: 8}, {Beats: 5, Unit: 8}, {Beats: 7, Unit: 4}, {Beats: 1, Unit: 4},
}

// anyTune draws tunes with odd lengths, rests, bars that do not fit the metre,
// phrases anywhere, and sometimes more notes than a section holds.
func anyTune(t *rapid.T) melody.Tune {
	const q = melody.Quarter
	lengths := rapid.SampledFrom([]melody.Ticks{q, q / 2, q / 4, q / 3, q / 5, 3 * q / 2, 4 * q, 1, 12345, 100 * q})
	tune := melody.Tune{Tonic: "D", Metres: melody.Metres{rapid.SampledFrom(someMetres).Draw(t, "metre")}}
	most := rapid.SampledFrom([]int{3, 30, 60, 3 * mostInSection}).Draw(t, "most")
	for range rapid.IntRange(most/3, most).Draw(t, "notes") {
		if rapid.IntRange(0, 9).Draw(t, "rest") == 5 {
			tune.Length += lengths.Draw(t, "silence")
		}
		n := melody.Note{Onset: tune.Length, Pitch: rapid.IntRange(55, 79).Draw(t, "pitch"), Duration: lengths.Draw(t, "length")}
		tune.Notes = append(tune.Notes, n)
		tune.Length = n.End()
	}
	times := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 1000), func(n int) melody.Ticks { return tune.Length * melody.Ticks(n) / 1000 }), 0, 40)
	tune.Bars = melody.BarLines(tune.Length, tune.Metres[0].Bar(), lengths.Draw(t, "upbeat"))
	if rapid.Bool().Draw(t, "odd bars") {
		tune.Bars = times.Draw(t, "bars")
	}
	tune.Phrases = times.Draw(t, "phrases")
	tune.Tidy()
	return tune
}

func TestAnyAnalysisIsWellFormed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tune := anyTune(t)
		if err := checkWellFormed(tune, analyze(tune)); err != nil {
			t.Fatal(err)
		}
	})
}

// With a note on every pulse, the strengths show the whole metrical grid.
func TestStrongBeatsAreTwoOrThreeApart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		metre := rapid.SampledFrom(someMetres[1:9]).Draw(t, "metre")
		pulse := melody.Whole / melody.Ticks(metre.Unit) / rapid.SampledFrom([]melody.Ticks{1, 2}).Draw(t, "parts")
		tune := melody.Tune{Metres: melody.Metres{metre}}
		for _, pitch := range rapid.SliceOfN(rapid.IntRange(60, 72), 26, 70).Draw(t, "pitches") {
			tune.Notes = append(tune.Notes, melody.Note{Onset: tune.Length, Pitch: pitch, Duration: pulse})
			tune.Length += pulse
		}
		upbeat := pulse * melody.Ticks(rapid.IntRange(0, metre.Beats-1).Draw(t, "upbeat"))
		tune.Bars = melody.BarLines(tune.Length, metre.Bar(), upbeat)
		strengths := analyze(tune).Strengths
		for level := 1; level < slices.Max(strengths); level++ {
			beats := slices.DeleteFunc(slices.Clone(strengths), func(strength int) bool { return strength < level })
			previous := -1
			for i, strength := range beats {
				if strength == level {
					continue
				}
				if i-previous > 3 || previous >= 0 && i-previous < 2 {
					t.Fatalf("on level %d, strong beats are %d apart: %v", level, i-previous, strengths)
				}
				previous = i
			}
		}
	})
}

func TestEssenIsWellFormedInAnyKey(t *testing.T) {
	tunes := reference.Essen(t)
	for i := 0; i < len(tunes); i += 60 {
		tune := tunes[i]
		a := analyze(tune)
		if err := checkWellFormed(tune, a); err != nil {
			t.Errorf("%s: %v", tune.Signature, err)
		}
		tune.Notes = slices.Clone(tune.Notes)
		for note := range tune.Notes {
			tune.Notes[note].Pitch += 5
		}
		tune.Tonic = melody.Key{Class: tune.Tonic.Pitch() + 5}.Tonic()
		if !reflect.DeepEqual(analyze(tune), a) {
			t.Errorf("%s is analysed otherwise a fourth higher", tune.Signature)
		}
	}
}
