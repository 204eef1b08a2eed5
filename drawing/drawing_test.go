package drawing

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// readABC reads the body of a tune in 2/4 and C, and completes it as import does.
func readABC(body string) (melody.Tune, error) {
	reader := formats.Reader{Stdin: strings.NewReader("X:1\nT:A tune\nM:2/4\nL:1/4\nK:C\n" + body + "\n")}
	for r := range reader.Records("-") {
		if r.Err == nil {
			analysis.Complete(&r.Tune)
		}
		return r.Tune, r.Err
	}
	return melody.Tune{}, io.EOF
}

func abc(t testing.TB, body string) melody.Tune {
	t.Helper()
	tune, err := readABC(body)
	if err != nil {
		t.Fatal(err)
	}
	return tune
}

// found lists the first group of each match of a pattern.
func found(pattern, svg string) string {
	var all []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(svg, -1) {
		all = append(all, match[1])
	}
	return strings.Join(all, "|")
}

func checkSVG(t testing.TB, name, svg string) {
	t.Helper()
	var err error
	for decoder := xml.NewDecoder(strings.NewReader(svg)); err == nil; {
		_, err = decoder.Token()
	}
	if err != io.EOF || strings.Contains(svg, "922337") { // the digits of a number that was none
		t.Errorf("%s: the SVG is spoilt: %v", name, err)
	}
}

func TestBothNotationsShowWhatIsWritten(t *testing.T) {
	const texts = `>([^<]+)</text>`
	for _, c := range []struct{ body, pattern, want string }{
		{"|:CD|EF:|", `data-note="([^"]*)"`, "0 4|1 5|2 6|3 7"},
		{"|:CD::EF:|", `class="(repeat)"`, "repeat|repeat|repeat|repeat"},
		{"|:CD|1EF:|2GA|]", `class="ending"><text[^>]*` + texts, "1.|2."},
		{"{DE}C {/D}C", `class="(grace)"`, "grace|grace"},
		{"TC ~D|HE2", `class="(ornament)"`, "ornament|ornament|ornament"},
		{"(CD|E)F-|F2", `class="(slur|tie)"`, "tie|slur"},
		{"Q:1/4=96\nCD", `(= 96)<`, "= 96"},
		{"M:6/8\nQ:3/8=110\nCD/EF/", `(= 110)<`, "= 110"},
		{`"C"C"F#m7"D|"Bb/D"E-"G"E`, `class="chord"` + texts, "C|F♯m7|B♭/D|G"},
		{"CE|GE|DB,|C2", `class="chord suggested"[^>]*` + texts, "C|G|C"},
		{"CE|GE|DB,|C2", `>(Suggested chords)<`, "Suggested chords"},
		{`"C"CE`, `(?i)(suggested)`, ""},
		{"CD|EF\nw:one two three_\nw:a-gain <&> more", `class="syllable"[^>]*` + texts, "one|two|three|a|gain|&lt;&amp;&gt;|more"},
		{"CD|EF\nw:one two three_\nw:a-gain and more", `class="(hyphen|verse)"`, "verse|verse|hyphen"},
		{"CD!fine!|EF!D.C.!|", `class="jump"[^>]*` + texts, "Fine|D.C."},
	} {
		for _, inJianpu := range []bool{false, true} {
			svg, _ := Tune(abc(t, c.body)).Inline(Options{Jianpu: inJianpu})
			if got := found(c.pattern, svg); got != c.want {
				t.Errorf("%q, Jianpu %v: %s, want %s", c.body, inJianpu, got, c.want)
			}
			checkSVG(t, c.body, svg)
		}
	}
}

func TestAMatchIsMarkedAcrossARepeat(t *testing.T) {
	m := search.Match{Tune: abc(t, "|:CD|EF|GA:|"), First: 4, Last: 7, Differing: []int{7}}
	svg, _ := Match(m).Inline(Options{})
	if got := found(`class="note ?(\w*)"`, svg); got != "matches|differs|||matches|matches" {
		t.Error(got)
	}
}

func TestAJigHasFourBarsToALine(t *testing.T) {
	strain := "|:G,|" + strings.Repeat("CEG cGE|", 7) + "C3 C2:|\n"
	svg, width := Tune(abc(t, "M:6/8\nL:1/8\n"+strain+strain)).Inline(Options{})
	var notes []int
	for _, line := range strings.Split(svg, `class="lines"`)[1:] {
		notes = append(notes, strings.Count(line, `class="note"`))
	}
	if fmt.Sprint(notes) != "[25 20 25 20]" || width < 715 {
		t.Errorf("lines of %v notes, %g wide", notes, width)
	}
}

func TestASourcesPhrasesGetALineEach(t *testing.T) {
	tune := abc(t, "G,|:CD|EF|GF|1EG,:|2C2|]")
	tune.Estimated.Phrases = false
	tune.Phrases = []melody.Ticks{0, 4 * melody.Quarter, 8 * melody.Quarter, 12 * melody.Quarter} // the third leads back
	if svg, _ := Tune(tune).Inline(Options{}); strings.Count(svg, `class="lines"`) != 2 {
		t.Errorf("%d lines", strings.Count(svg, `class="lines"`))
	}
}

func size(svg string) (width, height float64) {
	fmt.Sscanf(found(`viewBox="0 0 ([^"]*)"`, svg), "%g %g", &width, &height)
	return width, height
}

func TestEveryNottinghamTuneFitsASheet(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(reference.Path(t, "abc/nottingham"), "*.abc"))
	for _, file := range files {
		for r := range formats.Read(file) {
			if r.Err != nil {
				continue
			}
			analysis.Complete(&r.Tune)
			svg := string(Tune(r.Tune).File(Options{Jianpu: r.Line%2 == 0}))
			const widest, letter = 2*720 + 1, 1.28
			if width, height := size(svg); height > letter*max(width, 720) || width > widest || strings.Contains(svg, "922337") {
				t.Errorf("%s is %g by %g", r.Tune.Title(), width, height)
			}
		}
	}
}

func TestAnyWidthIsDrawn(t *testing.T) {
	for _, width := range []float64{-5, 1, math.NaN(), math.Inf(1)} {
		checkSVG(t, fmt.Sprint(width), string(Tune(abc(t, "|:CD|EF:|")).File(Options{Width: width})))
	}
}

func TestAStructureNeedsItsOwnAnalysis(t *testing.T) {
	report := analysis.Analyze(abc(t, "CD|EF"))
	if _, err := Structure(abc(t, "CD|EF|GA"), report, TimeSpanView); err == nil {
		t.Error("a longer tune is drawn")
	}
	if _, err := Structure(abc(t, "CD|EF"), report, "schenker"); err == nil {
		t.Error("an unknown view is drawn")
	}
}

func FuzzWrittenTunes(f *testing.F) {
	f.Add("P:A\n|:{ga}(C\"G7\"D|1(3TE/F/z/ G-:|2G).A||\nK:Bb\nM:5/8\n!segno!(5c/d/e/f/g/ z3/2!D.S.!|]\nw:a-b c_ * d", uint16(300))
	f.Fuzz(func(t *testing.T, body string, width uint16) {
		tune, err := readABC(body)
		if err != nil || len(tune.Notes) > 2000 || tune.Length > 500*melody.Whole {
			return
		}
		figure := Match(search.Match{Tune: tune, First: 1, Last: 5, Differing: []int{3}})
		checkSVG(t, body, string(figure.File(Options{Jianpu: width%2 == 1, Width: float64(width)})))
	})
}

// The time to a note should stay about the same from the shortest to the longest.
func BenchmarkTune(b *testing.B) {
	for _, bars := range []int{32, 2_000, 24_000} {
		tune := abc(b, strings.Repeat("(C/E/) {A}G/TE/|\nw:one two three four\n", bars))
		b.Run(fmt.Sprint(len(tune.Notes)), func(b *testing.B) {
			for b.Loop() {
				Tune(tune).File(Options{})
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(tune.Notes)), "µs/note")
		})
	}
}
