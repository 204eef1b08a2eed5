package musicxml

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A measure is one bar of one part, as written.
type measure struct {
	notes  []note
	length melody.Ticks // of what it holds
	metre  melody.Metre
	key    key                  // as it sounds, at its first note
	chords []melody.ChordSymbol // timed from its start
}

// A note sounds, or is a rest that its voice shows.
type note struct {
	onset, length melody.Ticks // from the start of the measure
	pitch         int          // as it sounds, or rest
	letter        int          // from 0 for C
	voice, staff  string
	tiedOn        bool // to the next note
	tiedBack      bool // to the one before
	hidden        bool // it is not printed
	syllables     []syllable
	notations     *notations
}

const rest = -1

// A cursor reads one measure. Its times are in ticks, and not rounded, so that
// odd tuplets do not drift.
type cursor struct {
	*score
	part    *part
	measure *measure
	signs   *signs
	now     float64
	chordAt float64 // where the last note began
	voice   string  // of the last note
	backups int
	segnoAt melody.Ticks
	begun   map[string]voiceStart // by the names that the file gives
	// slack is how far now may be from where the file's rounded durations put it.
	slack float64
	// drift is how far now is past that.
	drift float64
	keyed bool // the measure's key is settled
}

func ticks(t float64) melody.Ticks { return melody.Ticks(math.Round(t)) }

// readMeasure reads the music in the present element, as a part's next measure.
func (s *score) readMeasure(in *xmltree.Scanner, p *part, tag *xmltree.Element) error {
	if err := s.addMeasure(p, tag); err != nil {
		return err
	}
	index := len(p.measures) - 1
	c := cursor{score: s, part: p, measure: &p.measures[index], signs: &s.roadmap[index]}
	err := in.Each(func(e *xmltree.Element) error {
		if err := in.Fill(e); err != nil {
			return err
		}
		return c.read(e)
	})
	if err != nil {
		return err
	}
	c.placeSegno()
	return c.repeatMeasure(tag)
}

func (c *cursor) read(e *xmltree.Element) error {
	switch e.Name {
	case "note":
		return c.readNote(e)
	case "backup", "forward":
		return c.move(e)
	case "attributes":
		return c.readAttributes(e)
	case "barline":
		c.readBarline(e)
	case "direction":
		c.readDirection(e)
	case "sound":
		c.readSound(e)
		c.readTempo(e, nil)
	case "harmony":
		return c.readHarmony(e)
	case "print":
		c.signs.newPage = c.signs.newPage || e.Attribute("new-page") == "yes"
		c.signs.newSystem = c.signs.newSystem || c.signs.newPage || e.Attribute("new-system") == "yes"
	}
	return nil
}

// duration reads the <duration> in an element.
func (c *cursor) duration(e *xmltree.Element) (float64, error) {
	holder := e.Child("duration")
	if holder == nil && e.Name != "note" && e.Text() != "" {
		holder = e // as in <backup>2</backup>, which is invalid but plain
	}
	divisions, err := holder.Number()
	if err != nil {
		return 0, err
	}
	if divisions < 0 {
		return 0, e.Fault("a <%s> has a duration below 0", e.Name)
	}
	return divisions * c.division(), nil
}

// division is the unit of durations.
func (c *cursor) division() float64 { return float64(melody.Quarter) / cmp.Or(c.part.divisions, 1) }

func (c *cursor) move(e *xmltree.Element) error {
	length, err := c.duration(e)
	if err != nil {
		return err
	}
	if !e.Has("duration") && e.Text() == "" {
		c.warn(e.Line, "a <backup> or <forward> has no duration; taken to lead to the start of the bar, or nowhere")
		if e.Name == "backup" {
			length = c.now
		}
	}
	if e.Name == "forward" {
		return c.advance(e, max(0, c.undrifted(length)))
	}
	length = -c.undrifted(-length)
	if ticks(length) <= 0 {
		return nil // it only made up for rounding, and starts no voice
	}
	c.backups++
	c.now -= length
	if c.now <= c.slack {
		c.now = 0
		c.slack = 0
		c.drift = 0
	}
	return nil
}

// undrifted corrects a move that makes up for the rounded durations of a tuplet,
// which have been read exactly. The sign of one is that it then ends on a plainer time.
func (c *cursor) undrifted(move float64) float64 {
	plainness := func(move float64) melody.Ticks { return greatestDivisor(melody.Quarter, max(0, ticks(c.now+move))) }
	if corrected := move - c.drift; plainness(corrected) > plainness(move) {
		c.drift = 0
		return corrected
	}
	return move
}

func (c *cursor) advance(e *xmltree.Element, length float64) error {
	c.now += length
	if !(c.now <= float64(melody.MaxLength)) {
		return e.Fault("the tune passes the limit of 100,000 whole notes in length")
	}
	c.measure.length = max(c.measure.length, ticks(c.now))
	return nil
}

func (c *cursor) readNote(e *xmltree.Element) error {
	if e.Has("grace") {
		c.keepGrace(e)
		return nil
	}
	length, err := c.noteLength(e)
	if err != nil {
		return err
	}
	if bar := float64(c.measure.metre.Bar()); bar > 0 && length == float64(melody.Whole) && e.Child("rest").Attribute("measure") == "yes" {
		length = min(length, bar) // some programs give it the length that it is drawn with
	}
	if e.Has("rest") && e.Attribute("print-object") == "no" && !e.Has("time-modification") {
		length = max(0, c.undrifted(length)) // it stands for a <forward>
	}
	if !e.Has("chord") {
		c.chordAt = c.now
		if err := c.advance(e, length); err != nil {
			return err
		}
		c.voice = c.voiceOf(e)
	}
	n := note{onset: ticks(c.chordAt), pitch: rest, voice: c.voice, staff: cmp.Or(e.Child("staff").Text(), "1")}
	n.length = ticks(min(c.chordAt+length, c.now)) - n.onset
	n.hidden = e.Attribute("print-object") == "no" || c.part.hiddenStaves[n.staff] || c.part.hiddenStaves[""]
	switch {
	case n.length <= 0, e.Has("cue"), e.Has("unpitched"):
		return nil
	case c.part.simile.beats && c.part.simile.covers(n) && (e.Has("rest") || isPlaceholder(e)):
		return c.repeatBeat(e, n)
	case isPlaceholder(e), e.Has("rest") && e.Attribute("print-object") == "no":
		return nil
	case e.Has("pitch"):
		if err := c.readPitch(e.Child("pitch"), &n); err != nil {
			return err
		}
		readTies(e, &n)
		n.syllables = append(c.part.graceWords, c.part.readSyllables(e)...)
		c.part.graceWords = nil
	case !e.Has("rest"):
		return e.Fault("a note has neither a pitch nor a rest")
	}
	n.notations = c.part.takeGraces(e).with(readNotations(e))
	return c.add(e, n)
}

// add puts a note into the measure, within the limits.
func (c *cursor) add(e *xmltree.Element, n note) error {
	notes := c.measure.notes
	inChord := len(notes) > 0 && notes[len(notes)-1].onset == n.onset && notes[len(notes)-1].voice == n.voice
	c.measure.notes = append(notes, n)
	if n.pitch != rest && !inChord && !n.tiedBack {
		c.part.struck[n.voice]++
	}
	if c.part.struck[n.voice] > melody.MaxNotes {
		return e.Fault("a voice passes the limit of 100,000 notes")
	}
	return c.countSign(e)
}

// isPlaceholder reports whether a note only fills space: a slash that asks for
// strumming, or one that is neither seen nor heard.
func isPlaceholder(e *xmltree.Element) bool {
	isSlash := e.Child("notehead").Text() == "slash" && e.Child("stem").Text() == "none"
	return isSlash || e.Attribute("print-object") == "no" && e.Attribute("dynamics") == "0"
}

// A voiceStart is where in a measure a voice's first note stands.
type voiceStart struct {
	staff   string
	backups int
}

// voiceOf names a note's voice. Where voices have no names, each <backup> starts
// another. Some programs count voices from 1 on every staff, and so give two the
// same name; a voice that merely crosses to another staff does so without a <backup>.
func (c *cursor) voiceOf(e *xmltree.Element) string {
	name := e.Child("voice").Text()
	if name == "" {
		return strconv.Itoa(c.backups + 1)
	}
	staff := e.Child("staff").Text()
	if staff == "" {
		return name
	}
	first, ok := c.begun[name]
	if !ok {
		if c.begun == nil {
			c.begun = map[string]voiceStart{}
		}
		c.begun[name] = voiceStart{staff, c.backups}
	}
	if ok && first.staff != staff && first.backups != c.backups {
		return name + " on staff " + staff
	}
	return name
}

// noteTypes names the written values, each half as long as the one before.
var noteTypes = []string{"maxima", "long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th", "512th", "1024th"}

const maxima = 8 * melody.Whole

// noteLength is a note's duration. Its written value stands in where that is
// missing, or is a tuplet's that had to be rounded to whole divisions.
func (c *cursor) noteLength(e *xmltree.Element) (float64, error) {
	length, err := c.duration(e)
	if err != nil {
		return 0, err
	}
	if length > 0 && c.part.divisions > 0 && !e.Has("time-modification") {
		return length, nil
	}
	written := writtenLength(e)
	inDivisions := written / c.division()
	switch {
	case written == 0 && !e.Has("duration"):
		return 0, e.Fault("a note has no duration")
	case written == 0:
		return length, nil
	case length == 0 || c.part.divisions == 0:
		return written, nil
	case math.Abs(inDivisions-math.Round(inDivisions)) > 1e-6 && math.Abs(written-length) < 2*c.division():
		c.slack += math.Abs(written - length)
		if !e.Has("chord") {
			c.drift += written - length
		}
		return written, nil
	}
	return length, nil
}

// writtenLength is the length that a note's type, dots and tuplet give, or 0.
func writtenLength(e *xmltree.Element) float64 {
	halvings := slices.Index(noteTypes, e.Child("type").Text())
	if halvings < 0 {
		return 0
	}
	length := math.Ldexp(float64(maxima), -halvings)
	dot := length / 2
	for range e.Children("dot") {
		length += dot
		dot /= 2
	}
	actual, _ := e.Child("time-modification").Child("actual-notes").Number()
	normal, _ := e.Child("time-modification").Child("normal-notes").Number()
	if actual >= 1 && normal >= 1 {
		length *= normal / actual
	}
	return length
}

const steps = "CDEFGAB"

func (c *cursor) readPitch(e *xmltree.Element, n *note) (err error) {
	if n.pitch, n.letter, err = c.pitchOf(e, n.staff); err != nil {
		return err
	}
	if alter, _ := e.Child("alter").Number(); alter != math.Round(alter) {
		c.warn(e.Line, "microtones are rounded to semitones")
	}
	if !c.keyed {
		c.keyed = true
		c.measure.key = c.part.writtenKey.transposed(c.part.shift(n.staff))
	}
	return nil
}

// pitchOf gives the note that sounds for a <pitch>.
func (c *cursor) pitchOf(e *xmltree.Element, staff string) (pitch, letter int, err error) {
	if e == nil {
		return 0, 0, errors.New("a note has no pitch")
	}
	step := strings.ToUpper(e.Child("step").Text())
	letter = strings.Index(steps, step)
	if len(step) != 1 || letter < 0 {
		return 0, 0, e.Fault("%.20q is not a step from A to G", step)
	}
	if !e.Has("octave") {
		return 0, 0, e.Fault("a pitch has no octave")
	}
	octave, badOctave := e.Child("octave").Number()
	alter, badAlter := e.Child("alter").Number()
	if err := cmp.Or(badOctave, badAlter); err != nil {
		return 0, 0, err
	}
	// A quarter tone goes towards the natural note.
	semitones := math.Copysign(math.Ceil(math.Abs(alter)-0.5), alter)
	shift := c.part.shift(staff)
	sounding := 12*(octave+1) + float64(melody.Major.Scale()[letter]+shift.semitones) + semitones
	if sounding < 0 || sounding > 127 {
		return 0, 0, e.Fault("a note lies outside the range of MIDI pitches")
	}
	return int(sounding), ((letter+shift.steps)%7 + 7) % 7, nil
}

// readTies takes both <tie>, which is for the sound, and <tied>, which is for
// the eye, as some programs write only one.
func readTies(e *xmltree.Element, n *note) {
	take := func(tie *xmltree.Element) {
		kind := tie.Attribute("type")
		n.tiedOn = n.tiedOn || kind == "start" || kind == "continue"
		n.tiedBack = n.tiedBack || kind == "stop" || kind == "continue"
	}
	for tie := range e.Children("tie") {
		take(tie)
	}
	if e.Has("tie") {
		return
	}
	for notations := range e.Children("notations") {
		for tie := range notations.Children("tied") {
			take(tie)
		}
	}
}
