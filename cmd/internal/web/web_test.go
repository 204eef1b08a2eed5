package web

import (
	"context"
	"fmt"
	"html"
	"iter"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/starter"
	"github.com/folkdb/folkdb/melody"
)

func store(t testing.TB, d *db.DB, records iter.Seq[melody.Record]) {
	if _, err := d.Import(t.Context(), records, db.ImportOptions{Strict: true}); err != nil {
		t.Fatal(err)
	}
}

func newServer(t testing.TB, records iter.Seq[melody.Record]) *Server {
	s, err := New(func() (*db.DB, error) { return db.Create(t.Context(), t.TempDir()+"/folk.db") }, (*db.DB).Stale)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	store(t, s.holder.current.db, records)
	return s
}

func serve(s *Server, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	s.ServeHTTP(w, r)
	return w
}

func get(s *Server, path string) *httptest.ResponseRecorder {
	return serve(s, httptest.NewRequest("GET", "http://localhost:8080"+path, nil))
}

// check takes what is wanted as a status, a space, and a piece of the body.
func check(t *testing.T, what string, w *httptest.ResponseRecorder, want string) {
	t.Helper()
	status, text, _ := strings.Cut(want, " ")
	if fmt.Sprint(w.Code) != status || !strings.Contains(w.Body.String(), text) {
		t.Errorf("%.60s: %d, want %s with %q: %.200q", what, w.Code, status, text, w.Body)
	}
	if !strings.Contains(w.Header().Get("Content-Security-Policy"), "default-src 'none'") {
		t.Errorf("%.60s has no policy", what)
	}
}

func checkRoutes(t *testing.T, s *Server, routes map[string]string) {
	t.Helper()
	for path, want := range routes {
		check(t, path, get(s, path), want)
	}
}

func TestRoutes(t *testing.T) {
	checkRoutes(t, newServer(t, starter.Records()), map[string]string{
		"/":                                     "200 Which tune",
		"/?q=1155665":                           "200 Twinkle",
		"/?q=1156665&view=jianpu":               `200 class="note differs"`,
		"/?q=1+2+@+3&notation=esac":             "400 1 2 <mark>@</mark>",
		"/?text=jacques":                        "200 Frère",
		"/?q=*RURURD&region=france":             "200 Twinkle",
		"/?q=1155|665_|4433&method=chords":      "200 Twinkle",
		"/tune/1":                               "200 For study",
		"/tune/S0001?from=0&to=3&differs=2":     `200 class="cross"`,
		"/tune/1?from=900&to=2&chords=nonsense": "200 Contour plot",
		"/?q=1155665&region=france":             `200 <a href="/?q=1155665" data-field="region"`,
		"/?kind=video":                          "400 unknown kind",
		"/api/tunes?kind=recording":             `200 {"total":0`,
		"/tune/1?chords=all":                    `200 class="label"`,
		"/tune/frere%20jacques":                 "200 <h1>Frère Jacques",
		"/browse?x=" + strings.Repeat("1", maxPageAddress): "414 32 KiB",
		"/?q=123":                                `200 <a href="/?limit=50&amp;q=123" data-field="limit"`,
		"/tune/999":                              "404 no such tune",
		"/tune/1/midi":                           "200 MThd",
		"/tune/1/abc":                            "200 K:C",
		"/tune/1/exe":                            "404 unknown format",
		"/browse?within=Europe":                  "200 England <small>5</small>",
		"/browse?within=Europe,+France":          "200 4 tunes",
		"/browse?page=99":                        "200 Previous",
		"/browse?page=x":                         "400 whole number",
		"/static/style.css":                      "200 --paper",
		"/api/query?q=1155665&limit=1":           `200 "signature":"S0001"`,
		"/api/query?q=@&notation=esac":           `400 "column":1`,
		"/api/query?q=1&method=magic":            "400 unknown method",
		"/api/query?q=1&limit=1001":              "400 at most 1000",
		"/api/query?q=%zz":                       "400 invalid URL escape",
		"/api/query?q=@&notation=esac&html=1":    `200 "html":`,
		"/api/tunes?region=asia&offset=2":        `200 {"total":3,"tunes":[{"id":28`,
		"/api/tunes/1":                           `200 "notes":[[0,60,1]`,
		"/api/tunes/1/similar?limit=1":           `200 "rank":1`,
		"/api/tunes/1/analysis":                  `200 "key":"C major"`,
		"/api/nothing":                           `404 {"error"`,
		"/?q=" + strings.Repeat("1", maxRequest): "413 1 MiB",
	})
}

func TestReadings(t *testing.T) {
	checkRoutes(t, newServer(t, starter.Records()), map[string]string{
		"/?q=DDAA+BBA2|GGFF+EED2":          "200 (ABC with F#",
		"/?q=F+F+C+C+D+D+C+B+B+A+A":        `200 data-field="notation" data-value="names"`,
		"/?q=DDAA+BBA2&notation=abc:G":     `200 <option value="abc:g" selected>`,
		"/?q=Chorus:+1+1+5+5+6+6+5":        "200 <del>Chorus:</del>",
		"/?q=1+1+5+5+%3F+6+5":              "200 1 1 5 5 ? 6 5",
		"/?q=X:1%0D%0AK:D%0D%0ADDAA+BBA2|": "200 Twinkle",
		"/?q=twinkle+twinkle":              `200 <a href="/tune/S0001">Twinkle`,
		"/?q=zyzzyva":                      "200 No ",
	})
}

func TestExamplesFindTheCollectionsOwnTunes(t *testing.T) {
	for name, records := range map[string]iter.Seq[melody.Record]{
		"starter": starter.Records(),
		"kern":    formats.Read(reference.Path(t, "families")),
	} {
		s := newServer(t, records)
		links := regexp.MustCompile(`href="(/\?q=[^"]+)"`).FindAllStringSubmatch(get(s, "/").Body.String(), -1)
		if len(links) < 4 {
			t.Errorf("%s has only %d examples", name, len(links))
		}
		for _, link := range links {
			path := html.UnescapeString(link[1])
			check(t, path, get(s, path), `200 <li class="player"`)
		}
	}
}

func TestLinksUseSignaturesThatAreUnique(t *testing.T) {
	var records strings.Builder
	for i, signature := range []string{"Ä#1?", "X1", "X1", "a/b", "..", "1", "K7"} {
		fmt.Fprintf(&records, "A\nCUT[Tune %d]\nKEY[%s 08 C 2/4]\nMEL[123%d //]\n\n", i+1, signature, i+1)
	}
	s := newServer(t, essen.Parse(records.String()))
	var got []string
	for _, link := range regexp.MustCompile(`href="(/tune/[^"]+)">(Tune \d)`).FindAllStringSubmatch(get(s, "/browse").Body.String(), -1) {
		got = append(got, strings.TrimPrefix(link[1], "/tune/"))
		check(t, link[1], get(s, link[1]), "200 <h1>"+link[2])
	}
	if want := "%C3%84%231%3F 2 3 4 5 6 K7"; strings.Join(got, " ") != want {
		t.Errorf("%s, want %s", got, want)
	}
}

func TestTransposing(t *testing.T) {
	checkRoutes(t, newServer(t, starter.Records()), map[string]string{
		"/tune/1?key=G":                "200 Moved 5 semitones down",
		"/tune/1?key=D":                `200 href="/tune/S0001/abc?key=D"`,
		"/tune/1?key=F%23&view=jianpu": "200 1 = F",
		"/tune/1?transpose=+2":         `200 data-notes="[[0,0,62,1]`,
		"/tune/1?transpose=-12":        `200 href="/tune/1?transpose=-13"`,
		"/tune/1/abc?key=Bb":           "200 K:Bb",
		"/tune/1/abc?transpose=7":      "200 K:G",
		"/api/tunes/1?transpose=-1":    `200 "notes":[[0,59,1]`,
		"/tune/1?key=Q":                "400 is not a key",
		"/tune/1?key=G&transpose=1":    "400 not both",
		"/tune/1?transpose=much":       "400 whole number",
		"/tune/1/midi?transpose=100":   "400 0 to 127",
	})
}

func TestStructure(t *testing.T) {
	s := newServer(t, starter.Records())
	checkRoutes(t, s, map[string]string{
		"/tune/1": `200 class="branch"`,
		"/tune/1?structure=prolongation&view=jianpu": "200 Nothing measures",
		"/tune/1?structure=narmour&key=G":            `200 class="narmour"`,
		"/tune/1?level=0":                            `200 <span id="kept">1</span> of 42`,
		"/tune/1?level=1":                            `200 data-level="2" data-stripped`,
		"/tune/1?level=99":                           `200 <span id="kept">42</span> of 42`,
		"/tune/1?structure=schenker":                 "400 unknown structure",
	})
	if strings.Contains(get(s, "/tune/1?level=1").Body.String(), `data-level="1" data-stripped`) {
		t.Error("the level that is asked for is stripped too")
	}
}

func TestEveryWritableFormatIsOffered(t *testing.T) {
	s := newServer(t, starter.Records())
	page := get(s, "/tune/1").Body.String()
	for _, format := range formats.Writable() {
		link := "/tune/S0001/" + format.Name
		if !strings.Contains(page, `href="`+link+`"`) {
			t.Errorf("the page has no link to %s", link)
		}
		if w := get(s, link); w.Code != 200 || w.Header().Get("Content-Type") != format.MediaType {
			t.Errorf("%s: %d, %s", link, w.Code, w.Header().Get("Content-Type"))
		}
	}
	if !strings.Contains(get(s, "/tune/1/svg?view=jianpu").Body.String(), "1 = C") {
		t.Error("view=jianpu gives no Jianpu")
	}
}

func TestTheDetectorsThatAreAskedFor(t *testing.T) {
	s := newServer(t, starter.Records())
	count := func(path string) int { return strings.Count(get(s, path).Body.String(), `class="chord"`) }
	one, all, none := count("/tune/1?chords=original"), count("/tune/1?chords=all"), count("/tune/1?chords=none")
	if one == 0 || all != 3*one || none != 0 {
		t.Errorf("%d chords with one, %d with all and %d with none", one, all, none)
	}
}

func TestAnAmbiguousNameLeadsToItsCandidates(t *testing.T) {
	s := newServer(t, essen.Parse("A\nCUT[One]\nKEY[X1 08 C 2/4]\nMEL[1234 //]\n\nB\nCUT[Two]\nKEY[X1 08 C 2/4]\nMEL[5432 //]\n"))
	for path, want := range map[string]string{
		"/tune/X1":      `<a href="/tune/2">Two</a>`,
		"/api/tunes/X1": `"candidates":[{"id":1,`,
	} {
		if w := get(s, path); w.Code != 409 || !strings.Contains(w.Body.String(), want) {
			t.Errorf("%s: %d %s", path, w.Code, w.Body)
		}
	}
}

func TestGuards(t *testing.T) {
	s := newServer(t, starter.Records())
	for request, want := range map[string]int{
		"GET localhost": 200, "GET 127.0.0.1:8080": 200, "HEAD [::1]:80": 200, "POST localhost": 405,
		"GET tunes.example": 403, "GET localhost.example:8080": 403, "GET 127.0.0.1.example": 403,
	} {
		method, host, _ := strings.Cut(request, " ")
		w := httptest.NewRecorder()
		s.ServeHTTP(w, httptest.NewRequest(method, "http://"+host+"/", nil))
		if w.Code != want {
			t.Errorf("%s: %d, want %d", request, w.Code, want)
		}
	}
	for range maxWaiting {
		s.line <- struct{}{}
	}
	if w := get(s, "/api/query?q=123"); w.Code != 503 || w.Header().Get("Retry-After") == "" {
		t.Errorf("with the line full: %d", w.Code)
	}
}

const hostile = "<script>\"x\"</script>\nCUT[<script>alert(\"x\")</script>]\nREG[<script>, <script>]\nKEY[<script>/.. 08 C 2/4]\nMEL[7462  7462  +3 //]\n"

func TestUsersTextStaysTextAndImportsAreSeen(t *testing.T) {
	s := newServer(t, starter.Records())
	get(s, "/?q=74627462")
	store(t, s.holder.current.db, essen.Parse("F["+hostile))
	for _, path := range []string{"/?q=74627462", "/?q=<script>", "/?text=script", "/tune/33", "/tune/33/svg", "/browse?within=<script>", "/api/tunes/33"} {
		if body := get(s, path).Body.String(); strings.Contains(body, "<script>") || !strings.Contains(body, "&lt;script") && !strings.Contains(body, `\u003cscript`) && !strings.Contains(body, "&lt;</mark>script") {
			t.Errorf("%s: %.300s", path, body)
		}
	}
	if got := get(s, "/tune/33/abc").Header().Get("Content-Disposition"); got != "attachment; filename=script-script-alert-x-script.abc" {
		t.Error(got)
	}
}

func TestAStaleDatabaseIsOpenedAgain(t *testing.T) {
	opened := 0
	stale := false
	open := func() (*db.DB, error) {
		opened++
		stale = false
		return db.InMemory(t.Context())
	}
	s, err := New(open, func(*db.DB) bool { return stale })
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	stale = true
	if get(s, "/?q=123").Code != 200 || get(s, "/browse").Code != 200 || opened != 2 {
		t.Errorf("opened %d times", opened)
	}
}

// listen serves on loopback until the test ends, and checks that the server then stops cleanly.
func listen(t testing.TB, s *Server) string {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan error)
	go func() { stopped <- s.Serve(ctx, l) }()
	t.Cleanup(func() {
		stop()
		if <-stopped != nil {
			t.Error("the server did not stop cleanly")
		}
	})
	return "http://" + l.Addr().String()
}

func TestOddTunesHaveWholePages(t *testing.T) {
	melodies := []string{"1", "000 1", "1__________", "11111111", "---1+++1", strings.Repeat("1234  5671  ", mostOnPage/7)}
	s := newServer(t, starter.Records())
	for i, notes := range melodies {
		store(t, s.holder.current.db, essen.Parse(fmt.Sprintf("O\nCUT[Odd %d]\nKEY[O%d 04 C FREI]\nMEL[%s //]\n", i, i, notes)))
		for _, path := range []string{"/tune/O%d", "/tune/O%d?view=jianpu&level=0&key=F", "/tune/O%d?structure=narmour", "/compare?tune=1&tune=O%d", "/?q=odd+%d&notation=words"} {
			path = fmt.Sprintf(path, i)
			check(t, path, get(s, path), "200 </html>")
		}
	}
}
