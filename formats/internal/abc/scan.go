package abc

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

type kind uint8

const (
	sound kind = iota // a note or rest
	barLine
	ending // the start of a first, second or later ending
	part
	lineEnd
	lateTie // a tie written after a bar line or the start of an ending
)

// An event is a sign of the music, with all settled that does not depend on the
// order of playing.
type event struct {
	kind   kind
	label  byte    // of a part
	tie    bool    // to the next note
	marked bool    // with an accidental of its own
	place  int     // its line or space
	pitch  int     // or rest
	letter int     // from 0 for C
	length float64 // in ticks
	at     float64 // its written time
	metre  melody.Metre
	sharps int // of the key signature
	marks

	opens, closes int    // the dots of a repeat sign after and before a bar line
	double        bool   // the bar line ends a section
	passes        uint64 // of an ending: bit n for the n-th time through
}

const rest = -1

// A scanner turns the lines of one tune into fields and events.
type scanner struct {
	record melody.Record
	events []event
	struck int // how many are notes that no tie leads to
	words  []string
	err    error

	line int    // the number of the line in hand
	text string // that line
	at   int    // the next byte of it

	// What the fields have said:
	tagged          bool // the next N: line is a tag, a colon and a text
	titled          bool
	inBody          bool // the first K: has ended the header
	hasMetre        bool
	hasMode         bool
	mode            int // of the first key, in sharps from the major
	linesArePhrases bool
	phrases         []melody.Ticks // in played time, where lines cannot show them
	region          string
	order           string // of the parts, from the header's P:
	orderLine       int
	firstVoice      string
	tempoText       string
	playing         repeats.Playing // if the file says how
	wordsApart      bool            // the W: lines have all the words, and the w: lines only repeat them
	shorthands      map[byte]string

	// What holds for the next note:
	setting
	otherVoice bool // it is not in the first voice
	overlay    bool // it follows an & in its bar
	unit       float64
	metre      melody.Metre
	last       int      // the index of the last sound, or -1
	broken     float64  // a factor for its length
	tuplets    []tuplet // the innermost last
	next       waiting

	// The signs of the written tune:
	written   melody.Written
	lastChord melody.ChordSymbol
	openSlurs []melody.Ticks
	verses    underlay
}

// A setting is what gives a letter its pitch.
type setting struct {
	signature                    [7]int      // sharps on each letter
	octave, transpose, clefShift int         // in semitones
	accidentals                  map[int]int // in this bar; see reach
	propagation                  string      // of accidentals; see reach
}

// A tuplet is a factor for the lengths of some coming notes.
type tuplet struct {
	factor float64
	left   int
}

func newScanner(line int) *scanner {
	s := &scanner{record: melody.Record{Format: "abc", Line: line}, shorthands: shorthands, last: -1, broken: 1}
	s.accidentals = map[int]int{}
	return s
}

const mostWarnings = 10

func (s *scanner) warn(text string) {
	if len(s.record.Warnings) < mostWarnings {
		s.record.Warnings = append(s.record.Warnings, melody.Warning{Line: s.line, Text: text})
	}
}

func (s *scanner) peek(ahead int) byte {
	if s.at+ahead < len(s.text) {
		return s.text[s.at+ahead]
	}
	return 0
}

// mostEvents bounds both the signs of a tune and the work of playing them.
const mostEvents = 5 * melody.MaxNotes

var errTooLong = errors.New("the tune passes the limit of 100,000 notes, or whole notes in length, once repeats are written out")

// music reads a line of the tune's body.
func (s *scanner) music(text string) {
	s.text = text
	s.at = 0
	first := len(s.events)
	for s.at < len(text) && s.err == nil {
		switch c := s.peek(0); {
		case len(s.events) > mostEvents || s.struck > melody.MaxNotes:
			s.err = errTooLong
		case c == '[' && isLetter(s.peek(1)) && s.peek(2) == ':':
			letter := s.peek(1)
			start := s.at + 3
			s.skipPast(']')
			if s.err == nil {
				end := s.at
				s.field(letter, strings.TrimSpace(text[start:end-1]))
				s.text = text
				s.at = end
			}
		case s.otherVoice:
			s.at++
		default:
			s.sign(c)
		}
	}
	if s.last >= first {
		s.verses.startLine(first, text)
	}
	if s.linesArePhrases && !s.otherVoice && !strings.HasSuffix(text, `\`) {
		s.events = append(s.events, event{kind: lineEnd})
	}
}

func (s *scanner) sign(c byte) {
	switch {
	case isNoteLetter(c) || strings.IndexByte("^_=zxZX", c) >= 0:
		s.note()
	case c == '|' || c == ':' || c == '[' && s.peek(1) == '|':
		s.barLine()
	case c == '[' && isDigit(s.peek(1)):
		s.at++
		s.ending()
	case c == '[':
		s.chord(']')
	case c == '+' && s.oldChordFollows():
		s.chord('+')
	case c == '(' && isDigit(s.peek(1)):
		s.startTuplet()
	case c == '>' || c == '<':
		s.brokenRhythm(c)
	case c == '-':
		s.at++
		switch {
		case s.last < 0 || s.overlay:
		case s.last == len(s.events)-1:
			s.events[s.last].tie = true
		default:
			s.events = append(s.events, event{kind: lateTie})
		}
	case c == '&':
		s.overlay = true
		s.at++
	case !s.ornament():
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if len(s.record.Warnings) < mostWarnings {
			s.warn(fmt.Sprintf("passed over %q in column %d, which means nothing there", r, utf8.RuneCountInString(s.text[:s.at])+1))
		}
		s.at += size
	}
}

// longestDecoration bounds the search for the sign that closes one, such as !trill!.
const longestDecoration = 40

// ornament reads a sign that has no bearing on the played melody, if one is next.
func (s *scanner) ornament() bool {
	start := s.at
	inside := func() string { return s.text[start+1 : max(start+1, s.at-1)] }
	switch c := s.peek(0); {
	case c == '"':
		s.skipText()
		s.quoted(inside())
	case c == '{':
		s.skipPast('}')
		s.graces(inside())
	case c == '(':
		s.next.slurs++
		s.at++
	case c == ')':
		s.closeSlur()
		s.at++
	case c == '.' && strings.IndexByte("(|-", s.peek(1)) >= 0: // it is drawn dotted
		s.at++
	case c == '!' || c == '+':
		// Alone, ! is an old way to break a line.
		name, _, closed := strings.Cut(s.text[s.at+1:min(len(s.text), s.at+longestDecoration)], string(c))
		if closed && !strings.ContainsAny(name, " |[") {
			s.at += len(name) + 1
			s.decorate(name)
		}
		s.at++
	case strings.IndexByte(" \t`\\$y.~#*;?@", c) >= 0, c >= 'H' && c <= 'W', c >= 'h' && c <= 'w' && (c == 'u' || c == 'v' || isNoteLetter(s.peek(1))):
		s.decorate(s.shorthands[c])
		s.at++
		for c == 'y' && isDigit(s.peek(0)) {
			s.at++
		}
	case strings.HasPrefix(s.text[s.at:], "\u00a0"):
		s.at += len("\u00a0")
	default:
		return false
	}
	return true
}

// skipText passes over a chord symbol or annotation, in which \"u is an umlaut.
func (s *scanner) skipText() {
	s.skipPast('"')
	for s.err == nil && s.text[s.at-2] == '\\' && strings.IndexByte("aeiouyAEIOUY", s.peek(0)) >= 0 {
		s.at-- // back onto the quote, which opens the rest
		s.skipPast('"')
	}
}

func (s *scanner) skipPast(closer byte) {
	end := strings.IndexByte(s.text[s.at+1:], closer)
	if end < 0 {
		s.err = fmt.Errorf("%.12q is never closed with %c", s.text[s.at:], closer)
		return
	}
	s.at += end + 2
}

const invisibleBar = "[|]"

func (s *scanner) barLine() {
	start := s.at
	for c := s.peek(0); c == '|' || c == ':' || c == '[' && s.peek(1) == '|' || c == ']' && s.text[s.at-1] == '|'; c = s.peek(0) {
		s.at++
	}
	sign := s.text[start:s.at]
	if visible := strings.ReplaceAll(sign, invisibleBar, ""); strings.Contains(visible, "|") {
		sign = visible // an invisible bar line adds nothing to the one beside it
	} else {
		sign = strings.Replace(sign, invisibleBar, "|", 1)
	}
	e := event{kind: barLine, closes: len(sign) - len(strings.TrimLeft(sign, ":")), opens: len(sign) - len(strings.TrimRight(sign, ":"))}
	if e.closes == len(sign) { // "::" is both signs in one; a lone colon is a dotted bar line
		e.closes /= 2
		e.opens /= 2
	}
	e.double = len(strings.Trim(sign, ":")) > 1
	e.marks = s.next.marks
	s.next.marks = marks{}
	s.next.ornaments = nil // those over a bar line are not kept
	s.events = append(s.events, e)
	s.overlay = false
	clear(s.accidentals)
	if isDigit(s.peek(0)) {
		s.ending()
	}
}

// ending reads the numbers of an ending: 1, or 1,2, or 1-3.
func (s *scanner) ending() {
	e := event{kind: ending}
	for {
		from := s.number(1)
		to := from
		if s.peek(0) == '-' && isDigit(s.peek(1)) {
			s.at++
			to = s.number(1)
		}
		for pass := from; pass <= min(to, mostPasses); pass++ {
			e.passes |= 1 << pass
		}
		if s.peek(0) != ',' || !isDigit(s.peek(1)) {
			break
		}
		s.at++
	}
	s.events = append(s.events, e)
}

// number reads digits, or gives a default if there are none.
func (s *scanner) number(otherwise int) int {
	if !isDigit(s.peek(0)) {
		return otherwise
	}
	const largest = 10_000_000 // past every limit, and far from overflow
	n := 0
	for ; isDigit(s.peek(0)); s.at++ {
		n = min(10*n+int(s.peek(0)-'0'), largest)
	}
	return n
}
