package kern

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// parse reads kern with ";" for each line break.
func parse(text string) melody.Record {
	return slices.Collect(Parse(context.Background(), strings.ReplaceAll(text, ";", "\n")))[0]
}

func TestNotation(t *testing.T) {
	for text, want := range map[string]string{
		"**kern;8c;4.dd;8BB-;8r;8f#;*-":                         "1 +2_. --7b 0 4#",
		"**kern;*B-:;8b-;8a-;8bn;*-":                            "1 -7b 1#",
		"**kern;[4c;=1;8c_;8c];8c;*-":                           "1_ | ^_ 1",
		"**kern;12c;6d;0e;1.5f;3%2g;3%2a;*-":                    "(1 2_) 3____ (4___ 5___ 6___)",
		"**kern;8qd;8c;Qe;8e 8g 8c;*-":                          "1 5",
		"**kern;8ffxxxx#;8c//;*-":                               "+4# 1",
		"**kern;*>[A,A,B];*>norep[A,B];8g;*>A;8c;=;*>B;8d;*-":   "5 1 | 1 | 2",
		"**kern\t**kern\t**dynam;4C\t8e\tp;.\t8f\t.;*-\t*-\t*-": "3 4",
		"**kern\t**kern;8g\t4C;8a\t.;*-\t*-":                    "5 6",
		"**kern;8c;*^;8g\t4e;8a\t.;*v\t*v;8b;*-":                "1 5 6 7",
		"**kern\t**kern;8C\t8c;*x\t*x;8d\t8D;*-\t*;8E;*-":       "1 2",
		"**kern;8c;*^;8g\t8e;*-\t*;8d;*-":                       "1 5 2",
		"**kern\t**kern;8C\t8e;*v\t*v;8d;*-":                    "3 2",
		"**kern;*M3/8;*>[A,A];*>A;8g;=1;4.c;=2;4d;=:|!;*-":      "5 | 1_. | 2_ 5 | 1_. | 2_",
		"**kern  **text;8c  la-;8d  -la;*-  *-;!!!OTL: La":      "1 2",
	} {
		if r := parse(text); r.Err != nil || len(r.Warnings) > 0 || reference.Jianpu(r.Tune) != want {
			t.Errorf("%q: %v %v %s, want %s", text, r.Err, r.Warnings, reference.Jianpu(r.Tune), want)
		}
	}
}

func TestModesAndMetres(t *testing.T) {
	for text, want := range map[string]string{
		"**kern;*A:;4a;4cc;*-":                          "3 [FREI]",
		"**kern;*a:;4a;4ee;*-":                          "0 [FREI]",
		"**kern;*e:dor;4e;*-":                           "2 [FREI]",
		"**kern;*M6/8;2.c;=;*M3/4;2.c;=;*M6/8;2.c;=;*-": "0 [6/8 3/4 6/8]",
	} {
		if u := parse(text).Tune; fmt.Sprint(u.Sharps(), u.BarMetres()) != want {
			t.Errorf("%s: %v %v, want %s", text, u.Sharps(), u.BarMetres(), want)
		}
	}
}

func TestRecords(t *testing.T) {
	u := parse("!!!OTL@@DE: Lied;!!!ARE: Europa,;!!    Hessen;!!!SCT: K1;**kern;*M3/4;*MM90;*e:;{4e;4f#};*M2+3/8;{4g};*-;!!!EED: Editor").Tune
	got := fmt.Sprint(u.Signature, u.Fields, u.Tonic, " ", u.Metres, " ", len(u.Phrases))
	if want := "K1[{CUT Lied} {REG Europa,\nHessen} {EED Editor} {MODE minor}]E 3/4 5/8 2"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestATuneAfterABadOneIsRead(t *testing.T) {
	records := slices.Collect(Parse(context.Background(), "**kern\t**kern\n4c\n*-\t*-\n**kern\n4d\n*-\n"))
	if len(records) != 2 || records[0].Err == nil || records[1].Err != nil {
		t.Errorf("%v, want a bad tune and a good one", records)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"**kern;*MY;4c;*-":                           `[{2 "*MY" is no metre`,
		"A heading;;By me;**kern;4c;*-":              "[{1 passed over the plain lines",
		"**kern\t**mxhm;4c\tC odd;*-\t*-":            `[{2 passed over "C odd"`,
		"**kern;4c;??;*-":                            `[{3 "??" is neither`,
		"**kern;4c;d;*-":                             `[{3 "d" has no length`,
		"**kern;4c":                                  "cut short",
		"**kern;*>[A,B];*>A;4c;*-":                   `no section "B"`,
		"**kern\t**kern;4c\t4d;4e;*-\t*-":            "1 cells for 2 spines 3",
		"**kern;4c;*-;4d":                            "[{4 the spines have ended",
		"**kern;4c4d;*-":                             `[{2 "4c4d" has more than one pitch`,
		"**kern;*>[A,A];*>A;4c;*>A;4d;*-":            "[{5 two sections have the label",
		"**kern" + strings.Repeat(";4r", mostKept+2): "2,000,000 tokens",
		"**kern" + strings.Repeat(";4c", 200_000):    "100,000 notes 100002",
		strings.Repeat("**kern ", 2000) + ";4c":      "1,000 spines",
		"**kern;*>[" + strings.Repeat("A,", 9999) + "A];*>A;4c" + strings.Repeat("x", 9999): "limit of 100,000",
		"**kern;" + strings.Repeat("c ", mostKept+2):                                        "2,000,000 tokens",
		"**text;la;*-": "no **kern spine",
		"**kern;4r;*-": "no notes",
		"**kern;*>[" + strings.Repeat("A,", 60_000) + "A];*>A;4c;4d;*-": "limit of 100,000",
	} {
		if r := parse(text); !strings.Contains(fmt.Sprint(r.Warnings, r.Err, r.Line), want) {
			t.Errorf("%.40q: %v %v, want %s", text, r.Warnings, r.Err, want)
		}
	}
}

func TestTheKernEditionAgreesWithEsAC(t *testing.T) {
	differs := map[string]string{
		"B0342": "the edition takes the tonic B for B flat",
		"A0627": "the edition turned the closing // and >> into notes",
	}
	essen := map[string]melody.Tune{}
	for _, u := range reference.Essen(t) {
		essen[u.Signature] = u
	}
	files, _ := filepath.Glob(filepath.Join(reference.Path(t, "kern"), "*.krn"))
	compared := 0
	for _, file := range files {
		r := slices.Collect(Parse(context.Background(), reference.Text(t, file)))[0]
		if r.Err != nil {
			t.Errorf("%s: %v", file, r.Err)
		}
		want, ok := essen[r.Tune.Signature]
		if !ok {
			continue
		}
		compared++
		same := slices.EqualFunc(r.Tune.Notes, want.Notes, func(a, b melody.Note) bool {
			return a.Onset == b.Onset && a.Duration == b.Duration && a.Pitch == b.Pitch
		})
		if _, known := differs[want.Signature]; same == known {
			t.Errorf("%s (%s): same notes: %v\n%s\n%s", file, want.Signature, same, reference.Jianpu(r.Tune), reference.Jianpu(want))
		}
	}
	t.Logf("%d compared", compared)
	if compared < 20 {
		t.Errorf("only %d tunes are in both editions", compared)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("**kern\t**text\t**mxhm\n*>[A,A1,A,A2]\t*\t*\n*>A\t*\t*\n8qd\t.\t.\n(4cT\ta-\tC major\n=\t=\t=\n*>A1\t*\t*\n[4d)\t-b\t.\n=:|!\t=\t=\n*>A2\t*\t*\n!LO:TX:t=Fine\t!\t!\n4e\t.\t.\n*-\t*-\t*-\n")
	f.Add("!!!OTL: A\n**kern\t**text\n*>[A,A]\t*\n*>A\t*\n*M3/4\t*\n{[4.c# 4e\tla\n*^\t*\n=1\t=1\t=1\n*v\t*v\t*x\n*-\t*-\n")
	f.Fuzz(func(t *testing.T, text string) {
		for r := range Parse(context.Background(), text) {
			if r.Err == nil && r.Tune.Validate() != nil {
				t.Fatal(r.Tune.Validate())
			}
		}
	})
}

func TestBarsHaveTheSourcesNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"**kern;*M2/4;4c;=1;2d;=2;2e;==;*-":  "[0 1 2]",
		"**kern;*M2/4;=1-;2c;=2;2d;==;*-":    "[1 2]",
		"**kern;*M2/4;2c;=1;2d;=2;2e;==;*-":  "[0 1 2]",
		"**kern;*M2/4;4c;=2;2d;==;*-":        "[1 2]",
		"**kern;*M2/4;2c;=;2d;=19a;2e;==;*-": "[17 18 19]",
		"**kern;*M2/4;2c;=;2d;==;*-":         "[1 2]",
	} {
		tune := parse(text).Tune
		var numbers []int
		for _, n := range tune.Notes {
			numbers = append(numbers, tune.BarNumber(n.Onset))
		}
		if fmt.Sprint(numbers) != want {
			t.Errorf("%s: %v, want %s", text, numbers, want)
		}
	}
}

func TestTheEditionsLastBarsHaveItsNumbers(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(reference.Path(t, "kern"), "*.krn"))
	for _, file := range files {
		text := reference.Text(t, file)
		if regexp.MustCompile(`(?m)^=\d+\n=\d`).MatchString(text) {
			continue // it gives numbers to bars with nothing in them
		}
		r := slices.Collect(Parse(context.Background(), text))[0]
		numbers := regexp.MustCompile(`(?m)^=(\d+)\n[^=]`).FindAllStringSubmatch(text, -1)
		if got := fmt.Sprint(r.Tune.BarNumber(r.Tune.Length - 1)); got != numbers[len(numbers)-1][1] {
			t.Errorf("%s: the last bar is %s, want %s", file, got, numbers[len(numbers)-1][1])
		}
	}
}
