package web

import (
	"net/http"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/search"
)

func apiQuery(r *request) (response, error) {
	if r.Is("html", "brief") {
		return guesses(r)
	}
	if r.On("html") {
		return liveResults(r)
	}
	var families *answer.Families
	var err error
	if r.On("families") {
		families, err = r.families()
		if err != nil {
			return response{}, err
		}
	}
	found, err := r.search(maxResults, families)
	if err != nil {
		return response{}, err
	}
	return asJSON(found.status(), found.Answer)
}

// liveResults answers as apiQuery does, and adds the results as the search page
// shows them, for that page to refresh itself with.
func liveResults(r *request) (response, error) {
	view, err := newResultsView(r)
	if err != nil {
		return response{}, err
	}
	fragment, err := asHTML(http.StatusOK, "results", view)
	if err != nil {
		return response{}, err
	}
	live := liveAnswer{Answer: view.Answer, HTML: string(fragment.body)}
	if heard := view.query.Heard; heard != nil {
		live.Curve = &curveJSON{Step: heard.Curve.Step, Pitch: heard.Curve.Pitch}
	}
	// A half-typed melody is no failure of the page, so the status is always OK.
	return asJSON(http.StatusOK, live)
}

type liveAnswer struct {
	answer.Answer
	HTML  string     `json:"html"`
	Curve *curveJSON `json:"curve,omitempty"` // what was heard, for playing a take that has no sound
}

type curveJSON struct {
	Step  float64   `json:"step"`
	Pitch []float32 `json:"pitch"`
}

func apiTunes(r *request) (response, error) {
	s, err := r.settings(pageSize, maxResults)
	if err != nil {
		return response{}, err
	}
	offset, err := r.number("offset", 0)
	if err != nil {
		return response{}, err
	}
	ids, err := r.selection(s.Filter, "")
	if err != nil {
		return response{}, err
	}
	tunes, err := r.db.Tunes(r.ctx, window(ids, offset, s.Limit))
	if err != nil {
		return response{}, err
	}
	return asJSON(http.StatusOK, struct {
		Total int            `json:"total"`
		Tunes []answer.Entry `json:"tunes"`
	}{len(ids), answer.Entries(tunes)})
}

func apiTune(r *request) (response, error) {
	t, err := r.transposedTune()
	if err != nil {
		return response{}, err
	}
	described, err := answer.DescribeTune(r.ctx, t, chords.DefaultTemplate())
	if err != nil {
		return response{}, err
	}
	return asJSON(http.StatusOK, described)
}

func apiSimilar(r *request) (response, error) {
	method := search.ByAll
	if asked := search.VersionMethod(strings.ToLower(r.Get("method"))); slices.Contains(search.VersionMethods(), asked) {
		method = asked
		r.values.Del("method") // it is none of a query's, which settings checks for
	}
	s, err := r.settings(usualResults, maxResults)
	if err != nil {
		return response{}, err
	}
	t, err := r.tune()
	if err != nil {
		return response{}, err
	}
	s.Start = false
	matches, err := r.searcher.Versions(r.ctx, t.ID, method, s.Options)
	if err != nil {
		return response{}, err
	}
	return asJSON(http.StatusOK, answer.Similar(t, matches))
}

func apiAnalysis(r *request) (response, error) {
	t, err := r.tune()
	if err != nil {
		return response{}, err
	}
	report, err := analysis.AnalyzeContext(r.ctx, t)
	if err != nil {
		return response{}, err
	}
	return asJSON(http.StatusOK, report)
}

func apiFamilies(r *request) (response, error) {
	limit, err := r.limit(pageSize, maxResults)
	if err != nil {
		return response{}, err
	}
	offset, err := r.number("offset", 0)
	if err != nil {
		return response{}, err
	}
	families, err := r.families()
	if err != nil {
		return response{}, err
	}
	all, err := families.All(r.ctx)
	if err != nil {
		return response{}, err
	}
	listed := []answer.Family{}
	for _, family := range window(all, offset, limit) {
		tunes, err := r.db.Tunes(r.ctx, family.Tunes)
		if err != nil {
			return response{}, err
		}
		listed = append(listed, answer.NewFamily(family.Number, tunes))
	}
	return asJSON(http.StatusOK, struct {
		Total    int             `json:"total"`
		Families []answer.Family `json:"families"`
		Notice   string          `json:"notice,omitempty"`
	}{len(all), listed, families.Notice()})
}

func apiFamily(r *request) (response, error) {
	family, err := r.family()
	if err != nil {
		return response{}, err
	}
	return asJSON(http.StatusOK, struct {
		answer.Family
		Notice string `json:"notice,omitempty"`
	}{answer.NewFamily(family.number, family.tunes), family.notice})
}
