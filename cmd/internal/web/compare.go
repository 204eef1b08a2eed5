package web

import (
	"fmt"
	"html/template"
	"net/http"

	"github.com/folkdb/folkdb/cmd/internal/answer"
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
	Glyphs    template.HTML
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
func compareBeginnings(tunes []melody.Tune) (c answer.Comparison, shortened bool, err error) {
	var beginnings []melody.Tune
	for _, t := range tunes {
		if len(t.Notes) > mostStacked || len(t.Bars) > mostStacked {
			t = beginning(t, mostStacked)
			shortened = true
		}
		beginnings = append(beginnings, t)
	}
	c, err = answer.Compare(beginnings)
	return c, shortened, badRequest(err)
}

func newStackView(r *request, tunes []melody.Tune) (*stackView, error) {
	comparison, shortened, err := compareBeginnings(tunes)
	if err != nil {
		return nil, err
	}
	view := &stackView{Legend: engrave.StackLegend, Shortened: shortened, Download: compareAddress(r, "/compare.svg", tunes...)}
	for i, stave := range comparison.Staves {
		entry := staveEntry{
			entry: r.entry(tunes[i]),
			Notes: playable(stave.Tune.Notes, 0, len(stave.Tune.Notes)-1),
			Tempo: int(stave.Pace * float64(tunes[0].UsualTempo())), // so that all go at one pace
		}
		if i > 0 {
			entry.Likeness = fmt.Sprintf("%.2f", comparison.Alignments[i-1].Score)
		}
		view.Staves = append(view.Staves, entry)
	}
	var engraver engrave.Engraver
	view.Music = newPicture(func(room float64) (string, float64) {
		return engraver.Stack(comparison.Staves, engrave.Options{Jianpu: r.InJianpu(), Width: room, Label: "The tunes, note under note"})
	})
	view.Glyphs = template.HTML(engraver.Glyphs())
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
	if len(names) < 2 || len(names) > answer.MostCompared {
		return nil, badRequest(fmt.Errorf("choose from 2 to %d tunes to compare", answer.MostCompared))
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
	body := engrave.StackDocument(comparison.Staves, engrave.Options{Jianpu: r.InJianpu()})
	return attachment("variants.svg", "image/svg+xml", body), nil
}
