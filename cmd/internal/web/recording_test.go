package web

import (
	"archive/zip"
	"bytes"
	"context"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/starter"
)

// exported gives a download of the server's, such as "/tune/1/wav".
func exported(t testing.TB, s *Server, path string) []byte {
	w := get(s, path)
	if w.Code != 200 {
		t.Fatalf("%s: %d %s", path, w.Code, w.Body)
	}
	return w.Body.Bytes()
}

func written(t testing.TB, name string, data []byte) (path string) {
	path = filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// serverWithRecording has the starter tunes, and a recording of the first in another key, with the id 33.
func serverWithRecording(t testing.TB) (s *Server, path string, wav []byte) {
	s = newServer(t, starter.Records())
	wav = exported(t, s, "/tune/1/wav?transpose=3")
	path = written(t, "take.wav", wav)
	store(t, s.holder.current.db, formats.Read(path))
	return s, path, wav
}

func TestARecordingsPages(t *testing.T) {
	s, path, _ := serverWithRecording(t)
	routes := map[string]string{
		"/tune/33":                                         `200 <audio controls preload="metadata" src="/api/tunes/33/sound#t=0"`,
		"/tune/33?from=7&to=12":                            "200 where the match is",
		"/tune/33?from=9000&to=9001":                       "200 sound#t=0",
		"/tune/33?view=jianpu&sound=1":                     `200 /figures/rhythm-index.png" width`,
		"/tune/33/figures/rhythm-index.png":                "200 \x89PNG",
		"/tune/33/figures/rhythm-index.csv":                "200 ,",
		"/tune/33/figures/nothing.png":                     "404 no such page",
		"/tune/1/figures/rhythm-index.png":                 "404 is a score",
		"/tune/33/abc":                                     "200 K:",
		"/?q=1155665+4433221&kind=recording":               `200 data-sound="/api/tunes/33/sound"`,
		"/browse":                                          `200 <a href="/browse?kind=recording">`,
		"/browse?kind=recording":                           "200 1 tune",
		"/api/tunes/33":                                    `200 "file":"take.wav"`,
		"/api/tunes/33/similar?limit=1":                    `200 "signature":"S0001"`,
		"/api/tunes/1/similar?kind=recording&method=curve": `200 "file":"take.wav"`,
		"/api/tunes/1/similar?method=magic":                "400 unknown method",
		"/tune/1":                                          `200 <h2>Recordings</h2>`,
		"/tune/33?chords=all":                              `200 <a href="/tune/S0001">Twinkle`,
		"/api/tunes/1/sound":                               "404 is a score",
	}
	checkRoutes(t, s, routes)
	for route := range routes {
		if strings.Contains(get(s, route).Body.String(), filepath.Dir(path)) {
			t.Errorf("%s tells the server's path", route)
		}
	}
}

func TestATunesPageFollowsTheDatabase(t *testing.T) {
	s, _, _ := serverWithRecording(t)
	check(t, "before", get(s, "/tune/1"), "200 <h2>Recordings</h2>")
	if err := s.holder.current.db.Remove(t.Context(), 33); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(get(s, "/tune/1").Body.String(), "<h2>Recordings</h2>") {
		t.Error("a recording that was removed is still listed")
	}
}

func TestARecordingIsServedInRanges(t *testing.T) {
	s, _, wav := serverWithRecording(t)
	whole := get(s, "/api/tunes/33/sound")
	if whole.Code != 200 || !bytes.Equal(whole.Body.Bytes(), wav) || whole.Header().Get("Content-Type") != "audio/wav" {
		t.Errorf("whole: %d, %d bytes of %s", whole.Code, whole.Body.Len(), whole.Header().Get("Content-Type"))
	}
	r := httptest.NewRequest("GET", "http://localhost/api/tunes/33/sound", nil)
	r.Header.Set("Range", "bytes=1000-1999")
	if part := serve(s, r); part.Code != 206 || !bytes.Equal(part.Body.Bytes(), wav[1000:2000]) {
		t.Errorf("a range: %d, %d bytes", part.Code, part.Body.Len())
	}
	if held := s.playing.used.Load(); held != 0 {
		t.Errorf("%d bytes are still held", held)
	}
	s.playing.take(playingMemory)
	if w := get(s, "/api/tunes/33/sound"); w.Code != 503 {
		t.Errorf("with no room: %d", w.Code)
	}
}

func TestOnlyTheImportedFileIsServed(t *testing.T) {
	s, path, wav := serverWithRecording(t)
	wav[len(wav)/2]++
	if err := os.WriteFile(path, wav, 0o644); err != nil {
		t.Fatal(err)
	}
	checkRoutes(t, s, map[string]string{
		"/api/tunes/33/sound":               "410 has changed",
		"/tune/33/figures/rhythm-index.png": "410 has changed",
		"/tune/33":                          "200 It cannot be played",
	})
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	checkRoutes(t, s, map[string]string{"/api/tunes/33/sound": "410 no longer where", "/tune/33": "200 no longer where"})
	if held := s.playing.used.Load(); held != 0 {
		t.Errorf("%d bytes are still held", held)
	}
}

func TestARecordingInABrowser(t *testing.T) {
	s, path, _ := serverWithRecording(t)
	base := listen(t, s)
	removeFile := chromedp.Func(func(context.Context, *chromedp.Target) error { return os.Remove(path) })
	const laterPassage = "/?q=5544332+5544332&kind=recording"
	tell(t, browser(t), []story{
		{"a result plays from its match", []step{
			visit(base + laterPassage), until(`document.querySelector(".hits li").dataset.from > 5`),
			click(`[data-play="clip"]`), until(`document.querySelector(".sounding")`),
		}},
		{"its page starts there, and has the pictures", []step{
			click(".hits h2 a"), until(`document.querySelector("audio").currentTime > 5`),
			click(`[href$="#sound"]`), until(`document.querySelector("img")`), run(`document.querySelector("img").scrollIntoView()`), until(`document.querySelector("img").naturalWidth > 0`),
		}},
		{"a file that is gone is explained", []step{
			visit(base + laterPassage), removeFile, click(`[data-play="clip"]`), has(".unplayable", "no longer where"),
		}},
	})
}

func TestBrowsersAreSentSoundThatTheyPlay(t *testing.T) {
	ffmpeg := reference.Tool(t, "ffmpeg")
	s := newServer(t, starter.Records())
	source := written(t, "source.wav", exported(t, s, "/tune/1/wav?transpose=3"))
	var stories []story
	base := listen(t, s)
	for i, coding := range []string{"pcm_s16be a.aiff", "pcm_s16le b.caf", "alac c.m4a", "wmav2 d.wma", "adpcm_ms e.wav"} {
		codec, name, _ := strings.Cut(coding, " ")
		path := filepath.Join(t.TempDir(), name)
		if out, err := exec.Command(ffmpeg, "-i", source, "-t", strconv.Itoa(8+i), "-c:a", codec, "-b:a", "32k", path).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		store(t, s.holder.current.db, formats.Read(path))
		stored, _ := os.ReadFile(path)
		id := strconv.Itoa(33 + i)
		if !bytes.Equal(exported(t, s, "/api/tunes/"+id+"/sound?as=file"), stored) {
			t.Errorf("%s is not given as it is stored", name)
		}
		stories = append(stories, story{name, []step{
			visit(base + "/tune/" + id), until(`document.querySelector("audio").duration > 7`),
			run(`document.querySelector("audio").currentTime = 6`),
			until(`(sound => !sound.seeking && sound.currentTime == 6 && sound.readyState > 1)(document.querySelector("audio"))`),
		}})
	}
	tell(t, browser(t), stories)
}

func TestARecordingsWAVIsItsSound(t *testing.T) {
	s, _, wav := serverWithRecording(t)
	w := get(s, "/tune/33/wav")
	const tags = 200 // bytes, at most
	if !bytes.Contains(w.Body.Bytes(), wav[tags:len(wav)-tags]) || !strings.HasPrefix(w.Header().Get("Content-Disposition"), "attachment") {
		t.Errorf("%d, %d bytes for %d", w.Code, w.Body.Len(), len(wav))
	}
}

func TestARecordingInAnArchiveIsServed(t *testing.T) {
	s := newServer(t, starter.Records())
	wav := exported(t, s, "/tune/1/wav?transpose=3")
	var archive bytes.Buffer
	packer := zip.NewWriter(&archive)
	entry, _ := packer.Create("tapes/take.wav")
	entry.Write(wav)
	packer.Close()
	reader := formats.Reader{Listening: formats.Listening{Everywhere: true}}
	store(t, s.holder.current.db, reader.Records(written(t, "tapes.zip", archive.Bytes())))
	if got := exported(t, s, "/api/tunes/33/sound"); !bytes.Equal(got, wav) {
		t.Errorf("%d other bytes", len(got))
	}
}
