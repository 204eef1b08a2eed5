package notation

import (
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// A Codec writes and reads one format.
type Codec struct {
	// Playings are the ways of playing that its files can ask for, its own way first.
	Playings []repeats.Playing
	Write    func(melody.Tune, repeats.Playing) ([]byte, error)
	Read     func(file []byte) melody.Record
}

// Faithful writes a tune as nearly as it is written as will play the same melody.
// Formats differ in which signs they follow, and how, so it reads each try back.
// It tries the written tune in each way of playing, then its parts laid out in their
// order, and at last writes all repeats out.
func (c Codec) Faithful(ctx context.Context, t melody.Tune) ([]byte, error) {
	if playsAsItStands(t) {
		return c.Write(t, c.Playings[0])
	}
	for _, arrange := range []func(melody.Tune) (melody.Tune, bool){asItIs, partByPart} {
		arranged, ok := arrange(t)
		for i, playing := range c.Playings {
			if !ok || i > 0 && !mayHelp(playing, arranged.Written) {
				continue
			}
			file, err := c.Write(arranged, playing)
			if err != nil {
				return nil, err
			}
			back := c.Read(file)
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			back.Tune.Phrases = t.Phrases
			if back.Err == nil && len(back.Warnings) == 0 && back.Tune.Equal(t.Melody) {
				return file, nil
			}
		}
	}
	return c.Write(writtenOut(t), c.Playings[0])
}

// playsAsItStands reports whether a tune has no sign that a format could follow otherwise.
func playsAsItStands(t melody.Tune) bool {
	if t.Written == nil {
		return true
	}
	leads := func(bar melody.WrittenBar) bool {
		return bar.RepeatStart || bar.RepeatTimes > 0 || len(bar.Ending) > 0 || bar.Jump != "" || bar.DoubleBar
	}
	return len(t.Written.Order) == 1 && !slices.ContainsFunc(t.Written.Bars, leads) && t.AsWritten().Equal(t.Melody)
}

func asItIs(t melody.Tune) (melody.Tune, bool) { return t, true }

// mayHelp reports whether another way of playing could give a tune's order.
func mayHelp(playing repeats.Playing, w *melody.Written) bool {
	if playing == repeats.Straight {
		return len(w.Order) == 1
	}
	return slices.ContainsFunc(w.Bars, func(bar melody.WrittenBar) bool { return bar.Jump != "" })
}

// partByPart writes out an order of parts such as AABA. Each keeps its own repeats.
func partByPart(t melody.Tune) (melody.Tune, bool) {
	source := t.Written
	parts := map[string][]melody.WrittenBar{}
	label := ""
	for _, bar := range source.Bars {
		if bar.Part != "" {
			label = bar.Part
		}
		parts[label] = append(parts[label], bar)
	}
	w := melody.Written{Tempo: source.Tempo}
	if source.Parts == "" {
		return t, false
	}
	for _, label := range append([]string{""}, strings.Split(source.Parts, "")...) {
		bars := parts[label]
		if len(bars) == 0 {
			continue
		}
		first := len(w.Bars)
		if first+len(bars) > melody.MaxNotes || len(w.Notes) > melody.MaxNotes {
			return t, false
		}
		stretch := melody.Passage{From: bars[0].Start, To: bars[len(bars)-1].End}
		if first > 0 {
			stretch.Played = w.Length()
		}
		copySigns(&w, source, stretch)
		for _, n := range within(source.Notes, func(n melody.Note) melody.Ticks { return n.Onset }, stretch) {
			n.Duration = min(n.Duration, stretch.To-n.Onset)
			n.Onset += stretch.Played - stretch.From
			w.Notes = append(w.Notes, n)
		}
		for _, bar := range bars {
			bar.Start += stretch.Played - stretch.From
			bar.End += stretch.Played - stretch.From
			w.Bars = append(w.Bars, bar)
		}
		// A repeat with no start sign goes back to the start of its part.
		sign := slices.IndexFunc(bars, func(bar melody.WrittenBar) bool { return bar.RepeatStart || bar.RepeatTimes > 0 })
		if first > 0 && sign >= 0 && !bars[sign].RepeatStart {
			w.Bars[first].RepeatStart = true
		}
		if last := &w.Bars[len(w.Bars)-1]; last.RepeatTimes == 0 {
			last.DoubleBar = true
		}
	}
	var played melody.Tune
	if len(w.Bars) == 0 || repeats.Play(&played, w, repeats.WithRepeats) != nil || played.Written == nil {
		return t, false
	}
	t.Written = played.Written
	return t, true
}

// writtenOut gives a tune with no repeats, and each sign wherever it is played.
func writtenOut(t melody.Tune) melody.Tune {
	source := t.Written
	plain := t
	plain.Written = nil
	w := *plain.AsWritten().Written
	w.Tempo = source.Tempo
	for i, bar := range w.Bars {
		w.Bars[i].KeyShift = source.Bars[repeats.BarAt(source.Bars, t.WrittenTime(bar.Start))].KeyShift
	}
	for _, p := range source.Order {
		copySigns(&w, source, p)
	}
	t.SetWritten(w)
	return t
}

// mostSigns bounds what writing repeats out can make of a tune's signs.
const mostSigns = 10 * melody.MaxNotes

// copySigns adds the signs of a passage, at the time at which that is played.
func copySigns(w, source *melody.Written, p melody.Passage) {
	if len(w.Syllables)+len(w.Graces)+len(w.Ornaments)+len(w.Slurs) > mostSigns {
		return
	}
	shift := p.Played - p.From
	for _, c := range within(source.Chords, func(c melody.ChordSymbol) melody.Ticks { return c.At }, p) {
		c.At += shift
		w.Chords = append(w.Chords, c)
	}
	for _, s := range within(source.Syllables, func(s melody.Syllable) melody.Ticks { return s.At }, p) {
		s.At += shift
		w.Syllables = append(w.Syllables, s)
	}
	for _, g := range within(source.Graces, func(g melody.Grace) melody.Ticks { return g.Onset }, p) {
		g.Onset += shift
		w.Graces = append(w.Graces, g)
	}
	for _, o := range within(source.Ornaments, func(o melody.Ornament) melody.Ticks { return o.At }, p) {
		o.At += shift
		w.Ornaments = append(w.Ornaments, o)
	}
	for _, s := range within(source.Slurs, func(s melody.Slur) melody.Ticks { return s.From }, p) {
		if s.To < p.To {
			w.Slurs = append(w.Slurs, melody.Slur{From: s.From + shift, To: s.To + shift})
		}
	}
}

// within gives those of some signs, in order of time, that stand in a passage.
func within[Sign any](signs []Sign, at func(Sign) melody.Ticks, p melody.Passage) []Sign {
	first := sort.Search(len(signs), func(i int) bool { return at(signs[i]) >= p.From })
	end := sort.Search(len(signs), func(i int) bool { return at(signs[i]) >= p.To })
	return signs[first:end]
}
