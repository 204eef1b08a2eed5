package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/notes"
	"github.com/folkdb/folkdb/search/internal/typed"
)

// Typed is all that a typed text may mean.
type Typed struct {
	Readings []Reading // the likeliest first; none for a shape, or for words alone
	LeftOut  []string  // the labels, lyrics and other pieces that are no notes
	// Words is the text, if it may be those of a title or of lyrics. Where there
	// are readings too, only a title that has them as they stand comes before those.
	Words string
	Shape *Shape
}

// A Reading is one melody that a text may mean.
type Reading struct {
	melody.Excerpt
	Notation  string  // the name for which ReadTyped gives this reading alone
	Label     string  // the same for people: "ABC with F# C#"
	Prior     float64 // its share of the chance, before any tune is seen
	Forgotten []int   // the notes typed as "?", whose pitches here are stand-ins
}

// Words is the notation of a query that is the words of a title or of lyrics.
const Words = typed.Words

// A Notation is a way of typing a query.
type Notation struct {
	Name, Label, Example string
}

var shapeNotations = []Notation{
	{Parsons, "Parsons code", "*RURURD"},
	{Contour, "contour", "0 ++ 0 + 0 -"},
	{Intervals, "intervals", "0 +7 0 +2 0 -2"},
	{Rhythm, "rhythm", "1 1 1 1 1 1 2"},
}

// Notations lists the names that ReadTyped knows besides "auto". The names abc
// and letters may carry the key whose signature is meant, as in "abc:D".
func Notations() []Notation {
	var all []Notation
	for _, n := range typed.Notations() {
		all = append(all, Notation{n.Name, n.Label, n.Example})
	}
	return append(all, shapeNotations...)
}

// ReadTyped reads a query in the named notation, or in every plausible one if
// the name is "auto" or empty. A fault at some sign is reported as a *jianpu.Error.
func ReadTyped(text, notation string) (Typed, error) {
	notation = strings.ToLower(notation)
	if (notation == "" || notation == "auto") && strings.HasPrefix(strings.TrimSpace(text), "*") {
		notation = Parsons
	}
	if slices.ContainsFunc(shapeNotations, func(n Notation) bool { return n.Name == notation }) {
		return typedShape(text, notation)
	}
	q, err := typed.Read(text, notation)
	if q.Parsons != "" {
		return typedShape(q.Parsons, Parsons)
	}
	t := Typed{LeftOut: q.LeftOut, Words: q.Words}
	for _, r := range q.Readings {
		t.Readings = append(t.Readings, Reading(r))
	}
	return t, err
}

func typedShape(text, notation string) (Typed, error) {
	shape, err := ParseShape(text, notation)
	if err != nil {
		return Typed{}, err
	}
	return Typed{Shape: &shape}, nil
}

// Typed finds the tunes for whatever a text means. It ranks across the readings
// of a melody as Ranked does for one, and each match names the reading that
// explains it. A match by words has the Notation Words, and is of the whole tune.
func (s *Searcher) Typed(ctx context.Context, t Typed, o Options) ([]Match, error) {
	if t.Shape != nil {
		return s.Shape(ctx, *t.Shape, o)
	}
	if t.Words != "" {
		matches, err := s.byWords(ctx, t.Words, len(t.Readings) > 0, o)
		if err != nil || len(matches) > 0 || len(t.Readings) == 0 {
			return matches, err
		}
	}
	readings, err := prepare(t.Readings, o)
	if err != nil {
		return nil, err
	}
	return s.ranked(ctx, readings, o)
}

func prepare(given []Reading, o Options) ([]*reading, error) {
	if len(given) == 0 {
		return nil, errors.New("the query is empty")
	}
	readings := make([]*reading, len(given))
	for i, r := range given {
		if err := check(r.Excerpt, o); err != nil {
			return nil, err
		}
		outside := func(note int) bool { return note < 1 || note >= len(r.Notes) }
		if !(r.Prior > 0 && r.Prior <= 1) || slices.ContainsFunc(r.Forgotten, outside) {
			return nil, errors.New("a reading needs a prior above 0 and up to 1, and forgotten notes after its first")
		}
		e := notes.Excerpt{Excerpt: r.Excerpt, Forgotten: r.Forgotten, Written: true}
		readings[i] = &reading{notes.NewQuery(e, o.Start), r.Melody, r.Notation, math.Log(r.Prior)}
	}
	return readings, nil
}
