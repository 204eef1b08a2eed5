package typed

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// Plaine & Easie is the code in which libraries and RISM write the opening of a tune:
//
//	%G-2 $bB @c '4C/4.F8F4FA/
//
// After a clef, a key signature and a metre, each optional, an octave mark or a
// length holds until the next. Rests, ties, tuplets, changes of key and the
// shorthands for repeated rhythms, figures and bars are read. Of a chord the top
// note counts. Grace notes, beams, trills and repeat signs are passed over.

var (
	// incipitStart matches a clef, a key signature, a field's name, or a metre before notes.
	incipitStart = pattern(`^\s*(?:%[GCFg][-+*:]\d|\$[xb]\[?[A-G]|@(?:\d+/\d+|[co]/?)\s+[',\d{=]|@(?:start|clef|keysig|timesig|data):)`)
	// bareIncipit matches notes in the code's signs alone, with an octave mark before the first.
	bareIncipit = pattern(`^\s*(?:=\d*/|[\d.{(gq-])*(?:'{1,4}|,{1,3})[\d.{(gq]*[xbn]?[A-G][-A-G\d.',xbn{}()/:;+^_=!figqrt\s]*$`)
	// lengthFirst matches a length that no note stands before, and a bar line: ABC has neither.
	lengthFirst = pattern(`(?:^|[/{'])[',]*\d\.?[{',]*[xbn]?[A-G].*/|\{[',\d]`)
	// incipitField matches a line of the form in which Verovio takes the code.
	incipitField = pattern(`(?m)^\s*@(start|end|clef|key|keysig|timesig|data):(.*)$`)
	// incipitSign matches one sign, or a change of clef, key or metre.
	incipitSign = pattern(`%[A-Za-z][-+*:]\d|\$(?:[xbn][A-G\[\]]*)*|@(?:[co]\.?/?)?(?:\d+(?:/\d+)?)?|'+|,+|(?:\d\.*)+|;\d{1,2}|=\d*|xx|bb|qq|[:/]+|\S`)
)

func isIncipit(text string) bool {
	if !strings.ContainsAny(text, "%$@/{") {
		return false
	}
	return incipitStart().MatchString(text) && !hasKeyField(text) || bareIncipit().MatchString(text) && lengthFirst().MatchString(text)
}

// incipitLengths are those of the digits 0 to 9.
var incipitLengths = [10]melody.Ticks{
	4 * melody.Whole, melody.Whole, melody.Whole / 2, melody.Whole / 32, melody.Quarter,
	melody.Whole / 64, melody.Whole / 16, melody.Whole / 128, melody.Whole / 8, 2 * melody.Whole,
}

// An event is a note or a rest.
type event struct {
	pitch  int // or silence
	length melody.Ticks
	tied   bool // to the event before
	bar    bool // a bar line stands before it
}

// An incipitReader holds what the signs so far have set.
type incipitReader struct {
	events []event
	metre  melody.Metre

	signature map[byte]int // semitones, by letter
	inBar     map[int]int  // the accidentals of this bar, by the pitch that they alter
	octave    int          // 0 is that of middle C
	rhythm    []melody.Ticks
	beat      int // the place in rhythm of the next note

	// These bear on the next note alone.
	accidental                  string
	isGrace, inChord, tied, bar bool

	inGraces          bool
	lastNatural       int          // the pitch of the last note, without its accidental
	barStart, lastBar int          // the events at which this bar and the one before start
	figureStart       int          // the same for a figure between two "!"
	figure            []event      // the last such, or nil while one is open
	unused            melody.Ticks // a length that no note has taken yet
	group             tuplet
}

// A tuplet is what has been read of some notes in brackets, as in "4(6DEFGA;5)".
type tuplet struct {
	start       int          // its first event
	length      melody.Ticks // written before the brackets, or 0
	innerLength bool         // its notes have lengths of their own
	count       int          // written after its notes, or 0
}

func readIncipit(d *draft, _ melody.Tonic) (Reading, error) {
	signs := map[string]string{"clef": "%", "keysig": "$", "timesig": "@", "data": ""}
	music := d.respelled(incipitField(), func(groups []string) string {
		if sign, known := signs[groups[1]]; known {
			return sign + strings.TrimSpace(groups[2]) + " "
		}
		return ""
	})
	r := incipitReader{rhythm: []melody.Ticks{melody.Quarter}, inBar: map[int]int{}, figure: []event{}}
	for _, s := range music.find(incipitSign()) {
		if !r.read(music.at(s)) {
			return Reading{}, music.fail(s.from, fmt.Sprintf("%.20q is not a sign of Plaine & Easie", music.at(s)))
		}
		if len(r.events) > 2*melody.MaxQueryNotes { // with room for rests and ties
			return Reading{}, errTooLong
		}
	}
	notes := r.written()
	notes.NoRhythm = !slices.ContainsFunc(notes.Notes, func(n melody.Note) bool { return n.Duration != notes.Notes[0].Duration })
	return notes.reading(music)
}

// read takes one sign, and reports whether it is one.
func (r *incipitReader) read(sign string) bool {
	switch first := sign[0]; {
	case first >= 'A' && first <= 'G':
		r.addNote(first)
	case first >= '0' && first <= '9':
		r.setRhythm(sign)
	case first == '$':
		r.setSignature(sign)
	case first == '@':
		r.setMetre(sign[1:])
	case first == '\'':
		r.octave = len(sign) - 1
	case first == ',':
		r.octave = -len(sign)
	case first == 'x' || first == 'b' || first == 'n':
		r.accidental = sign
	case first == '-':
		r.add(event{pitch: silence, length: r.nextLength()})
	case first == '=': // whole bars of rest, of which one tells as much as many
		r.add(event{pitch: silence, length: max(r.metre.Bar(), melody.Quarter)})
	case first == '/' || first == ':':
		r.lastBar, r.barStart = r.barStart, len(r.events)
		r.bar = true
		clear(r.inBar)
	case first == '+':
		r.tied = true
	case first == '_' && len(r.events) > 0: // version 2 writes a tied note so
		r.add(event{pitch: r.events[len(r.events)-1].pitch, length: r.nextLength(), tied: true})
	case first == '^':
		r.inChord = true
	case sign == "g" || sign == "q":
		r.isGrace = true
	case sign == "qq" || sign == "y" || sign == "r":
		r.inGraces = sign != "r"
	case first == '(':
		r.group = tuplet{start: len(r.events), length: r.unused}
		r.unused = 0
	case first == ';':
		r.group.count, _ = strconv.Atoi(sign[1:])
	case first == ')':
		r.endGroup()
	case first == '!' && r.figure != nil:
		r.figureStart, r.figure = len(r.events), nil
	case first == '!':
		r.figure = append([]event{}, r.events[r.figureStart:]...)
	case first == 'f':
		r.repeat(r.figure)
	case first == 'i':
		r.repeat(r.events[r.lastBar:r.barStart])
	default:
		return len(sign) > 1 && first == '%' || strings.Contains("{}tp~?", sign)
	}
	return true
}

// setRhythm reads a length, or several that the notes then take in turn.
func (r *incipitReader) setRhythm(sign string) {
	r.rhythm = nil
	var dot melody.Ticks
	for _, c := range sign {
		if c == '.' {
			r.rhythm[len(r.rhythm)-1] += dot
		} else {
			dot = incipitLengths[c-'0']
			r.rhythm = append(r.rhythm, dot)
		}
		dot /= 2
	}
	r.beat = 0
	r.unused = r.rhythm[0]
	r.group.innerLength = true
}

func (r *incipitReader) nextLength() melody.Ticks {
	r.beat++
	r.unused = 0
	return r.rhythm[(r.beat-1)%len(r.rhythm)]
}

var alterations = map[string]int{"x": 1, "xx": 2, "b": -1, "bb": -2, "n": 0}

func (r *incipitReader) setSignature(sign string) {
	r.signature = map[byte]int{}
	alteration := 0
	for i := range len(sign) {
		if semitones, isAccidental := alterations[sign[i:i+1]]; isAccidental {
			alteration = semitones
		} else {
			r.signature[sign[i]] = alteration
		}
	}
}

// setMetre leaves the metre unknown for a mensuration sign.
func (r *incipitReader) setMetre(sign string) {
	switch sign {
	case "c":
		sign = "4/4"
	case "c/":
		sign = "2/2"
	}
	r.metre, _ = melody.ParseMetre(sign)
}

func (r *incipitReader) addNote(letter byte) {
	natural := letterPitch(string(letter)) + 12*r.octave
	if r.accidental != "" {
		r.inBar[natural] = alterations[r.accidental]
	}
	alteration, altered := r.inBar[natural]
	if !altered {
		alteration = r.signature[letter]
	}
	pitch := natural + alteration
	last := len(r.events) - 1
	switch {
	case r.isGrace || r.inGraces:
	case r.inChord && last >= 0:
		r.events[last].pitch = max(r.events[last].pitch, pitch)
	case r.tied && last >= 0 && natural == r.lastNatural: // an accidental lasts over a tie
		r.add(event{pitch: r.events[last].pitch, length: r.nextLength(), tied: true})
	default:
		r.lastNatural = natural
		r.add(event{pitch: pitch, length: r.nextLength()})
	}
	r.accidental = ""
	r.isGrace = false
	r.inChord = false
}

func (r *incipitReader) add(e event) {
	e.bar = r.bar
	r.events = append(r.events, e)
	r.bar = false
	r.tied = false
}

func (r *incipitReader) repeat(events []event) {
	for _, e := range events {
		r.add(e)
	}
}

// endGroup closes brackets. Around one note they are a fermata. Several fill the
// length before the brackets if they have their own inside, and are else a
// triplet, or so many in the time of the next lower power of two.
func (r *incipitReader) endGroup() {
	group := r.events[r.group.start:]
	r.group.start = len(r.events)
	if len(group) < 2 {
		return
	}
	var written melody.Ticks
	for _, e := range group {
		written += e.length
	}
	played := r.group.length
	if played == 0 || !r.group.innerLength {
		count := max(r.group.count, 3)
		played = written * melody.Ticks(1<<(bits.Len(uint(count-1))-1)) / melody.Ticks(count)
	}
	for i := range group {
		group[i].length = max(1, group[i].length*played/written)
	}
}

// written joins tied notes, and leaves out the rests before the first note.
func (r *incipitReader) written() noteWriter {
	var w noteWriter
	for _, e := range r.events {
		last := len(w.Notes) - 1
		if e.bar && last >= 0 {
			w.Bars = append(w.Bars, w.Length)
		}
		switch {
		case e.pitch == silence && last < 0:
		case e.tied && e.pitch != silence && last >= 0 && w.Notes[last].End() == w.Length:
			w.Notes[last].Duration += e.length
			w.Length += e.length
		default:
			w.add(e.pitch, e.length)
		}
	}
	w.Barred = len(w.Bars) > 0
	w.Metre = r.metre
	return w
}
