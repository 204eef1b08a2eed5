package musicxml

import (
	"cmp"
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
}

// A note sounds, or is a rest that its voice shows.
type note struct {
	onset, length melody.Ticks // from the start of the measure
	pitch         int          // as it sounds, or rest
	letter        int          // from 0 for C
	voice, staff  string
	tiedOn        bool // to the next note
	tiedBack      bool // to the one before
	syllables     []syllable
}

const rest = -1

// A syllable is the text under a note in one verse.
type syllable struct {
	verse, text string
	endsWord    bool
}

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
	c.placeSegno()
	return err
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
	}
	return nil
}

// duration reads the <duration> in an element.
func (c *cursor) duration(e *xmltree.Element) (float64, error) {
	divisions, err := e.Child("duration").Number()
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
	if e.Name == "forward" {
		return c.advance(e, length)
	}
	c.backups++
	c.now -= length
	if c.now <= c.slack {
		c.now = 0
		c.slack = 0
	}
	return nil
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
		c.keepGraceWords(e)
		return nil
	}
	length, err := c.noteLength(e)
	if err != nil {
		return err
	}
	if bar := float64(c.measure.metre.Bar()); bar > 0 && length == float64(melody.Whole) && e.Child("rest").Attribute("measure") == "yes" {
		length = min(length, bar) // some programs give it the length that it is drawn with
	}
	inChord := e.Has("chord")
	if !inChord {
		c.chordAt = c.now
		if err := c.advance(e, length); err != nil {
			return err
		}
		c.voice = c.voiceOf(e)
	}
	n := note{onset: ticks(c.chordAt), pitch: rest, voice: c.voice, staff: cmp.Or(e.Child("staff").Text(), "1")}
	n.length = ticks(min(c.chordAt+length, c.now)) - n.onset
	switch {
	case n.length <= 0, e.Has("cue"), e.Has("unpitched"), isPlaceholder(e):
		return nil
	case e.Has("rest") && e.Attribute("print-object") == "no":
		return nil
	case e.Has("pitch"):
		if err := c.readPitch(e.Child("pitch"), &n); err != nil {
			return err
		}
		readTies(e, &n)
		n.syllables = append(c.part.graceWords, readSyllables(e)...)
		c.part.graceWords = nil
	case !e.Has("rest"):
		return e.Fault("a note has neither a pitch nor a rest")
	}
	c.measure.notes = append(c.measure.notes, n)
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

// keepGraceWords saves a grace note's syllables for the note that it leads to.
func (c *cursor) keepGraceWords(e *xmltree.Element) {
	const most = 100
	if len(c.part.graceWords) < most {
		c.part.graceWords = append(c.part.graceWords, readSyllables(e)...)
	}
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

func (c *cursor) readPitch(e *xmltree.Element, n *note) error {
	step := strings.ToUpper(e.Child("step").Text())
	letter := strings.Index(steps, step)
	if len(step) != 1 || letter < 0 {
		return e.Fault("%.20q is not a step from A to G", step)
	}
	if !e.Has("octave") {
		return e.Fault("a pitch has no octave")
	}
	octave, badOctave := e.Child("octave").Number()
	alter, badAlter := e.Child("alter").Number()
	if err := cmp.Or(badOctave, badAlter); err != nil {
		return err
	}
	// A quarter tone goes towards the natural note.
	semitones := math.Copysign(math.Ceil(math.Abs(alter)-0.5), alter)
	if semitones != alter {
		c.warn(e.Line, "microtones are rounded to semitones")
	}
	shift, ok := c.part.transposition[n.staff]
	if !ok {
		shift = c.part.transposition[""]
	}
	pitch := 12*(octave+1) + float64(melody.Major.Scale()[letter]+shift.semitones) + semitones
	if pitch < 0 || pitch > 127 {
		return e.Fault("a note lies outside the range of MIDI pitches")
	}
	n.pitch = int(pitch)
	n.letter = ((letter+shift.steps)%7 + 7) % 7
	if !c.part.hasNotes {
		c.part.hasNotes = true
		c.part.key = c.part.writtenKey.transposed(shift)
	}
	return nil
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

func readSyllables(e *xmltree.Element) []syllable {
	var syllables []syllable
	for lyric := range e.Children("lyric") {
		verse := cmp.Or(lyric.Attribute("number"), lyric.Attribute("name"), "1")
		endsWord := true
		first := len(syllables)
		for piece := range lyric.Children("") {
			switch piece.Name {
			case "syllabic":
				endsWord = piece.Text() != "begin" && piece.Text() != "middle"
			case "elision":
				endsWord = true
				first = len(syllables)
			case "text":
				if len(syllables) > first { // one syllable in several fonts
					syllables[len(syllables)-1].endsWord = false
				}
				text, hyphened := strings.CutSuffix(piece.Words(), "-")
				syllables = append(syllables, syllable{verse, text, endsWord && !hyphened})
			}
		}
	}
	return syllables
}
