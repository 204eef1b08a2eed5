// Package answer is the step from what a user typed to what they are shown,
// which the command line and the web page share so that they agree.
package answer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// The methods of searching for a melody.
const (
	Ranked = "ranked"
	Chords = "chords"
)

const auto = string(jianpu.Auto)

var shapeNotations = []string{search.Parsons, search.Contour, search.Intervals, search.Rhythm}

// Notations lists the names of the ways in which a query can be typed.
var Notations = func() []string {
	names := []string{auto}
	for _, n := range search.Notations() {
		names = append(names, n.Name)
	}
	return names
}()

// Settings say how queries are read and searched.
type Settings struct {
	Notation string
	Method   string
	Detector chords.Detector // for Chords
	Families *Families       // if set, Families.Search gives one result to a family
	search.Options
}

// Check fills in the defaults, and reports a setting that makes no sense.
func (s *Settings) Check() error {
	s.Notation = cmp.Or(strings.ToLower(s.Notation), auto)
	s.Filter.Kind = strings.TrimSuffix(strings.ToLower(strings.TrimSpace(s.Filter.Kind)), "s")
	s.Method = cmp.Or(strings.ToLower(s.Method), Ranked)
	switch {
	case !isNotation(s.Notation):
		return fmt.Errorf("unknown notation %q; choose %s", s.Notation, strings.Join(Notations, ", "))
	case s.Method != Ranked && s.Method != Chords:
		return fmt.Errorf("unknown method %q; choose ranked or chords", s.Method)
	case s.Method == Chords && slices.Contains(shapeNotations, s.Notation):
		return errNoChords
	case s.Limit < 0:
		return errors.New("the limit must be 0, for all, or more")
	case !slices.Contains([]string{"", melody.KindScore, melody.KindRecording}, s.Filter.Kind):
		return fmt.Errorf("unknown kind %q; choose score or recording", s.Filter.Kind)
	case s.Filter.Metre == "":
		return nil
	}
	metre, err := melody.ParseMetre(strings.TrimSpace(s.Filter.Metre))
	s.Filter.Metre = metre.String()
	return err
}

// isNotation reports whether a name is one of Notations, or one with a key such as "abc:d".
func isNotation(name string) bool {
	base, key, hasKey := strings.Cut(name, ":")
	if !hasKey {
		return slices.Contains(Notations, name)
	}
	_, err := melody.ParseTonic(key)
	return err == nil && (base == "abc" || base == "letters")
}

var (
	errNoChords      = errors.New("a shape has no chords; search for it with the method ranked")
	errWordsNoChords = errors.New("words have no chords; type notes, such as 1 1 5 5 | 6 6 5_, or use the method ranked")
)

// A Query is a melody, a shape or some words, as it was read. Of several
// readings it stands for one: the likeliest, until Settled has chosen.
type Query struct {
	Text     string
	Notation string // in which it was read; never "auto"
	Excerpt  melody.Excerpt
	Shape    *search.Shape // nil for a melody
	Heard    *Heard        // nil unless it was sung or played; Excerpt then has the notes that were heard, if any
	LeftOut  []string      // the pieces of Text that are no notes
	Filtered bool          // it is searched for among only some tunes

	typed     search.Typed
	label     string        // of its notation, if it was typed
	forgotten []int         // the notes of Excerpt that were typed as "?"
	notes     []melody.Note // that were heard, in the key in which they were sung
	tonic     melody.Tonic  // of a file, which its reading is shown from
}

// Read reads a typed query. A fault at some sign is reported as a *jianpu.Error.
func (s Settings) Read(text string) (Query, error) {
	typed, err := search.ReadTyped(text, s.Notation)
	q := Query{Text: text, Notation: s.Notation, Shape: typed.Shape, LeftOut: typed.LeftOut, Filtered: s.Filter != db.Filter{}, typed: typed}
	switch {
	case err != nil:
		return q, err
	case len(typed.Readings) > 0:
		return q.as(typed.Readings[0]), nil
	case q.Shape == nil && s.Method == Chords:
		return q, errWordsNoChords
	case q.Shape == nil:
		return q.asWords(), nil
	case s.Method == Chords:
		return q, errNoChords
	case !slices.Contains(shapeNotations, q.Notation):
		q.Notation = search.Parsons
	}
	return q, nil
}

// FromRecord makes a query of a tune from a file.
func (s Settings) FromRecord(r melody.Record) Query {
	t := r.Tune
	// The bar lines of a MIDI file are where its metronome was, not the player.
	e := melody.Excerpt{Melody: t.Melody, Barred: len(t.Bars) > 0 && r.Format != "midi"}
	if len(t.Metres) == 1 && r.Format != "midi" {
		e.Metre = t.Metres[0]
	}
	return Query{Text: r.File, Notation: r.Format, Excerpt: e, Filtered: s.Filter != db.Filter{}, tonic: t.Tonic}
}

// Search finds the matches of a query.
func (s Settings) Search(ctx context.Context, searcher *search.Searcher, q Query) ([]search.Match, error) {
	isTyped := q.Shape != nil || q.IsWords() || len(q.typed.Readings) > 0
	switch {
	case q.Heard != nil:
		return searcher.Sound(ctx, q.Heard.Take, s.Options)
	case s.Method != Chords && isTyped:
		return searcher.Typed(ctx, q.typed, s.Options)
	case s.Method != Chords:
		return searcher.Ranked(ctx, q.Excerpt, s.Options)
	}
	if metre, err := melody.ParseMetre(s.Filter.Metre); err == nil {
		q.Excerpt.Metre = metre
	}
	return searcher.Chords(ctx, q.Excerpt, s.Detector, s.Options)
}

// Tune gives a typed melody as a tune. Its 1 only names a pitch and need not be
// the tonic, and its phrases count only if it has several lines.
func (q Query) Tune() melody.Tune {
	t := melody.Tune{Melody: q.Excerpt.Melody}
	if len(t.Phrases) < 2 {
		t.Phrases = nil
	}
	if !q.Excerpt.Barred {
		t.Bars = nil
	}
	if q.Excerpt.Metre.Bar() > 0 {
		t.Metres = melody.Metres{q.Excerpt.Metre}
	}
	return t
}
