package web

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/folkdb/folkdb/internal/starter"
)

func posting(parameters string, body io.Reader) *http.Request {
	return httptest.NewRequest("POST", "http://localhost:8080/api/query"+parameters, body)
}

func post(s *Server, parameters string, file []byte) *httptest.ResponseRecorder {
	return serve(s, posting(parameters, bytes.NewReader(file)))
}

const twinkleFirst = `200 "results":[{"rank":1,"id":1,`

func TestUploads(t *testing.T) {
	s := newServer(t, starter.Records())
	wav := exported(t, s, "/tune/1/wav?transpose=-7")
	silence := append(bytes.Clone(wav[:100]), make([]byte, len(wav)-100)...)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	for _, c := range []struct {
		what, parameters string
		file             []byte
		want             string
	}{
		{"WAV", "", wav, twinkleFirst},
		{"MIDI", "", exported(t, s, "/tune/1/midi"), twinkleFirst},
		{"ABC", "", exported(t, s, "/tune/1/abc"), twinkleFirst},
		{"a pitch track", "?name=hum.csv", twinkleTrack(), twinkleFirst},
		{"a filter", "?region=asia&limit=1", wav, `200 "region":"Asia`},
		{"for the page", "?html=1", wav, `200 class=\"overlay\"`},
		{"silence", "", silence, "200 No melody heard"},
		{"a cut file", "?name=cut.wav", wav[:30], "400 cut.wav"},
		{"a name that is not text", "?html=1&name=<b>", wav[:30], `200 \u0026lt;b\u0026gt;`},
		{"a phone's format", "?name=memo.m4a", []byte("\x00\x00\x00\x20ftypM4A " + strings.Repeat("\x00", 100)), "400 M4A"},
		{"no file", "", nil, "400 empty"},
		{"two queries", "?q=123", wav, "400 not both"},
		{"a bad setting", "?limit=x", wav, "400 whole number"},
	} {
		check(t, c.what, post(s, c.parameters, c.file), c.want)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 || s.uploads.used.Load() != 0 {
		t.Errorf("left behind: the files %v, and %d bytes", left, s.uploads.used.Load())
	}
}

// twinkleTrack is the first tune's opening as rows of seconds and hertz.
func twinkleTrack() []byte {
	var rows bytes.Buffer
	for i, hertz := range []int{220, 220, 330, 330, 370, 370, 330, 330, 294, 294, 277, 277, 247, 247, 220, 220} {
		for step := range 25 {
			fmt.Fprintf(&rows, "%.2f,%d\n", float64(i)/2+float64(step)/50, hertz)
		}
	}
	return rows.Bytes()
}

func TestAFormsFileIsAnUploadToo(t *testing.T) {
	s := newServer(t, starter.Records())
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("file", "hum.csv")
	file.Write(twinkleTrack())
	form.Close()
	r := posting("", &body)
	r.Header.Set("Content-Type", form.FormDataContentType())
	w := serve(s, r)
	check(t, "a form", w, twinkleFirst)
	check(t, "its name", w, `200 "query":"hum.csv"`)
}

// zeros never ends, and counts what is read of it.
type zeros struct{ read int }

func (z *zeros) Read(data []byte) (int, error) {
	clear(data)
	z.read += len(data)
	return len(data), nil
}

func TestUploadGuards(t *testing.T) {
	s := newServer(t, starter.Records())
	for _, c := range []struct{ header, value, want string }{
		{"Sec-Fetch-Site", "same-origin", twinkleFirst},
		{"Origin", "http://localhost:8080", twinkleFirst},
		{"Sec-Fetch-Site", "cross-site", "403 other sites"},
		{"Sec-Fetch-Site", "same-site", "403 other sites"},
		{"Origin", "https://tunes.example", "403 other sites"},
	} {
		r := posting("", bytes.NewReader(twinkleTrack()))
		r.Header.Set(c.header, c.value)
		check(t, c.header+": "+c.value, serve(s, r), c.want)
	}

	r := posting("", bytes.NewReader(twinkleTrack()))
	r.Host = "tunes.example"
	check(t, "another host", serve(s, r), "403 only to localhost")
	check(t, "another route", serve(s, httptest.NewRequest("POST", "http://localhost/api/tunes", nil)), "405 read-only")
	check(t, "another method", serve(s, httptest.NewRequest("PUT", "http://localhost/api/query", nil)), "405 read-only")
	check(t, "a cut body", serve(s, posting("", iotest.ErrReader(io.ErrUnexpectedEOF))), "400 did not arrive whole")
	check(t, "a late body", serve(s, posting("", iotest.ErrReader(os.ErrDeadlineExceeded))), "408 more than a minute")

	var endless zeros
	r = posting("", &endless)
	r.ContentLength = maxUpload + 1
	check(t, "announced as too large", serve(s, r), "413 32 MiB")
	if endless.read > 0 {
		t.Error("a file that was announced as too large was read")
	}
	check(t, "endless", serve(s, posting("", &endless)), "413 32 MiB")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	check(t, "out of time", serve(s, posting("", bytes.NewReader(twinkleTrack())).WithContext(ended)), "503 error")
	if held := s.uploads.used.Load(); held != 0 {
		t.Errorf("%d bytes are still held", held)
	}
}

func TestAnUploadPastTheNoteLimitIsRefusedAsItIsRead(t *testing.T) {
	var archive bytes.Buffer
	packer := zip.NewWriter(&archive)
	entry, _ := packer.Create("long.json")
	io.WriteString(entry, `{"notes":[`+strings.Repeat("[0,60,1],", 4_000_000)+`[0,60,1]]}`)
	packer.Close()
	s := newServer(t, starter.Records())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	check(t, "four million notes", post(s, "", archive.Bytes()), "400 100,000")
	runtime.ReadMemStats(&after)
	const fileBytes = 36 << 20
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 8*fileBytes {
		t.Errorf("it took %d MB", taken>>20)
	}
}

func TestStalledUploadsHoldNoTurnAndBoundedMemory(t *testing.T) {
	s := newServer(t, starter.Records())
	stalled := 2 * cap(s.turns)
	s.uploads.limit = int64(stalled+1) * uploadPiece
	var answered sync.WaitGroup
	var senders []*io.PipeWriter
	stall := func() {
		body, sender := io.Pipe()
		answered.Go(func() { serve(s, posting("", body)) })
		sender.Write([]byte("RIFF")) // returns once the server is reading
		senders = append(senders, sender)
	}
	for range stalled {
		stall()
	}
	check(t, "a typed query", get(s, "/api/query?q=1155665"), twinkleFirst)
	check(t, "an upload with room", post(s, "", twinkleTrack()), twinkleFirst)
	stall()
	check(t, "an upload without", post(s, "", twinkleTrack()), "503 busy")
	for _, sender := range senders {
		sender.CloseWithError(io.ErrUnexpectedEOF)
	}
	answered.Wait()
	check(t, "an upload afterwards", post(s, "", twinkleTrack()), twinkleFirst)
}
