package web

import (
	"html/template"
	"net/http"
	"slices"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/engrave"
)

type tuneView struct {
	*request
	answer.Entry
	Sound     *soundView  // nil for a score
	Tape      *tapeView   // nil unless it is one, or a piece of one
	Family    *familyLink // nil if it is in none
	Credits   []string
	Sheet     sheet
	Words     []string
	Rows      string // see rowsOnSheet
	Downloads []choice
	Facts     []answer.Fact
	Relatives relatives
	Structure structureView
	Findings  []answer.Fact
	Charts    charts
	Glyphs    template.HTML
}

func tunePage(r *request) (response, error) {
	source, err := r.tune()
	if err != nil {
		return response{}, err
	}
	transposed, err := r.transposed(source)
	if err != nil {
		return response{}, err
	}
	related, err := findRelatives(r, source)
	if err != nil {
		return response{}, err
	}
	family, err := newFamilyLink(r, source)
	if err != nil {
		return response{}, err
	}
	tape, err := tapeOf(r, source)
	if err != nil {
		return response{}, err
	}
	downloads, err := downloadLinks(r, source)
	if err != nil {
		return response{}, err
	}
	var engraver engrave.Engraver
	// Analysis takes seconds for the longest tunes, so it goes no further than the music shown.
	shown := beginning(source, mostOnPage)
	analysed := source
	if shown.Length < source.Length {
		analysed = shown
	}
	report, err := analysis.AnalyzeContext(r.ctx, analysed)
	if err != nil {
		return response{}, err
	}
	view := tuneView{
		request:   r,
		Entry:     answer.NewEntry(source),
		Sound:     newSoundView(r, source),
		Family:    family,
		Sheet:     newSheet(r, &engraver, source, transposed),
		Downloads: downloads,
		Rows:      rowsOnSheet(shown),
		Tape:      tape,
		Facts:     slices.DeleteFunc(answer.Facts(source), func(f answer.Fact) bool { return f.Label == wordsLabel }),
		Credits:   credits(source),
		Words:     verses(source),
		Relatives: related,
		Findings:  answer.Findings(report),
		Charts:    newCharts(shown, report),
	}
	view.Structure, err = newStructureView(r, transposed, report)
	if err != nil {
		return response{}, err
	}
	view.Glyphs = template.HTML(engraver.Glyphs())
	return page(r.site, http.StatusOK, "tune.html", source.Title(), view)
}
