package web

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// storeTape stores two pieces, of which the first is named after a score, and gives the tape's hash.
func storeTape(t testing.TB, s *Server, d *db.DB, score int64) string {
	wav := exported(t, s, "/tune/S0016/wav")
	named, err := d.Tunes(t.Context(), []int64{score})
	if err != nil {
		t.Fatal(err)
	}
	list := func(melody.SoundFile, func() (*sound.Stream, error)) ([]melody.Stretch, error) {
		return []melody.Stretch{
			{Start: 0, End: 2, Kind: melody.Speech},
			{Start: 2, End: 9, Kind: melody.Solo, Title: named[0].Title(), Score: score, Confidence: 1},
			{Start: 9, End: 16, Kind: melody.Instruments},
		}, nil
	}
	reader := formats.Reader{Listening: formats.Listening{Split: list}}
	store(t, d, reader.Records(written(t, "evening.wav", wav)))
	return fmt.Sprintf("%x", sha256.Sum256(wav))
}

func TestATapesPages(t *testing.T) {
	s, owner := serverWithOwner(t)
	hash := storeTape(t, s, owner, 16)
	checkRoutes(t, s, map[string]string{
		"/tape/" + hash:                 `200 <a class="beside" href="/tune/S0016"`,
		"/tape/none":                    "404 no such tape",
		"/api/tapes/" + hash + "/sound": "200 RIFF",
		"/tune/33":                      `200 Its score is <a href="/tune/S0016">`,
		"/tune/34?sound=1":              "200 0:09–0:16 of the tape",
		"/tune/S0016":                   "200 a performance, at 0:02 of evening.wav",
	})
	for _, path := range []string{"/api/tunes/34/sound", "/tune/34/wav"} {
		piece, err := sound.OpenBuiltIn(t.Context(), strings.NewReader(string(exported(t, s, path))))
		if err != nil || piece.Seconds != 7 {
			t.Errorf("%s: %+v, %v", path, piece, err)
		}
	}
}

func TestATapeInABrowser(t *testing.T) {
	s, owner := serverWithOwner(t)
	base := listen(t, s)
	tape := base + "/tape/" + storeTape(t, s, owner, 16)
	playing := func(from, to int) step {
		return until(fmt.Sprintf(`(sound => !sound.paused && sound.currentTime > %d && sound.currentTime < %d)(document.querySelector("audio"))`, from, to))
	}
	ctx := browser(t)
	tell(t, ctx, []story{
		{"the list plays from a piece", []step{
			chromedp.EmulateViewport(360, 640), visit(tape), fitsPhone(),
			click("#track-3 button"), playing(9, 16), has("#track-3 button", "Pause"),
		}},
		{"the timeline plays from where it is clicked", []step{click(".timeline .solo"), playing(5, 9), has("#track-2 button", "Pause")}},
		{"a score plays its performance", []step{
			click("#track-2 .beside"), has("h1", "Auld Lang Syne"), until(`document.body.matches(".scripts")`),
			click(`[data-play="clip"]`), has(`[data-play="clip"]`, "Stop"),
		}},
	})
	edit(t, owner, "private", "yes", 33)
	tell(t, ctx, []story{
		{"with a private piece, the others play alone", []step{
			visit(tape), until(`document.querySelector("#track-1 button").disabled`), click("#track-2 button"), playing(0, 7),
			until(`document.querySelector("audio").duration == 7`), has("#track-2 button", "Pause"),
		}},
	})
}
