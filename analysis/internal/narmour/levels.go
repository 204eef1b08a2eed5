package narmour

import (
	"slices"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/melody"
)

// A Line is a melody with what closure depends on besides its notes.
type Line struct {
	melody.Melody
	Tonic        int               // a pitch class
	PhraseStarts []int             // the notes that start phrases, by rising index
	Strengths    []int             // of each note's beat
	Settings     []harmony.Setting // of each note
}

// A Structure is three or more notes, by their indexes, with their name.
type Structure struct {
	First, Last int
	Name        string
	// Closure has Narmour's letters for what closes it at its last note: d for
	// duration, b for the beat and h for harmony. It is empty if none does.
	Closure string
}

// A Level is the notes that are heard together, with their structures in order.
type Level struct {
	Notes      []int
	Structures []Structure
}

// mostLevels reaches to about the strains of a tune. Implications are hardly felt over more.
const mostLevels = 4

// Levels analyses a line, and then again and again the notes that open and close
// its structures, as long as there are three. The first level has every note.
func Levels(l Line) []Level {
	notes := make([]int, len(l.Notes))
	for i := range notes {
		notes[i] = i
	}
	var levels []Level
	for {
		h := hearing{l, notes, len(levels) == 0}
		structures, transformed := h.structures()
		levels = append(levels, Level{notes, structures})
		if len(levels) == mostLevels || len(transformed) < 3 || len(transformed) == len(notes) {
			return levels
		}
		notes = transformed
	}
}

// A hearing is one level of a line. Its methods take places in notes.
type hearing struct {
	Line
	notes   []int
	surface bool
}

// structures lists the level's structures, and the notes that go on to the next.
// Each note is the middle of a structure unless it closes: so neighbours share two
// notes, or only the closing one. A run of P or of D is one structure. Two notes
// between closures get none.
func (h hearing) structures() (all []Structure, transformed []int) {
	for i, note := range h.notes {
		last := len(all) - 1
		endsLast := last >= 0 && all[last].Last == note
		closure := h.closure(i)
		if h.breaksBefore(i) || h.breaksBefore(i+1) {
			transformed = append(transformed, note)
			if endsLast {
				all[last].Closure = closure
			}
			continue
		}
		name := Name(h.pitch(i)-h.pitch(i-1), h.pitch(i+1)-h.pitch(i))
		runsOn := endsLast && all[last].Name == name && (name == process || name == duplication)
		switch {
		case runsOn && !h.cumulates(i): // a run carries over beats and resolutions
			all[last].Last = h.notes[i+1]
		case closure == "":
			all = append(all, Structure{First: h.notes[i-1], Last: h.notes[i+1], Name: name})
		default:
			transformed = append(transformed, note)
			if endsLast {
				all[last].Closure = closure
			}
		}
	}
	return all, transformed
}

func (h hearing) pitch(i int) int { return h.Notes[h.notes[i]].Pitch }

// span is the time for which a note stands on this level.
func (h hearing) span(i int) melody.Ticks {
	end := h.Notes[len(h.Notes)-1].End()
	if i+1 < len(h.notes) {
		end = h.Notes[h.notes[i+1]].Onset
	}
	return end - h.Notes[h.notes[i]].Onset
}

// breaksBefore reports whether no structure reaches over the gap before a note:
// at the ends of the tune and, on the surface, at a rest or a new phrase.
func (h hearing) breaksBefore(i int) bool {
	if i == 0 || i == len(h.notes) {
		return true
	}
	_, startsPhrase := slices.BinarySearch(h.PhraseStarts, i)
	return h.surface && (startsPhrase || restsAfter(h.Melody, i-1))
}

// restsAfter tells a rest from the short silence after a detached note. A rest
// takes a third or more of a span that is longer than one of its neighbours.
func restsAfter(m melody.Melody, i int) bool {
	silence := m.Span(i) - m.Notes[i].Duration
	return 3*silence >= m.Span(i) && m.Span(i) > min(m.Span(max(i-1, 0)), m.Span(i+1))
}

// closure gives the letter of each rule by which a note ends what came before it.
func (h hearing) closure(i int) (letters string) {
	if i == 0 {
		return ""
	}
	if h.cumulates(i) {
		letters += "d"
	}
	if h.isAccented(i) {
		letters += "b"
	}
	if h.resolves(i) {
		letters += "h"
	}
	return letters
}

// cumulates reports whether a note is at least twice as long as the one before.
func (h hearing) cumulates(i int) bool { return h.span(i) >= 2*h.span(i-1) }

// isAccented reports whether a note is on a stronger beat than the two notes on
// each side. So the metre closes no more often than leaves room for a structure.
func (h hearing) isAccented(i int) bool {
	for other := max(i-2, 0); other < min(i+3, len(h.notes)); other++ {
		if other != i && h.Strengths[h.notes[other]] >= h.Strengths[h.notes[i]] {
			return false
		}
	}
	return true
}

// resolves reports whether a note of the chord follows by step on a stressed
// dissonance, or is the tonic that a dominant chord has led to.
func (h hearing) resolves(i int) bool {
	before, own := h.Settings[h.notes[i-1]], h.Settings[h.notes[i]]
	step := h.pitch(i) - h.pitch(i-1)
	stressed := h.Strengths[h.notes[i-1]] > h.Strengths[h.notes[i]]
	appoggiatura := !before.ChordNote && stressed && step != 0 && max(step, -step) <= 2
	cadence := before.FallsAFifth(own) && own.Root == h.Tonic && melody.Class(h.pitch(i)) == h.Tonic
	return own.ChordNote && (appoggiatura || cadence)
}
