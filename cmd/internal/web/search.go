package web

import (
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/search"
)

type searchView struct {
	*request
	Results     resultsView
	Collections []string
	Piano       []pianoKey
	Notations   []search.Notation
}

// longestTitle is the letters of a query that name its page, here and in static/search.js.
const longestTitle = 40

func searchPage(r *request) (response, error) {
	results, err := newResultsView(r)
	if err != nil {
		return response{}, err
	}
	collections, err := collectionMenu(r)
	if err != nil {
		return response{}, err
	}
	view := searchView{request: r, Results: results, Collections: collections, Piano: pianoKeys(), Notations: notationMenu(r)}
	return page(r.site, results.status(), "search.html", usertext.Cut(r.Get("q"), longestTitle), view)
}

// collectionMenu names the collections, and the one asked for even if there is
// none such, so that the form shows the filter that is in force.
func collectionMenu(r *request) ([]string, error) {
	collections, err := r.collections(r.ctx)
	if err != nil {
		return nil, err
	}
	var names []string
	hasAsked := false
	for _, c := range collections {
		isAsked := r.Is("collection", c.Name)
		if c.Name == "" || isAsked && hasAsked {
			continue // only one entry may be selected
		}
		names = append(names, c.Name)
		hasAsked = hasAsked || isAsked
	}
	if asked := r.Get("collection"); asked != "" && !hasAsked {
		names = append(names, asked)
	}
	return names, nil
}

// notationMenu lists the notations, and the one asked for if it is not among
// them, as one with a key is not.
func notationMenu(r *request) []search.Notation {
	menu := search.Notations()
	asked := strings.ToLower(r.Get("notation"))
	isListed := slices.ContainsFunc(menu, func(n search.Notation) bool { return n.Name == asked })
	if asked != "" && asked != "auto" && !isListed {
		menu = append(menu, search.Notation{Name: asked, Label: asked})
	}
	return menu
}
