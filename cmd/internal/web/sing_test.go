package web

import (
	"context"
	"encoding/base64"
	"fmt"
	"iter"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/starter"
	"github.com/folkdb/folkdb/melody"
)

// withMicrophone starts a browser whose microphone plays a WAV file once.
func withMicrophone(t *testing.T, path string) context.Context {
	return browser(t,
		chromedp.Flag("use-fake-device-for-media-stream", true),
		chromedp.Flag("use-fake-ui-for-media-stream", true),
		chromedp.Flag("use-file-for-fake-audio-capture", path+"%noloop"))
}

func run(script string) step {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := chromedp.Evaluate[bool]("(() => {"+script+"; return true})()")(ctx, target)
		return err
	})
}

// curveIsDrawn looks for the colour of the voice on the canvas; its grid is grey.
func curveIsDrawn() step {
	return until(`(canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
		.filter((red, i, data) => i % 4 == 0 && red - data[i + 2] > 100).length > 300)(document.querySelector("canvas"))`)
}

// plays presses a button of the first result, waits for a later note to light up, and stops it.
func plays(what string) step {
	button := `.hits [data-play="` + what + `"]`
	return chromedp.Steps(
		click(button), until(`document.querySelector(".hits rect + rect.sounding")`),
		click(button), until(`!document.querySelector(".sounding")`))
}

func TestSingingARenderedTune(t *testing.T) {
	t.Parallel() // a take is sung in real time
	s := newServer(t, starter.Records())
	base := listen(t, s)
	take := written(t, "take.wav", exported(t, s, "/tune/S0016/wav?transpose=-9"))
	tell(t, withMicrophone(t, take), []story{
		{"from Sing to both being played", []step{
			visit(base + "/"), tabTo("#sing"), chromedp.KeyEvent(kb.Enter), has("#sing", "Stop"),
			until(`document.querySelector("meter").value > 0.3`), curveIsDrawn(), has(".guesses li", "Auld Lang Syne"),
			run(`if (sing.matches(".on")) sing.click()`), has(".hits h2", "Auld Lang Syne"), has(".heard", "Heard"),
			until(`Math.round(document.querySelector(".overlay > svg").dataset.transposition) == 9`),
			plays("take"), plays("passage"),
		}},
		{"a filter applies to the same take, and typing ends it", []step{
			click("#options summary"), click("[name=region]"), chromedp.KeyEvent("scotland"),
			has(".in-force", "scotland"), has(".hits h2", "Auld Lang Syne"), click("[data-field=region]"),
			click("#q"), chromedp.KeyEvent("1155665"), has(".hits h2", "Twinkle"),
		}},
		{"Escape gives a take up", []step{
			click("#sing"), has("#sing", "Stop"), chromedp.KeyEvent(kb.Escape), has("#sing", "Sing"), has(".hits h2", "Twinkle"),
		}},
	})
}

func TestSingingARealTakeOnAPhone(t *testing.T) {
	t.Parallel() // a take is sung in real time
	s := newServer(t, formats.Read(reference.Path(t, "sound/sung-tunes.zip")))
	take := reference.Path(t, "sound/sung/02-00014.wav")
	tell(t, withMicrophone(t, take), []story{
		{"the take ends by itself when the singing does", []step{
			chromedp.EmulateViewport(360, 640), visit(listen(t, s) + "/"), click("#sing"), curveIsDrawn(), fitsPhone(),
			has(".hits h2", "00014"), has("#sing", "Sing"), fitsPhone(), plays("both"),
			until(`document.querySelector(".overlay").getBoundingClientRect().bottom + scrollY <= innerHeight`),
		}},
	})
}

func TestListeningToARealEnsemble(t *testing.T) {
	t.Parallel() // a take is heard in real time
	s := newServer(t, readable(reference.Path(t, "music/irish.zip")))
	// A minute of playing with no pause, so nothing but being sure ends the take sooner.
	playing := filepath.Join(t.TempDir(), "playing.wav")
	if out, err := exec.Command(reference.Tool(t, "ffmpeg"), "-ss", "20", "-t", "60",
		"-i", reference.Path(t, "music/whole/blackberry-blossom.mp3"), playing).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	tell(t, withMicrophone(t, playing), []story{
		{"it guesses while it listens, and stops once it is sure", []step{
			chromedp.EmulateViewport(360, 640), visit(listen(t, s) + "/"), click("#sing"),
			until(`!listening.hidden && document.querySelector(".guesses .verdict")`), fitsPhone(),
			has(".hits h2", "Blackberry Blossom"), has("#sing", "Sing"), until(`parseInt(clock.textContent) < 40`),
			until(`document.querySelector(".hits .verdict").matches(":not(.weak)")`), fitsPhone(), plays("both"),
			until(`document.querySelector(".hits .strength").getBBox().width > 90`),
		}},
	})
}

// readable leaves out the records that cannot be read.
func readable(path string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		for record := range formats.Read(path) {
			if record.Err == nil && !yield(record) {
				return
			}
		}
	}
}

// give hands the page a file, by dropping it or as if it had been chosen.
func give(how, name string, data []byte) step {
	script := fmt.Sprintf(`
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([Uint8Array.from(atob(%q), sign => sign.charCodeAt(0))], %q));`,
		base64.StdEncoding.EncodeToString(data), name)
	if how == "drop" {
		return run(script + `document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}))`)
	}
	return run(script + `file.files = dataTransfer.files; file.dispatchEvent(new Event("change"))`)
}

func TestFilesAndRefusalsInABrowser(t *testing.T) {
	s := newServer(t, starter.Records())
	base := listen(t, s)
	wav := exported(t, s, "/tune/S0016/wav")
	opus, err := exec.Command(reference.Tool(t, "ffmpeg"), "-i", written(t, "take.wav", wav), "-t", "8", "-f", "opus", "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	choose := func(name string) step {
		data, err := os.ReadFile(reference.Path(t, "misread/"+name))
		if err != nil {
			t.Fatal(err)
		}
		return give("choose", name, data)
	}
	ctx := browser(t,
		chromedp.Flag("use-fake-device-for-media-stream", true),
		chromedp.Flag("deny-permission-prompts", true),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP folk.test 127.0.0.1"))
	tell(t, ctx, []story{
		{"a refused microphone is explained", []step{
			visit(base + "/"), click("#sing"), has("#trouble", "not allowed to use the microphone"), has("#sing", "Sing"),
		}},
		{"a phone's format is decoded by the browser", []step{
			give("drop", "memo.opus", opus), has(".hits h2", "Auld Lang Syne"), has(".heard", "memo.opus"), until(`trouble.hidden`),
		}},
		{"a pitch track goes as it is, and is hummed", []step{
			give("choose", "hum.csv", twinkleTrack()), has(".hits h2", "Twinkle"), plays("take"),
		}},
		{"MIDI goes as it is", []step{
			give("drop", "tune.mid", exported(t, s, "/tune/S0016/midi")), has(".hits h2", "Auld Lang Syne"),
		}},
		{"a cut file is named", []step{give("drop", "cut.wav", wav[:30]), has("#results .fault", "cut.wav")}},
		{"MP3 inside WAV", []step{choose("mp3in.wav"), has(".heard", "mp3in.wav"), has(".hits h2", "Twinkle")}},
		{"a channel that is inverted", []step{choose("anti.m4a"), has(".heard", "anti.m4a"), has(".hits h2", "Twinkle")}},
		{"what the browser cannot decode", []step{choose("alac.m4a"), has("#results .fault", "this browser cannot decode")}},
		{"a question that is never answered", []step{
			run(`navigator.mediaDevices.getUserMedia = () => new Promise(() => {})`), click("#sing"), has("#trouble", "has not started"),
		}},
		{"a microphone that gives nothing", []step{
			run(`navigator.mediaDevices.getUserMedia = async () => new AudioContext().createMediaStreamDestination().stream;
				MessagePort.prototype.start = () => {}`),
			click("#sing"), has("#advice", "Waiting"), has("#trouble", "no sound comes"), has("#sing", "Sing"),
		}},
		{"an insecure origin is explained", []step{
			visit(listenAs(t, s, "folk.test") + "/"), click("#sing"), has("#trouble", "https or on localhost"),
		}},
	})
}

// listenAs serves on loopback to a browser that knows it by another name, as one on another machine would.
func listenAs(t *testing.T, s *Server, name string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Host = "localhost"
		s.ServeHTTP(w, r)
	}))
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	return strings.Replace(server.URL, "127.0.0.1", name, 1)
}
