package web

import (
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/search"
)

const (
	usualResults = 10
	mostHits     = 50  // results on a page
	openingNotes = 12  // of a tune that was found by its words
	mostEngraved = 120 // notes of each passage, and of the query
)

// A resultsView is all of the search page that changes with the query.
type resultsView struct {
	outcome
	Filters                 []setting
	Read                    *readingView // nil unless there was a search
	Folding                 *setting     // turns the folding into families off or on; nil if there are none
	More                    *setting     // nil unless the results were cut at the usual number
	Mistake                 *mistake
	Hits                    []hit
	Listing                 *listing  // of a search with filters alone
	Examples                []example // where nothing is asked
	HasCurves, HasStrengths bool      // some hit is drawn so
	Glyphs                  template.HTML
}

// A hit is a result as the page shows it.
type hit struct {
	answer.Result
	Verdict    verdict
	Link       string
	Music      picture
	Notes      string // for playing
	Tempo      int
	FamilyLink string   // empty unless it stands for a family
	Overlay    *overlay // nil unless the query was sung or played
	Clip       *clip    // nil for a score
}

func newResultsView(r *request) (resultsView, error) {
	newView := matchesView
	if r.upload == nil && strings.TrimSpace(r.Get("q")) == "" {
		newView = filteredView
	}
	view, err := newView(r)
	view.Filters = filtersInForce(r)
	return view, err
}

func matchesView(r *request) (resultsView, error) {
	families, err := answer.StoredFamilies(r.ctx, r.db)
	if err != nil {
		return resultsView{}, err
	}
	var folding *setting
	switch {
	case families == nil:
	case !r.WantsEveryVariant():
		folding = new(newSetting(r, "Show every variant", "families", "0"))
	default:
		folding = new(newSetting(r, "Show one tune of each family", "families", ""))
		families = nil
	}
	found, err := r.search(mostHits, families)
	if err != nil {
		return resultsView{}, err
	}
	if found.fault != nil {
		if found.isUnreadable && r.upload != nil && r.upload.isSound() {
			// The page sends sound as WAV whenever the browser can decode it.
			found.Hint = "this browser cannot decode it either"
		}
		return resultsView{outcome: found, Mistake: locateMistake(found.fault)}, nil
	}
	var engraver engrave.Engraver
	view := resultsView{outcome: found, Folding: folding, Read: newReadingView(r, &engraver, found.query)}
	for i, match := range found.matches {
		view.Hits = append(view.Hits, newHit(r, &engraver, found.query, found.Results[i], match))
	}
	view.HasCurves = slices.ContainsFunc(view.Hits, func(h hit) bool { return h.Overlay != nil && h.Overlay.Strengths == nil })
	view.HasStrengths = slices.ContainsFunc(view.Hits, func(h hit) bool { return h.Overlay != nil && h.Overlay.Strengths != nil })
	if len(view.Hits) == usualResults {
		view.More = new(newSetting(r, "More results", "limit", strconv.Itoa(mostHits)))
	}
	view.Glyphs = template.HTML(engraver.Glyphs())
	return view, nil
}

// filteredView lists the tunes that pass the filters, if any is set.
func filteredView(r *request) (resultsView, error) {
	settings, err := r.settings(0, mostHits)
	if err != nil {
		return resultsView{outcome: refused("", err)}, nil
	}
	var view resultsView
	view.Results = []answer.Result{}
	if settings.Filter != (db.Filter{}) {
		view.Listing, err = newListing(r, settings.Filter)
	} else {
		view.Examples, err = r.examples()
	}
	return view, err
}

func newHit(r *request, engraver *engrave.Engraver, query answer.Query, result answer.Result, match search.Match) hit {
	t := match.Tune
	h := hit{Result: result, Verdict: newVerdict(match), Link: passageLink(r, match), Tempo: t.UsualTempo()}
	shown := engrave.Passage{First: match.First, Last: match.Last, Differing: match.Differing}
	label := "The opening"
	if query.IsWords() { // no passage matched, so the opening stands for the tune
		h.Passage = nil
		h.Link = r.tuneLink(t)
		shown = engrave.Passage{Last: min(len(t.Notes), openingNotes) - 1}
	} else {
		label = "Passage: " + result.Jianpu
	}
	if result.Variants > 0 {
		h.FamilyLink = familyAddress(r, result.Family, t)
	}
	if query.Heard != nil {
		h.Overlay = newOverlay(query.Heard, match)
	}
	h.Clip = newClip(t, shown.First, shown.Last)
	shown.Last = min(shown.Last, shown.First+mostEngraved-1)
	h.Music = engraved(engraver, t, engrave.Options{Jianpu: r.InJianpu(), Passage: &shown, Excerpt: true, Label: label})
	h.Notes = playable(t.Notes, shown.First, shown.Last)
	return h
}

// passageLink leads to a tune's page with the passage marked.
func passageLink(r *request, match search.Match) string {
	values := r.viewParameter()
	values.Set("from", strconv.Itoa(match.First))
	values.Set("to", strconv.Itoa(match.Last))
	for _, note := range match.Differing {
		values.Add("differs", strconv.Itoa(note))
	}
	return address(r.tunePath(match.Tune), values)
}
