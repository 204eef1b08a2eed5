package musicxml

import (
	"cmp"
	"slices"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// asWritten gives the voice's measures once through, spelled against a tonic,
// with all but their order of playing.
func (s *score) asWritten(v voice, straight *player, tonic melody.Tonic) melody.Written {
	w := melody.Written{Notes: straight.spelled(tonic), Bars: straight.writtenBars()}
	accompanied := v.part
	if i := slices.IndexFunc(s.parts, (*part).hasChords); i >= 0 && !v.part.hasChords() {
		accompanied = s.parts[i]
	}
	verses := verseNumbers(straight.lines)
	slurs := map[string]melody.Ticks{} // where each open one starts
	for i, line := range straight.lines {
		start := straight.starts[i]
		if len(w.Notes) > 0 && start <= w.Notes[0].Onset {
			w.Tempo = cmp.Or(s.roadmap[i].tempo, w.Tempo)
		}
		for _, n := range line {
			w.Syllables = append(w.Syllables, underlay(n, start+n.onset, verses)...)
			n.notations.addTo(&w, start+n.onset, tonic, slurs)
		}
		for _, n := range v.part.measures[i].notes {
			if n.pitch == rest && n.voice == v.name {
				n.notations.addTo(&w, start+n.onset, tonic, slurs)
			}
		}
		if i < len(accompanied.measures) {
			for _, chord := range accompanied.measures[i].chords {
				chord.At += start
				w.Chords = append(w.Chords, chord)
			}
		}
	}
	if !s.hasTempo() {
		w.Tempo = 0
	}
	return w
}

func (p *part) hasChords() bool {
	return slices.ContainsFunc(p.measures, func(m measure) bool { return len(m.chords) > 0 })
}

func (n *notations) addTo(w *melody.Written, at melody.Ticks, tonic melody.Tonic, slurs map[string]melody.Ticks) {
	if n == nil {
		return
	}
	for _, g := range n.graces {
		g.Onset = at
		g.Alter = tonic.Alter(g.letter, g.Pitch)
		w.Graces = append(w.Graces, g.Grace)
	}
	for _, kind := range n.ornaments {
		w.Ornaments = append(w.Ornaments, melody.Ornament{At: at, Kind: kind})
	}
	opens := slices.Clone(n.opens)
	for _, number := range n.stops {
		if from, isOpen := slurs[number]; isOpen {
			w.Slurs = append(w.Slurs, melody.Slur{From: from, To: at})
			delete(slurs, number)
		} else if i := slices.Index(opens, number); i >= 0 { // it comes from a grace note
			opens = slices.Delete(opens, i, i+1)
		}
	}
	for _, number := range opens {
		slurs[number] = at
	}
}

// writtenBars gives the measures that are not empty. Two that only a line break
// has made of one bar are one again.
func (p *player) writtenBars() []melody.WrittenBar {
	var bars []melody.WrittenBar
	endings := repeats.Endings(plainSigns(p.roadmap))
	firstKey := p.part.firstKey()
	key := firstKey
	for i, m := range p.roadmap {
		if p.lengths[i] == 0 {
			continue
		}
		if own := p.part.measures[i].key; own.given {
			key = own
		}
		bar := melody.WrittenBar{
			Start: p.starts[i], End: p.starts[i] + p.lengths[i], Metre: p.part.measures[i].metre,
			RepeatStart: m.OpensRepeat, Part: m.rehearsal, Segno: m.Segno != "", Coda: m.Coda != "" && m.ToCoda == "",
			Ending: endings[i].List(), RepeatTimes: m.Times, DoubleBar: m.doubleBar && m.Times == 0, Jump: m.jump(),
		}
		if firstKey.given {
			bar.KeyShift = key.sharps - firstKey.sharps
		}
		_, afterLine := slices.BinarySearch(p.tune.Bars, bar.Start)
		if last := len(bars) - 1; last >= 0 {
			left := &bars[last]
			left.DoubleBar = left.DoubleBar && !bar.RepeatStart
			isMarked := left.RepeatTimes > 0 || left.DoubleBar || left.Jump != "" || bar.RepeatStart || bar.Segno || bar.Coda || bar.Part != ""
			if !afterLine && !isMarked && slices.Equal(left.Ending, bar.Ending) {
				left.End, left.RepeatTimes, left.DoubleBar, left.Jump = bar.End, bar.RepeatTimes, bar.DoubleBar, bar.Jump
				continue
			}
		}
		bars = append(bars, bar)
	}
	if len(bars) > 0 {
		bars[len(bars)-1].DoubleBar = false // the last bar line is always a final one
	}
	return bars
}

// jump gives the words for what a measure ends with.
func (s signs) jump() string {
	switch {
	case s.wordsJump() || s.jumpWords != "" && !s.Jumps():
		return s.jumpWords
	case s.DaCapo:
		return repeats.DaCapo
	case s.DalSegno != "":
		return repeats.DalSegno
	case s.Fine:
		return repeats.Fine
	case s.ToCoda != "":
		return repeats.ToCoda
	}
	return ""
}
