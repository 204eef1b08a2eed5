package musicxml

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/folkdb/folkdb/formats/internal/parts"
	"github.com/folkdb/folkdb/melody"
)

// A voice is one line of a part.
type voice struct {
	part        *part
	name, staff string
	summary     parts.Part
}

// firstFavour is how many semitones higher another voice or part must lie to be
// taken for the melody, which scores put first.
const firstFavour = 3

// melodyVoice picks the voice that is most like a melody, of the part with a
// number or, for 0, of all.
func (s *score) melodyVoice(number int, lengths []melody.Ticks) (voice, error) {
	var pitched []int
	var eligible []*part
	for i, p := range s.parts {
		if !p.hasNotes() {
			continue
		}
		pitched = append(pitched, i+1)
		if number == 0 || number == i+1 {
			eligible = append(eligible, p)
		}
	}
	switch {
	case len(pitched) == 0:
		return voice{}, errors.New("the score has no pitched notes, only rests, percussion, grace notes or cues")
	case len(eligible) == 0:
		return voice{}, fmt.Errorf("part %d has no pitched notes; those that have are %v", number, pitched)
	}
	// Hidden voices hold counts, cues and ornaments for playback. They are the melody
	// only where nothing is printed.
	var leaders []voice
	for _, withHidden := range []bool{false, true} {
		for _, p := range eligible {
			if voices := p.voices(lengths, withHidden); len(voices) > 0 {
				leaders = append(leaders, choose(voices))
			}
		}
		if len(leaders) > 0 {
			break
		}
	}
	return choose(leaders), nil
}

func choose(voices []voice) voice {
	candidates := make([]parts.Part, len(voices))
	for i, v := range voices {
		candidates[i] = v.summary
	}
	candidates[0].Favour = firstFavour
	return voices[parts.Choose(candidates)]
}

// voices lists a part's voices that have pitched notes, from the top staff down.
func (p *part) voices(lengths []melody.Ticks, withHidden bool) []voice {
	byName := map[string]*voice{}
	var start melody.Ticks
	for i, m := range p.measures {
		for _, n := range m.notes {
			if n.pitch == rest || n.hidden && !withHidden {
				continue
			}
			if byName[n.voice] == nil {
				byName[n.voice] = &voice{part: p, name: n.voice, staff: n.staff, summary: parts.Part{Name: p.name}}
			}
			byName[n.voice].count(n, start)
		}
		start += lengths[i]
	}
	// A hymn's words stand under the alto, but are the soprano's too.
	sungStaves := map[string]bool{}
	for v := range maps.Values(byName) {
		sungStaves[v.staff] = sungStaves[v.staff] || v.summary.Sung
	}
	var voices []voice
	for v := range maps.Values(byName) {
		v.summary.Sung = sungStaves[v.staff]
		voices = append(voices, *v)
	}
	slices.SortFunc(voices, func(a, b voice) int {
		return cmp.Or(cmp.Compare(a.staff, b.staff), cmp.Compare(len(a.name), len(b.name)), cmp.Compare(a.name, b.name))
	})
	return voices
}

// count adds a note, in a measure that begins at start, to the voice's summary.
func (v *voice) count(n note, start melody.Ticks) {
	s := &v.summary
	s.Notes++
	s.Sung = s.Sung || len(n.syllables) > 0
	last := len(s.Line) - 1
	if last < 0 || s.Line[last].Onset < start+n.onset {
		s.Line = append(s.Line, melody.Note{Onset: start + n.onset, Pitch: n.pitch})
	} else {
		s.Line[last].Pitch = max(s.Line[last].Pitch, n.pitch)
	}
}

// line gives the voice's notes in a measure, one at a time and without rests.
// Where the voice is absent, the first on its staff stands in, as some programs
// number voices anew in each measure.
func (v voice) line(m measure) []note {
	name := v.name
	if !slices.ContainsFunc(m.notes, func(n note) bool { return n.voice == name }) {
		i := slices.IndexFunc(m.notes, func(n note) bool { return n.staff == v.staff && !n.hidden })
		if i < 0 {
			return nil
		}
		name = m.notes[i].voice
	}
	own := slices.DeleteFunc(slices.Clone(m.notes), func(n note) bool { return n.voice != name })
	notes := slices.DeleteFunc(append(own, v.handedOver(m, own)...), func(n note) bool { return n.pitch == rest })
	slices.SortStableFunc(notes, func(a, b note) int {
		return cmp.Or(cmp.Compare(a.onset, b.onset), cmp.Compare(b.rank(), a.rank()))
	})
	var line []note
	for _, n := range notes {
		if len(line) == 0 {
			line = append(line, n)
			continue
		}
		last := &line[len(line)-1]
		if last.onset < n.onset {
			last.length = min(last.length, n.onset-last.onset)
			line = append(line, n)
			continue
		}
		// A chord's words and signs may stand at any of its notes.
		if last.syllables == nil {
			last.syllables = n.syllables
		}
		last.notations = last.notations.with(n.notations)
	}
	return line
}

// rank is highest for the note of a chord that is the melody's: the top one that is printed.
func (n note) rank() int {
	if n.hidden {
		return n.pitch - 128
	}
	return n.pitch
}

// handedOver gives the notes with which another voice of the staff carries the
// melody on, in the part of a measure where its own has neither note nor rest.
func (v voice) handedOver(m measure, own []note) (others []note) {
	const (
		nearby    = 5   // semitones; a note further from the melody is the accompaniment's
		mostNotes = 200 // in a measure; keeps the comparing of each with each quick
	)
	if len(own) == len(m.notes) || len(m.notes) > mostNotes {
		return nil
	}
	for _, n := range m.notes {
		overlaps := func(o note) bool { return o.onset < n.onset+n.length && n.onset < o.onset+o.length }
		isNear := func(o note) bool { return o.pitch != rest && max(o.pitch-n.pitch, n.pitch-o.pitch) <= nearby }
		if n.staff == v.staff && !n.hidden && !slices.ContainsFunc(own, overlaps) && slices.ContainsFunc(own, isNear) {
			others = append(others, n)
		}
	}
	return others
}
