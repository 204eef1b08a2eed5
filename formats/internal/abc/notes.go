package abc

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

func letterOf(c byte) int { return strings.IndexByte("cdefgab", c|0x20) }

// accidental reads sharps, flats or a natural, if there are any.
func (s *scanner) accidental() (sharps int, ok bool) {
	for ; s.peek(0) == '^' || s.peek(0) == '_' || s.peek(0) == '='; s.at++ {
		sharps += strings.IndexByte("_=^", s.peek(0)) - 1
		ok = true
	}
	for ok && (s.peek(0) == '/' || isDigit(s.peek(0))) { // a microtone
		s.at++
	}
	return sharps, ok
}

// reach gives the notes that an accidental on a line or space holds for: by
// default those of its letter in every octave.
func (s *scanner) reach(place int) int {
	if s.propagation == "octave" {
		return place
	}
	return (place%7 + 7) % 7
}

// pitch reads an accidental, a letter and octave marks.
func (s *scanner) pitch() (e event, ok bool) {
	sharps, marked := s.accidental()
	c := s.peek(0)
	if !isNoteLetter(c) {
		s.warn("passed over an accidental with no note after it")
		return e, false
	}
	e.letter = letterOf(c)
	octave := 0 // from middle C
	if c >= 'a' {
		octave = 1
	}
	s.at++
	for ; s.peek(0) == '\'' || s.peek(0) == ','; s.at++ {
		if s.peek(0) == ',' {
			octave--
		} else {
			octave++
		}
	}
	e.place = 7*octave + e.letter
	e.marked = marked
	if earlier, held := s.accidentals[s.reach(e.place)]; !marked && held {
		sharps = earlier
	} else if !marked {
		sharps = s.signature[e.letter]
	} else if s.propagation != "not" && !s.overlay {
		s.accidentals[s.reach(e.place)] = sharps
	}
	e.pitch = 60 + 12*octave + melody.Major.Scale()[e.letter] + sharps + s.octave + s.transpose + s.clefShift
	if e.pitch < 0 || e.pitch > highestPitch {
		s.err = errors.New("a note lies outside the range of MIDI pitches")
	}
	return e, true
}

// multiple reads a length such as 3, /, 3/2 or //.
func (s *scanner) multiple() float64 {
	const shortest, longest = 1.0 / 1024, 1e6 // far past any in music
	start := s.at
	length := float64(s.number(1))
	for s.peek(0) == '/' {
		s.at++
		length /= float64(s.number(2))
	}
	if !(length >= shortest && length <= longest) {
		s.err = fmt.Errorf("%.12q is not a length that a note can have", s.text[start:s.at])
	}
	return length
}

func (s *scanner) note() {
	switch c := s.peek(0); c {
	case 'z', 'x':
		s.at++
		s.add(event{pitch: rest, length: s.unit * s.multiple()})
	case 'Z', 'X':
		s.at++
		bar := s.metre.Bar()
		if bar == 0 {
			bar = melody.Whole
		}
		for n := range min(s.number(1), mostEvents+1) {
			if n > 0 {
				s.events = append(s.events, event{kind: barLine})
			}
			s.add(event{pitch: rest, length: float64(bar)})
		}
	default:
		if e, ok := s.pitch(); ok {
			e.length = s.unit * s.multiple()
			s.add(e)
		}
	}
}

// oldChordFollows tells a chord in the old style, +CEG+, from a decoration such
// as +fermata+ or +ff+.
func (s *scanner) oldChordFollows() bool {
	inside, _, closed := strings.Cut(s.text[s.at+1:min(len(s.text), s.at+longestDecoration)], "+")
	return closed && strings.Trim(inside, "ABCDEFGabcdefg^_=,'/0123456789- ") == "" && strings.Trim(inside, "f^0123456789 ") != ""
}

// chord reads notes in brackets as the top one, with the length of the first.
func (s *scanner) chord(closer byte) {
	top := event{pitch: rest}
	length := 0.0
	wasTop := false
	s.at++
	for open := true; open && s.err == nil; {
		switch c := s.peek(0); {
		case c == closer:
			s.at++
			open = false
		case isNoteLetter(c) || c == '^' || c == '_' || c == '=':
			if e, ok := s.pitch(); ok {
				if own := s.multiple(); length == 0 {
					length = own
				}
				wasTop = e.pitch > top.pitch
				if wasTop {
					top = e
				}
			}
		case c == '-':
			top.tie = top.tie || wasTop
			s.at++
		case c == 'z' || c == 'x':
			s.at++
			s.multiple()
		case !s.ornament():
			s.warn("a chord is never closed with ]")
			open = false
		}
	}
	top.length = s.unit * length * s.multiple()
	if length > 0 {
		s.add(top)
	}
}

// add appends a note or rest, under any tuplet or broken rhythm.
func (s *scanner) add(e event) {
	e.length *= s.broken
	e.metre = s.metre
	s.broken = 1
	for i := range s.tuplets {
		e.length *= s.tuplets[i].factor
		s.tuplets[i].left--
	}
	s.tuplets = slices.DeleteFunc(s.tuplets, func(t tuplet) bool { return t.left <= 0 })
	if !s.overlay {
		if s.last >= 0 {
			e.at = s.events[s.last].at + s.events[s.last].length
		} else {
			s.written.Tempo = s.tempo(s.tempoText)
		}
		for _, sharps := range s.signature {
			e.sharps += sharps
		}
		if e.pitch != rest && (s.last < 0 || !s.events[s.last].tie) {
			s.struck++
		}
		e.marks = s.next.marks
		s.hang(ticks(e.at))
		s.last = len(s.events)
		s.events = append(s.events, e)
	}
	s.next = waiting{}
}

// startTuplet reads (p:q:r, which puts p notes into the time of q for r notes.
func (s *scanner) startTuplet() {
	s.at++
	const largest, deepest = 999, 4
	actual := s.number(3)
	normal := 2
	if actual == 2 || actual == 4 || actual == 8 || actual != 3 && actual != 6 && s.metre.Compound() {
		normal = 3
	}
	normal = s.numberAfterColon(normal)
	notes := s.numberAfterColon(actual)
	if actual < 1 || normal < 1 || actual > largest || normal > largest {
		s.err = fmt.Errorf("%d notes in the time of %d is no tuplet", actual, normal)
	}
	// Only a tuplet that has room for this one holds it; any other ends here.
	s.tuplets = slices.DeleteFunc(s.tuplets, func(t tuplet) bool { return t.left < notes })
	s.tuplets = append(s.tuplets, tuplet{float64(normal) / float64(actual), notes})
	if len(s.tuplets) > deepest {
		s.err = errors.New("tuplets are nested more than four deep")
	}
}

func (s *scanner) numberAfterColon(otherwise int) int {
	if s.peek(0) != ':' || s.peek(1) == '|' {
		return otherwise
	}
	s.at++
	return s.number(otherwise)
}

// brokenRhythm reads > or <, once or more, which dots one note and shortens the other.
func (s *scanner) brokenRhythm(sign byte) {
	signs := 0
	for ; s.peek(0) == sign; s.at++ {
		signs++
	}
	if s.last < 0 || signs > 3 || s.broken != 1 {
		s.warn("passed over a broken rhythm that does not stand between two notes")
		return
	}
	short := math.Exp2(-float64(signs))
	before := 2 - short
	after := short
	if sign == '<' {
		before, after = after, before
	}
	if !s.overlay {
		s.events[s.last].length *= before
		s.broken = after
	}
}
