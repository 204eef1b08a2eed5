package melody

import (
	"math"
	"slices"
	"sort"
)

// AsWritten gives the tune to draw or to write out. Its Melody is the written
// one, with a bar for each of Written.Bars and with the phrases of each passage's
// first playing. Its Written is never nil: a tune that has none gets its played
// bars, with no repeats. The maps between written and played notes are methods
// of the tune itself, not of this copy.
func (t Tune) AsWritten() Tune {
	if t.Written == nil {
		t.Written = &Written{Notes: t.Notes, Bars: t.plainBars(), Order: []Passage{{To: t.Length}}}
		return t
	}
	w := *t.Written
	if len(w.Bars) == 1 && len(w.Order) == 1 && w.Length() == t.Length && len(t.Bars) > 0 {
		w.Bars = t.plainBars() // the source has no bar lines, and they were estimated
	}
	m := w.melody()
	var reached Ticks
	for _, p := range w.Order {
		for _, start := range between(t.Phrases, func(t Ticks) Ticks { return t }, p.Played, p.Played+p.To-p.From) {
			if at := p.From + start - p.Played; at >= reached {
				m.Phrases = append(m.Phrases, at)
			}
		}
		reached = max(reached, p.To)
	}
	m.Tidy()
	t.Melody = m
	t.Written = &w
	t.Jianpu = ""
	return t
}

func (t Tune) plainBars() []WrittenBar {
	bars := make([]WrittenBar, len(t.Bars)+1)
	for i, metre := range t.BarMetres() {
		bars[i].Start, bars[i].End = t.Bar(i)
		bars[i].Metre = metre
	}
	return bars
}

// between gives those of some signs, in order of time, from one time up to another.
func between[Sign any](signs []Sign, at func(Sign) Ticks, from, to Ticks) []Sign {
	first := sort.Search(len(signs), func(i int) bool { return at(signs[i]) >= from })
	end := sort.Search(len(signs), func(i int) bool { return at(signs[i]) >= to })
	return signs[first:max(first, end)]
}

// WrittenTime gives the place in the written tune that sounds at a played time.
func (t Tune) WrittenTime(played Ticks) Ticks {
	if t.Written == nil {
		return played
	}
	order := t.Written.Order
	next := sort.Search(len(order), func(i int) bool { return order[i].Played > played })
	p := order[max(next-1, 0)]
	return min(p.From+played-p.Played, p.To)
}

// WrittenNotes gives for each played note its index among the written notes.
func (t Tune) WrittenNotes() []int {
	written := t.Notes
	if t.Written != nil {
		written = t.Written.Notes
	}
	indexes := make([]int, len(t.Notes))
	for i, n := range t.Notes {
		indexes[i] = noteAt(written, t.WrittenTime(n.Onset))
	}
	return indexes
}

// noteAt gives the index of the last note to start by a time, or 0.
func noteAt(notes []Note, at Ticks) int {
	const rounding = 1 // by which odd tuplets may differ between two playings
	return max(sort.Search(len(notes), func(i int) bool { return notes[i].Onset > at+rounding })-1, 0)
}

// Tempo is the source's tempo in quarter notes a minute, or 0 if it gives none.
func (t Tune) Tempo() float64 {
	if t.Written == nil {
		return 0
	}
	return t.Written.Tempo
}

// UsualTempo is the speed to play the tune at, in quarter notes a minute: its
// source's, that of the sound for notes that were heard in a recording, or else
// the comfortable one of its Melody.
func (t Tune) UsualTempo() int {
	switch {
	case t.Tempo() > 0:
		return max(1, int(math.Round(t.Tempo())))
	case t.Recording || t.Estimated.Notes:
		return int(60 * RecordedSecond / Quarter)
	}
	return t.Melody.UsualTempo()
}

// PlayedChords gives the source's chord symbols with the repeats played out, so
// that each At is a played time.
func (t Tune) PlayedChords() []ChordSymbol {
	if t.Written == nil {
		return nil
	}
	var played []ChordSymbol
	for _, p := range t.Written.Order {
		for _, c := range between(t.Written.Chords, func(c ChordSymbol) Ticks { return c.At }, p.From, p.To) {
			c.At += p.Played - p.From
			played = append(played, c)
		}
	}
	return played
}

// A SungSyllable is a syllable on a played note.
type SungSyllable struct {
	Note  int    `json:"note"` // its index in the tune's Notes
	Verse int    `json:"verse"`
	Text  string `json:"text"`
}

// PlayedSyllables gives the source's syllables with the repeats played out. A
// note has those of every verse each time that it is played, up to a million in all.
func (t Tune) PlayedSyllables() []SungSyllable {
	if t.Written == nil {
		return nil
	}
	const most = 10 * MaxNotes
	var sung []SungSyllable
	for _, p := range t.Written.Order {
		syllables := between(t.Written.Syllables, func(s Syllable) Ticks { return s.At }, p.From, p.To)
		for _, s := range syllables[:min(len(syllables), most-len(sung))] {
			sung = append(sung, SungSyllable{noteAt(t.Notes, p.Played+s.At-p.From), s.Verse, s.Text})
		}
	}
	return slices.Clip(sung)
}
