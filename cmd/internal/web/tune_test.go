package web

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/starter"
)

const jig = `X:1
T:A Jig
R:jig
M:6/8
L:1/8
Q:1/4=300
K:G
|:"G"GAB dBG|"C"cde gec|"D"dcB AFD|"G"G3 G3:|
|:"G"gfg dBd|"C"ege cde|"D"fga fdc|"G"BGG G3:|
W:First we dance,
W:and then we sing.
`

// serverWithJig has the starter tunes, the jig with the id 33, and a tune of 96 bars with the id 34.
func serverWithJig(t testing.TB) *Server {
	s := newServer(t, starter.Records())
	long := "X:2\nT:Long\nM:4/4\nL:1/8\nK:D\n" + strings.Repeat("DEFG ABcd|dcBA GFED|FAdA GBdB|AFDF E2D2|\n", 24) + strings.Repeat("W:La la la\n", 24)
	store(t, s.holder.current.db, formats.Read(written(t, "book.abc", []byte(jig+"\n"+long))))
	return s
}

func TestATunesPageIsForTheMusicianFirst(t *testing.T) {
	s := serverWithJig(t)
	checkRoutes(t, s, map[string]string{
		"/tune/33":                 `200 data-tempo="300"`,
		"/tune/33?key=A":           `200 class="chord">E<`,
		"/tune/33?view=jianpu":     "200 the source&#39;s",
		"/tune/1":                  `200 class="chord suggested"`,
		"/tune/33/source":          `200 |:"G"GAB dBG|`,
		"/tune/33/source?key=A":    "400 as it was",
		"/tune/1?level=2":          `200 id="structure" class="study" open`,
		"/tune/33?chords=template": `200 id="detectors" class="study" open`,
	})
	body := get(s, "/tune/33").Body.String()
	if !regexp.MustCompile(`(?s)class="sheet".*First we dance.*Downloads.*<details id="detectors"`).MatchString(body) || strings.Contains(body, " open>") {
		t.Error("the parts are out of order, or one is not folded")
	}
	if strings.Contains(body, "likeness") {
		t.Error("a tune that has no variant lists some")
	}
	if body := get(s, "/tune/33?chords=none").Body.String(); strings.Contains(body, `class="chord`) || strings.Contains(body, "data-chords") {
		t.Error("chords=none leaves some")
	}
}

// printsOn prints the page on Letter, which is shorter than A4, and counts the sheets.
func printsOn(sheets int) step {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		pdf, err := chromedp.PrintToPDF()(ctx, target)
		if got := len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf, -1)); err == nil && got != sheets {
			return fmt.Errorf("%d sheets, want %d", got, sheets)
		}
		return err
	})
}

// overhear keeps the pitch of each tone that the page starts.
func overhear() step {
	return run(`window.heard = [];
		const start = OscillatorNode.prototype.start;
		OscillatorNode.prototype.start = function(at) {
			heard.push(Math.round(69 + 12 * Math.log2(this.frequency.value / 440)));
			start.call(this, at);
		}`)
}

func TestPlayingAndPrintingInABrowser(t *testing.T) {
	base := listen(t, serverWithJig(t))
	tell(t, browser(t), []story{
		{"the chords are played when asked for", []step{
			visit(base + "/tune/33"), overhear(), click(".play"), until(`heard.length > 6`), click(".play"), until(`Math.min(...heard) >= 62`),
			click(".accompany"), run(`heard.length = 0`), click(".play"), until(`heard.slice(0, 5).join() == "67,43,55,59,62"`), click(".play"),
		}},
		{"a passage that is clicked goes round", []step{
			click(".accompany"), click(".loop"), click(`.note[data-note~="7"]`), click(`.note[data-note~="13"]`),
			run(`heard.length = 0`), click(".play"),
			until(`heard.length > 14 && heard.slice(0, 14).join() == "72,74,76,79,76,72,74,72,71,69,66,62,72,74"`), click(".play"),
		}},
		{"a note in a repeat lights up the second time too", []step{
			visit(base + "/tune/33?from=21&to=22"), click(".loop"), click(".play"), until(`document.querySelector('.sounding[data-note~="1"]')`),
		}},
		{"a tune prints on one sheet", []step{printsOn(1), visit(base + "/tune/34"), printsOn(1)}},
		{"a tunebook prints after its contents", []step{visit(base + "/tunebook?text=jig"), printsOn(2)}},
	})
}
