package melody

import (
	"reflect"
	"slices"
	"testing"
)

// withEndings is |: "G"G |1 "D7/F#"A :|2 B |] in whole notes.
func withEndings() Tune {
	note := func(bar Ticks, pitch int) Note { return Note{Onset: bar * Whole, Pitch: pitch, Duration: Whole} }
	common := Metre{4, 4}
	return Tune{
		Tonic: "G", Metres: Metres{common},
		Melody: Melody{
			Notes: []Note{note(0, 67), note(1, 69), note(2, 67), note(3, 71)},
			Bars:  []Ticks{Whole, 2 * Whole, 3 * Whole}, Phrases: []Ticks{0, 2 * Whole, 3 * Whole}, Length: 4 * Whole,
		},
		Written: &Written{
			Notes: []Note{note(0, 67), note(1, 69), note(2, 71)},
			Bars: []WrittenBar{
				{End: Whole, Metre: common, RepeatStart: true},
				{Start: Whole, End: 2 * Whole, Metre: common, Ending: []int{1}, RepeatTimes: 2},
				{Start: 2 * Whole, End: 3 * Whole, Metre: common, Ending: []int{2}},
			},
			Order:     []Passage{{0, 2 * Whole, 0}, {0, Whole, 2 * Whole}, {2 * Whole, 3 * Whole, 3 * Whole}},
			Chords:    []ChordSymbol{{Root: "G"}, {At: Whole, Root: "D", Kind: "7", Bass: "F#"}},
			Syllables: []Syllable{{0, 1, "A-"}, {2 * Whole, 1, "men"}},
			Graces:    []Grace{{Note: Note{Pitch: 69, Duration: Quarter / 2}}},
		},
	}
}

func TestWrittenMapsToPlayed(t *testing.T) {
	tune := withEndings()
	if err := tune.Written.Validate(); err != nil {
		t.Fatal(err)
	}
	if got := tune.WrittenNotes(); !slices.Equal(got, []int{0, 1, 0, 2}) {
		t.Errorf("written notes: %v", got)
	}
	if got := tune.PlayedChords(); len(got) != 3 || got[2] != (ChordSymbol{At: 2 * Whole, Root: "G"}) {
		t.Errorf("chords: %v", got)
	}
	if got := tune.PlayedSyllables(); !slices.Equal(got, []SungSyllable{{0, 1, "A-"}, {2, 1, "A-"}, {3, 1, "men"}}) {
		t.Errorf("syllables: %v", got)
	}
	want := Melody{Notes: tune.Written.Notes, Bars: []Ticks{Whole, 2 * Whole}, Phrases: []Ticks{0, 2 * Whole}, Length: 3 * Whole}
	if got := tune.AsWritten().Melody; !got.Equal(want) {
		t.Errorf("as written: %v", got)
	}
	tune.Written = nil
	if plain := tune.AsWritten(); plain.Written.Validate() != nil || len(plain.Written.Bars) != 4 || !plain.Equal(tune.Melody) {
		t.Errorf("with no written tune: %v", plain.Written)
	}
}

func TestTransposingMovesTheWrittenTune(t *testing.T) {
	tune := withEndings()
	moved, err := tune.InKey("Bb")
	if err != nil {
		t.Fatal(err)
	}
	if w := moved.Written; w.Notes[2].Pitch != 74 || w.Graces[0].Pitch != 72 || w.Chords[1].Name() != "F7/A" {
		t.Errorf("in B flat: %v", w)
	}
	if !reflect.DeepEqual(tune, withEndings()) {
		t.Error("the original has changed")
	}
}

func TestParseChordSymbol(t *testing.T) {
	for text, want := range map[string]string{
		"G": "G", "F♯min7": "F#m7", "Bbmaj7/d": "Bbmaj7/D", "CM7": "Cmaj7", "C+": "Caug", "Bø": "Bm7b5", "Cmaj": "C",
		"A7(b9)": "A7(b9)", "C6/9": "C6/9", "Dsus4": "Dsus4", "N.C.": "N.C.", "H7": "B7",
		"Fine": "", "D.C.": "", "Coda": "", "": "", "Bass": "", "g": "",
	} {
		if c, ok := ParseChordSymbol(text); ok != (want != "") || ok && c.Name() != want {
			t.Errorf("%q gives %q, %v; want %q", text, c.Name(), ok, want)
		}
	}
}
