package web

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/starter"
)

// serverWithFamily has the starter tunes and eight variants of the first, with the
// ids 33 to 40, which are stored as its family.
func serverWithFamily(t *testing.T) *Server {
	s := newServer(t, starter.Records())
	d := s.holder.current.db
	family := db.Family{Number: 1, Tunes: []int64{1}}
	for i, ending := range []string{"211", "231", "331", "321", "251", "221", "421", "521"} {
		store(t, d, essen.Parse(fmt.Sprintf("V\nCUT[Star %d]\nKEY[V%d 04 G 4/4]\nMEL[1155  665_  4433  %s_ //]\n", i, i, ending)))
		family.Tunes = append(family.Tunes, int64(33+i))
	}
	revision, err := d.Revision(t.Context())
	if err == nil {
		err = d.SaveFamilies(t.Context(), []db.Family{family}, revision)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestWithoutFamilies(t *testing.T) {
	checkRoutes(t, newServer(t, starter.Records()), map[string]string{
		"/families":                      "200 not been grouped",
		"/family/1":                      "404 not been grouped",
		"/api/families":                  "404 not been grouped",
		"/api/query?q=123&families=1":    "404 not been grouped",
		"/compare?tune=1&tune=S0002":     `200 class="stave" data-tune="2"`,
		"/compare.svg?tune=1&tune=S0002": "200 Against the first tune",
		"/compare?tune=1":                "400 from 2 to 50",
		"/compare?tune=1&tune=999":       "404 no such tune",
	})
}

func TestFamilyPages(t *testing.T) {
	checkRoutes(t, serverWithFamily(t), map[string]string{
		"/?q=1155665":                     "200 and 8 variants",
		"/api/query?q=1155665&families=1": `200 "family":1,"variants":8`,
		"/families":                       `200 <a href="/family/1?tune=S0001">Twinkle`,
		"/families?page=9":                "200 no page 9",
		"/tune/40":                        `200 <a href="/family/1?tune=V7">in a family of 9`,
		"/family/1":                       `200 class="stave" data-tune="38"`,
		"/family/1?tune=40&view=jianpu":   `200 class="stave" data-tune="40"`,
		"/family/7?tune=V7":               `200 class="stave" data-tune="40"`,
		"/family/2":                       "404 no such family",
		"/family/x":                       "404 no such family",
		"/api/families":                   `200 {"total":1,"families":[{"family":1,"tunes":[{"id":1,`,
		"/api/families?offset=1":          `200 {"total":1,"families":[]}`,
		"/api/families/1":                 `200 {"family":1,"tunes":[{"id":1,`,
	})
}

func TestOnlyThePageFoldsUnasked(t *testing.T) {
	s := serverWithFamily(t)
	for path, want := range map[string]int{
		"/?q=1155665+4433":                     1,
		"/?q=1155665+4433&families=0":          9,
		"/api/query?q=1155665+4433":            9,
		"/api/query?q=1155665+4433&families=1": 1,
	} {
		titles := regexp.MustCompile(`(>|"title":")(Star \d|Twinkle,)`).FindAllString(get(s, path).Body.String(), -1)
		if len(titles) != want {
			t.Errorf("%s shows %d of the family, want %d", path, len(titles), want)
		}
	}
}

func TestEveryUseOfOldFamiliesSaysSo(t *testing.T) {
	s := serverWithFamily(t)
	uses := []string{"/?q=1155665", "/families", "/family/1", "/tune/1", "/api/families", "/api/families/1", "/api/query?q=1155665&families=1"}
	for _, path := range uses {
		if strings.Contains(get(s, path).Body.String(), "out of date") {
			t.Errorf("%s calls fresh families out of date", path)
		}
	}
	if err := s.holder.current.db.Remove(t.Context(), 40); err != nil {
		t.Fatal(err)
	}
	for _, path := range uses {
		check(t, path, get(s, path), "200 out of date")
	}
}
