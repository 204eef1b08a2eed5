package midi

import (
	"bytes"
	"encoding/json"
	"slices"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/melody"
)

// Options may be left at their zero values.
type Options struct {
	Track int // the melody's, from 1; 0 to have it chosen
	// AsPlayed keeps loose timing as it is, which ranked search judges better
	// than rounding does.
	AsPlayed bool
	Encoding encoding.Encoding // of the texts; nil to have it detected
}

// Parse reads the melody of a MIDI file.
func Parse(data []byte, o Options) melody.Record {
	r := melody.Record{Format: "midi"}
	f, err := parseFile(data)
	if err != nil {
		r.Err = err
		return r
	}
	p, err := f.melodyPart(o.Track)
	if err != nil {
		r.Err = err
		return r
	}
	t := &r.Tune
	var heard []melody.Note
	tempo, isOwn := f.restore(t)
	if isOwn {
		heard = topLine(p.notes, 0)
		t.Notes = heard
		t.Length = max(p.end, t.Notes[len(t.Notes)-1].End())
		t.Bars, _ = f.bars(t.Length)
	} else {
		var doubt string
		t.Fields, doubt = f.texts(o.Encoding)
		if doubt != "" {
			r.Warnings = []melody.Warning{{Text: doubt}}
		}
		f.setKey(t)
		heard = f.transcribe(t, p, o)
		tempo = f.tempo(heard[0].Onset)
	}
	t.Tidy()
	f.keepWritten(t, heard, tempo, o.Encoding)
	r.Err = t.Validate()
	return r
}

// transcribe makes a written melody of a part from another program, and gives its
// notes at the file's own times.
func (f *file) transcribe(t *melody.Tune, p part, o Options) (heard []melody.Note) {
	how := timingOf(p.notes)
	if how == written {
		heard = topLine(p.notes, writtenChordSlack)
	} else {
		heard = topLine(p.notes, chordSlack)
	}
	switch {
	case how != written && o.AsPlayed:
		t.Notes = heard
		how = free
	case how == free:
		t.Notes = inFreeTime(slices.Clone(heard))
	default:
		t.Notes = onBeats(heard, how)
	}
	t.Length = t.Notes[len(t.Notes)-1].End()
	start := t.Notes[0].Onset
	if how != free {
		t.Bars, t.Metres = f.bars(t.Length)
		if lines := accentedBars(p.accents, t.Metres, t.Length); start == 0 && lines != nil && !f.changesMetre() {
			t.Bars = lines
			t.Estimated.Bars = true
		}
		// A late first note is an upbeat; an early one keeps the rest before it.
		if from, to := t.Bar(t.BarAt(start)); len(t.Bars) > 0 && start-from < (to-from)/2 {
			start = from
		}
	}
	t.Melody = t.Slice(start, t.Length)
	changes := f.metreChanges()
	for i := range changes {
		changes[i].At -= start
	}
	t.SetMetreChanges(changes)
	return heard
}

// accentedBars gives the bar lines of a tune whose upbeat stands at the very
// start of the file, as abc2midi puts it. The sign of one is that the loudest
// notes keep to one place in the bar, other than the first. Without that sign it
// gives nil.
func accentedBars(accents []melody.Ticks, metres melody.Metres, length melody.Ticks) []melody.Ticks {
	bar := metres.First().Bar()
	if bar == 0 {
		return nil
	}
	counts := map[melody.Ticks]int{}
	upbeat := melody.Ticks(0)
	for _, at := range slices.Compact(slices.Clone(accents)) {
		place := nearest(at, quarter/24) % bar // a grid that holds 32nds and triplets
		counts[place]++
		if counts[place] > counts[upbeat] {
			upbeat = place
		}
	}
	// That place must have most accents, in most bars, and far more than the first.
	const fewest, lead = 3, 4
	if n := counts[upbeat]; upbeat == 0 || n < fewest || n < lead*counts[0] || 2*n < int(length/bar) || 2*n < len(accents) {
		return nil
	}
	return melody.BarLines(length, bar, upbeat)
}

// metreChanges lists the time signatures.
func (f *file) metreChanges() (changes []melody.MetreChange) {
	for _, m := range f.metas {
		const shortestUnit = 6 // halvings of a whole note: a 64th
		if m.kind == metaMetre && len(m.data) >= 2 && m.data[0] > 0 && m.data[1] <= shortestUnit {
			changes = append(changes, melody.MetreChange{At: m.at, Metre: melody.Metre{Beats: int(m.data[0]), Unit: 1 << m.data[1]}})
		}
	}
	return changes
}

// changesMetre reports whether a time signature stands after the start.
func (f *file) changesMetre() bool {
	return slices.ContainsFunc(f.metas, func(m meta) bool { return m.kind == metaMetre && m.at > 0 })
}

// bars lays out bar lines by the time signatures, each of which starts a bar.
// A first signature that lasts for one short bar is an upbeat and no metre.
func (f *file) bars(length melody.Ticks) (lines []melody.Ticks, metres melody.Metres) {
	var current melody.Metre
	var from melody.Ticks
	fill := func(to melody.Ticks, next melody.Metre) {
		for _, line := range melody.BarLines(to-from, current.Bar(), 0) {
			lines = append(lines, from+line)
		}
		if upbeat := from == 0 && to == current.Bar() && to < next.Bar(); to > from && current.Bar() > 0 && !upbeat {
			metres = metres.With(current)
		}
		lines = append(lines, to)
		from = to
		current = next
	}
	for _, c := range f.metreChanges() {
		if c.At < length && len(lines) <= melody.MaxNotes {
			fill(c.At, c.Metre)
		}
	}
	fill(length, melody.Metre{})
	m := melody.Melody{Bars: lines, Length: length}
	m.Tidy()
	return m.Bars, metres
}

// setKey follows the first key signature, unless that is C major, which is what
// programs write when nobody chose a key.
func (f *file) setKey(t *melody.Tune) {
	i := slices.IndexFunc(f.metas, func(m meta) bool { return m.kind == metaKey && len(m.data) == 2 })
	if i < 0 {
		return
	}
	sharps := int(int8(f.metas[i].data[0]))
	isMinor := f.metas[i].data[1]&1 == 1
	switch {
	case isMinor:
		t.Tonic = melody.Key{Class: 7 * (sharps + 3), Mode: melody.Minor}.Tonic()
		t.SetMode(-3)
	case sharps != 0:
		t.Tonic = melody.Key{Class: 7 * sharps}.Tonic()
		t.SetMode(0)
	}
}

// A label is what folkdb's own files carry, in a text event after labelMark, of
// the things that MIDI has no event for.
type label struct {
	Signature, Collection, Tonic, Metres string
	Fields                               []melody.Field
	Estimated                            melody.Estimated
	Tempo                                float64 `json:",omitempty"` // the source's
}

const (
	labelMark  = "folkdb "
	phraseMark = "phrase"
)

// restore reads the label and the phrase markers, if folkdb wrote the file.
func (f *file) restore(t *melody.Tune) (tempo float64, found bool) {
	var phrases []melody.Ticks
	for _, m := range f.metas {
		var l label
		if m.kind == metaMarker && string(m.data) == phraseMark {
			phrases = append(phrases, m.at)
		} else if data, ok := bytes.CutPrefix(m.data, []byte(labelMark)); ok && m.kind == metaText && json.Unmarshal(data, &l) == nil {
			found = true
			tempo = l.Tempo
			t.Signature = l.Signature
			t.Collection = l.Collection
			t.Fields = l.Fields
			t.Estimated = l.Estimated
			t.Tonic, _ = melody.ParseTonic(l.Tonic)
			t.Metres, _ = melody.ParseMetres(l.Metres)
		}
	}
	if found {
		t.Phrases = phrases
	}
	return tempo, found
}
