package web

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

var errNoTape = statusError{http.StatusNotFound, errors.New("no such tape")}

// A tapeView is a tape's timeline and track list.
type tapeView struct {
	Title     string
	Link      string
	Sound     string // the address of the whole tape's; empty if only its pieces may be played
	Seconds   float64
	Pieces    int
	Stretches []stretchView
	Current   *stretchView // on the page of one of its pieces
}

type stretchView struct {
	melody.Stretch
	Number      int
	Left, Width float64 // in percent of the timeline
	Recording   *entry  // nil unless it is stored
	Performs    *entry  // the score; nil unless it is known
	Sound       string  // the address of the stored piece's
}

// Length gives the tape's as "1:02:05".
func (t tapeView) Length() string { return answer.Clock(t.Seconds) }

// Times gives "1:05–3:20".
func (s stretchView) Times() string { return answer.Clock(s.Start) + "–" + answer.Clock(s.End) }

// Heard says in words what kind of sound it is.
func (s stretchView) Heard() string {
	words := map[melody.SoundKind]string{
		melody.Speech: "talk", melody.Solo: "one singer", melody.Choir: "several singers", melody.Instruments: "instruments",
	}
	return cmp.Or(words[s.Kind], "other sound")
}

// Name is the title, or else says what is heard.
func (s stretchView) Name() string {
	switch {
	case s.Title != "":
		return s.Title
	case s.Performs != nil && s.Performs.Title != "":
		return s.Performs.Title
	case s.Kind.IsMusic():
		return "Unnamed piece"
	case s.Kind == melody.Speech:
		return "Talk"
	}
	return "Other sound"
}

// tape finds the tape that the path names by the hash of its file.
func (r *request) tape() (melody.Tape, error) {
	tape, err := r.db.Tape(r.ctx, r.http.PathValue("tape"))
	if errors.Is(err, db.ErrNotFound) {
		return tape, errNoTape
	}
	return tape, err
}

func newTapeView(r *request, tape melody.Tape) (*tapeView, error) {
	view := &tapeView{Title: cmp.Or(tape.Title, "Untitled tape"), Link: "/tape/" + tape.File.Hash, Seconds: tape.File.Seconds}
	if !tape.File.Withheld {
		view.Sound = "/api/tapes/" + tape.File.Hash + "/sound"
	}
	entries, err := r.entriesOn(tape)
	if err != nil {
		return nil, err
	}
	for i, stretch := range tape.Stretches {
		shown := stretchView{
			Stretch: stretch, Number: i + 1,
			Left:      hundredth(100 * stretch.Start / view.Seconds),
			Width:     hundredth(100 * (stretch.End - stretch.Start) / view.Seconds),
			Recording: entries[stretch.Piece], Performs: entries[stretch.Score],
		}
		if stretch.Piece != 0 {
			shown.Sound = soundLink(stretch.Piece)
		}
		if stretch.Kind.IsMusic() {
			view.Pieces++
		}
		view.Stretches = append(view.Stretches, shown)
	}
	return view, nil
}

// entriesOn gives a tape's pieces and their scores, by id.
func (r *request) entriesOn(tape melody.Tape) (map[int64]*entry, error) {
	var ids []int64
	for _, stretch := range tape.Stretches {
		for _, id := range []int64{stretch.Piece, stretch.Score} {
			if id != 0 {
				ids = append(ids, id)
			}
		}
	}
	tunes, err := r.db.Tunes(r.ctx, ids)
	entries := map[int64]*entry{}
	for _, t := range tunes {
		entries[t.ID] = new(r.entry(t))
	}
	return entries, err
}

// tapeOf gives the tape that a recording is, or is a piece of, and else nil.
func tapeOf(r *request, t melody.Tune) (*tapeView, error) {
	if t.Sound == nil {
		return nil, nil
	}
	tape, err := r.db.Tape(r.ctx, t.Sound.Hash)
	if errors.Is(err, db.ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	view, err := newTapeView(r, tape)
	if err != nil {
		return nil, err
	}
	for i, stretch := range view.Stretches {
		if stretch.Piece == t.ID {
			view.Current = &view.Stretches[i]
		}
	}
	return view, nil
}

func tapePage(r *request) (response, error) {
	tape, err := r.tape()
	if err != nil {
		return response{}, err
	}
	view, err := newTapeView(r, tape)
	if err != nil {
		return response{}, err
	}
	return page(r.site, http.StatusOK, "tape.html", view.Title, view)
}

func apiTapeSound(r *request) (response, error) {
	tape, err := r.tape()
	if err != nil {
		return response{}, err
	}
	opened, err := r.openSound(&tape.File, r.Get("as"))
	return response{sound: opened}, err
}
