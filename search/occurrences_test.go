package search

import (
	"fmt"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/melody"
)

// plainlyAt compares an excerpt with a tune's own notes and ticks.
func plainlyAt(t melody.Tune, at int, e melody.Excerpt, degrees bool) bool {
	shift := t.Notes[at].Pitch - e.Notes[0].Pitch
	for i, n := range e.Notes {
		miss := t.Notes[at+i].Pitch - n.Pitch - shift
		if miss != 0 && !(e.NoOctaves && miss%12 == 0) {
			return false
		}
		if !e.NoRhythm && i+1 < len(e.Notes) && t.Span(at+i)*e.Span(0) != t.Span(at)*e.Span(i) {
			return false
		}
	}
	return !degrees || melody.Class(e.Tonic.Pitch()+shift-t.Tonic.Pitch()) == 0
}

func TestCountsAreThoseOfAPlainScan(t *testing.T) {
	s, _ := essen(t)
	filter := catalogue.Filter{Metre: "3/4"}
	ids, _ := s.store.Select(ctx, filter)
	tunes, err := s.store.Tunes(ctx, ids)
	if err != nil || len(tunes) < 500 {
		t.Fatal(len(tunes), err)
	}
	for _, text := range []string{"5 3 2 1", "1 1", "-5 1 2 3", "3_. 2 1_ 1_", "2_ 1_ 0_ 5_ 5_", "(3 2 1) 5_", "3b 2 1 -7"} {
		for _, o := range []struct{ degrees, start bool }{{}, {degrees: true}, {start: true}} {
			typed, _ := ReadTyped(text, "esac")
			e := typed.Readings[0].Excerpt
			var places []string
			want := map[string]Tally{}
			for _, u := range tunes {
				before := len(places)
				for at := 0; at+len(e.Notes) <= len(u.Notes) && (at == 0 || !o.start); at++ {
					if plainlyAt(u, at, e, o.degrees) {
						places = append(places, fmt.Sprint(u.ID, at, u.BarNumber(u.Notes[at].Onset)))
					}
				}
				sum, found := want[u.Collection], len(places)-before
				want[u.Collection] = Tally{u.Collection, sum.Tunes + 1, sum.Matching + min(found, 1), sum.Occurrences + found}
			}
			figure, options := Figure{typed, o.degrees}, Options{Filter: filter, Start: o.start}
			matches, err := s.Occurrences(ctx, figure, options)
			var got []string
			for _, m := range matches {
				got = append(got, fmt.Sprint(m.Tune.ID, m.First, m.FirstBar))
			}
			if err != nil || !slices.Equal(got, places) || len(places) == 0 && !o.start && !o.degrees {
				t.Errorf("%s %+v: %d places, want %d; %v", text, o, len(got), len(places), err)
			}
			tallies, err := s.Count(ctx, "collection", &figure, options)
			if err != nil || len(tallies) != len(want) || slices.ContainsFunc(tallies, func(t Tally) bool { return t != want[t.Value] }) {
				t.Errorf("%s %+v: %v, want %v; %v", text, o, tallies, want, err)
			}
		}
	}
}

func TestAShapeOccursInTheTunesThatHaveIt(t *testing.T) {
	s := New(starterTunes(t))
	typed, _ := ReadTyped("*UUD", "auto")
	once, _ := s.Typed(ctx, typed, Options{})
	every, _ := s.Occurrences(ctx, Figure{Typed: typed}, Options{})
	tallies, err := s.Count(ctx, "", &Figure{Typed: typed}, Options{})
	if want := (Tally{"", 32, len(once), len(every)}); err != nil || tallies[0] != want || len(every) <= len(once) {
		t.Errorf("%v, want %v; %v", tallies, want, err)
	}
	if _, err := s.Occurrences(ctx, Figure{typed, true}, Options{}); err != errNoDegrees {
		t.Error(err)
	}
}
