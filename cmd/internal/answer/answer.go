package answer

import (
	"errors"
	"math"
	"slices"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// An Answer is the JSON form of a search.
type Answer struct {
	Query    string   `json:"query"`
	Notation string   `json:"notation,omitempty"`
	Reading  string   `json:"reading,omitempty"`
	Results  []Result `json:"results"`
	Message  string   `json:"message,omitempty"` // why there is no result, or no good one
	Notice   string   `json:"notice,omitempty"`  // that the families it uses are out of date
	// OtherReadings and LeftOut tell what else a typed query may mean, and which of its pieces are no notes.
	OtherReadings []Alternative `json:"other_readings,omitempty"`
	LeftOut       []string      `json:"left_out,omitempty"`
	// Listened is the seconds of sound that were used, if the file has more.
	Listened int    `json:"listened,omitempty"`
	Remark   string `json:"-"` // how the query was taken, in words
	Error    string `json:"error,omitempty"`
	Column   int    `json:"column,omitempty"` // of the offending sign, from 1
	Hint     string `json:"hint,omitempty"`
}

// An Entry is a tune as a catalogue lists it.
type Entry struct {
	ID         int64  `json:"id"`
	Signature  string `json:"signature"`
	Title      string `json:"title"`
	Collection string `json:"collection"`
	Region     string `json:"region"`
	Tonic      string `json:"tonic"`
	Metre      string `json:"metre"`
	File       string `json:"file"`
	Kind       string `json:"kind"`
	// Start and End are the seconds of a piece in its tape.
	Start *float64 `json:"start,omitempty"`
	End   *float64 `json:"end,omitempty"`
}

// NewEntry lists a tune.
func NewEntry(t melody.Tune) Entry {
	e := Entry{
		ID: t.ID, Signature: t.Signature, Title: t.Title(), Collection: t.Collection, Region: t.Region(),
		Tonic: string(t.Tonic), Metre: t.Metres.String(), File: t.File, Kind: t.Kind(),
	}
	if t.Sound != nil && t.Sound.IsPiece() {
		e.Start, e.End = &t.Sound.Start, &t.Sound.End
	}
	return e
}

// A Result is one match. Passage is nil for a tune that is similar as a whole,
// or that was found by its words.
type Result struct {
	Rank int `json:"rank"`
	Entry
	Score      float64  `json:"score"`
	Confidence float64  `json:"confidence"`
	Notation   string   `json:"notation,omitempty"` // of the reading that it matches
	Family     int      `json:"family,omitempty"`   // its number, where results are folded into families
	Variants   int      `json:"variants,omitempty"` // the other tunes in that family
	Second     *float64 `json:"second,omitempty"`   // at which it matches in a recording; nil for a score
	*Passage
	Weak bool `json:"weak"`
}

// A Passage is the part of a tune that matched.
type Passage struct {
	Bar       int    `json:"bar"`
	LastBar   int    `json:"last_bar"`
	FirstNote int    `json:"first_note"` // indexes in the tune's notes, from 0
	LastNote  int    `json:"last_note"`
	Differing []int  `json:"differing"`
	Added     int    `json:"added"`
	Jianpu    string `json:"passage"` // with each differing note between asterisks
}

// New reports the matches of a query.
func New(q Query, matches []search.Match) Answer {
	q = q.Settled(matches)
	a := Answer{
		Query: q.Text, Notation: q.Notation, Reading: q.Reading(), Remark: q.Remark(),
		OtherReadings: q.Alternatives(), LeftOut: q.LeftOut, Results: results(matches), Message: message(q, matches),
	}
	if q.Heard != nil && q.Heard.Cut {
		a.Listened = formats.QuerySeconds
	}
	if !q.IsWords() {
		for i, m := range matches {
			a.Results[i].Passage = newPassage(m)
		}
	}
	return a
}

// message says why there is no match, or no good one.
func message(q Query, matches []search.Match) string {
	switch {
	case slices.ContainsFunc(matches, func(m search.Match) bool { return !m.Weak }):
		return ""
	case len(matches) > 0 && (q.IsWords() || q.Heard == nil && matches[0].Score == 1):
		return "" // they have just what was asked for, though others may too
	case q.Heard != nil && len(matches) == 0 && !q.Heard.Curve.HasMelody():
		return "No melody heard: sing, hum or play a few notes, for five seconds or more."
	case len(matches) > 0:
		return "No close match: these could be chance. More notes would help."
	case q.Filtered:
		return "No match among the tunes that pass the filters, if any do."
	case q.IsWords():
		return "No tune has these words. To search by melody, type notes such as 1 1 5 5 6 6 5 or C C G G A A G."
	}
	return "No match: nothing here resembles this melody."
}

func newPassage(m search.Match) *Passage {
	return &Passage{
		Bar: m.FirstBar, LastBar: m.LastBar, FirstNote: m.First, LastNote: m.Last,
		Differing: append([]int{}, m.Differing...), Added: m.Added, Jianpu: passage(m),
	}
}

// Similar reports the variants of a tune.
func Similar(t melody.Tune, matches []search.Match) Answer {
	a := Answer{Query: t.Signature, Results: results(matches)}
	if len(matches) == 0 {
		a.Message = "No match: there is no other tune to compare, or none that passes the filters."
	}
	return a
}

func results(matches []search.Match) []Result {
	all := make([]Result, len(matches))
	for i, m := range matches {
		all[i] = Result{Rank: i + 1, Entry: NewEntry(m.Tune), Score: math.Round(m.Score*1e4) / 1e4, Notation: m.Notation, Weak: m.Weak}
		all[i].Confidence = math.Floor(m.Confidence*1e4) / 1e4 // down, so that a weak one never shows as sure
		if m.Tune.Recording {
			all[i].Second = new(math.Round(100*m.Tune.Notes[m.First].Onset.RecordedSeconds()) / 100)
		}
	}
	return all
}

// Failed reports a query that could not be read or searched.
func Failed(text string, err error) Answer {
	a := Answer{Query: text, Results: []Result{}, Error: err.Error()}
	if fault, ok := errors.AsType[*jianpu.Error](err); ok {
		_, a.Column = fault.Position()
		a.Error, a.Hint = fault.Cause, fault.Hint
	}
	return a
}

func passage(m search.Match) string {
	t := m.Tune
	symbols := jianpu.Symbols(t.Slice(t.Notes[m.First].Onset, t.Notes[m.Last].End()), t.Tonic)
	return jianpu.Line(symbols, jianpu.Unit(symbols, t.Unit), func(y jianpu.Symbol, text string) string {
		if _, differs := slices.BinarySearch(m.Differing, m.First+y.Note); differs && y.Note >= 0 && !y.Tied {
			return "*" + text + "*"
		}
		return text
	})
}

// Entries lists tunes, in a list that is never nil.
func Entries(tunes []melody.Tune) []Entry {
	entries := make([]Entry, len(tunes))
	for i, t := range tunes {
		entries[i] = NewEntry(t)
	}
	return entries
}
