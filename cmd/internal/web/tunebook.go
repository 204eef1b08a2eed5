package web

import (
	"cmp"
	"html/template"
	"net/http"

	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

const (
	// tunesInVolume is about as many as a printed tunebook has.
	tunesInVolume = 500
	// notesInVolume keeps the page to what a browser can lay out, some 20 MB.
	notesInVolume = 150_000
	// paperWidth sets the music a little smaller on A4 or Letter than on a screen, as books do.
	paperWidth = 840
)

type tunebookView struct {
	*request
	pager
	Title  string
	Tunes  []bookTune
	Glyphs template.HTML
}

// A bookTune is a tune as a tunebook prints it.
type bookTune struct {
	entry
	Number    int
	Credits   []string
	Music     template.HTML
	Words     []string
	Rows      string // see rowsOnSheet
	Shortened bool
}

// tunebookPage sets the scores of a listing after their contents, for printing.
func tunebookPage(r *request) (response, error) {
	settings, err := r.settings(0, pageSize)
	if err != nil {
		return response{}, err
	}
	settings.Filter.Kind = melody.KindScore
	volume, err := r.pageNumber()
	if err != nil {
		return response{}, err
	}
	before := (volume - 1) * tunesInVolume
	ids, err := r.selection(settings.Filter, byTitle)
	if err != nil {
		return response{}, err
	}
	view := tunebookView{
		request: r,
		pager:   newPager(r, "/tunebook", volume, len(ids), tunesInVolume),
		Title:   cmp.Or(r.Get("title"), settings.Filter.Collection, r.site.Name, "Tunebook"),
	}
	var engraver engrave.Engraver
	notesLeft := notesInVolume
	ids = window(ids, before, tunesInVolume)
	for i, id := range ids {
		// One at a time, since the longest tunes take megabytes each.
		tunes, err := r.db.Tunes(r.ctx, []int64{id})
		if err := cmp.Or(err, r.ctx.Err()); err != nil {
			return response{}, err
		}
		const leastNotes = 100 // are kept back for each tune to come
		room := min(mostOnPage, notesLeft-leastNotes*(len(ids)-1-i))
		t := tunes[0]
		shown := beginning(t, room)
		notesLeft -= writtenNotes(shown)
		options := engrave.Options{
			Jianpu: r.InJianpu(), Width: paperWidth, OneSheet: fitsOneSheet(shown),
			Harmony: r.harmony(shown), Label: "The melody of " + t.Title(),
		}
		music, _ := engraver.SVG(shown, options)
		view.Tunes = append(view.Tunes, bookTune{
			entry: r.entry(t), Number: before + i + 1, Credits: credits(t),
			Music: template.HTML(music), Words: verses(t), Rows: rowsOnSheet(shown), Shortened: shown.Length < t.Length,
		})
	}
	view.Glyphs = template.HTML(engraver.Glyphs())
	return page(r.site, http.StatusOK, "tunebook.html", view.Title, view)
}
