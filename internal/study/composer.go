package study

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// A Composer makes tunes that sound like real ones: it follows a real tune, and at
// every other note or so leaps to any place in any tune that has the same last two.
type Composer struct {
	random *rand.Rand
	tunes  []melody.Tune
	places map[[2]melody.Note][]place
}

type place struct {
	tune, note int
}

const (
	phraseNotes = 8
	queryNotes  = 12
)

func relative(t melody.Tune, i int) melody.Note {
	return melody.Note{Pitch: t.Notes[i].Pitch - t.Tonic.Pitch(), Duration: t.Span(i)}
}

// NewComposer gives one that always composes the same tunes from the same real ones.
func NewComposer(tunes []melody.Tune) Composer {
	c := Composer{rand.New(rand.NewPCG(1, 2)), tunes, map[[2]melody.Note][]place{}}
	for n, t := range tunes {
		for i := 1; i < len(t.Notes)-1; i++ {
			last := [2]melody.Note{relative(t, i-1), relative(t, i)}
			c.places[last] = append(c.places[last], place{n, i})
		}
	}
	return c
}

// Compose gives the next tune, with a number for its signature.
func (c Composer) Compose(number int) melody.Tune {
	model := c.tunes[c.random.IntN(len(c.tunes))]
	t := melody.Tune{Signature: fmt.Sprint("G", number), Collection: model.Collection, Fields: model.Fields, Tonic: model.Tonic, Metres: model.Metres[:1]}
	from := model
	for i := 0; len(t.Notes) < len(model.Notes); i = (i + 1) % len(from.Notes) {
		n := relative(from, i)
		if i > 0 {
			if others := c.places[[2]melody.Note{relative(from, i-1), n}]; len(others) > 0 && c.random.IntN(2) == 0 {
				to := others[c.random.IntN(len(others))]
				from = c.tunes[to.tune]
				i = to.note
			}
		}
		n.Onset = t.Length
		n.Pitch += t.Tonic.Pitch()
		if len(t.Notes)%phraseNotes == 0 {
			t.Phrases = append(t.Phrases, t.Length)
		}
		t.Notes = append(t.Notes, n)
		t.Length = n.End()
	}
	t.Bars = melody.BarLines(t.Length, t.Metres[0].Bar(), 0)
	return t
}

// Query types 12 notes of a tune, one of them wrong and one dropped.
func (c Composer) Query(t melody.Tune) string {
	from := c.random.IntN(max(len(t.Notes)-queryNotes, 1))
	notes := slices.Clone(t.Notes[from:min(from+queryNotes, len(t.Notes))])
	notes[c.random.IntN(len(notes))].Pitch += 2
	var m melody.Melody
	dropped := c.random.IntN(len(notes))
	for i, n := range notes {
		if i != dropped {
			n.Onset = m.Length
			n.Duration = t.Span(from + i)
			m.Notes = append(m.Notes, n)
			m.Length = n.End()
		}
	}
	symbols := jianpu.Symbols(m, t.Tonic)
	return jianpu.Line(symbols, jianpu.Unit(symbols, 0), nil)
}
