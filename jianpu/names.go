package jianpu

import (
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// syllables is in matching order: a longer spelling before its prefix.
var syllables = []struct {
	name string
	step int
}{
	{"doh", 0}, {"do", 0}, {"ut", 0}, {"ray", 1}, {"re", 1}, {"mi", 2}, {"me", 2}, {"fah", 3}, {"fa", 3},
	{"sol", 4}, {"soh", 4}, {"so", 4}, {"lah", 5}, {"la", 5}, {"si", 6}, {"ti", 6}, {"te", 6},
}

// syllable finds the sol-fa syllable that starts s, and gives its length.
func syllable(s string) (step, size int) {
	for _, y := range syllables {
		n := len(y.name)
		if len(s) >= n && strings.EqualFold(s[:n], y.name) {
			if y.name == "sol" && len(s) > 3 && s[3]|0x20 == 'a' {
				continue // "so" and "la"
			}
			return y.step, n
		}
	}
	return 0, 0
}

// name reads a sol-fa syllable, which a query with a tonic is in, or a letter,
// and then its accidentals and octave number.
func (p *parser) name(k *marks) (pitch int, ok bool) {
	flat := true
	if p.setting.Tonic != "" {
		step, size := syllable(p.text[p.at:])
		if size == 0 {
			return 0, false
		}
		pitch = p.tonic + melody.Major.Scale()[step]
		p.at += size
	} else {
		letter, err := melody.ParseTonic(p.text[p.at:min(p.at+1, len(p.text))])
		if err != nil {
			return 0, false
		}
		// In a run of small letters such as "gabc", b is a note and no flat.
		flat = p.peek(0) < 'a' || !isLetter(p.peek(-1)) && !isLetter(p.peek(2))
		pitch = letter.Pitch()
		p.at++
	}
	for ; p.peek(0) == '#' || p.peek(0) == 'b' && flat; p.at++ {
		if p.peek(0) == '#' {
			k.alter++
		} else {
			k.alter--
		}
	}
	if c := p.peek(0); c >= '1' && c <= '9' {
		k.octave, k.hasOctave = int(c)-'4', true
		p.at++
	}
	return pitch, true
}

// placeName puts a note name in the octave nearest to the note before it,
// unless the query marks octaves.
func (p *parser) placeName(pitch int, k marks) int {
	if len(p.m.Notes) == 0 || k.hasOctave || p.marksOctaves {
		return pitch
	}
	last := p.m.Notes[len(p.m.Notes)-1].Pitch
	pitch = last + melody.Class(pitch-last+5) - 5
	switch {
	case pitch > 108:
		return pitch - 12
	case pitch < 21:
		return pitch + 12
	}
	return pitch
}
