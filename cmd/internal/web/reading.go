package web

import (
	"errors"
	"html/template"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// A readingView tells how a query was understood.
type readingView struct {
	Engraved template.HTML
	HasNotes bool // it is no shape, and no words
	IsWords  bool
	IsHeard  bool
	File     string // the name of the one that was sent, if it has one
	LeftOut  []string
	// Likely and Unlikely are the other readings. The unlikely ones are folded away.
	Likely, Unlikely []otherReading
}

// An otherReading is a link that pins another way to read the query.
type otherReading struct {
	setting
	Reading string
}

const (
	likelyReadings = 2
	mostLeftOut    = 12 // pieces that are named; pasted lyrics can have hundreds
)

func newReadingView(r *request, engraver *engrave.Engraver, query answer.Query) *readingView {
	view := &readingView{
		Engraved: engraveQuery(r, engraver, query),
		HasNotes: len(query.Excerpt.Notes) > 0,
		IsHeard:  query.Heard != nil,
		File:     r.fileName(),
		IsWords:  query.IsWords(),
		LeftOut:  query.LeftOut,
	}
	if len(view.LeftOut) > mostLeftOut {
		view.LeftOut = append(slices.Clone(view.LeftOut[:mostLeftOut]), "…")
	}
	var others []otherReading
	for _, other := range query.Alternatives() {
		pin := newSetting(r, other.Label, "notation", strings.ToLower(other.Notation))
		others = append(others, otherReading{pin, other.Reading})
	}
	view.Likely = atMost(likelyReadings, others)
	view.Unlikely = others[len(view.Likely):]
	return view
}

// engraveQuery gives nothing for a query without notes, or with too many. What was
// heard is drawn as a curve instead.
func engraveQuery(r *request, engraver *engrave.Engraver, query answer.Query) template.HTML {
	excerpt := query.Excerpt
	if query.Heard != nil || len(excerpt.Notes) == 0 || len(excerpt.Notes) > mostEngraved || excerpt.Length > mostEngraved*melody.Whole {
		return ""
	}
	options := engrave.Options{Jianpu: r.InJianpu(), Width: wideScreen, Excerpt: true, Label: "Your melody"}
	svg, _ := engraver.SVG(asTyped(excerpt), options)
	return template.HTML(svg)
}

// asTyped gives an excerpt for engraving. Notes without lengths are shown as
// plain quarters.
func asTyped(excerpt melody.Excerpt) melody.Tune {
	scale := melody.Ticks(1)
	if excerpt.NoRhythm {
		scale = melody.Quarter / excerpt.Notes[0].Duration
	}
	t := melody.Tune{Tonic: excerpt.Tonic}
	t.Length = excerpt.Length * scale
	for _, n := range excerpt.Notes {
		n.Onset *= scale
		n.Duration *= scale
		t.Notes = append(t.Notes, n)
	}
	for _, line := range excerpt.Bars {
		t.Bars = append(t.Bars, line*scale)
	}
	return t
}

// A mistake is a typed query, cut around the sign that could not be read.
type mistake struct {
	Before, Sign, After string
}

// locateMistake gives nil for a fault that lies at no one sign.
func locateMistake(err error) *mistake {
	fault, ok := errors.AsType[*jianpu.Error](err)
	if !ok || fault.Text == "" {
		return nil
	}
	before, rest := fault.Text[:fault.Offset], fault.Text[fault.Offset:]
	_, size := utf8.DecodeRuneInString(rest)
	return &mistake{Before: before, Sign: rest[:size], After: rest[size:]}
}
