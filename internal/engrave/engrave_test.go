package engrave

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func tune(tonic melody.Tonic, metre, text string) melody.Tune {
	metres, _ := melody.ParseMetres(metre)
	m, err := jianpu.Parse(text, jianpu.Setting{Tonic: tonic, Metres: metres, Unit: melody.Quarter / 4})
	if err != nil {
		panic(err)
	}
	return melody.Tune{Melody: m, Tonic: tonic, Metres: metres}
}

var glyphUse = regexp.MustCompile(`href="#g(\d+)"|class="(beam|tie)"|<(circle)`)

// signs lists what is drawn, in order.
func signs(svg string) string {
	names := strings.Fields("0 1 2 3 4 5 6 7 8 9 clef ● ○ whole breve flag # b natural x rest hook")
	var found []string
	for _, use := range glyphUse.FindAllStringSubmatch(svg, -1) {
		var g int
		if _, err := fmt.Sscan(use[1], &g); err == nil {
			use[2] = names[g]
		}
		found = append(found, use[2]+strings.Replace(use[3], "circle", ".", 1))
	}
	return strings.Join(found, " ")
}

func TestSignsOnTheStaff(t *testing.T) {
	for _, c := range [][4]string{
		{"D", "3/4", "1___ 2__  3___.", "clef # # 3 4 ○ ● ○ ."},
		{"G", "FREI", "1__ 3b__ 7__", "clef b b ● ● # ●"},
		{"C", "FREI", "4#__ 4#__ 4__  4#__  ^__ 4#__", "clef # ● ● natural ● # ● tie ● # ●"},
		{"C", "2/4", "1_. 2 3_ 0_", "clef beam beam 2 4 ● . ● ● flag hook"},
		{"C", "6/8", "5_  1_2_3_4_5_6_", "clef beam beam 6 8 ● flag ● ● ● ● ● ●"},
		{"C", "FREI", "(1_2_3_) 0__ 1____ 1_____", "clef beam ● ● ● rest whole breve 3"},
		{"C", "1/4 2/4", "1__  1___  1__  1__", "clef 1 4 ● 2 4 ○ 1 4 ● ●"},
		{"C", "FREI", "-1__", "clef 8 ●"},
		{"C", "FREI", "-1__ -2__ -3__ ++1__", "clef 8 ● ● ● ●"},
		{"C", "FREI", "--5__ --6__ -1__", "clef 1 5 ● ● ●"},
		{"C", "6/8", "1___^_ 2_", "clef 6 8 ● . tie ● ● flag"},
		{"C", "9/8", "1____^_", "clef 9 8 ○ . tie ● ."},
		{"C", "6/8", "1_ 2_  3_ 4_^___", "clef beam 6 8 ● ● ● flag ● tie ● ."},
		{"C", "3/4", "0___.  1___.", "clef 3 4 ○ ."},
		{"C", "1/4", "(1_2_)\n(3_)", "clef beam 1 4 ● ● ● 3"},
	} {
		if svg, _ := new(Engraver).SVG(tune(melody.Tonic(c[0]), c[1], c[2]), Options{}); signs(svg) != c[3] || strings.Contains(svg, "<text") {
			t.Errorf("%s: %s, want %s", c[2], signs(svg), c[3])
		}
	}
}

func TestSignsInJianpu(t *testing.T) {
	svg, _ := new(Engraver).SVG(tune("F", "FREI", "+1___. --5_ 4#__. 0___"), Options{Jianpu: true})
	digits := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(svg, "")
	if dashes := strings.Count(svg, "h10v1.7"); digits != "1 = F15400" || dashes != 2 || signs(svg) != "beam . . . # ." {
		t.Errorf("%s with %d dashes and %s", digits, dashes, signs(svg))
	}
}

func TestJianpuCancelsAnAccidental(t *testing.T) {
	svg, _ := new(Engraver).SVG(tune("C", "FREI", "7b__ 7b__ 7__ 7__ 4#__  4__"), Options{Jianpu: true})
	if signs(svg) != "b b natural #" {
		t.Error(signs(svg))
	}
}

func wellFormed(svg []byte) error {
	for decoder := xml.NewDecoder(strings.NewReader(string(svg))); ; {
		if _, err := decoder.Token(); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func TestATitleStaysText(t *testing.T) {
	u := tune("C", "FREI", "1")
	u.Fields = []melody.Field{{Tag: melody.TagTitle, Text: "\"><script>\x01 100% &"}}
	if svg := Document(u, Options{}); wellFormed(svg) != nil || strings.Contains(string(svg), "<script") || !strings.Contains(string(svg), "100% &amp;</text>") {
		t.Errorf("%v: %s", wellFormed(svg), svg)
	}
}

func TestEveryEssenTuneFitsItsWidth(t *testing.T) {
	for i, u := range reference.Essen(t) {
		o := Options{Jianpu: i%2 == 0, Width: []float64{380, 760, 760}[i%3]}
		svg, width := new(Engraver).SVG(u, o)
		if math.IsNaN(width) || width > o.Width+1 || !strings.Contains(svg, fmt.Sprintf(`data-note="%d"`, len(u.Notes)-1)) || strings.Contains(svg, "922337") {
			t.Errorf("%s: width %v of %v, or a note is missing or misplaced", u.Signature, width, o.Width)
		}
		if i%20 == 0 && wellFormed(Document(u, o)) != nil {
			t.Errorf("%s: %v", u.Signature, wellFormed(Document(u, o)))
		}
	}
}

func FuzzEngrave(f *testing.F) {
	f.Add("5  (1_2)^_. 0 +4#___\n--7bb  1", uint8(3))
	f.Fuzz(func(t *testing.T, text string, beats uint8) {
		u := melody.Tune{Tonic: "Eb", Metres: melody.Metres{{Beats: int(beats%12) + 1, Unit: 8}}}
		var err error
		u.Melody, err = jianpu.Parse(text, jianpu.Setting{Metres: u.Metres})
		if err != nil || u.Length > 500*melody.Whole {
			return
		}
		for _, inJianpu := range []bool{false, true} {
			if err := wellFormed(Document(u, Options{Jianpu: inJianpu, Passage: &Passage{Last: 2}, Excerpt: beats > 99})); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestAnIncipitIsWholeBarsOnOneLine(t *testing.T) {
	u := tune("G", "2/4", "0_5_  "+strings.Repeat("1_2_3_4_  ", 40))
	svg, width := new(Engraver).Incipit(u, Options{Width: 300})
	notes := strings.Count(svg, `class="note"`)
	if strings.Count(svg, `class="lines"`) != 1 || width > 301 || notes < 9 || notes%4 != 1 || strings.Contains(svg, `class="rest"`) {
		t.Errorf("%d notes in %g: %s", notes, width, svg)
	}
}

func TestAChangeOfKeyCancelsWhatNoLongerHolds(t *testing.T) {
	u := tune("D", "1/4", "3__  3__").AsWritten()
	u.Written.Bars[1].KeyShift = -3
	if svg, _ := new(Engraver).SVG(u, Options{}); signs(svg) != "clef # # 1 4 ● natural natural b # ●" {
		t.Error(signs(svg))
	}
}
