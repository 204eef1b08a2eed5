package web

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
)

func titlesOn(s *Server, path string) (titles []string) {
	for _, link := range regexp.MustCompile(`<a href="/tune/[^"]+">([^<]*)`).FindAllStringSubmatch(get(s, path).Body.String(), -1) {
		titles = append(titles, link[1])
	}
	return titles
}

func TestBrowsingByFields(t *testing.T) {
	s, owner := serverWithOwner(t)
	edit(t, owner, "singer", "Rosa Vidal", 1, 2, 3)
	edit(t, owner, "singer", "Rosa", 4, 5)
	edit(t, owner, "singer", "illegible?", 6)
	checkRoutes(t, s, map[string]string{
		"/browse":                                     `200 href="/browse?field=singer%3D%3DRosa&#43;Vidal">Rosa Vidal <small>3</small>`,
		"/browse?page=1":                              `200 class="music incipit"`,
		"/browse?field=singer==Rosa":                  "200 2 tunes",
		"/browse?field=singer=rosa":                   "200 5 tunes",
		"/browse?field=singer=rosa&field=singer=vid":  `200 <a href="/browse?field=singer%3Drosa" data-field="field"`,
		"/browse?field=singer":                        "400 such as singer=Rosa",
		"/browse?sort=shoe":                           "400 no tune has this field",
		"/browse?key=H%23x":                           "400 not a key",
		"/?q=1155665&field=singer=vidal&key=C":        "200 Twinkle",
		"/api/tunes?field=singer=rosa&sort=-id":       `200 {"total":5,"tunes":[{"id":5,`,
		"/api/query?q=1155665&field=singer=illegible": `200 "results"`,
	})
	choices := regexp.MustCompile(`href="(/browse\?field[^"]+)">[^<]+<small>(\d+)`).FindAllStringSubmatch(get(s, "/browse").Body.String(), -1)
	for _, choice := range choices {
		check(t, choice[1], get(s, html.UnescapeString(choice[1])), "200 >"+choice[2]+" tunes")
	}
	if len(choices) < 6 {
		t.Errorf("only %d values are offered", len(choices))
	}
	if strings.Contains(get(s, "/browse").Body.String(), "illegible") {
		t.Error("a one-off value is offered")
	}
	if titles := titlesOn(s, "/browse?within=Europe"); len(titles) < 10 || titles[0][0] != 'A' || !slices.IsSortedFunc(titles, func(a, b string) int { return int(a[0]) - int(b[0]) }) {
		t.Errorf("not by title: %q", titles)
	}
}

func TestATunebookHasTheListInOrder(t *testing.T) {
	s, _ := serverWithOwner(t)
	const filter = "?within=Europe,+France"
	listed, printed := titlesOn(s, "/browse"+filter), titlesOn(s, "/tunebook"+filter)
	if len(listed) != 4 || !slices.Equal(listed, printed) {
		t.Errorf("listed %q, printed %q", listed, printed)
	}
	checkRoutes(t, s, map[string]string{
		"/browse" + filter:            `200 href="/tunebook?within=Europe%2C&#43;France"`,
		"/tunebook" + filter:          `200 <a href="#tune-4">`,
		"/tunebook?title=<Ours>":      "200 &lt;Ours&gt;</h1>",
		"/tunebook?text=zyzzyva":      "200 0 tunes",
		"/tunebook?page=2":            "200 Previous",
		"/tunebook?view=jianpu&key=C": "200 1 = C",
	})
}

func TestACollectionHasItsOwnNameAndPage(t *testing.T) {
	s, owner := serverWithOwner(t)
	checkRoutes(t, s, map[string]string{"/about": "404 ", "/": "200 <title>folkdb</title>"})
	about := db.About{Name: "Songs & <Reels>", Text: "Ours.\n\nSee https://rights.example/by. <b>javascript:x</b>"}
	if err := owner.SetAbout(t.Context(), about); err != nil {
		t.Fatal(err)
	}
	checkRoutes(t, s, map[string]string{
		"/":         `200 <a href="/about">About</a>`,
		"/tune/999": "404 · Songs &amp; &lt;Reels&gt;</title>",
		"/about":    `200 See <a href="https://rights.example/by">https://rights.example/by</a>. &lt;b&gt;`,
	})
}
