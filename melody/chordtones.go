package melody

import (
	"slices"
	"strings"
)

// Minor reports whether the chord has a minor third, as a diminished one has too.
func (c ChordSymbol) Minor() bool {
	return strings.HasPrefix(c.Kind, "dim") || strings.HasPrefix(c.Kind, "m") && !strings.HasPrefix(c.Kind, "maj")
}

// Pitches voices the chord for an accompaniment: its bass note from E2 up, and
// then its notes in close position from E3 up. Ninths and higher notes are left
// out. "N.C." has none.
func (c ChordSymbol) Pitches() []int {
	if c.Root == "" {
		return nil
	}
	const lowestBass, lowestUpper = 40, 52
	bass := c.Root
	if c.Bass != "" {
		bass = c.Bass
	}
	pitches := []int{lowestBass + Class(bass.Pitch()-lowestBass)}
	for _, interval := range c.intervals() {
		pitches = append(pitches, lowestUpper+Class(c.Root.Pitch()+interval-lowestUpper))
	}
	slices.Sort(pitches)
	return pitches
}

// intervals gives the chord's notes, up to the seventh, in semitones above its root.
func (c ChordSymbol) intervals() []int {
	kind, _, _ := strings.Cut(c.Kind, "add")
	has := func(signs ...string) bool {
		return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(kind, sign) })
	}
	third, fifth := 4, 7
	switch {
	case kind == "5" || has("no3"):
		return []int{0, fifth}
	case has("sus2"):
		third = 2
	case has("sus"):
		third = 5
	case c.Minor():
		third = 3
	}
	switch {
	case has("dim", "b5", "-5"):
		fifth = 6
	case has("aug", "#5", "+"):
		fifth = 8
	}
	switch {
	case has("6", "dim7"):
		return []int{0, third, fifth, 9}
	case !has("7", "9", "11", "13"):
		return []int{0, third, fifth}
	case has("maj", "M"):
		return []int{0, third, fifth, 11}
	}
	return []int{0, third, fifth, 10}
}
