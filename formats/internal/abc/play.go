package abc

import (
	"math/bits"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// A player writes events out in the order in which they sound.
type player struct {
	tune    *melody.Tune
	now     float64 // in ticks, so that odd tuplets do not drift
	steps   int
	last    event // the sound before
	metre   melody.Metre
	bars    []playedBar
	changes []melody.MetreChange
	order   []melody.Passage
}

type playedBar struct {
	at, full melody.Ticks
	soft     bool // a repeat sign or double bar, which may stand inside a bar
}

const (
	// mostPasses is the highest ending that an event's bits have room for.
	mostPasses = 63
	// mostSteps bounds the work of playing, in events that are played or passed over.
	mostSteps = 4 * mostEvents
)

// play fills in the tune's melody, metres and written form.
func (s *scanner) play() error {
	p := player{tune: &s.record.Tune, last: event{pitch: rest}}
	parts, err := s.parts()
	if err != nil {
		return err
	}
	for len(parts) > 0 {
		times := 1
		for times < min(len(parts), mostPasses) && isSamePart(parts[0], parts[times]) {
			times++
		}
		p.part(parts[0], times)
		if p.tooLong() {
			return errTooLong
		}
		parts = parts[times:]
	}
	t := p.tune
	t.Bars = p.barLines()
	t.Tidy()
	t.SetMetreChanges(p.changes)
	w := s.asWritten()
	w.Order = p.order
	if melody.Class(s.transpose) != 0 && t.Tonic != "" {
		t.Tonic = melody.Key{Class: t.Tonic.Pitch() + s.transpose}.Tonic()
		for i := range t.Notes {
			t.Notes[i].Alter = 0
		}
		for i := range w.Notes {
			w.Notes[i].Alter = 0
		}
		for i := range w.Graces {
			w.Graces[i].Alter = 0
		}
	}
	if s.playing == repeats.WithJumps || s.playing == repeats.Straight {
		err = repeats.Play(t, w, s.playing) // folkdb wrote it from a format with other rules
	} else {
		repeats.Keep(t, w)
	}
	if s.phrases != nil {
		t.Phrases = s.phrases
		t.Tidy()
	}
	if !s.hasMetre {
		t.Metres = nil
	}
	if s.hasMode {
		t.SetMode(s.mode)
	}
	return err
}

func isSamePart(a, b []event) bool { return len(a) > 0 && len(b) > 0 && &a[0] == &b[0] }

// barLines leaves out the repeat signs and double bars that stand inside a bar.
func (p *player) barLines() []melody.Ticks {
	var lines []melody.Ticks
	var before melody.Ticks
	for i, bar := range p.bars {
		after := p.tune.Length
		if i+1 < len(p.bars) {
			after = p.bars[i+1].at
		}
		if !bar.soft || after-before > bar.full || before == 0 {
			lines = append(lines, bar.at)
			before = bar.at
		}
	}
	return lines
}

func (p *player) tooLong() bool {
	return p.steps > mostSteps || len(p.tune.Notes) > melody.MaxNotes || p.now > float64(melody.MaxLength)
}

// part plays a part so many times running. With P:A4, endings numbered up to 4
// are one for each time, and so are any that no repeat sign leads to. Otherwise
// each time has its own repeats.
func (p *player) part(events []event, times int) {
	var passes uint64
	repeats := false
	for _, e := range events {
		passes |= e.passes
		repeats = repeats || e.closes > 0
	}
	p.steps += len(events)
	if repeats && times > 2 && times == bits.Len64(passes)-1 {
		times = 1
	}
	for pass := 1; pass <= times; pass++ {
		if repeats || passes>>pass == 0 {
			p.section(events, 1)
		} else {
			p.section(events, pass)
		}
	}
}

// A strain is the stretch of music that a repeat sign would play again.
type strain struct {
	start        int  // its first event
	pass, passes int  // the present time through, and how many there are
	opened       bool // its start is settled, so a double bar does not move it
	inEnding     bool
	endingBars   int // played of the present ending
	firstBars    int // of the first ending
}

// strainAfter is the strain that would begin after event i.
func strainAfter(i int, e event) strain {
	return strain{start: i + 1, pass: 1, passes: max(2, e.opens+1), opened: e.opens > 0}
}

// endsSection reports whether an event is a repeat sign or a double bar.
func (e event) endsSection() bool { return e.closes+e.opens > 0 || e.double }

// section plays events with their repeats and endings, from the given time
// through. A repeat with no start sign goes back to the beginning or, if there
// was a repeat or a part label before it, to that or to a double bar since.
func (p *player) section(events []event, pass int) {
	s := strain{pass: pass, passes: 2, opened: true}
	skipping := false // an ending for another time through
	for i := 0; i < len(events) && !p.tooLong(); i++ {
		p.steps++
		e := events[i]
		switch {
		case e.kind == ending:
			if s.pass == 1 && !s.inEnding && !skipping {
				s.passes = max(s.passes, p.lastPass(events[i:]))
			}
			s.inEnding = e.passes&(1<<s.pass) != 0
			s.endingBars = 0
			skipping = !s.inEnding
		case skipping && e.endsSection():
			skipping = false
			if e.opens > 0 || !endingFollows(events[i+1:]) {
				s = strainAfter(i, e)
			}
		case skipping:
		case e.kind == sound:
			p.sound(e)
		case e.kind == lateTie:
			p.last.tie = true
		case e.kind == lineEnd:
			p.tune.Phrases = append(p.tune.Phrases, p.tune.Length)
		case e.kind == part && (i == 0 || s.start == 0 && p.tune.Length < p.metre.Bar()):
			// The label opens the section, or follows an upbeat that belongs to it.
		case e.kind == part && (!s.opened || s.start == 0 && s.pass == 1 || s.inEnding):
			s = strainAfter(i, e)
		case e.kind == barLine:
			p.barLine(e.endsSection())
			s.endingBars++
			if s.goesBackAt(e) {
				s.again()
				i = s.start - 1
			} else if s.endsAt(e) {
				s = strainAfter(i, e)
			}
		}
	}
}

func (s *strain) goesBackAt(bar event) bool {
	return bar.closes > 0 && s.pass < min(max(s.passes, bar.closes+1), mostPasses)
}

// again starts the next time through.
func (s *strain) again() {
	s.pass++
	s.firstBars = s.endingBars
	s.inEnding = false
	s.opened = true
}

func (s *strain) endsAt(bar event) bool {
	// The last ending is as long as the first, if nothing closes it.
	lastEndingOver := s.inEnding && s.pass >= s.passes && (bar.double || s.endingBars >= s.firstBars)
	return bar.closes+bar.opens > 0 || lastEndingOver || bar.double && !s.opened
}

func endingFollows(events []event) bool {
	const mostBetween = 8 // bar lines, labels and line ends
	for _, e := range events[:min(len(events), mostBetween)] {
		if e.kind == sound || e.kind == ending {
			return e.kind == ending
		}
	}
	return false
}

// lastPass gives the highest number among the endings that the first event starts.
func (p *player) lastPass(events []event) int {
	var passes uint64
	for _, e := range events {
		p.steps++
		if e.opens > 0 || e.passes&passes != 0 {
			break
		}
		passes |= e.passes
	}
	return bits.Len64(passes) - 1
}

func (p *player) barLine(soft bool) {
	if n := len(p.bars); n > 0 && p.bars[n-1].at == p.tune.Length {
		p.bars[n-1].soft = p.bars[n-1].soft || soft
	} else {
		p.bars = append(p.bars, playedBar{p.tune.Length, p.metre.Bar(), soft})
	}
}

func (p *player) sound(e event) {
	t := p.tune
	p.now += e.length
	if p.tooLong() {
		return
	}
	if e.metre != p.metre || len(t.Metres) == 0 {
		p.metre = e.metre
		t.Metres = t.Metres.With(e.metre)
		p.changes = append(p.changes, melody.MetreChange{At: t.Length, Metre: e.metre})
	}
	tied := p.last.tie && p.last.pitch >= 0 && e.pitch >= 0
	const widestAccidentals = 4 // from a double flat to a double sharp
	if tied && !e.marked && e.place == p.last.place && max(e.pitch-p.last.pitch, p.last.pitch-e.pitch) <= widestAccidentals {
		e.pitch = p.last.pitch // a tie carries its accidental over the bar line
	}
	onset := t.Length
	t.Length = ticks(p.now)
	switch n := len(t.Notes); {
	case e.pitch < 0:
	case tied && t.Notes[n-1].Pitch == e.pitch:
		t.Notes[n-1].Duration += t.Length - onset
	default:
		t.Notes = append(t.Notes, melody.Note{Onset: onset, Pitch: e.pitch, Duration: t.Length - onset, Alter: t.Tonic.Alter(e.letter, e.pitch)})
	}
	p.order = repeats.Extend(p.order, melody.Passage{From: ticks(e.at), To: ticks(e.at + e.length), Played: onset})
	p.last = e
}
