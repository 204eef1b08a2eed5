package web

import (
	"fmt"
	"net/http"

	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// mostStacked is how many notes of each tune a page sets under each other. The
// time to align two tunes is the product of their lengths.
const mostStacked = 500

// A stackView is tunes set note under note, in the key of the first.
type stackView struct {
	Staves    []staveEntry
	Music     picture
	Legend    string
	Shortened bool
	Download  string
}

// A staveEntry names one of the stacked tunes, and plays it as it stands there.
type staveEntry struct {
	entry
	Likeness string // to the first; empty for that one
	Notes    string
	Tempo    int
}

// compareBeginnings also reports whether any tune was cut short.
func compareBeginnings(tunes []melody.Tune) (c drawing.Comparison, shortened bool, err error) {
	var beginnings []melody.Tune
	for _, t := range tunes {
		if len(t.Notes) > mostStacked || len(t.Bars) > mostStacked {
			t = beginning(t, mostStacked)
			shortened = true
		}
		beginnings = append(beginnings, t)
	}
	c, err = drawing.Compare(beginnings)
	return c, shortened, badRequest(err)
}

func newStackView(r *request, tunes []melody.Tune) (*stackView, error) {
	comparison, shortened, err := compareBeginnings(tunes)
	if err != nil {
		return nil, err
	}
	view := &stackView{Legend: engrave.StackLegend, Shortened: shortened, Download: compareAddress(r, "/compare.svg", tunes...)}
	for i, t := range comparison.Tunes {
		entry := staveEntry{
			entry: r.entry(tunes[i]),
			Notes: playable(t.Notes, 0, len(t.Notes)-1),
			Tempo: int(comparison.Paces[i] * float64(tunes[0].UsualTempo())), // so that all go at one pace
		}
		if i > 0 {
			entry.Likeness = fmt.Sprintf("%.2f", comparison.Alignments[i-1].Score)
		}
		view.Staves = append(view.Staves, entry)
	}
	view.Music = drawn(r, comparison.Figure)
	return view, nil
}

func compareAddress(r *request, path string, tunes ...melody.Tune) string {
	values := r.viewParameter()
	for _, t := range tunes {
		values.Add("tune", r.linkName(t))
	}
	return address(path, values)
}

// comparedTunes finds the tunes that the parameter "tune" names, once for each.
func (r *request) comparedTunes() ([]melody.Tune, error) {
	names := r.values["tune"]
	if len(names) < 2 || len(names) > drawing.MostCompared {
		return nil, badRequest(fmt.Errorf("choose from 2 to %d tunes to compare", drawing.MostCompared))
	}
	var tunes []melody.Tune
	for _, name := range names {
		t, err := r.tuneNamed(name)
		if err != nil {
			return nil, err
		}
		tunes = append(tunes, t)
	}
	return tunes, nil
}

type compareView struct {
	*request
	Stack *stackView
}

func comparePage(r *request) (response, error) {
	tunes, err := r.comparedTunes()
	if err != nil {
		return response{}, err
	}
	stack, err := newStackView(r, tunes)
	if err != nil {
		return response{}, err
	}
	return page(r.site, http.StatusOK, "compare.html", "Tunes side by side", compareView{r, stack})
}

func compareDownload(r *request) (response, error) {
	tunes, err := r.comparedTunes()
	if err != nil {
		return response{}, err
	}
	comparison, _, err := compareBeginnings(tunes)
	if err != nil {
		return response{}, err
	}
	body := comparison.File(drawing.Options{Jianpu: r.InJianpu()})
	return attachment("variants.svg", "image/svg+xml", body), nil
}
