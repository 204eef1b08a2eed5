package musicxml

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// shorthand lets a test write a measure's elements as words.
var shorthand = map[string]string{
	"|":      `</measure><measure>`,
	"|:":     `<barline location="left"><repeat direction="forward"/></barline>`,
	":|":     `<barline><repeat direction="backward"/></barline>`,
	":|x3":   `<barline><repeat direction="backward" times="3"/></barline>`,
	":|aj":   `<barline><repeat direction="backward" after-jump="yes"/></barline>`,
	"[1":     `<barline location="left"><ending number="1" type="start"/></barline>`,
	"[2":     `<barline location="left"><ending number="2" type="start"/></barline>`,
	"[1,2":   `<barline location="left"><ending number="1, 2" type="start"/></barline>`,
	"[3":     `<barline location="left"><ending number="3" type="start"/></barline>`,
	"[?":     `<barline location="left"><ending number="" type="start"/></barline>`,
	"(coda)": `<direction><direction-type><coda/></direction-type></direction>`,
	"(DC)":   `<direction><direction-type><words>D.C. al Fine</words></direction-type></direction>`,
	"]":      `<barline><ending number="1" type="stop"/></barline>`,
	"segno":  `<direction><sound segno="s"/></direction>`,
	"coda":   `<sound coda="c"/>`,
	">coda":  `<sound tocoda="c"/>`,
	"DS":     `<sound dalsegno="s"/>`,
	"DC":     `<sound dacapo="yes"/>`,
	"fine":   `<sound fine="yes"/>`,
	"back":   `<backup><duration>2</duration></backup>`,
	"skip":   `<forward><duration>1</duration></forward>`,
	"3/8":    `<attributes><time><beats>3</beats><beat-type>8</beat-type></time></attributes>`,
}

// A note is a step or r, an octave, a length in eighths after a colon, and any elements.
var shortNote = regexp.MustCompile(`^([A-Gr])(\d?)(?::([\d.]+))?(<.*)?$`)

func measures(music string) string {
	var b strings.Builder
	for word := range strings.FieldsSeq(music) {
		found := shortNote.FindStringSubmatch(word)
		switch {
		case shorthand[word] != "":
			b.WriteString(shorthand[word])
		case found == nil:
			b.WriteString(word)
		default:
			pitch := fmt.Sprintf("<pitch><step>%s</step><octave>%s</octave></pitch>", found[1], (found[2] + "4")[:1])
			if found[1] == "r" {
				pitch = "<rest/>"
			}
			if found[3] == "" {
				found[3] = "1"
			}
			fmt.Fprintf(&b, "<note>%s<duration>%s</duration>%s</note>", pitch, found[3], found[4])
		}
	}
	return "<measure><attributes><divisions>2</divisions></attributes>" + strings.ReplaceAll(b.String(), "~", " ") + "</measure>"
}

// scoreOf makes a score of a header and parts, each "name=music" or music alone.
func scoreOf(header string, parts ...string) string {
	var list, body string
	for i, part := range parts {
		name, music, named := strings.Cut(part, "==")
		if !named {
			name, music = "", part
		}
		list += fmt.Sprintf(`<score-part id="P%d"><part-name>%s</part-name></score-part>`, i, name)
		body += fmt.Sprintf(`<part id="P%d">%s</part>`, i, measures(music))
	}
	return "<score-partwise>" + header + "<part-list>" + list + "</part-list>" + body + "</score-partwise>"
}

func first(data []byte, o Options) melody.Record {
	return slices.Collect(Parse(context.Background(), data, o))[0]
}

func parse(text string) melody.Record { return first([]byte(text), Options{}) }

func outcome(r melody.Record) string {
	if r.Err != nil {
		return fmt.Sprintf("%d: %v", r.Line, r.Err)
	}
	text := reference.Jianpu(r.Tune)
	for _, w := range r.Warnings {
		text += "; " + w.Text
	}
	return text
}

func TestNotation(t *testing.T) {
	const (
		start, stop = `<tie~type="start"/>`, `<tie~type="stop"/>`
		triplet     = `<type>eighth</type><time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification>`
	)
	for music, want := range map[string]string{
		"C D:2 r E5:3":                                                  "1 2_ 0 +3_.",
		"C" + start + " | C" + stop + " C":                              "1 | ^ 1",
		"C" + start + " D":                                              "1 2",
		`C<notations><tied~type="start"/></notations> C`:                "1_",
		`C<notations><tied~type="let-ring"/></notations> C`:             "1 1",
		"C G<chord/> E<chord/> D":                                       "5 2",
		"G<grace/> B<grace/><chord/> C A<cue/> D":                       "1 0 2",
		"C <note><unpitched/><duration>1</duration></note> D":           "1 0 2",
		"G<voice>1</voice> A<voice>1</voice> back C:2<voice>2</voice>":  "5 6",
		"C3:2<voice>1</voice> back G<voice>2</voice> A<voice>2</voice>": "5 6",
		"G A back C:2 | E<voice>3</voice>":                              "5 6 | 3",
		"G:2<voice>1</voice><staff>1</staff> back C3<voice>1</voice><staff>2</staff> D3<voice>1</voice><staff>2</staff>": "5_",
		"G<voice>1</voice><staff>1</staff> C3<voice>1</voice><staff>2</staff>":                                           "5 -1",
		"skip C skip | D": "0 1 0 | 2",
		"C <attributes><divisions>8</divisions></attributes> D:4 E:8":                                                           "1 2 3_",
		"<attributes><divisions>256</divisions></attributes> C:85" + triplet + " D:85" + triplet + " E:85" + triplet + " F:128": "(1 2 3) 4",
		"<note><pitch><step>C</step><octave>4</octave></pitch><type>quarter</type><dot/></note>":                                "1_.",
		"3/8 C | | D:3":                        "1 | 0_. | 2_.",
		"C | |: D :| | E":                      "1 | 2 | 2 | 3",
		"C :| | D :|x3":                        "1 | 1 | 2 | 2 | 2",
		"|: C | [1 D ] :| | [2 E ] | F :|":     "1 | 2 | 1 | 3 | 4 | 4",
		"C | [1,2 D ] :| | [3 E":               "1 | 2 | 1 | 2 | 1 | 3",
		"C | [1 D ] | E :| | [2 F":             "1 | 2 | 3 | 1 | 4",
		"C | [1 D :| | F":                      "1 | 2 | 1 | 4",
		"C | [1 D :| | [2 |: E ] | F :|":       "1 | 2 | 1 | 3 | 4 | 3 | 4",
		"C | |: D":                             "1 | 2",
		"C | [1 D :| | [2 C" + stop:            "1 | 2 | 1 | ^",
		"3/8 G | C:3 | D:2 :|":                 "5 | 1_. | 2_ 5 | 1_. | 2_",
		"C :| fine | D DC":                     "1 | 1 | 2 | 1",
		"C :|aj fine | D DC":                   "1 | 1 | 2 | 1 | 1",
		"G | segno C >coda | D DS | coda E :|": "5 | 1 | 2 | 1 | 3 | 3",
		"C | [1 D :| | [2 E | F DC":            "1 | 2 | 1 | 3 | 4 | 1 | 3 | 4",
		"segno C >coda | D DS | E DS | coda F": "1 | 2 | 1 | 2 | 3 | 1 | 4",
		"C | [1 D >coda :| | [2 E DC | coda F": "1 | 2 | 1 | 3 | 1 | 2 | 4",
		"C fine | D DC | E":                    "1 | 2 | 3; da capo, dal segno and coda would never reach this bar, and are passed over",
		"C | segno D | [1 E DS ] | [2 F ] | G": "1 | 2 | 3 | 2 | 4 | 5",
		"|: C | [? D ] :| | [? E ]":            "1 | 2 | 1 | 3",
		"segno C | D (coda) | E DS | coda F":   "1 | 2 | 3 | 1 | 2 | 4",
		"C segno | D:2 fine | E:2 DS":          "1 | 2_ | 3_ | 2_",
		"C segno D fine | E DS":                "1 2 | 3 | 1 2; a segno inside a measure is taken to stand at its start",
		"C | D (DC)":                           "1 | 2 | 1 | 2",
		"|: C | |: D :| | E :|":                "1 | 2 | 2 | 3 | 3; a repeat that holds another goes back only to the end of the inner one",
		"C5<voice>1</voice> D5<voice>1</voice> back E<voice>2</voice><lyric><text>a</text></lyric> F<voice>2</voice>": "+1 +2",
		"E5<voice>1</voice> back G<voice>2</voice> F5<voice>2</voice> | G5:2<voice>1</voice>":                         "+3 +4 | +5_",
		"C B<stem>none</stem><notehead>slash</notehead> D":                                                            "1 0 2",
		`3/8 C:3 | <note><rest~measure="yes"/><duration>8</duration></note> | D:3`:                                    "1_. | 0_. | 2_.",
		"C | [1 D ] | [2 E": "1 | 2 | 3; the repeats and endings never reach this bar; the tune is read as written",
	} {
		if got := outcome(parse(scoreOf("", music))); got != want {
			t.Errorf("%s: %s, want %s", music, got, want)
		}
	}
}

func TestKeysAndMetres(t *testing.T) {
	attributes := func(inside string) string { return "<attributes>" + inside + "</attributes> " }
	const clarinet = "<transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose>"
	for music, want := range map[string]string{
		attributes("<key><fifths>-1</fifths><mode>minor</mode></key>") + "D":                                                  "D -1 [62] [FREI]",
		attributes("<key><fifths>2</fifths><mode>dorian</mode></key>") + "D":                                                  "E 2 [62] [FREI]",
		attributes("<key><fifths>1</fifths></key>") + "E G E":                                                                 "E 1 [64 67 64] [FREI]",
		attributes("<key><fifths>2</fifths></key>"+clarinet) + "D":                                                            "C 0 [60] [FREI]",
		attributes("<transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose>") + "C":                  " 0 [48] [FREI]",
		attributes("<time><beats>3+2</beats><beat-type>8</beat-type><beats>1</beats><beat-type>4</beat-type></time>") + "C:7": " 0 [60] [7/8]",
		"3/8 C:3 | " + attributes("<time><beats>6</beats><beat-type>16</beat-type></time>") + "D:3":                           " 0 [60 62] [3/8 6/16]",
	} {
		tune := parse(scoreOf("", music)).Tune
		var pitches []int
		for _, n := range tune.Notes {
			pitches = append(pitches, n.Pitch)
		}
		if got := fmt.Sprintf("%s %d %v %v", tune.Tonic, tune.Sharps(), pitches, tune.BarMetres()); got != want {
			t.Errorf("%s: %s, want %s", music, got, want)
		}
	}
}

func TestTheMelodysPart(t *testing.T) {
	const word = "<lyric><text>la</text></lyric>"
	for _, c := range []struct {
		parts  []string
		number int
		want   string
	}{
		{[]string{"C3 D3", "E F"}, 0, "3 4"},
		{[]string{"C3 D3", "E F"}, 1, "-1 -2"},
		{[]string{"C D", "D E"}, 0, "1 2"},
		{[]string{"Flute==C5 D5", "Voice==E F"}, 0, "3 4"},
		{[]string{"Counter-melody==C5 D5", "Harmonica==E F"}, 0, "3 4"},
		{[]string{"C5 D5", "E3" + word + " F3"}, 0, "-3 -4"},
		{[]string{"r r :|", "E F"}, 0, "3 4 | 3 4"},
		{[]string{"r", "E"}, 1, "0: part 1 has no pitched notes; those that have are [2]"},
	} {
		if got := outcome(first([]byte(scoreOf("", c.parts...)), Options{Part: c.number})); got != c.want {
			t.Errorf("%v: %s, want %s", c.parts, got, c.want)
		}
	}
}

func TestTimewise(t *testing.T) {
	inside := func(music string) string {
		return strings.TrimSuffix(strings.TrimPrefix(measures(music), "<measure>"), "</measure>")
	}
	text := `<score-timewise><part-list><score-part id="A"/><score-part id="B"/></part-list>` +
		`<measure number="7"><part id="A">` + inside("C3 D3") + `</part></measure>` +
		`<measure><part id="B">` + inside("E F G :|") + `</part><part id="A">` + inside("C3:3") + `</part></measure></score-timewise>`
	r := parse(text)
	if got := fmt.Sprint(outcome(r), " from ", r.Tune.BarNumber(0)); got != "0_ | 3 4 5 | 0_ | 3 4 5 from 7" {
		t.Error(got)
	}
}

func TestText(t *testing.T) {
	const sung = `C<lyric~number="1"><syllabic>begin</syllabic><text>Jas</text></lyric><lyric~number="2"><text>Fair</text></lyric> ` +
		`D<lyric~number="1"><syllabic>end</syllabic><text>mine</text><elision/><text>a</text></lyric> :|`
	for header, want := range map[string]string{
		`<work><work-title>A &amp; B & &eacute;</work-title></work><movement-title>C</movement-title>`:                                     "{CUT A & B & é} {ALT C}",
		`<identification><creator type="composer">Trad.</creator><source>A book</source></identification>`:                                 "{COM Trad.} {SRC A book}",
		`<credit><credit-words font-size="9">p. 1</credit-words></credit><credit><credit-words font-size="24">Big</credit-words></credit>`: "{CUT Big}",
		"<movement-title>x.mxl</movement-title><credit><credit-type>title</credit-type><credit-words>Re\x01al</credit-words></credit>":     "{CUT Real}",
	} {
		if got := fmt.Sprint(parse(scoreOf(header, sung)).Tune.Fields); got != "["+want+" {TXT Jasmine a\nFair}]" {
			t.Errorf("%s: %q", header, got)
		}
	}
}

func TestDeclaredEncodings(t *testing.T) {
	for _, c := range []struct{ declared, actual, title string }{
		{"ISO-8859-2", "iso-8859-2", "Łąka"},
		{"Shift_JIS", "shift_jis", "さくら"},
		{"UTF-16", "utf-16be", "Łąka"},
		{"UTF-16", "utf-8", "Łąka"},
		{"ISO-8859-1", "utf-8", "Łąka"},
		{"UTF-8", "windows-1252", "Müller"},
	} {
		encoding, _ := charset.Lookup(c.actual)
		text := `<?xml version="1.1" encoding='` + c.declared + `'?>` + scoreOf("<movement-title>"+c.title+"</movement-title>", "C")
		data, _ := encoding.NewEncoder().Bytes([]byte(text))
		if r := first(data, Options{}); r.Tune.Title() != c.title || outcome(r) != "1" {
			t.Errorf("%v: %q, %s", c, r.Tune.Title(), outcome(r))
		}
	}
}

func zipOf(namesAndTexts ...string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := 0; i < len(namesAndTexts); i += 2 {
		addEntry(archive, namesAndTexts[i], []byte(namesAndTexts[i+1]))
	}
	archive.Close()
	return file.String()
}

func TestCompressed(t *testing.T) {
	right, wrong := scoreOf("", "C"), scoreOf("", "D")
	for name, file := range map[string]string{
		"named":       zipOf(containerName, `<rootfile full-path="a&amp;b.xml"/>`, "part.xml", wrong, "a&b.xml", right),
		"apostrophe":  zipOf(containerName, `<rootfile full-path='Jack's.xml'/>`, "part.xml", wrong, "Jack's.xml", right),
		"wrong name":  zipOf(containerName, `<rootfile full-path="gone.xml"/>`, "cover.xml", "<svg/>", "score.xml", right),
		"score alone": zipOf("score.xml", right),
	} {
		if got := outcome(parse(file)); got != "1" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestNothingIsFetchedOrExpanded(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("fetched") }))
	defer server.Close()
	private := filepath.Join(t.TempDir(), "private")
	os.WriteFile(private, []byte("secret"), 0o600)
	doctype := fmt.Sprintf(`<!DOCTYPE score-partwise SYSTEM "%s" [<!ENTITY a "aaaa"><!ENTITY b SYSTEM "file://%s">]>`, server.URL, private)
	r := parse(doctype + scoreOf("<movement-title>&a;&b;</movement-title>", "C"))
	if r.Tune.Title() != "&a;&b;" || !strings.Contains(outcome(r), "not expanded") {
		t.Errorf("%q, %s", r.Tune.Title(), outcome(r))
	}
}

func TestFaults(t *testing.T) {
	whole := scoreOf("", "C D")
	for text, want := range map[string]string{
		whole[:len(whole)-30]:                                      "1: the file is cut short",
		"\n\n" + scoreOf("<work></x>", "C"):                        "3: bad XML: <work> is closed by </x>",
		strings.ReplaceAll(scoreOf("", "<note/>"), "><", ">\n  <"): "13: a note",
		"<opus/>":                                "not a MusicXML score",
		scoreOf("", "r"):                         "no pitched notes",
		scoreOf("", "<note/>"):                   "no duration",
		scoreOf("", "C:1.2.3"):                   `<duration> holds "1.2.3"`,
		scoreOf("", "A9"):                        "outside the range",
		strings.Replace(whole, ">C<", ">H<", 1):  `"H" is not a step`,
		strings.Replace(whole, ">2<", ">0<", 1):  "must be above 0",
		scoreOf("", "C:99999999"):                "100,000 whole notes",
		scoreOf(strings.Repeat("<a>", 200), "C"): "100 elements inside one another",
		scoreOf("<a>"+strings.Repeat("<b/>", 100_000+1)+"</a>", "C"):                         "100,000 others",
		scoreOf("<a "+strings.Repeat("b='' ", (1<<20)/4)+"/>", "C"):                          "1 MiB",
		scoreOf("", `C <barline><repeat~direction="backward"~times="999999999"/></barline>`): "once repeats are written out",
		zipOf("a.txt", "no"):        "holds no MusicXML score",
		zipOf("a.xml", whole)[:100]: "damaged",
	} {
		if got := outcome(parse(text)); !strings.Contains(got, want) {
			t.Errorf("%.80q: %s, want %s", text, got, want)
		}
	}
}

func TestThePublicSuite(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(reference.Path(t, "musicxml"), "*xml"))
	read := 0
	for _, file := range files {
		data, _ := os.ReadFile(file)
		if r := first(data, Options{}); r.Err == nil {
			read++
		} else if bytes.Contains(data, []byte("<pitch>")) || !strings.Contains(r.Err.Error(), "no pitched notes") {
			t.Errorf("%s: %v", file, r.Err)
		}
	}
	if read == 0 {
		t.Error("no file was read")
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(scoreOf("<work><work-title>A</work-title></work>", "3/8 segno |: C G<chord/> >coda | [1 D ] :| | [2 E back F DS | coda r C", "skip G")))
	f.Add([]byte(zipOf(containerName, container, "score.musicxml", scoreOf("", "C"))))
	own, _ := Format(context.Background(), parse(scoreOf("", "3/8 C:5 D")).Tune)
	f.Add(own)
	f.Fuzz(func(t *testing.T, data []byte) {
		r := first(data, Options{})
		if r.Err != nil {
			return
		}
		if err := r.Tune.Validate(); err != nil {
			t.Fatal(err)
		}
		if written, err := Format(context.Background(), r.Tune); err == nil && !first(written, Options{}).Tune.Equal(r.Tune.Melody) {
			t.Fatalf("the tune does not return from\n%s", written)
		}
	})
}

func say(text string) string {
	return " <direction><direction-type><words>" + strings.ReplaceAll(text, " ", "~") + "</words></direction-type></direction> "
}

func TestWhatProgramsLeaveToTheEye(t *testing.T) {
	style := func(sign, kind, text string) string {
		return fmt.Sprintf(` <attributes><measure-style><%s~type="%s">%s</%[1]s></measure-style></attributes> `, sign, kind, text)
	}
	hidden := func(step, more string) string {
		return ` <note~print-object="no"><pitch><step>` + step + `</step><octave>4</octave></pitch><duration>2</duration>` + more + `</note> `
	}
	// Three notes in the time of a quarter, with durations that are rounded.
	triplet := func(divisions, each string) string {
		note := "C:" + each + "<type>eighth</type><time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification> "
		return "<attributes><divisions>" + divisions + "</divisions></attributes> " + strings.Repeat(note, 3)
	}
	for music, want := range map[string]string{
		"C" + say("Fine") + "| D" + say("Da Capo al Fine"):                                      "1 | 2 | 1",
		"C" + say("Fine") + "| D DC":                                                            "1 | 2 | 1",
		"G | segno C" + say("To Coda") + "| D" + say("D. S. al Coda") + "|" + say("Coda") + "E": "5 | 1 | 2 | 1 | 3",
		"C | D (coda) | E" + say("D.C. al Coda") + "| (coda) F":                                 "1 | 2 | 3 | 1 | 2 | 4",
		"C | D" + say("D.S."):                                                                   "1 | 2; a dal segno has no segno before it, and is not followed",
		"C | D" + say("D.C. three times"):                                                       "1 | 2; the words for a da capo or dal segno are unusual, and it is not followed",
		"C | D" + say("D.C.") + `<sound~dacapo="no"/>`:                                          "1 | 2",
		"C | D |" + style("measure-repeat", "start", "2") + "r | | r |" + style("measure-repeat", "stop", "") + "r": "1 | 2 | 1 | 2 | 1 | 0",
		"C |" + style("measure-repeat", "start", "1") + "D":                                                         "1 | 2",
		"C D" + style("beat-repeat", "start", "") + "r:2 | r:2" + style("beat-repeat", "stop", "") + "r E":          "1 2 1 2 | 1 2 0 3",
		"C:2" + hidden("G", "<chord/>"): "1_",
		"C" + hidden("G", ""):           "1 5_",
		hidden("G", ""):                 "5_",
		"C:2 | r:2 back" + hidden("G", "") + "|" + hidden("G", "<voice>2</voice>") + "| D": "1_ | 0_ | 0_ | 2",
		"G A <backup/> C:2":            "5 6; a <backup> or <forward> has no duration; taken to lead to the start of the bar, or nowhere",
		"C <forward>1</forward> D":     "1 0 2",
		triplet("4", "1") + "skip D:4": "(1 1 1) 2_",
		triplet("4", "1") + "<forward><duration>5</duration></forward> D:4": "(1 1 1) 0_ 2_",
		triplet("4", "1") + "<forward><duration>4</duration></forward> D:4": "(1 1 1) 0_ 2_",
		triplet("8", "3") + "<backup><duration>1</duration></backup> D:8":   "(1 1 1) 2_",
	} {
		if got := outcome(parse(scoreOf("", music))); got != want {
			t.Errorf("%s: %s, want %s", music, got, want)
		}
	}
}

func TestSeveralTunesInAFile(t *testing.T) {
	const (
		bar1, bar2 = ` </measure><measure~number="1"> `, ` </measure><measure~number="2"> `
		final      = ` <barline><bar-style>light-heavy</bar-style></barline> `
		page       = ` <print~new-page="yes"/> `
		header     = `<work><work-title>Set</work-title></work><credit page="2"><credit-type>title</credit-type><credit-words>Jig</credit-words></credit>`
	)
	heading := func(text string) string { return strings.Replace(say(text), "<words>", `<words~font-size="20">`, 1) }
	for music, want := range map[string]string{
		"C" + bar2 + "D" + final + bar1 + "E :|":                             "Set: 1 | 2, Set (2): 3 | 3",
		"C | D" + final + "|" + page + "E":                                   "Set: 1 | 2, Jig: 3",
		heading("Air") + "C" + final + "|" + page + heading("Reel") + "E DC": "Air: 1, Reel: 3 | 3",
		"C" + bar2 + "D" + bar1 + "E":                                        "Set: 1 | 2 | 3",
		"C" + final + "| D":                                                  "Set: 1 | 2",
		"C" + bar2 + "D" + final + bar1 + heading("Trio") + "E":              "Set: 1 | 2 | 3",
		"C" + bar2 + "D fine" + final + bar1 + "E DC":                        "Set: 1 | 2 | 3 | 1 | 2",
		"C >coda" + bar2 + "D DC" + final + bar1 + "coda E":                  "Set: 1 | 2 | 1 | 3",
	} {
		var got []string
		for r := range Parse(t.Context(), []byte(scoreOf(header, music)), Options{}) {
			got = append(got, r.Tune.Title()+": "+outcome(r))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: %q, want %s", music, got, want)
		}
	}
}

func TestVersesWithNoNumbers(t *testing.T) {
	lyric := func(name, text string) string { return `<lyric~name="` + name + `"><text>` + text + "</text></lyric>" }
	for music, want := range map[string]string{
		"C" + lyric("verse", "a") + " D" + lyric("", "b") + " E" + lyric("chorus", "c"):               "a b c",
		"C" + lyric("en", "a") + lyric("de", "x") + " D" + lyric("de", "y") + " E" + lyric("en", "b"): "a b\nx y",
		"C" + lyric("verse1", "a") + " D" + lyric("verse2", "x"):                                      "a\nx",
		"C" + lyric("", "a") + lyric("", "x"):                                                         "a\nx",
	} {
		if got := parse(scoreOf("", music)).Tune.Field(melody.TagWords); got != want {
			t.Errorf("%s: %q, want %q", music, got, want)
		}
	}
}
