package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// sketch prints a written tune on one line: its bars, each note or sign at its
// time, and then the order of playing in quarter notes.
func sketch(t melody.Tune) string {
	w := t.Written
	if w == nil {
		return "plain"
	}
	var words []string
	add := func(wanted bool, format string, args ...any) {
		if wanted {
			words = append(words, fmt.Sprintf(format, args...))
		}
	}
	add(w.Tempo > 0, "♩=%v", w.Tempo)
	add(w.Parts != "", "P:%s", w.Parts)
	for _, bar := range w.Bars {
		add(bar.Part != "", "<%s>", bar.Part)
		add(bar.RepeatStart, "|:")
		add(bar.Ending != nil, "%v", bar.Ending)
		add(bar.KeyShift != 0, "key%+d", bar.KeyShift)
		add(bar.Segno, "segno")
		add(bar.Coda, "coda")
		inside := func(at melody.Ticks) bool { return at >= bar.Start && at < bar.End }
		for _, n := range w.Notes {
			name, _ := t.Tonic.Name(n)
			add(inside(n.Onset), "%s", name)
		}
		add(bar.Jump != "", "%s", bar.Jump)
		add(bar.RepeatTimes == 2, ":|")
		add(bar.RepeatTimes > 2, ":|x%d", bar.RepeatTimes)
		add(bar.DoubleBar, "||")
		add(bar.RepeatTimes == 0 && !bar.DoubleBar, "|")
	}
	for _, c := range w.Chords {
		add(true, "%v=%s", c.At.Quarters(), c.Name())
	}
	for _, g := range w.Graces {
		add(true, "%v{%s%d:%v}", g.Onset.Quarters(), map[bool]string{true: "/"}[g.Slashed], g.Pitch, g.Duration.Quarters())
	}
	for _, o := range w.Ornaments {
		add(true, "%v!%s", o.At.Quarters(), o.Kind)
	}
	for _, s := range w.Slurs {
		add(true, "(%v-%v)", s.From.Quarters(), s.To.Quarters())
	}
	for _, s := range w.Syllables {
		add(true, "%v.v%d%q", s.At.Quarters(), s.Verse, s.Text)
	}
	for _, p := range w.Order {
		add(len(w.Order) > 1, "%v..%v", p.From.Quarters(), p.To.Quarters())
	}
	return strings.Join(words, " ")
}

// fromABC reads a tune in 2/4 and in quarter notes, with "¶" for each line break.
func fromABC(t testing.TB, text string) melody.Tune {
	t.Helper()
	r := firstOf(Parse("abc", strings.ReplaceAll("X:1¶T:A¶M:2/4¶L:1/4¶"+text, "¶", "\n")))
	if r.Err != nil {
		t.Fatalf("%s: %v", text, r.Err)
	}
	return r.Tune
}

var writtenABC = []struct{ text, want string }{
	{"K:C¶CD|EF|]", "plain"},
	{"K:C¶|:CD|1E2:|2F2||GA|]", "|: C D | [1] E :| [2] F || G A | 0..4 0..2 4..8"},
	{"K:C¶C|DE|F:|G|AB|c:|", "C | D E | F :| |: G | A B | C :| 0..4 0..8 4..8"},
	{"K:C¶|::C2::|D2|:E2|1,2F2|G2:|3A2|B2|c2|c2|c2|", "|: C :|x3 D | |: E | [1 2] F | [1 2] G :| [3] A | [3] B | C | C | C | 0..2 0..2 0..10 4..10 4..6 10..20"},
	{"P:ABA¶K:C¶P:A¶C2:|¶P:B¶K:D¶F2||", "P:ABA <A> C :| <B> key+2 F# | 0..2 0..4 0..2 0..2"},
	{`K:C¶SC2|D2!fine!||E2"^D.S. al Fine"|]`, "segno C | D Fine || E D.S. al Fine |"},
	{`K:G¶"G"G"D7/f+"A-|"(A7)""Em"A"Slow"B|"C/dim"z"e"G|"G (C)"G2`, "G A | B | G | G | 0=G 1=D7/F# 2=Em 4=Cdim 5=Cdim/E 6=G"},
	{`K:C transpose=2¶"C"C"G7"D`, "D E | 0=D 1=A7"},
	{"K:G¶{/f}G{^cd/}c|", "G C | 0{/78:0.5} 1{73:0.25} 1{74:0.125}"},
	{`U:T=!turn!¶K:C¶~C.D|TE!trill!uF|"tr"GHz`, "C D | E F | G | 0!roll 1!staccato 2!turn 3!trill 3!up-bow 4!trill 5!fermata"},
	{"K:C¶(C(D|E)F)|(3(GAB)", "C D | E F | G A B | (0-3) (1-2) (4-5.3333)"},
	{"Q:3/8=80 \"Gay\"¶K:C¶C", "♩=120 C |"},
	{"Q:\"Slow\" 1/4 1/8=40¶K:C¶C", "♩=60 C |"},
	{"Q:C2=50¶K:C¶C", "♩=100 C |"},
	{"Q:1/0=50¶K:C¶C", "plain"},
	{"K:C¶CD|zE-|EF¶w:1.~Twin-kle a_ *¶w:of~the|* b\\\"u\\-", `C D | E | F | 0.v1"Twin-" 0.v2"of the" 1.v1"kle" 3.v1"a" 4.v2"bü-"`},
	{"K:C¶CD|¶EF|GA¶w:a--b c", `C D | E F | G A | 2.v1"a-" 4.v1"b" 5.v1"c"`},
	{"K:C¶CD|EF|¶GA¶w:a b c d e f", `C D | E F | G A | 0.v1"a" 1.v1"b" 2.v1"c" 3.v1"d" 4.v1"e" 5.v1"f"`},
	{"K:C¶V:1¶CD & \"G\"EF|¶V:2¶\"F\"FA¶w:no", "plain"},
}

func TestABCIsKeptAsWritten(t *testing.T) {
	for _, c := range writtenABC {
		if got := sketch(fromABC(t, c.text)); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestOtherFormatsAreKeptAsWritten(t *testing.T) {
	note := func(step, more string) string {
		return "<note><pitch><step>" + step + "</step><octave>4</octave></pitch><duration>1</duration>" + more + "</note>"
	}
	score := func(measures ...string) string {
		return "<score-partwise><part><measure><attributes><divisions>1</divisions></attributes>" + strings.Join(measures, "</measure><measure>") + "</measure></part></score-partwise>"
	}
	const track = "\x00\xff\x51\x03\x07\xa1\x20" + // 120 quarter notes a minute
		"\x00\xff\x05\x04Twin\x00\x90\x3c\x40\x60\x3c\x00" + "\x00\xff\x05\x04kle \x00\x90\x3e\x40\x60\x3e\x00" + "\x00\xff\x05\x02up\x00\x90\x40\x40\x60\x40\x00"
	for _, c := range []struct{ format, text, want string }{
		{"musicxml", score(note("C", ""), note("D", "")), "plain"},
		{"musicxml", score(
			`<direction><direction-type><metronome><beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 60</per-minute></metronome></direction-type></direction>`+
				`<harmony><root><root-step>B</root-step><root-alter>-1</root-alter></root><kind>dominant</kind><bass><bass-step>F</bass-step></bass>`+
				`<degree><degree-value>9</degree-value><degree-alter>-1</degree-alter><degree-type>add</degree-type></degree></harmony>`+
				note("D", `<grace slash="yes"/><type>16th</type><notations><slur type="start"/></notations>`)+
				note("C", `<notations><slur type="stop"/><slur number="2" type="start"/></notations><lyric number="2"><text>a</text><elision/><syllabic>begin</syllabic><text>b</text></lyric>`)+
				note("E", `<chord/><notations><ornaments><inverted-mordent/></ornaments></notations>`),
			note("F", `<notations><slur number="2" type="stop"/></notations>`)+`<note><rest/><duration>1</duration><notations><fermata/></notations></note><barline><repeat direction="backward"/></barline>`),
			`♩=90 E | F :| 0=Bb7b9/F 0{/62:0.25} 0!upper mordent 2!fermata (0-1) 0.v2"a b-" 0..3 0..3`},
		{"kern", "**kern\n4c\n=\n4d\n==\n*-", "plain"},
		{"kern", "**kern\n4c\n=!|:\n4d\n=:|!\n*-", "C | |: D :|"},
		{"kern", "**kern\n*>[A,A1,A,A1,A,A3]\n*MM80\n*>A\n8qd\n(4cT\n=\n*>A1\n4d;)\n=:|!\n*>A3\n!LO:TX:a:t=Fine\n4e\n==\n*-",
			"♩=80 C | [1 2] D :| [3] E Fine | 0{/62:0.5} 0!trill 1!fermata (0-1) 0..2 0..2 0..1 2..3"},
		{"kern", "**kern\t**text\t**text\t**mxhm\n4c\tTwin-\tUp\tB- minor/D-\n4d\t-kle\t.\t.\n*-\t*-\t*-\t*-", `C D | 0=Bbm/Db 0.v1"Twin-" 0.v2"Up" 1.v1"kle"`},
		{"midi", "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00\x60MTrk\x00\x00\x00" + string(rune(len(track))) + track, `♩=120 C D E | 0.v1"Twin-" 1.v1"kle" 2.v1"up"`},
	} {
		r := firstOf(Parse(c.format, c.text))
		if got := sketch(r.Tune); got != c.want {
			t.Errorf("%q: %v\n got %s\nwant %s", c.text, r.Err, got, c.want)
		}
	}
}

// The keys are far apart, so that each tune gets sharps and flats.
func TestTheWrittenTuneReturnsInAnyKey(t *testing.T) {
	texts := []string{
		"K:C¶|:CD-|1D2:|2D2|]", "K:C¶|:CD-|1E2:|2D2|]", "K:C¶C(D|(E)F)|", "K:C¶\"N.C.\"C\"G7b9\"z|\"F#m7b5/A\"z\"Dsus4\"z|",
		"K:C¶CDEF¶w:\\u0031. \\*a|b \\%\\-c- =d&",
	}
	for _, c := range writtenABC {
		texts = append(texts, c.text)
	}
	for _, text := range texts {
		for _, key := range []string{"C", "Eb", "A"} {
			tune, _ := fromABC(t, text).InKey(key)
			for _, format := range scoreFormats {
				back := returned(t, format, tune)
				inParts := tune.Written != nil && tune.Written.Parts != "" && format != "abc" && format != "kern"
				if !back.Equal(tune.Melody) || back.Field(melody.TagWords) != tune.Field(melody.TagWords) || !inParts && sketch(back) != sketch(tune) {
					t.Errorf("%s\n got %s\nwant %s", marshal(t, format, tune), sketch(back), sketch(tune))
				}
			}
		}
	}
}

func TestEachFormatKeepsAnothersOrderOfPlaying(t *testing.T) {
	for _, c := range []struct{ from, text, to, want string }{
		{"kern", "**kern\n4c\n=\n4d\n=:|!\n*-", "abc", "C | D :|"},
		{"kern", "**kern\n4c\n=\n4d\n=:|!\n*-", "musicxml", "C | D :|"},
		{"kern", "**kern\n*>[A,B,A]\n*>A\n4cT\n=\n*>B\n4d\n==\n*-", "abc", "C | D | C | 0!trill 2!trill"},
		{"abc", "%%folkdb:play jumps\nK:C\nC2!fine!|D2!D.C.!|", "musicxml", "C Fine | D D.C. | 0..2 0..1"},
		{"abc", "%%folkdb:play jumps\nK:C\nC2!fine!|D2!D.C.!|", "abc", "C Fine | D D.C. | 0..2 0..1"},
		{"abc", "P:ABA\nK:C\nP:A\nC2:|\nP:B\nD2|", "musicxml", "<A> C :| <B> D | <A> |: C :| 0..1 0..3 2..3"},
	} {
		if got := sketch(returned(t, c.to, firstOf(Parse(c.from, c.text)).Tune)); got != c.want {
			t.Errorf("%q as %s: %s, want %s", c.text, c.to, got, c.want)
		}
	}
}

func TestRealTunesReturnWithTheirSigns(t *testing.T) {
	signs := func(t melody.Tune) string { return fmt.Sprint(t.Tempo(), t.PlayedChords(), t.PlayedSyllables()) }
	count := 0
	for r := range Read(reference.Path(t, "abc/nottingham"), reference.Path(t, "families/dutch.zip"), reference.Path(t, "musicxml")) {
		if count++; r.Err != nil || count%10 != 0 {
			continue
		}
		analysis.Complete(&r.Tune)
		for _, format := range []string{"abc", "musicxml", "kern"} {
			if back := returned(t, format, r.Tune); !back.Equal(r.Tune.Melody) || signs(back) != signs(r.Tune) {
				t.Errorf("%s as %s:\n got %s\nwant %s", r.Place(r.Line), format, signs(back), signs(r.Tune))
			}
		}
	}
}

func TestBeams(t *testing.T) {
	for text, want := range map[string]string{
		"M:4/4¶L:1/8¶K:C¶C|CDEFG2AB|": "C | CDEF G2 AB |]",
		"M:6/8¶L:1/8¶K:C¶CD|CDEFzA|":  "CD | CDE F z A |]",
		"M:3/8¶L:1/8¶K:C¶CDE|":        "CDE |]",
		"L:1/8¶K:C¶(3CDEFG|A2B:|C|DE": "(3CDE FG | A2 B :|\nC | DE |]",
	} {
		if got := string(marshal(t, "abc", fromABC(t, text))); !strings.Contains(got, "\n"+want+"\n") {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	dotted := fromABC(t, "L:1/8¶K:C¶C>D")
	for format, want := range map[string]string{"kern": "8.cL\n16dJk\n", "musicxml": `<beam number="1">end</beam><beam number="2">backward hook</beam>`} {
		if got := string(marshal(t, format, dotted)); !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestARecordingIsWrittenAtItsOwnSpeed(t *testing.T) {
	tune := fromABC(t, "L:1/8¶K:C¶CDEF")
	tune.Recording = true
	for format, want := range map[string]string{"abc": "Q:1/4=120", "kern": "*MM120", "musicxml": `tempo="120"`, "midi": "\xff\x51\x03\x07\xa1\x20"} {
		if got := string(marshal(t, format, tune)); !strings.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
}

func TestAnyFieldReturnsUnderItsTag(t *testing.T) {
	tune := fromABC(t, "K:C¶CD")
	tune.Fields = append(tune.Fields, melody.Field{Tag: "Sung by", Text: "Her: aunt"})
	for _, format := range append([]string{"midi"}, scoreFormats...) {
		if back := returned(t, format, tune); back.Field("Sung by") != "Her: aunt" {
			t.Errorf("%s: %q", format, back.Fields)
		}
	}
}

func TestEachPlayedNoteIsAWrittenOne(t *testing.T) {
	chorded := 0
	for r := range Read(reference.Path(t, "abc/nottingham"), reference.Path(t, "kern"), reference.Path(t, "musicxml")) {
		if r.Err != nil || r.Tune.Written == nil {
			continue
		}
		for i, index := range r.Tune.WrittenNotes() {
			if written := r.Tune.Written.Notes[index]; written.Pitch != r.Tune.Notes[i].Pitch {
				t.Errorf("%s: note %d is %d, and written %d", r.Place(r.Line), i, r.Tune.Notes[i].Pitch, written.Pitch)
			}
		}
		if len(r.Tune.PlayedChords()) > 0 {
			chorded++
		}
	}
	if chorded < 630 {
		t.Errorf("only %d tunes have chords", chorded)
	}
}

func TestASourceGivesItsTuneAgain(t *testing.T) {
	paths := []string{"abc/nottingham/xmas.abc", "abc/essen", "kern", "essen", "expected/gttm.jsonl"}
	for _, path := range paths {
		count := 0
		for r := range Read(reference.Path(t, path)) {
			if count++; r.Err != nil || count > 100 {
				break
			}
			back := firstOf(new(Reader).Stream("tune"+r.Source.Extension, strings.NewReader(string(r.Source.Data))))
			if back.Err != nil || !back.Tune.Equal(r.Tune.Melody) || back.Tune.Signature != r.Tune.Signature || back.Tune.Region() != r.Tune.Region() {
				t.Fatalf("%s: %v in\n%s", r.Place(r.Line), back.Err, r.Source.Data)
			}
		}
	}
}

func TestSources(t *testing.T) {
	const alone = "Some words\r\nX:1\r\nT:\xe9t\xe9\r\nK:C\r\nC\r\n"
	for text, want := range map[string]string{
		alone: alone,
		"%abc\nM:3/4 % all\n\nX:1\nK:C\nC\n\nX:2\nK:C\nD % end\n":                           "M:3/4 % all\n\nX:1\nK:C\nC\n\n¶M:3/4 % all\n\nX:2\nK:C\nD % end\n",
		"A\nCUT[a]\nKEY[1 04 C 2/4]\nMEL[1//]\n\nB\nCUT[b]\nKEY[2 04 C 2/4]\nMEL[2\n  3//]": "A\nCUT[a]\nKEY[1 04 C 2/4]\nMEL[1//]\n\n¶B\nCUT[b]\nKEY[2 04 C 2/4]\nMEL[2\n  3//]\n",
	} {
		name := filepath.Join(t.TempDir(), "tunes.txt")
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		var got []string
		for r := range Read(name) {
			got = append(got, string(r.Source.Data))
		}
		if strings.Join(got, "¶") != want {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

// Whatever one reader makes of a text, each writer can give it back.
func FuzzExports(f *testing.F) {
	for _, c := range writtenABC {
		f.Add("abc", strings.ReplaceAll("M:2/4¶L:1/4¶"+c.text, "¶", "\n"))
		for _, name := range []string{"kern", "musicxml"} {
			format, _ := Lookup(name)
			file, _ := format.Marshal(fromABC(f, c.text))
			f.Add(name, string(file))
		}
	}
	f.Fuzz(func(t *testing.T, from, text string) {
		r := firstOf(Parse(from, text))
		if r.Err != nil || len(r.Tune.Notes) == 0 || r.Tune.Length > 200*melody.Whole || r.Tune.Grid() < melody.Quarter/256 {
			return
		}
		r.Tune.WrittenNotes()
		for _, name := range []string{"abc", "kern", "musicxml", "midi"} {
			format, _ := Lookup(name)
			file, err := format.Marshal(r.Tune)
			if err != nil && name == "musicxml" { // it has no notes below C0
				continue
			}
			if back := firstOf(Parse(name, string(file))); back.Err != nil || !slices.Equal(pitches(back.Tune.Melody), pitches(r.Tune.Melody)) {
				t.Fatalf("%v, %v in\n%s", err, back.Err, file)
			}
		}
	})
}
