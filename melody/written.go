package melody

import (
	"cmp"
	"errors"
	"math"
	"reflect"
	"slices"
)

// Written is a tune as its source writes it: once through, with repeat signs and
// with what a player reads besides the notes.
//
// Its times are written times, which run from the first bar to the last and take
// no repeat. Order maps them to the times of the played Melody. Each list is in
// order of time. A sign belongs to the note or rest that sounds at its time,
// which may be the middle of a tied note.
//
// It is plain data, so package encoding/json stores it whole.
type Written struct {
	Notes     []Note        // as in a Melody
	Bars      []WrittenBar  // at least one, end to end from time 0
	Order     []Passage     // at least one, end to end in played time
	Parts     string        `json:",omitempty"` // the order of the bars' Part labels, as "AABA", if the source gives one
	Tempo     float64       `json:",omitempty"` // at the start, in quarter notes a minute; 0 if none is given
	Chords    []ChordSymbol `json:",omitempty"`
	Syllables []Syllable    `json:",omitempty"` // by verse within one time
	Graces    []Grace       `json:",omitempty"`
	Ornaments []Ornament    `json:",omitempty"`
	Slurs     []Slur        `json:",omitempty"`
}

// A WrittenBar is the music between two bar lines. A repeat sign inside a bar
// cuts it into two short ones.
type WrittenBar struct {
	Start, End Ticks
	Metre      Metre
	KeyShift   int `json:",omitempty"` // how many sharps its key signature has more than the first bar's

	// At its start:
	RepeatStart bool   `json:",omitempty"`
	Part        string `json:",omitempty"` // a label such as "A"
	Segno, Coda bool   `json:",omitempty"`

	// Ending lists the times through on which the bar is played, as [1] or [1, 2],
	// on each bar under an ending's bracket.
	Ending []int `json:",omitempty"`

	// At its end:
	RepeatTimes int    `json:",omitempty"` // how often a closing repeat sign plays its strain, as a rule 2; 0 for no sign
	DoubleBar   bool   `json:",omitempty"`
	Jump        string `json:",omitempty"` // "Fine", "To Coda", or "D.C." or "D.S." with perhaps " al Fine" or " al Coda"
}

// A Passage is a stretch of the written tune that is played without a jump.
type Passage struct {
	From, To Ticks // in written time
	Played   Ticks // where it starts in the played melody
}

// A Syllable is what one verse sings from a note on.
type Syllable struct {
	At    Ticks
	Verse int    // from 1
	Text  string // ends in "-" if its word goes on
}

// A Grace is a small note that takes no time. Its Onset is that of the note that
// it leads to, and its Duration is its written value.
type Grace struct {
	Note
	Slashed bool `json:",omitempty"`
}

// An Ornament is a sign over a note or rest.
type Ornament struct {
	At   Ticks
	Kind OrnamentKind
}

// An OrnamentKind names an ornament or articulation.
type OrnamentKind string

// The kinds of Ornament.
const (
	Trill        OrnamentKind = "trill"
	Mordent      OrnamentKind = "mordent"       // to the note below; its sign has a stroke
	UpperMordent OrnamentKind = "upper mordent" // to the note above
	Turn         OrnamentKind = "turn"
	Roll         OrnamentKind = "roll" // of Irish music: ABC's ~
	Fermata      OrnamentKind = "fermata"
	Staccato     OrnamentKind = "staccato"
	Accent       OrnamentKind = "accent"
	Tenuto       OrnamentKind = "tenuto"
	UpBow        OrnamentKind = "up-bow"
	DownBow      OrnamentKind = "down-bow"
)

// A Slur joins the note at one time to the note at a later one.
type Slur struct{ From, To Ticks }

// Length is the end of the last bar.
func (w *Written) Length() Ticks { return w.Bars[len(w.Bars)-1].End }

// melody gives the written notes and bar lines.
func (w *Written) melody() Melody {
	m := Melody{Notes: w.Notes, Length: w.Length()}
	for _, bar := range w.Bars[1:] {
		m.Bars = append(m.Bars, bar.Start)
	}
	return m
}

// MaxVerses is the most verses that a tune has under its notes.
const MaxVerses = 99

// SetWritten tidies w and gives it to the tune, whose melody and metres must be
// final. The tune is left with none if w is not valid, or tells no more than they do.
func (t *Tune) SetWritten(w Written) {
	t.Written = nil
	if len(w.Bars) == 0 {
		return
	}
	w.tidy()
	hasSigns := w.Tempo > 0 || len(w.Chords)+len(w.Syllables)+len(w.Graces)+len(w.Ornaments)+len(w.Slurs) > 0
	isMarked := func(bar WrittenBar) bool {
		return !reflect.DeepEqual(bar, WrittenBar{Start: bar.Start, End: bar.End, Metre: bar.Metre})
	}
	if (hasSigns || len(w.Order) > 1 || slices.ContainsFunc(w.Bars, isMarked)) && w.Validate() == nil {
		t.Written = &w
	}
}

// Tempos outside these, in quarter notes a minute, are slips.
const slowestTempo, fastestTempo = 10, 1000

// tidy puts each list of signs in order, and drops the signs that lie outside
// the bars or say a thing twice. Of two chords at one time it keeps the first.
// Bars must not be empty.
func (w *Written) tidy() {
	w.Tempo = math.Round(100*w.Tempo) / 100
	if !(w.Tempo >= slowestTempo && w.Tempo <= fastestTempo) {
		w.Tempo = 0
	}
	outside := func(t Ticks) bool { return t < 0 || t >= w.Length() }
	w.Chords = tidied(w.Chords, compareChords, func(c ChordSymbol) bool { return outside(c.At) })
	w.Ornaments = tidied(w.Ornaments, compareOrnaments, func(o Ornament) bool { return outside(o.At) })
	w.Slurs = tidied(w.Slurs, compareSlurs, func(s Slur) bool { return outside(s.From) || outside(s.To) || s.To <= s.From })
	w.Syllables = tidied(w.Syllables, compareSyllables, func(s Syllable) bool {
		return outside(s.At) || s.Text == "" || s.Verse < 1 || s.Verse > MaxVerses
	})
	w.Graces = slices.DeleteFunc(w.Graces, func(g Grace) bool {
		return outside(g.Onset) || g.Pitch < 0 || g.Pitch > highestPitch || g.Duration <= 0
	})
	slices.SortStableFunc(w.Graces, compareGraces)
	if len(w.Graces) == 0 {
		w.Graces = nil
	}
}

func tidied[Sign any](signs []Sign, compare func(a, b Sign) int, unfit func(Sign) bool) []Sign {
	signs = slices.DeleteFunc(signs, unfit)
	if len(signs) == 0 {
		return nil
	}
	slices.SortStableFunc(signs, compare)
	return slices.CompactFunc(signs, func(a, b Sign) bool { return compare(a, b) == 0 })
}

func compareChords(a, b ChordSymbol) int { return cmp.Compare(a.At, b.At) }
func compareGraces(a, b Grace) int       { return cmp.Compare(a.Onset, b.Onset) }

func compareSyllables(a, b Syllable) int {
	return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Verse, b.Verse))
}

func compareOrnaments(a, b Ornament) int {
	return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Kind, b.Kind))
}

func compareSlurs(a, b Slur) int {
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(b.To, a.To))
}

// Validate reports the first way in which w breaks the rules of a Written.
func (w *Written) Validate() error {
	if len(w.Bars) == 0 || len(w.Order) == 0 {
		return errors.New("the written tune has no bars, or no order to play them in")
	}
	var end Ticks
	for _, bar := range w.Bars {
		if bar.Start != end || bar.End <= bar.Start {
			return errors.New("the written bars do not follow one another")
		}
		end = bar.End
	}
	played := Ticks(-1)
	for _, p := range w.Order {
		if p.From < 0 || p.To <= p.From || p.To > end || p.Played <= played {
			return errors.New("the order of playing leaves the written bars")
		}
		played = p.Played
	}
	inOrder := slices.IsSortedFunc(w.Chords, compareChords) && slices.IsSortedFunc(w.Syllables, compareSyllables) &&
		slices.IsSortedFunc(w.Graces, compareGraces) && slices.IsSortedFunc(w.Ornaments, compareOrnaments) &&
		slices.IsSortedFunc(w.Slurs, compareSlurs)
	if !inOrder {
		return errors.New("the written tune's signs are out of order")
	}
	return w.melody().Validate()
}
