package midi

import (
	"bytes"
	"math"
	"slices"
	"sort"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/melody"
)

// tempo gives the quarter notes a minute that the file sets for a time, or 0.
func (f *file) tempo(at melody.Ticks) (tempo float64) {
	for _, m := range f.metas {
		if m.at <= at && m.kind == metaTempo && len(m.data) == 3 {
			microseconds := int(m.data[0])<<16 | int(m.data[1])<<8 | int(m.data[2])
			tempo = 60e6 / float64(max(microseconds, 1))
		}
	}
	return tempo
}

// keepWritten gives a tune its tempo and syllables, which are all that MIDI has of
// a written tune. Heard are its notes at the file's own times.
func (f *file) keepWritten(t *melody.Tune, heard []melody.Note, tempo float64, from encoding.Encoding) {
	if len(heard) != len(t.Notes) || t.Validate() != nil {
		return
	}
	w := *t.AsWritten().Written
	// Freely played notes have been given a beat of their own.
	last := len(heard) - 1
	speed := float64(t.Notes[last].Onset-t.Notes[0].Onset) / float64(max(heard[last].Onset-heard[0].Onset, 1))
	const rounding = 0.02 // that of notes which keep the file's beat
	w.Tempo = tempo
	if last > 0 && (speed < 1-rounding || speed > 1+rounding) {
		w.Tempo = math.Round(tempo * speed)
	}
	events := f.syllables()
	for i, text := range syllableTexts(events, from) {
		n := nearestNote(heard, events[i].at)
		const farthest = melody.Quarter / 2 // karaoke shows a syllable a little early
		if off := heard[n].Onset - events[i].at; text == "" || max(off, -off) > farthest {
			continue
		}
		if before := len(w.Syllables) - 1; before >= 0 && w.Syllables[before].At == t.Notes[n].Onset {
			continue
		}
		w.Syllables = append(w.Syllables, melody.Syllable{At: t.Notes[n].Onset, Verse: 1, Text: text})
	}
	t.SetWritten(w)
}

func nearestNote(notes []melody.Note, at melody.Ticks) int {
	return sort.Search(len(notes)-1, func(i int) bool { return notes[i].Onset+notes[i+1].Onset >= 2*at })
}

// syllableTexts gives each event's syllable, with a hyphen if its word goes on. Some
// programs put spaces between words, and others hyphens inside them.
func syllableTexts(events []meta, from encoding.Encoding) []string {
	decoder := charset.NewNarrowDecoder(joinSyllables(events), from)
	isBreak := func(r rune) bool { return unicode.IsSpace(r) || r == '/' || r == '\\' }
	texts := make([]string, len(events))
	for i, m := range events {
		texts[i], _ = decoder.Decode(bytes.ReplaceAll(m.data, []byte{0}, nil))
	}
	spaced := slices.ContainsFunc(texts, func(text string) bool { return strings.HasPrefix(text, " ") || strings.HasSuffix(text, " ") })
	for i, text := range texts {
		texts[i] = strings.Join(strings.FieldsFunc(text, isBreak), " ")
		runsOn := spaced && i+1 < len(texts) && texts[i] != "" &&
			strings.TrimRightFunc(text, isBreak) == text && strings.TrimLeftFunc(texts[i+1], isBreak) == texts[i+1]
		if runsOn {
			texts[i] = strings.TrimSuffix(texts[i], "-") + "-"
		}
	}
	return texts
}

// lyricEvents gives the first verse as it is sung.
func lyricEvents(t melody.Tune) (events []timedEvent) {
	for _, s := range t.PlayedSyllables() {
		text, goesOn := strings.CutSuffix(s.Text, "-")
		if !goesOn {
			text += " "
		}
		if s.Verse == 1 {
			events = append(events, metaEvent(t.Notes[s.Note].Onset, metaLyric, []byte(text)...))
		}
	}
	return events
}
