package notation

import (
	"slices"
	"sort"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// A Bar is the notes and rests between two bar lines.
type Bar struct {
	melody.WrittenBar
	Number int
	// Lacking is the time before its first note if it is an upbeat, or the second part
	// of a bar that a repeat sign cuts. It then has the number of the bar before.
	Lacking                   melody.Ticks
	Sharps                    int // of its key signature
	OpensEnding, ClosesEnding bool
	Signs                     []Sign
}

// Bars lays out a tune with a valid melody, as it is written.
func Bars(played melody.Tune) []Bar {
	t := played.AsWritten()
	bars := emptyBars(played, t.Written.Bars)
	phrases := t.Phrases
	if played.Written != nil && played.Estimated.Phrases {
		phrases = nil // a guess has no place among a source's own signs
	}
	t.Phrases = cuts(t, phrases)
	symbols := symbolsOf(t)
	signs := make([]Sign, len(symbols))
	opensPhrase := func(i int) bool {
		_, found := slices.BinarySearch(phrases, symbols[i].Onset)
		return found
	}
	for i, symbol := range symbols {
		isLast := i+1 == len(symbols)
		signs[i] = signFor(symbol, t.Tonic)
		signs[i].TiedOn = !isLast && symbols[i+1].Tied
		signs[i].OpensPhrase = opensPhrase(i)
		signs[i].ClosesPhrase = len(phrases) > 0 && (isLast || opensPhrase(i+1))
	}
	hangSigns(signs, t.Written, t.Tonic)
	tieLeaps(signs, played)
	for i := range bars {
		count := sort.Search(len(signs), func(n int) bool { return signs[n].Onset >= bars[i].End })
		bars[i].Signs, signs = signs[:count], signs[count:]
		bracket(bars[i].Signs)
		beam(bars[i])
	}
	return bars
}

// emptyBars numbers the written bars and gives them their key signatures.
func emptyBars(t melody.Tune, written []melody.WrittenBar) []Bar {
	bars := make([]Bar, len(written))
	_, _, sharps := Key(t)
	number := t.BarNumber(0)
	for i, own := range written {
		bar := Bar{WrittenBar: own, Sharps: sharps, OpensEnding: repeats.OpensEnding(written, i), ClosesEnding: repeats.ClosesEnding(written, i)}
		if shifted := sharps + own.KeyShift; shifted >= -7 && shifted <= 7 {
			bar.Sharps = shifted
		}
		lacking := max(0, own.Metre.Bar()-(own.End-own.Start))
		switch {
		case i == 0 && t.HasUpbeat(), i > 0 && completes(written[i-1], own):
			bar.Lacking = lacking
		case i > 0:
			number++
		}
		bar.Number = number
		bars[i] = bar
	}
	return bars
}

// completes reports whether a bar is the rest of one that a sign has cut in two.
func completes(before, bar melody.WrittenBar) bool {
	isCut := before.RepeatTimes > 0 || before.DoubleBar || bar.RepeatStart
	return isCut && before.Start > 0 && bar.End-before.Start == bar.Metre.Bar() && (len(bar.Ending) == 0 || len(before.Ending) == 0)
}

// cuts gives the times at which a note or rest must start: those of the phrases,
// and of the signs that stand inside a tied note or a long rest.
func cuts(t melody.Tune, phrases []melody.Ticks) []melody.Ticks {
	times := slices.Clone(phrases)
	add := func(at melody.Ticks) {
		i := sort.Search(len(t.Notes), func(i int) bool { return t.Notes[i].Onset >= at })
		startsNote := i < len(t.Notes) && t.Notes[i].Onset == at
		startsRest := i > 0 && t.Notes[i-1].End() == at
		if !startsNote && !startsRest {
			times = append(times, at)
		}
	}
	w := t.Written
	for _, c := range w.Chords {
		// A chord may be nudged to any time, which is no place to cut a note.
		if start, _ := t.Bar(t.BarAt(c.At)); (c.At-start)%(melody.Quarter/12) == 0 {
			add(c.At)
		}
	}
	for _, s := range w.Syllables {
		add(s.At)
	}
	for _, g := range w.Graces {
		add(g.Onset)
	}
	for _, o := range w.Ornaments {
		add(o.At)
	}
	for _, s := range w.Slurs {
		add(s.From)
		add(s.To)
	}
	m := melody.Melody{Phrases: times, Length: t.Length}
	m.Tidy()
	return m.Phrases
}

// signAt gives the note or rest that sounds at a written time.
func signAt(signs []Sign, at melody.Ticks) *Sign {
	return &signs[sort.Search(len(signs)-1, func(i int) bool { return signs[i+1].Onset > at })]
}

// mostSlurs is how many may be open at a time. MusicXML's programs have room for six.
const mostSlurs = 4

// hangSigns gives each note or rest what is written at it.
func hangSigns(signs []Sign, w *melody.Written, tonic melody.Tonic) {
	for i, c := range slices.Backward(w.Chords) {
		signAt(signs, c.At).Chord = &w.Chords[i]
	}
	for _, s := range w.Syllables {
		sign := signAt(signs, s.At)
		sign.Syllables = append(sign.Syllables, s)
	}
	for _, o := range w.Ornaments {
		sign := signAt(signs, o.At)
		sign.Ornaments = append(sign.Ornaments, o.Kind)
	}
	for _, g := range w.Graces {
		grace := Sign{Onset: g.Onset, Slashed: g.Slashed, Value: melody.Quarter}
		for grace.Value > g.Duration && grace.Value > shortestValue {
			grace.Value /= 2
		}
		grace.setPitch(tonic.Degree(g.Note), tonic)
		sign := signAt(signs, g.Onset)
		sign.Graces = append(sign.Graces, grace)
	}
	var busyUntil [mostSlurs]melody.Ticks
	for _, s := range w.Slurs {
		from, to := signAt(signs, s.From), signAt(signs, s.To)
		if free := slices.IndexFunc(busyUntil[:], func(end melody.Ticks) bool { return end <= s.From }); free >= 0 && from != to {
			busyUntil[free] = s.To
			from.OpensSlurs = append(from.OpensSlurs, free+1)
			to.ClosesSlurs = append(to.ClosesSlurs, free+1)
		}
	}
}

// tieLeaps marks the notes that are held while the music goes back, or on to an ending.
func tieLeaps(signs []Sign, t melody.Tune) {
	if t.Written == nil {
		return
	}
	order := t.Written.Order
	for i := 1; i < len(order); i++ {
		leap := order[i].Played
		n := sort.Search(len(t.Notes), func(n int) bool { return t.Notes[n].End() > leap })
		from, to := signAt(signs, order[i-1].To-1), signAt(signs, order[i].From)
		if n < len(t.Notes) && t.Notes[n].Onset < leap && !from.Rest && !to.Rest {
			from.TiedOn = true
			to.TiedBack = true
		}
	}
}

// Verses is the highest verse that stands under any note.
func Verses(t melody.Tune) (verses int) {
	if t.Written != nil {
		for _, s := range t.Written.Syllables {
			verses = max(verses, s.Verse)
		}
	}
	return verses
}

// Syllable gives what a verse sings from a note on, or "".
func (s Sign) Syllable(verse int) string {
	for _, syllable := range s.Syllables {
		if syllable.Verse == verse {
			return syllable.Text
		}
	}
	return ""
}
