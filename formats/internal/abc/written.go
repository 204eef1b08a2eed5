package abc

import (
	"cmp"
	"math"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

func ticks(t float64) melody.Ticks { return melody.Ticks(math.Round(t)) }

// asWritten gives the tune once through, with all but its order of playing.
func (s *scanner) asWritten() melody.Written {
	w := s.written
	straight := player{tune: &melody.Tune{Tonic: s.record.Tune.Tonic}, last: event{pitch: rest}}
	var b barCutter
	for _, e := range s.events {
		switch e.kind {
		case sound:
			straight.sound(e)
			b.sound(e)
		case lateTie:
			straight.last.tie = true
		case barLine:
			b.barLine(e)
		case ending:
			b.ending(e)
		case part:
			b.label(e)
		}
	}
	b.barLine(event{marks: s.next.marks})
	if last := len(b.bars) - 1; last >= 0 {
		b.bars[last].DoubleBar = false // the last bar line is always a final one
	}
	w.Notes = straight.tune.Notes
	w.Bars = b.bars
	return w
}

// A barCutter makes written bars of events.
type barCutter struct {
	bars      []melody.WrittenBar
	open      melody.WrittenBar
	sharps    int // of the first bar
	times     int // that the last start sign calls for
	bracketed int // bars of the present ending
	firstBars int // of the first ending
}

func (b *barCutter) sound(e event) {
	if b.open.End == 0 {
		b.sharps = e.sharps
	}
	if b.open.End == b.open.Start {
		b.open.Metre = e.metre
		b.open.KeyShift = e.sharps - b.sharps
	}
	b.open.End = ticks(e.at + e.length)
	b.open.Segno = b.open.Segno || e.segno
	b.open.Coda = b.open.Coda || e.coda
	b.open.Jump = cmp.Or(e.jump, b.open.Jump)
}

// cut closes the open bar, unless it is empty.
func (b *barCutter) cut() {
	if b.open.End == b.open.Start {
		return
	}
	b.bars = append(b.bars, b.open)
	b.open = melody.WrittenBar{Start: b.open.End, End: b.open.End, Ending: b.open.Ending}
	b.bracketed++
}

func (b *barCutter) barLine(e event) {
	b.cut()
	if len(b.bars) > 0 {
		last := &b.bars[len(b.bars)-1]
		last.Jump = cmp.Or(e.jump, last.Jump)
		if e.closes > 0 {
			last.RepeatTimes = min(max(e.closes+1, b.times), mostPasses)
		}
		last.DoubleBar = (last.DoubleBar || e.double) && last.RepeatTimes == 0 && e.opens == 0 && !b.open.RepeatStart
	}
	b.open.Segno = b.open.Segno || e.segno
	b.open.Coda = b.open.Coda || e.coda
	if e.closes+e.opens > 0 {
		b.times = e.opens + 1
		b.open.RepeatStart = b.open.RepeatStart || e.opens > 0
	}
	if len(b.open.Ending) == 0 || b.bracketed == 0 {
		return
	}
	if b.open.Ending[0] == 1 {
		b.firstBars = b.bracketed
	}
	switch {
	case b.open.Ending[0] > 1 && b.bracketed >= b.firstBars+longerEnding && e.closes == 0:
		// As in playing, a later ending that nothing closes is as long as the first.
		for i := len(b.bars) - b.bracketed + max(b.firstBars, 1); i < len(b.bars); i++ {
			b.bars[i].Ending = nil
		}
		b.open.Ending = nil
	case e.closes+e.opens > 0 || e.double:
		b.open.Ending = nil
	}
}

// longerEnding is how many bars more than the first a later ending has when the
// sign that closes it is rather the next strain's.
const longerEnding = 3

func (b *barCutter) ending(e event) {
	b.cut()
	b.open.Ending = repeats.Passes(e.passes).List()
	b.bracketed = 0
}

// label names the part that starts with the open bar. One that starts inside the
// bar cuts it in two.
func (b *barCutter) label(e event) {
	if b.open.End > b.open.Start {
		b.cut()
		b.bars[len(b.bars)-1].DoubleBar = true
	}
	b.open.Part = string(e.label)
}
