package typed

import (
	"fmt"
	"strings"
	"testing"
)

// timed gives the one reading of a text as pitches and their lengths in quarter notes.
func timed(text string) string {
	q, err := Read(text, auto)
	if err != nil {
		return err.Error()
	}
	if len(q.Readings) != 1 || q.Readings[0].Notation != plaineAndEasie {
		return "other"
	}
	var notes []string
	for _, n := range q.Readings[0].Notes {
		notes = append(notes, fmt.Sprintf("%d:%.2g", n.Pitch, n.Duration.Quarters()))
	}
	return strings.Join(notes, " ")
}

func TestPlaineAndEasie(t *testing.T) {
	for text, want := range map[string]string{
		"%G-2 $bB @c '4C/4.F8B''2C/":                      "60:1 65:1.5 70:0.5 72:2",
		"%F-4$xFC@3/4 ,4FnFF/F,,C-":                       "54:1 53:1 53:1 54:1 37:1",
		"@clef:G-2\n@keysig:bB\n@timesig:c/\n@data:'2BA/": "70:2 69:2",
		"'4C/8{DE}4F/":                                    "60:1 62:0.5 64:0.5 65:1",
		"%G-2 '2xF+/4FF":                                  "66:3 65:1",
		"%G-2 '8.68{AB''C}{DEF}":                          "69:0.75 71:0.25 72:0.5 74:0.75 76:0.25 77:0.5",
		"%G-2 '4(6CDEFG;5)8(CDE)2(C)":                     "60:0.2 62:0.2 64:0.2 65:0.2 67:0.2 60:0.33 62:0.33 64:0.33 60:2",
		"%G-2 '4!CD!f/i/":                                 "60:1 62:1 60:1 62:1 60:1 62:1 60:1 62:1",
		"%G-2 =2/'4gDCqq8DEr4Ft''C^'A://:":                "60:1 65:1 72:1",
		"%G-2 '4B$bB B":                                   "71:1 70:1",
		"K:G GAB/c/d'2|":                                  "other",
		"C'D'/E/F2":                                       "other",
		"%abc\nX:1\nK:C\nCDE":                             "other",
	} {
		if got := timed(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	if got := timed("%G-2 '4CDH"); !strings.Contains(got, `"H" is not a sign`) {
		t.Error(got)
	}
}

func TestTablesOfNumbersAreNoDigits(t *testing.T) {
	for _, text := range []string{"0.30,1.5,0.46\n0.75,2.5,0.62\n1.55,3.1,0.23", "0.3 0.76 G3\n1.1 1.4 C4\n1.55 1.7 C4"} {
		if _, err := Read(text, auto); err != errMeasurements {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzIncipit(f *testing.F) {
	f.Add("%G-2 $bB @c '4(6CDE;3)!8.6{xF+F}!f/i/=2/qqCDr_''C^'A")
	f.Fuzz(func(t *testing.T, text string) {
		if q, err := Read(text, plaineAndEasie); err == nil && q.Readings[0].Validate() != nil {
			t.Fatal(q.Readings[0].Validate())
		}
	})
}
