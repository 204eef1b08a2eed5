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

var (
	melodyNotations = []string{string(jianpu.Auto), string(jianpu.EsAC), string(jianpu.Modern), string(jianpu.Harmonica), string(jianpu.Names)}
	shapeNotations  = []string{search.Parsons, search.Contour, search.Intervals, search.Rhythm}
	// Notations lists the ways in which a query can be typed.
	Notations = slices.Concat(melodyNotations, shapeNotations)
)

// Settings say how queries are read and searched.
type Settings struct {
	Notation string
	Method   string
	Detector chords.Detector // for Chords
	search.Options
}

// Check fills in the defaults, and reports a setting that makes no sense.
func (s *Settings) Check() error {
	s.Notation, s.Method = cmp.Or(strings.ToLower(s.Notation), string(jianpu.Auto)), cmp.Or(strings.ToLower(s.Method), Ranked)
	switch {
	case !slices.Contains(Notations, s.Notation):
		return fmt.Errorf("unknown notation %q; choose %s", s.Notation, strings.Join(Notations, ", "))
	case s.Method != Ranked && s.Method != Chords:
		return fmt.Errorf("unknown method %q; choose ranked or chords", s.Method)
	case s.Method == Chords && slices.Contains(shapeNotations, s.Notation):
		return errNoChords
	case s.Limit < 0:
		return errors.New("the limit must be 0, for all, or more")
	case s.Filter.Metre == "":
		return nil
	}
	metre, err := melody.ParseMetre(strings.TrimSpace(s.Filter.Metre))
	s.Filter.Metre = metre.String()
	return err
}

var errNoChords = errors.New("a shape has no chords; search for it with the method ranked")

// A Query is a melody or a shape, as it was read.
type Query struct {
	Text     string
	Notation string // in which it was read; never "auto"
	Excerpt  melody.Excerpt
	Shape    *search.Shape // nil for a melody
	Filtered bool          // it is searched for among only some tunes
	tonic    melody.Tonic  // of a file, which its reading is shown from
}

// Read reads a typed query. A fault at some sign is reported as a *jianpu.Error.
func (s Settings) Read(text string) (Query, error) {
	q := Query{Text: text, Notation: cmp.Or(s.Notation, string(jianpu.Auto)), Filtered: s.Filter != db.Filter{}}
	if q.Notation == string(jianpu.Auto) && strings.HasPrefix(strings.TrimSpace(text), "*") {
		q.Notation = search.Parsons
	}
	if !slices.Contains(shapeNotations, q.Notation) {
		e, notation, err := jianpu.ParseQuery(text, jianpu.Notation(q.Notation))
		q.Excerpt, q.Notation = e, string(notation)
		return q, err
	}
	if s.Method == Chords {
		return q, errNoChords
	}
	shape, err := search.ParseShape(text, q.Notation)
	q.Shape = &shape
	return q, err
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

// Reading gives the query as it is searched for, in EsAC's Jianpu.
func (q Query) Reading() string {
	if q.Shape != nil {
		return q.Shape.String()
	}
	symbols := jianpu.Symbols(q.Excerpt.Melody, cmp.Or(q.Excerpt.Tonic, q.tonic))
	return jianpu.Line(symbols, jianpu.Unit(symbols, q.unit()), nil)
}

// unit keeps the marks of a query that was typed in EsAC as they were.
func (q Query) unit() melody.Ticks {
	if q.Notation == string(jianpu.EsAC) {
		return melody.Quarter / 2
	}
	return 0
}

// Remark says in words how the query was taken.
func (q Query) Remark() string {
	remark := cmp.Or(map[string]string{
		"esac": "Jianpu", "modern": "modern Jianpu", "harmonica": "harmonica Jianpu", "names": "note names",
		"parsons": "Parsons code", "abc": "ABC", "midi": "MIDI", "json": "JSON", "csv": "CSV",
	}[q.Notation], q.Notation)
	switch e := q.Excerpt; {
	case e.NoRhythm && e.NoOctaves:
		remark += ", any rhythm and octaves"
	case e.NoRhythm:
		remark += ", any rhythm"
	case e.NoOctaves:
		remark += ", any octaves"
	}
	return remark
}

// Search finds the matches of a query.
func (s Settings) Search(ctx context.Context, searcher *search.Searcher, q Query) ([]search.Match, error) {
	switch {
	case q.Shape != nil:
		return searcher.Shape(ctx, *q.Shape, s.Options)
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
