package essen_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

const two = `TEST
CUT[Müller
    goes [far]]
KEY[T0001N.08 Bb 3/4 2/4%%2+3%]
MEL[  1_2_3_  4_5_
    6_7_]
MEL[+1__ //] >>
XYZ[kept]

F[OTHER
CUT[Second]
KEY[T2 16 h FREI4/4]
MEL[123 //]
`

func parse(t *testing.T, text string) []melody.Tune {
	t.Helper()
	var tunes []melody.Tune
	for r := range essen.Parse(text) {
		if r.Err != nil {
			t.Fatalf("line %d: %v", r.Line, r.Err)
		}
		tunes = append(tunes, r.Tune)
	}
	return tunes
}

func TestFields(t *testing.T) {
	var got []string
	for _, u := range parse(t, two) {
		got = append(got, fmt.Sprintf("%s %s %s %s %s %q %q", u.Collection, u.Signature, u.Tonic, u.Metres, u.Grouping, u.Fields, u.Jianpu))
	}
	want := []string{
		`TEST T0001N. Bb 3/4 2/4 %%2+3% [{"CUT" "Müller\ngoes [far]"} {"XYZ" "kept"}] "1_2_3_  4_5_\n6_7_\n+1__"`,
		`OTHER T2 B FREI 4/4  [{"CUT" "Second"}] "123"`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"CRLF":           strings.ReplaceAll(two, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(two, "\n", "\r"),
		"tabs":           strings.ReplaceAll(two, "\n    ", "\n\t"),
		"no indent":      strings.ReplaceAll(two, "\n    ", "\n"),
		"all indented":   "  " + strings.ReplaceAll(two, "\n", "\n  "),
		"lower case":     strings.NewReplacer("CUT[", "cut[", "KEY[", "Key[", "MEL[", "mel[", "XYZ[", "xyz[", "F[", "f[").Replace(two),
		"heading":        "Songs that I collected\n======\n\n" + two,
		"no blank line":  strings.ReplaceAll(two, "\n\n", "\n"),
		"double spacing": strings.ReplaceAll(two, "\n", "\n\n"),
		"trailing space": strings.ReplaceAll(two, "\n", " \t\n"),
		"mark, Ctrl-Z":   "\ufeff" + two + "\x1a",
	} {
		t.Run(name, func(t *testing.T) {
			if got, want := parse(t, text), parse(t, two); !reflect.DeepEqual(got, want) {
				t.Errorf("got  %+v\nwant %+v", got, want)
			}
		})
	}
}

func TestKolbergDialect(t *testing.T) {
	record := "CUT[Żal]\nTRD[s. 1]\nSIG[18001a0010]\nKEY[18001a 16 a 3/8]\nMEL[1_2_3_  4__. //]\nMEL_SEM[2 2 1]\nPHR_NO[1]\n"
	tunes := parse(t, "Tom pierwszy\n"+record+"\n"+record+record)
	if len(tunes) != 3 || !reflect.DeepEqual(tunes[0], tunes[2]) || tunes[1].Tonic != "A" || tunes[1].Field("MEL_SEM") != "2 2 1" {
		t.Errorf("%+v", tunes)
	}
}

func TestABadRecordCostsOnlyItself(t *testing.T) {
	for bad, want := range map[string]string{
		"CUT[a]\nKEY[A 08 C 2/4]\nMEL[12\n    39 //]":      `4: MEL of A: 9 is not a degree`,
		"CUT[a]\nKEY[A 07 C 2/4]\nMEL[12 //]":              `2: KEY: "07" is not a time unit`,
		"CUT[a]\nKEY[A 08 X 2/4]\nMEL[12 //]":              `2: KEY: "X" is not a tonic`,
		"CUT[a]\nKEY[A 08 C 2/0]\nMEL[12 //]":              `2: KEY: "2/0" is not a metre`,
		"CUT[a] b\nKEY[A 08 C 2/4]\nMEL[12 //]":            "1: CUT[ has text after its closing ]",
		"CUT[a]\nMEL[12 //]":                               "1: the record has no KEY",
		"CUT[a]\nKEY[A 08 C 2/4]":                          "1: the record has no MEL",
		"CUT[a]\nKEY[A 08 C 2/4]\nMEL[12":                  "3: MEL[ is never closed",
		"CUT[a]\nREG Europa]\nKEY[A 08 C 2/4]\nMEL[12 //]": `2: "REG Europa]" is not a field`,
	} {
		records := slices.Collect(essen.Parse(bad + "\n\n" + two))
		if len(records) != 3 || records[1].Err != nil || records[1].Tune.Collection != "TEST" {
			t.Errorf("%q spoils the next record: %+v", bad, records)
		} else if got := fmt.Sprintf("%d: %v", records[0].Line, records[0].Err); !strings.HasPrefix(got, want) {
			t.Errorf("%q: %s, want %s", bad, got, want)
		}
	}
}

func TestAnEndlessRecordIsRefused(t *testing.T) {
	records := slices.Collect(essen.Parse("CUT[a]\n" + strings.Repeat("A[]\n", 300_000) + two))
	if len(records) != 3 || !strings.Contains(fmt.Sprint(records[0].Err), "limit of 250,000") || records[1].Err != nil {
		t.Errorf("%d records, the first with %v", len(records), records[0].Err)
	}
}

func TestOddFieldsStayInTheirRecord(t *testing.T) {
	u := parse(t, two)[1]
	u.Fields = append(u.Fields, melody.Field{Tag: "CUT", Text: "again"}, melody.Field{Tag: "mel", Text: "9"},
		melody.Field{Tag: "OTL@DE", Text: "a]\nKEY[b]\nCUT[c"})
	back := parse(t, essen.Format(u))
	if want := `[{CUT Second} {CMT CUT: again} {CMT mel: 9} {CMT OTL@DE: a] KEY[b] CUT[c}]`; len(back) != 1 || strings.ReplaceAll(fmt.Sprint(back[0].Fields), "\n", " ") != want {
		t.Errorf("%+v", back)
	}
}

func TestEssenNotesAndBars(t *testing.T) {
	tunes := reference.Essen(t)
	notes, bySignature := 0, map[string]melody.Tune{}
	for _, u := range tunes {
		notes, bySignature[u.Signature] = notes+len(u.Notes), u
	}
	if len(tunes) != 6008 || notes != 289135 {
		t.Errorf("%d tunes, %d notes", len(tunes), notes)
	}
	for line := range strings.Lines(reference.Text(t, reference.Path(t, "expected/notes.jsonl"))) {
		var want struct {
			Signature string
			Notes     [][3]float64
			Bars      []float64
		}
		if err := json.Unmarshal([]byte(line), &want); err != nil {
			t.Fatal(err)
		}
		u := bySignature[want.Signature]
		if !slices.EqualFunc(u.Notes, want.Notes, func(n melody.Note, w [3]float64) bool {
			return w == [3]float64{n.Onset.Quarters(), float64(n.Pitch), n.Duration.Quarters()}
		}) {
			t.Errorf("%s: notes differ", want.Signature)
		}
		if want.Bars != nil && !slices.EqualFunc(u.Bars, want.Bars, func(b melody.Ticks, w float64) bool { return b.Quarters() == w }) {
			t.Errorf("%s: bars differ", want.Signature)
		}
	}
}

func TestEssenRoundTrip(t *testing.T) {
	for _, u := range reference.Essen(t) {
		if back := parse(t, essen.Format(u)); !reflect.DeepEqual(back, []melody.Tune{u}) {
			t.Errorf("%s returns as\n%+v", essen.Format(u), back)
		}
		u.Jianpu = "" // now from the notes alone
		if back := parse(t, essen.Format(u)); !reflect.DeepEqual(back[0].Melody, u.Melody) {
			t.Errorf("%s returns another melody", essen.Format(u))
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(two)
	f.Fuzz(func(t *testing.T, text string) {
		for r := range essen.Parse(text) {
			if r.Err != nil || !jianpu.Exact(r.Tune.Melody) {
				continue
			}
			written := essen.Format(r.Tune)
			back := slices.Collect(essen.Parse(written))
			if len(back) != 1 || !reflect.DeepEqual(back[0].Tune.Melody, r.Tune.Melody) {
				t.Fatalf("%q returns as %+v", written, back)
			}
		}
	})
}
