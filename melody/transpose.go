package melody

import (
	"fmt"
	"slices"
	"strings"
)

const highestPitch = 127

// Transposed gives a copy of the tune so many semitones higher or, below 0,
// lower. It fails if a note would leave MIDI's range. The copy has no Jianpu
// text if the octave marks of that would have to change.
func (t Tune) Transposed(semitones int) (Tune, error) {
	if t.Tonic == "" || semitones%12 == 0 {
		return t.moved(semitones, t.Tonic)
	}
	// Of a tonic's two names, take the one with the plainer key signature.
	signature := Key{Class: t.Tonic.Pitch() + semitones%12 + 7*t.modeSharps()}.Tonic().Sharps()
	return t.moved(semitones, MajorTonic(signature-t.modeSharps()))
}

// InKey is Transposed by the shortest way to a tonic such as "G", "Bb" or "f#".
// The name may go on with the tune's own mode, as in "Em" or "G major".
func (t Tune) InKey(name string) (Tune, error) {
	tonicName, mode, hasMode := cutMode(strings.TrimSpace(name))
	tonic, err := ParseTonic(tonicName)
	if err != nil {
		return t, fmt.Errorf("%.20q is not a key such as G, Bb or F#", name)
	}
	if hasMode && mode != t.Mode() {
		return t, fmt.Errorf("the tune is %s, and transposing does not make it %s; name the tonic alone, %s", t.Mode(), mode, tonic)
	}
	const farthestDown = 5 // a tritone goes up
	return t.moved(Class(tonic.Pitch()-t.Tonic.Pitch()+farthestDown)-farthestDown, tonic)
}

// cutMode takes the mode from the end of a key's name.
func cutMode(name string) (tonic string, mode Mode, found bool) {
	for _, ending := range []string{"major", "maj", "minor", "min", "m"} {
		if tonic, ok := strings.CutSuffix(strings.ToLower(name), ending); ok {
			if !strings.HasPrefix(ending, "maj") {
				mode = Minor
			}
			return strings.TrimSpace(tonic), mode, true
		}
	}
	return name, mode, false
}

func (t Tune) moved(semitones int, tonic Tonic) (Tune, error) {
	moved := t
	moved.Tonic = tonic
	var fits bool
	if moved.Notes, fits = movedNotes(t.Notes, semitones); !fits {
		return t, fmt.Errorf("moved by %d semitones, the tune would leave MIDI's pitches of 0 to 127", semitones)
	}
	if tonic.Pitch()-t.Tonic.Pitch() != semitones {
		moved.Jianpu = ""
	}
	if t.Written != nil {
		fifths := tonic.Sharps() - t.Tonic.Sharps()
		if t.Tonic == "" {
			fifths = Key{Class: semitones}.Tonic().Sharps()
		}
		moved.Written = t.Written.moved(semitones, fifths)
	}
	return moved, nil
}

// movedNotes reports false if a note would leave MIDI's range.
func movedNotes(notes []Note, semitones int) (moved []Note, fits bool) {
	moved = slices.Clone(notes)
	for i, n := range notes {
		if semitones < -n.Pitch || semitones > highestPitch-n.Pitch {
			return nil, false
		}
		moved[i].Pitch += semitones
	}
	return moved, true
}

// moved transposes by an interval that is given both in semitones and in fifths,
// which spell the chords. It is nil if a note that is never played would leave
// MIDI's range.
func (w Written) moved(semitones, fifths int) *Written {
	var fits bool
	if w.Notes, fits = movedNotes(w.Notes, semitones); !fits {
		return nil
	}
	w.Graces = slices.Clone(w.Graces)
	for i, g := range w.Graces {
		w.Graces[i].Pitch = max(0, min(g.Pitch+semitones, highestPitch))
	}
	w.Chords = slices.Clone(w.Chords)
	for i, c := range w.Chords {
		w.Chords[i] = c.Transposed(fifths)
	}
	return &w
}
