package web

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/starter"
)

type step = chromedp.Action[chromedp.Void]

func browser(t *testing.T, more ...chromedp.ExecAllocatorOption) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(reference.Tool(t, "chromium")),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("mute-audio", true))
	options = append(options, more...)
	if os.Geteuid() == 0 { // Chromium will not start as root otherwise
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// patience is generous, since the browser may share a busy machine.
const patience = 40 * time.Second

// until waits, across page loads, for an expression to be true.
func until(expression string) step {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		deadline := time.Now().Add(patience)
		for ctx.Err() == nil && time.Now().Before(deadline) {
			if holds, _ := chromedp.Evaluate[bool]("Boolean("+expression+")")(ctx, target); holds {
				return nil
			}
			time.Sleep(20 * time.Millisecond)
		}
		return &neverTrue{expression}
	})
}

type neverTrue struct{ expression string }

func (e *neverTrue) Error() string { return "never true: " + e.expression }

func has(selector, text string) step {
	return until("document.querySelector(`" + selector + "`).textContent.includes(`" + text + "`)")
}

// click uses the mouse at an element's place. Unlike chromedp.Click it holds on
// to no node, which a page load could take away.
func click(selector string) step {
	element := "document.querySelector(`" + selector + "`)"
	return chromedp.Steps(until(`document.readyState == "complete" && `+element), chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		place, err := chromedp.Evaluate[[2]float64](`(e => {
			e.scrollIntoView({block: "center"});
			const box = e.getClientRects()[0];
			return [box.x + box.width / 2, box.y + box.height * 0.8];
		})(`+element+`)`)(ctx, target)
		if err == nil {
			_, err = chromedp.MouseClickXY(place[0], place[1])(ctx, target)
		}
		return err
	}))
}

// tabTo presses Tab until an element has the focus.
func tabTo(selector string) step {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		for range 60 {
			if _, err := chromedp.KeyEvent(kb.Tab)(ctx, target); err != nil {
				return err
			}
			if there, _ := chromedp.Evaluate[bool]("document.activeElement.matches(`"+selector+"`)")(ctx, target); there {
				return nil
			}
		}
		return &neverTrue{"focus on " + selector}
	})
}

// visit opens a page and waits for its scripts.
func visit(address string) step {
	return chromedp.Steps(chromedp.Navigate(address), until(`document.body.matches(".scripts")`))
}

// A story is what a user does, and then sees.
type story struct {
	name  string
	steps []step
}

func tell(t *testing.T, ctx context.Context, stories []story) {
	for _, s := range stories {
		t.Run(s.name, func(t *testing.T) {
			if err := chromedp.Do(ctx, s.steps...); err != nil {
				t.Error(err)
			}
		})
	}
}

func fitsPhone() step { return until(`document.documentElement.scrollWidth <= 360`) }

func firstHitIsAboveTheFold() step {
	return until(`document.querySelector(".hits li").getBoundingClientRect().bottom + scrollY <= innerHeight`)
}

func TestInABrowser(t *testing.T) {
	base := listen(t, newServer(t, starter.Records()))
	open := func(path string) step { return visit(base + path) }
	openPiano := func(path string) step { return chromedp.Steps(open(path), click("#piano summary")) }
	press := chromedp.KeyEvent
	tell(t, browser(t), []story{
		{"typing refreshes the results", []step{
			open("/"), click("#q"), press("1 1 5 5 6 6 5"),
			has(".hits h2", "Twinkle"), until(`location.search == "?q=1+1+5+5+6+6+5"`),
			press(" @ 1"), has("mark", "@"),
		}},
		{"the piano types by mouse and by keys", []step{
			openPiano("/"), click(`[data-sign="1"]`), press("sdaasdaw" + kb.Backspace),
			until(`q.value == "1 2 3 1 1 2 3 1"`), has(".hits h2", "Jacques"),
		}},
		{"the piano goes on from another notation", []step{
			openPiano("/?notation=modern&q=1+-+5,"), click(`[data-sign="-6"]`),
			until(`q.value == "1_ -5 -6"`), has(".reading .typed", "1_ -5 -6"),
			openPiano("/?q=sol+mi"), click(`[data-sign="4"]`), until(`q.value == "5 3 4"`),
			openPiano("/?q=*UDR"), click(`[data-sign="4"]`), until(`q.value == "4"`),
		}},
		{"undo takes back one note, and a filter stays until it is taken off", []step{
			openPiano("/?q=11556-5_&collection=starter"), click("#undo"),
			until(`location.search == "?q=11556&collection=STARTER" && document.title == "11556 · folkdb"`),
			click(`[data-field="collection"]`), until(`location.search == "?q=11556"`),
		}},
		{"a passage plays to its end", []step{
			open("/?q=1155665"), click(".play"), until(`document.querySelector('.sounding:not([data-note="0"])')`),
			has(".play", "Play"), until(`!document.querySelector(".sounding")`),
		}},
		{"from search to sound by keyboard alone", []step{
			open("/"), tabTo("#q"), press("115566"), tabTo("#piano summary"), press(kb.Enter), tabTo(`[data-sign="1"]`),
			press(kb.ArrowLeft + kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.Enter), until(`q.value == "115566 2"`),
			has(".reading", "6 2"), tabTo(".hits a"), press(kb.Enter), has("h1", "Twinkle"), until(`document.body.matches(".scripts")`),
			tabTo(".play"), press(kb.Enter), until(`document.querySelector(".sounding")`),
			tabTo(".tempo"), press(kb.End), has("output", "480"),
			tabTo(`[href*="view=jianpu"]`), press(kb.Enter), has(".sheet", "1 = C"),
		}},
		{"a click pins another reading, until another text is typed", []step{
			open("/?q=F+F+C+C+D+D+C+B+B+A+A"), has(".reading", "German"), click(`.others [data-value="names"]`),
			has(".in-force", "read as names"), until(`location.search.endsWith("notation=names")`),
			run(`q.select(); q.focus()`), press("1155665"), until(`location.search == "?q=1155665"`),
		}},
		{"the slider strips a tune, and its skeleton plays", []step{
			open("/tune/1"), click("#structure summary"), run(`document.querySelector("[name=level]").focus()`), press(kb.Home + kb.ArrowRight + kb.ArrowRight),
			until(`+kept.textContent > 1 && +kept.textContent < 42`),
			until(`document.querySelector("#structure .music").querySelectorAll(".note:not([data-stripped])").length == kept.textContent`),
			click("#skeleton .play"), until(`document.querySelector("#structure .sounding:not([data-stripped])")`),
		}},
		{"tunes are compared, and one plays on its own stave", []step{
			open("/compare?tune=1&tune=2"), has("h1", "side by side"), until(`document.body.matches(".scripts")`), click(".staves .player + .player .play"),
			until(`document.querySelector('.stave:not([data-tune="1"]) .sounding') && !document.querySelector('[data-tune="1"] .sounding')`),
		}},
		{"browsing", []step{
			open("/browse"), click(`[href*="Asia"]`), has("[role=status]", "3 tunes"), click(".tunes a"), has(".origin", "Asia"),
		}},
		{"results come above the fold on a small laptop", []step{
			chromedp.EmulateViewport(1280, 600), open("/?q=1155665&region=france"), firstHitIsAboveTheFold(),
		}},
		{"a phone needs no sideways scrolling", []step{
			chromedp.EmulateViewport(360, 640), open("/?q=1155665"), fitsPhone(), firstHitIsAboveTheFold(),
			open("/tune/11"), fitsPhone(), until(`document.querySelector(".narrow").offsetHeight > 0`),
		}},
	})
}
