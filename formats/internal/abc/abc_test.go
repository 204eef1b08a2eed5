package abc

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// parse reads ABC with ";" for each line break.
func parse(text string) melody.Record {
	return slices.Collect(Parse(strings.ReplaceAll("X:1;"+text, ";", "\n")))[0]
}

func format(t melody.Tune) string {
	file, _ := Format(context.Background(), t, 1)
	return string(file)
}

func TestNotation(t *testing.T) {
	for text, want := range map[string]string{
		"K:C;C, C c c' z E2 F3":                         "-1 1 +1 ++1 0 3_ 4_.",
		"K:D;DEFGABcd":                                  "1 2 3 4 5 6 7 +1",
		"K:Ador;ABcdefg":                                "1 2 3b 4 5 6 7b",
		"K:G Mixolydian clef=treble;GBf":                "1 3 7b",
		"K:D phr ^f;DEF":                                "1 2b 3",
		"K:D exp _b;FBc":                                "3b 6b 7b",
		"K:Bbm octave=-1;bd'":                           "1 3b",
		"K:HP;cfg":                                      "+1# +4# +5",
		"M:2/4;K:C;C2D2[M:4/4]E":                        "1_ 2_ 3",
		"K:C;^FFf=F|F^F-|FF":                            "4# 4# +4# 4 | 4 4# | ^ 4",
		"I:propagate-accidentals octave;K:C;^Ff":        "4# +4",
		"L:1/4;K:C;C>D E<F G/A//B//":                    "1__. 2_ 3_ 4__. 5_ 6 7",
		"L:1/2;K:C;C>>D E>>>F":                          "1___. ^_ 2_ 3___. ^_. 4",
		"K:C;(3CDE (3:2:1F3 (3::2G2A (CD)":              "(1 2 3) 4_ (5_ 6) 1 2",
		"M:6/8;K:C;(2C2D2":                              "1_. 2_.",
		`K:C;"Am"!trill!~{g}.C +fermata+T[EGc]2 uD`:     "1 +1_ 2",
		"K:C;[C2-G2-][CG] [EG]>A":                       "5__. 5_. 6",
		"M:2/8;K:C;CD|Z2|EF & GA|B":                     "1 2 | 0__ | 0__ | 3 4 | 7",
		"K:C;|:C:|D::E:|":                               "1 | 1 | 2 | 2 | 3 | 3",
		"K:C;C|:D|1E:|2F||G":                            "1 | 2 | 3 | 2 | 4 | 5",
		"K:C;|:C|[1,2D:|[3E|]":                          "1 | 2 | 1 | 2 | 1 | 3",
		"K:C;|:C[1,3D:|[2E:|[4F|]":                      "1 2 | 1 3 | 1 2 | 1 4",
		"K:C;C||D:|E||F:|":                              "1 | 2 | 1 | 2 | 3 | 4 | 4",
		"K:C;|:C|1D:|2E|F:|":                            "1 | 2 | 1 | 3 | 4 | 4",
		"K:C;|::C::|":                                   "1 | 1 | 1",
		"M:3/8;K:C;G|CDE|FG:|":                          "5 | 1 2 3 | 4 5 5 | 1 2 3 | 4 5",
		"P:A(BA)2;K:C;G;P:A;C|;P:B;|:D:|":               "5 1 | 2 | 2 | 1 | 2 | 2 | 1",
		"V:S;V:A;K:C;[V:S]C;[V:A]G,;V:S;D;V:A;K:G;F":    "1 2",
		"K:C;C\\;% remark;D[K:G]F % E":                  "1 2 4#",
		"K:C;CD|;;Played slowly, said Fred.":            "1 2",
		"K:C;|:C^F-|1F:|2FG|]":                          "1 4# | ^ | 1 4# | ^ 5",
		"K:C;|:CD|1-DC:|2-DE|]":                         "1 2 | ^ 1 | 1 2 | ^ 3",
		"P:ABA;K:C;V:1;P:A;C|;P:B;D|;V:2;P:A;E|;P:B;F|": "1 | 2 | 1",
		"K:C;P:A;V:S;CD;V:A;EF":                         "1 2",
		"K:C;P:A;K:G;GA":                                "1 2",
		"K:C;|:C[|]D[|]:|E":                             "1 | 2 | 1 | 2 | 3",
		"K:C;[|]|:C:|[|]:D:[|]":                         "1 | 1 | 2 | 2",
		"K:Dmix^g=c;DGc":                                "1 4# 7b",
		"K:Am^g;AG":                                     "1 -7",
		"K:Ddorian_b clef=treble;DB":                    "1 6b",
		"K:F bass;FB":                                   "1 4",
		"K:B♭;Bde":                                      "1 3 4",
		"K:F # m;FGA":                                   "1 2 3b",
		"K:C;^F[K:C]F":                                  "4# 4",
		"K:C;|:C;z:|D":                                  "1 0 | 1 0 | 2",
		"K:C;|:C;x:|D":                                  "1 0 | 1 0 | 2",
		"K:C;CD|;;%%newpage;A bad edge":                 "1 2",
		`K:C;"^M\"adchen"CD`:                            "1 2",
		"K:C;(3:2:4C(2:1DEF":                            "(1_ 2) (3 4_)",
		"K:C;+CEG+ +D2 F2 + +ff+A +3+B":                 "5 4_ 6 7",
		"P:A3;K:C;P:A;C|1D:|2E:|3F|]":                   "1 | 2 | 1 | 3 | 1 | 4",
		"P:A2;K:C;P:A;C|1D||[2E|]":                      "1 | 2 | 1 | 3",
		"P:A2;K:C;P:A;C|1D:|2E|]":                       "1 | 2 | 1 | 3 | 1 | 2 | 1 | 3",
		"M:3/8;K:C;G|;P:A;CDE|FG:|;P:B;A|":              "5 | 1 2 3 | 4 5 5 | 1 2 3 | 4 5 6",
		";t:Double;;k:C;;CD|;;EF|":                      "1 2 | 3 4",
	} {
		r := parse(text)
		got := ""
		if r.Err == nil {
			got = reference.Jianpu(r.Tune)
		}
		if r.Err != nil || len(r.Warnings) > 0 || got != want {
			t.Errorf("%q: %v %v %s, want %s", text, r.Err, r.Warnings, got, want)
		}
	}
}

func TestText(t *testing.T) {
	text := strings.Repeat("%%scale 1\n", 70) + "My tunes\nO:Norge\n\nX:7\nT:M\\\"uller &eacute; \\u0141 100\\%\n+:again\nT:Other\nN:K0001\nA:Voss\nK:C\nCD\nw:Hel-lo~there_ * you\nV:2\nw:Low\nW:Verse\nX:8\nK:C\nC\n"
	records := slices.Collect(Parse(text))
	got := fmt.Sprint(len(records), " ", records[0].Origin, " ", records[0].Tune.Signature, records[0].Tune.Fields)
	if want := "2 #7 K0001[{CUT Müller é Ł 100% again} {REG Norge, Voss} {ALT Other} {MODE major} {TXT Hello there you\n\nVerse}]"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestWordsComeVerseByVerse(t *testing.T) {
	u := parse("K:C;CDE;w:1.~How pre- cious;w:2.~I have al-;FG;w:grace_;w:read-y;W:Three;W:;W:Four").Tune
	if got, want := u.Field(melody.TagWords), "How precious\ngrace\n\nI have already\n\nThree\n\nFour"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"T:No key;CDE":                          "no K: line",
		"K:C":                                   "no notes",
		"K:X;C":                                 "is not a key such as K:G, K:Em or K:Ador 2",
		"K:Gxyz;C":                              "is not a mode",
		"L:1/0;K:C;C":                           "is not a note length",
		"K:C;C;D0":                              "not a length that a note can have 4",
		`K:C;C "Am D`:                           "never closed",
		"K:C;C é D":                             "[{3 passed over 'é' in column 3",
		"K:C;C|;;D|":                            "a blank line should end the tune",
		"P:AB;K:C;P:A;C;P:B;D;P:A;E":            "there are two parts A",
		"K:G ish;G":                             `passed over "ish" in the key`,
		"K:C" + strings.Repeat(";C", mostLines): "limit of 500,000 lines",
		"P:" + strings.Repeat("(A9999)0", 999) + ";K:C;P:A;C": "limit of 100,000",
		"P:AB;K:C;P:A;C":                      "there is no part B",
		"P:((((A99)99)99)99)99;K:C;P:A;C":     "limit of 100,000",
		"P:A9999;K:C;P:A;|:CDEFGABc[1-60C:|":  "limit of 100,000",
		"K:C;C999999 C999999 C999999 C999999": "limit of 100,000",
	} {
		if r := parse(text); !strings.Contains(fmt.Sprint(r.Warnings, r.Err, r.Line), want) {
			t.Errorf("%.60q: %v %v %d, want %s", text, r.Warnings, r.Err, r.Line, want)
		}
	}
}

func TestKeysAndMetresAreWrittenAsTheyWereRead(t *testing.T) {
	for text, want := range map[string]string{
		"K:Am;ABdeg":                       "K:Am",
		"K:D;=F=FD":                        "K:D",
		"K:Edor;EFG":                       "K:Edor",
		"K:A Mixolydian;AcG":               "K:Amix",
		"K:C#;CDE":                         "K:C#",
		"K:Dbm;DEF":                        "K:C#m",
		"K:H;B":                            "K:B",
		"K:h-moll;B":                       "K:Bm",
		"K:B-Dur;B":                        "K:Bb",
		"K:Fis moll;F":                     "K:F#m",
		"K:Es;E":                           "K:Eb",
		"K:As Dur;A":                       "K:Ab",
		"K:Desdur;D":                       "K:Db",
		"K:B flat minor;B":                 "K:Bbm",
		"K:G m=d;G":                        "K:G",
		"K:D exp _b;DFB":                   "K:Dm",
		"M:6/8;K:C;G|C3D3|[M:3/4]C2D2E2|C": "[M:3/4]",
		"M:12/8;K:C;C12|[M:3/2]C4D4E4":     "[M:3/2]",
	} {
		got := format(parse(text).Tune)
		if !slices.Contains(strings.Fields(got), want) || strings.Contains(got, "N:") {
			t.Errorf("%s: no %s, or a stray note, in\n%s", text, want, got)
		}
	}
}

func TestQuintupletsAreWrittenExactly(t *testing.T) {
	u := parse("M:2/4;L:1/8;K:C;(5:4:5CDEzG-|(5:4:5GABcd").Tune
	u.Phrases = []melody.Ticks{0, u.Notes[5].Onset}
	text := format(u)
	if r := slices.Collect(Parse(text))[0]; r.Err != nil || !r.Tune.Equal(u.Melody) || !strings.Contains(text, "(5:4:5") {
		t.Errorf("%v %v\n%s", r.Err, r.Tune.Melody, text)
	}
}

func TestEssenRoundTrip(t *testing.T) {
	for _, u := range reference.Essen(t) {
		text := format(u)
		r := slices.Collect(Parse(text))[0]
		if back := r.Tune; r.Err != nil || len(r.Warnings) > 0 || !back.Equal(u.Melody) || back.Signature != u.Signature || back.Title() != u.Title() || back.Tonic.Pitch() != u.Tonic.Pitch() {
			t.Errorf("%v %v\n%s", r.Err, r.Warnings, text)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("X:1\nT:\\\"a\nP:A2B\nM:6/8\nL:1/8\nK:Dmix =c\nP:A\n|:\"G\"(5ABcde ^f>g [CE]2-|1 z/ :|2 Z2|]\nP:B\nV:2\n{g}A\nw:la\n")
	f.Fuzz(func(t *testing.T, text string) {
		for r := range Parse(text) {
			if r.Err != nil || r.Tune.Length > 1000*melody.Whole || r.Tune.Grid() < melody.Quarter/256 {
				continue
			}
			written := format(r.Tune)
			back := slices.Collect(Parse(written))[0]
			if back.Err != nil || !back.Tune.Equal(r.Tune.Melody) {
				t.Fatalf("%s returns as another melody: %v", written, back.Err)
			}
		}
	})
}

func TestAHeaderPastItsLimitsIsTold(t *testing.T) {
	for header, want := range map[string]string{
		"S:" + strings.Repeat("x", 1001) + "\n": "[{1 passed over this S: field of the file's header, which passes the limit of 1,000 bytes}]",
		strings.Repeat("C:x\n", 65):             "[{65 passed over this C: field of the file's header, which passes the limit of 64 fields}]",
	} {
		if got := fmt.Sprint(slices.Collect(Parse(header + "\nX:1\nK:C\nC"))[0].Warnings); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}
