package web

import (
	"bytes"
	"errors"
	"fmt"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/starter"
)

// serverWithOwner also gives the database as its owner has it, private tunes and all.
func serverWithOwner(t testing.TB) (*Server, *db.DB) {
	path := t.TempDir() + "/folk.db"
	owner, err := db.Create(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { owner.Close() })
	store(t, owner, starter.Records())
	s, err := New(func() (*db.DB, error) { return db.Open(t.Context(), path) }, (*db.DB).Stale)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s, owner
}

func edit(t testing.TB, d *db.DB, field, text string, ids ...int64) {
	var edits []db.Edit
	for _, id := range ids {
		edits = append(edits, db.Edit{Tune: id, Field: field, Text: text})
	}
	if _, err := d.Edit(t.Context(), edits); err != nil {
		t.Fatal(err)
	}
}

// Every text of the private tunes has this word in it.
const secret = "zecret"

func TestNoRouteTellsOfAPrivateTune(t *testing.T) {
	s, owner := serverWithOwner(t)
	const variant = "%s\nCUT[%[1]s song]\nREG[%[1]s land]\nSRC[%[1]s singer]\nKEY[%[1]s%d 04 G 4/4]\nMEL[1155  665_  4433  %s_  5544  332_  5544  332_  1155  665_  4433  221_ //]\n"
	store(t, owner, essen.Parse(fmt.Sprintf(variant, secret, 1, "221"))) // 33
	store(t, owner, essen.Parse(fmt.Sprintf(variant, secret, 2, "231"))) // 34
	store(t, owner, essen.Parse(fmt.Sprintf(variant, "open", 1, "321"))) // 35
	wav := exported(t, s, "/tune/1/wav?transpose=3")
	store(t, owner, formats.Read(written(t, secret+".wav", wav))) // 36
	hash := storeTape(t, s, owner, 33)                            // 37 and 38
	edit(t, owner, "title", secret+" piece", 38)
	revision, _ := owner.Revision(t.Context())
	if err := owner.SaveFamilies(t.Context(), []db.Family{{Number: 1, Tunes: []int64{33, 1, 35}}, {Number: 2, Tunes: []int64{34, 2}}}, revision); err != nil {
		t.Fatal(err)
	}
	if err := owner.SetAbout(t.Context(), db.About{Name: "Ours", Text: "All ours."}); err != nil {
		t.Fatal(err)
	}

	// What is wanted once the tunes are private: a status and a piece of the body.
	wanted := map[string]string{
		"/": "200 Try one", "/?q=1155665+4433221&families=0": "200 open song", "/?q=1155665": "200 and 1 variant",
		"/?q=song": "200 open song", "/?q=*RURURDDRDRDRD": "200 ", "/?q=1155|665_|4433&method=chords&limit=50": "200 ", "/?text=singer": "200 1 tune",
		"/tune/1": "200 in a family of 2", "/tune/2": "200 ", "/tune/35": "200 ", "/tune/37": "200 ", "/tune/37/abc": "200 ",
		"/tune/35/source": "200 open", "/tune/37/figures/rhythm-index.csv": "200 ",
		"/browse": "200 34 tunes", "/browse?kind=recording": "200 1 tune", "/browse?field=private%3Dyes": "200 0 tunes",
		"/tunebook": "200 33 tunes", "/about": "200 All ours", "/tape/" + hash: "200 1 piece",
		"/families": "200 1 family", "/family/1": "200 2 tunes", "/family/2": "404 ",
		"/compare?tune=1&tune=33": "404 ", "/compare.svg?tune=1&tune=36": "404 ", "/nothing": "404 ",
		"/api/query?q=1155665&limit=0": "200 open", "/api/query?q=1155665&families=1": `200 "variants":1`,
		"/api/tunes?limit=0": `200 "total":34`, "/api/tunes/37": "200 ", "/api/tunes/1/similar?limit=0": "200 ",
		"/api/tunes/37/sound": "200 RIFF", "/api/tapes/" + hash + "/sound": "403 ", "/api/tapes/" + hash + "/sound?as=file": "403 ",
		"/api/families": `200 "total":1`, "/api/families/1": "200 open", "/api/families/2": "404 ", "/api/nothing": "404 ",
		"/static/style.css": "200 ",
	}
	for _, name := range []string{"33", "36", "38", secret + "1", secret + "%20piece"} {
		for _, route := range strings.Fields("/tune/* /tune/*/abc /tune/*/wav /tune/*/source /tune/*/figures/rhythm-index.png " +
			"/api/tunes/* /api/tunes/*/similar /api/tunes/*/analysis /api/tunes/*/sound") {
			wanted[strings.Replace(route, "*", name, 1)] = "404 no such tune"
		}
	}
	tells := func(w *httptest.ResponseRecorder) bool {
		return strings.Contains(strings.ToLower(w.Body.String()+w.Header().Get("Content-Disposition")), secret)
	}
	for _, path := range []string{"/tune/1", "/browse", "/tunebook", "/families", "/tape/" + hash, "/api/tunes?limit=0", "/?q=song"} {
		if !tells(get(s, path)) { // which also fills what the server remembers
			t.Errorf("%s would not show the tunes anyway", path)
		}
	}

	edit(t, owner, "private", "yes", 33, 34, 36, 38)
	tried := map[string]bool{}
	for path, want := range wanted {
		r := httptest.NewRequest("GET", "http://localhost"+path, nil)
		w := serve(s, r)
		tried[r.Pattern] = true
		check(t, path, w, want)
		if tells(w) {
			t.Errorf("%s tells of a private tune", path)
		}
	}
	for _, form := range []string{"?limit=0", "?html=1", "?html=brief"} {
		if w := post(s, form, wav); w.Code != 200 || tells(w) {
			t.Errorf("an upload with %s: %d %.200s", form, w.Code, w.Body)
		}
	}
	for _, route := range routesInSource(t) {
		if !tried[route] {
			t.Errorf("the route %s is not tried", route)
		}
	}
	if piece := exported(t, s, "/api/tunes/37/sound?as=file"); len(piece) > len(wav) {
		t.Error("a piece's file is the whole tape")
	}

	edit(t, owner, "private", "no", 33)
	check(t, "public again", get(s, "/tune/33"), "200 "+secret)

	if err := owner.Remove(t.Context(), 38); err != nil {
		t.Fatal(err)
	}
	check(t, "a tape without its private piece", get(s, "/api/tapes/"+hash+"/sound"), "403 ")
}

// routesInSource lets no route be added without a trial above. A ServeMux cannot list its own.
func routesInSource(t *testing.T) (routes []string) {
	source, _ := os.ReadFile("server.go")
	for _, found := range regexp.MustCompile(`\("(/[^"]*)", `).FindAllSubmatch(source, -1) {
		routes = append(routes, string(found[1]))
	}
	if len(routes) < 20 || !bytes.Contains(source, []byte("addRoutes")) {
		t.Fatalf("only %d routes are found", len(routes))
	}
	return routes
}

func TestADatabaseThatCannotBeOpenedAgainIsNotServed(t *testing.T) {
	stale := false
	s, err := New(func() (*db.DB, error) {
		if stale {
			return nil, errors.New("gone")
		}
		return db.InMemory(t.Context())
	}, func(*db.DB) bool { return stale })
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	stale = true
	checkRoutes(t, s, map[string]string{"/browse": "503 cannot be opened", "/api/tunes": "503 cannot be opened"})
}

func TestASourceHoldsNoOtherTune(t *testing.T) {
	s, owner := serverWithOwner(t)
	store(t, owner, formats.Read(written(t, "book.abc", []byte("X:1\nT:Open\nK:C\nCDEF|\n\nX:2\nT:"+secret+"\nK:C\nGABc|\n"))))
	if source := string(exported(t, s, "/tune/Open/source")); !strings.Contains(source, "CDEF") || strings.Contains(source, secret) {
		t.Error(source)
	}
}

func TestASourceHoldsNoFieldThatWasTakenAway(t *testing.T) {
	for _, anyPrivate := range []string{"no", "yes"} { // with a private tune, a copy is served
		s, owner := serverWithOwner(t)
		edit(t, owner, "private", anyPrivate, 1)
		store(t, owner, formats.Read(written(t, "song.abc", []byte("X:1\nT:Open\nS:"+secret+"\nK:C\nCDEF|\n")))) // 33
		for _, step := range []struct{ field, text, want string }{
			{"singer", "Rosa", "200 " + secret},
			{"collection", "Ours", "200 " + secret},
			{"source", "", "404 not given out"},
			{"source", "a neighbour", "404 not given out"},
			{"source", secret, "200 " + secret},
		} {
			edit(t, owner, step.field, step.text, 33)
			name := step.field + "=" + step.text
			check(t, name, get(s, "/tune/33/source"), step.want)
			if isOffered := strings.Contains(get(s, "/tune/33").Body.String(), "Its source"); isOffered != (step.want[0] == '2') {
				t.Errorf("%s: the link is offered: %v", name, isOffered)
			}
			if source, err := owner.Source(t.Context(), 33); !bytes.Contains(source.Data, []byte(secret)) {
				t.Errorf("%s: the keeper gets %q, %v", name, source.Data, err)
			}
		}
	}
}

func TestASharedSourceHoldsNoFieldThatWasTakenAway(t *testing.T) {
	s, owner := serverWithOwner(t)
	records := slices.Collect(formats.Parse("abc", "X:1\nT:Open\nK:C\nCDEF|\n\nX:2\nT:Other\nS:"+secret+"\nK:C\nGABc|\n"))
	for i := range records {
		records[i].Source.Data = []byte("one file with " + secret)
	}
	store(t, owner, slices.Values(records)) // 33 and 34
	check(t, "at first", get(s, "/tune/33/source"), "200 "+secret)
	edit(t, owner, "source", "", 34)
	check(t, "once unset", get(s, "/tune/33/source"), "404 not given out")
}
