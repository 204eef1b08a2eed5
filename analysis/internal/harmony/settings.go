package harmony

import (
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A Setting is how a note stands to the chord under it.
type Setting struct {
	Root      int // the chord's pitch class
	Minor     bool
	ChordNote bool // the note is one of the chord's
}

// SameChord reports whether two notes have one harmony, sevenths and basses aside.
func (s Setting) SameChord(as Setting) bool { return s.Root == as.Root && s.Minor == as.Minor }

// FallsAFifth reports whether the chord is major and leads to the next as a dominant does.
func (s Setting) FallsAFifth(next Setting) bool {
	return !s.Minor && melody.Class(s.Root-next.Root) == fifth
}

// Settings sets each note of a tune against some chords in played time. A chord
// holds through "N.C.", and before the first the tonic's does.
func Settings(t melody.Tune, chords []melody.ChordSymbol) []Setting {
	inForce := melody.ChordSymbol{Root: t.Tonic}
	if t.Mode() == melody.Minor {
		inForce.Kind = "m"
	}
	pitches := inForce.Pitches()
	settings := make([]Setting, len(t.Notes))
	for i, n := range t.Notes {
		for ; len(chords) > 0 && chords[0].At <= n.Onset; chords = chords[1:] {
			if chords[0].Root != "" {
				inForce, pitches = chords[0], chords[0].Pitches()
			}
		}
		chordNote := slices.ContainsFunc(pitches, func(pitch int) bool { return melody.Class(pitch-n.Pitch) == 0 })
		settings[i] = Setting{melody.Class(inForce.Root.Pitch()), inForce.Minor(), chordNote}
	}
	return settings
}
