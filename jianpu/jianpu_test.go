package jianpu

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/melody"
)

func plain(m melody.Melody, tonic melody.Tonic) string {
	symbols := Symbols(m, tonic)
	return Line(symbols, Unit(symbols, 0), nil)
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"1 2_ 3_.":   "[0 65 0.5][0.5 67 1][1.5 69 1.5]",
		"-5 +1 --7b": "[0 60 0.5][0.5 77 0.5][1 51 0.5]",
		"1_..0x4#":   "[0 65 1.75][2.75 71 0.5]",
		"1_  ^ 0^ 2": "[0 65 1.5][2.5 67 0.5]",
		"(12_)3 //":  "[0 65 0.3333][0.3333 67 0.6667][1 69 0.5]",
	} {
		m, err := Parse(text, Setting{Tonic: "F"})
		got := ""
		for _, n := range m.Notes {
			got += fmt.Sprint([]float64{n.Onset.Quarters(), float64(n.Pitch), n.Duration.Quarters()})
		}
		if err != nil || got != want {
			t.Errorf("%q: %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestBarLinesAtLineBreaks(t *testing.T) {
	for _, c := range [][3]string{
		{"2/4", "1234\n5671", "1 2 3 4 | 5 6 7 1"},
		{"2/4", "1234  567\n1  2", "1 2 3 4 | 5 6 7 1 | 2"},
		{"2/4", "5\n1234  5", "5 | 1 2 3 4 | 5"},
		{"2/4", "    1234   \n      5", "1 2 3 4 | 5"},
		{"2/4", "1234\\\n5", "1 2 3 4 5"},
		{"3/8 2/8", "123  12\n3  123", "1 2 3 | 1 2 3 | 1 2 3"},
		{"3/8 2/8", "123  12\n34  123", "1 2 3 | 1 2 | 3 4 | 1 2 3"},
		{"FREI", "12345\n671", "1 2 3 4 5 | 6 7 1"},
		{"FREI", "5  123  45\n6  123", "5 | 1 2 3 | 4 5 6 | 1 2 3"},
	} {
		metres, _ := melody.ParseMetres(c[0])
		m, err := Parse(c[1], Setting{Metres: metres})
		if err != nil || plain(m, "") != c[2] {
			t.Errorf("%s %q: %s, %v; want %s", c[0], c[1], plain(m, ""), err, c[2])
		}
	}
}

func TestQueriesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"1155665":                   "esac 1 1 5 5 6 6 5 no-rhythm no-octaves",
		"3_22 | 1_0-5 //] >>":       "esac 3_ 2 2 | 1_ 0 -5",
		"１　２＿　３♭ ４♯":                "esac 1 2_ 3b 4# no-octaves",
		"1=bB 3/4 -5 1_":            "esac -5 1_",
		"1=F#, 2/4, 1 2":            "esac 1 2 no-rhythm no-octaves",
		"1-5":                       "esac 1 -5 no-rhythm",
		"5#4":                       "esac 5# 4 no-rhythm no-octaves",
		"(123) 4":                   "esac (1 2 3) 4 no-octaves",
		"^_ | 1 2":                  "esac 1 2 no-octaves",
		"5, 1 - - 1’":               "modern -5 1_. +1",
		"5#4 1'":                    "modern 5 4# +1 no-rhythm",
		"#4 4# b7":                  "modern 4# 4# 7b no-rhythm no-octaves",
		"b3 2 1":                    "modern 3b 2 1 no-rhythm no-octaves",
		"q1 s2 s3 4 5/":             "modern 1_ 2 3 4__ 5_ no-octaves",
		"1 2/":                      "modern 1_ 2 no-octaves",
		"1 ~ 1 2":                   "modern 1_ 2 no-octaves",
		"-5 1 - -6":                 "modern -5 1_ -6",
		"1, 2, 3, 1":                "esac 1 2 3 1 no-rhythm no-octaves",
		"1-2-3-1":                   "esac 1 2 3 1 no-rhythm no-octaves",
		"(5) 1 [1 2]":               "harmonica -5 1 +1 +2 no-rhythm",
		"C D E F# Bb":               "names 1 2 3 4# 7b no-rhythm no-octaves",
		"do re mi do, do re, mi fa": "names 1 2 3 1 1 2 3 4 no-rhythm no-octaves",
		"G, C E'":                   "names -5 1 +3 no-rhythm",
		"d d s s l l s":             "names 1 1 -5 -5 -6 -6 -5 no-rhythm no-octaves",
		"s m m f":                   "names 5 3 3 4 no-rhythm no-octaves",
		"s1 s2 3":                   "modern 1 2 3__ no-octaves",
		"D F D":                     "names 2 4 2 no-rhythm no-octaves",
		"D Fis Es As":               "names 2 4# 3b 6b no-rhythm no-octaves",
		"Des Es F":                  "names 1# 3b 4 no-rhythm no-octaves",
		"CDE|F2G|":                  "names 1 2 3 | 4_ 5 no-octaves",
		"3 35 6i":                   "modern 3 3 5 6 +1 no-rhythm",
		"(5) 1 (6)":                 "harmonica -5 1 -6 no-rhythm",
		"“1 2 / 3 4...”?":           "esac 1 2 | 3 4 no-rhythm no-octaves",
		"CUT[A]\nKEY[A 08 C 2/4]\nMEL[1 -5 //] >>\nFCT[b]": "esac 1 -5 no-rhythm",
		"gabc":                       "names 5 6 7 +1 no-rhythm no-octaves",
		"G3 C4_ E5":                  "names -5 1_ +3",
		"Do ré mi fa sol - la si do": "names 1 2 3 4 5_ 6 7 +1 no-octaves",
	} {
		e, notation, err := ParseQuery(text, Auto)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		got := string(notation) + " " + plain(e.Melody, e.Tonic)
		if e.NoRhythm {
			got += " no-rhythm"
		}
		if e.NoOctaves {
			got += " no-octaves"
		}
		if got != want {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
}

func TestErrorsPointAtTheSign(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 8":     "    ^ 8 is not a degree",
		"１２ z":      "     ^ unexpected 'z'",
		"1 (2 3":    "  ^ this bracket is never closed",
		"1 + 2":     "  ^ '+' has no note after it",
		"_1":        "^ '_' has no note before it",
		"0 0":       "^ the melody has no notes",
		"1 // 2 //": "     ^ text after the end",
		"hello":     "  ^ unexpected 'l'",
	} {
		_, _, err := ParseQuery(text, Auto)
		fault, ok := errors.AsType[*Error](err)
		if !ok {
			t.Errorf("%q: %v", text, err)
			continue
		}
		if _, caret, _ := strings.Cut(fault.Caret(), "\n"); !strings.HasPrefix(caret+" "+fault.Cause, want) {
			t.Errorf("%q: %q, want %q", text, caret+" "+fault.Cause, want)
		}
	}
	if _, _, err := ParseQuery(strings.Repeat("1", 2001), Auto); err == nil || !strings.Contains(err.Error(), "2,000") {
		t.Errorf("2,001 notes: %v", err)
	}
}

func drawMelody(t *rapid.T, grids []melody.Ticks) melody.Melody {
	m := melody.Melody{Phrases: []melody.Ticks{0}}
	length := func() melody.Ticks {
		return rapid.SampledFrom(grids).Draw(t, "grid") * melody.Ticks(rapid.IntRange(1, 9).Draw(t, "count"))
	}
	for range rapid.IntRange(1, 20).Draw(t, "notes") {
		if rapid.Bool().Draw(t, "rest") {
			m.Length += length()
		}
		n := melody.Note{Onset: m.Length, Pitch: rapid.IntRange(30, 100).Draw(t, "pitch"), Duration: length()}
		n.Alter = melody.Tonic("Eb").Degree(n).Alter
		m.Notes, m.Length = append(m.Notes, n), n.End()
		switch rapid.IntRange(0, 5).Draw(t, "mark") {
		case 0:
			m.Bars = append(m.Bars, n.Onset+length())
		case 1:
			m.Phrases = append(m.Phrases, m.Length)
		case 2:
			m.Bars, m.Phrases = append(m.Bars, m.Length), append(m.Phrases, m.Length)
		}
	}
	m.Tidy()
	return m
}

func TestFormatIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMelody(t, []melody.Ticks{melody.Quarter / 4, melody.Quarter / 3, melody.Quarter, writableGrid})
		s := Setting{Tonic: "Eb", Metres: melody.Metres{{Beats: 2, Unit: 4}}}
		var text string
		text, s.Unit = Format(m, s)
		if back, err := Parse(text, s); err != nil || !reflect.DeepEqual(back, m) {
			t.Fatalf("%q: %v\n got %v\nwant %v", text, err, back, m)
		}
	})
}

func TestRoundingKeepsEveryNote(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMelody(t, []melody.Ticks{melody.Quarter / 5, melody.Quarter / 7, 1})
		text, unit := Format(m, Setting{})
		if back, err := Parse(text, Setting{Unit: unit}); err != nil || len(back.Notes) != len(m.Notes) {
			t.Fatalf("%q: %d notes of %d, %v", text, len(back.Notes), len(m.Notes), err)
		}
	})
}

func FuzzParseQuery(f *testing.F) {
	for _, seed := range []string{"3_22 | 1_0-5\n(123)^ //]", "1=G 3/4 5, q1 - ~ #4'", "[1] (5)", "do re mi", "C#4 Bb"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, _, err := ParseQuery(text, Auto)
		if fault, ok := errors.AsType[*Error](err); ok && !strings.HasSuffix(fault.Caret(), "^") {
			t.Fatalf("no caret for %v", err)
		}
		if err != nil {
			return
		}
		written, unit := Format(e.Melody, Setting{})
		if back, err := Parse(written, Setting{Unit: unit}); err != nil || len(back.Notes) != len(e.Notes) {
			t.Fatalf("%q is written as %q: %v", text, written, err)
		}
	})
}

func ExampleParseQuery() {
	e, notation, _ := ParseQuery("5, | 1 - q2 q3", Auto)
	text, _ := Format(e.Melody, Setting{Tonic: e.Tonic})
	fmt.Println(notation, text)
	// Output: modern -5_  1__23
}
