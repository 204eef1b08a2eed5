package mei

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// An event is a note of a staff's line, with the signs that it carries.
type event struct {
	head
	onset, length melody.Ticks
	isGrace       bool
	slashed       bool
	tiedOn        bool
	syllables     []melody.Syllable // without their times
	ornaments     []melody.OrnamentKind
	slur          string // as "i1" or "t1": it starts or ends slur 1
}

// A head is a pitch as it is spelt.
type head struct {
	pitch   int
	letter  int  // from 0 for C
	natural int  // the pitch without its accidental
	isPlain bool // it has no accidental of its own
}

// alterations are in semitones. Quarter tones go to the nearer semitone, or to none.
var alterations = map[string]int{
	"s": 1, "f": -1, "ss": 2, "x": 2, "ff": -2, "xs": 3, "sx": 3, "ts": 3, "tf": -3,
	"ns": 1, "nf": -1, "su": 1, "sd": 1, "fu": -1, "fd": -1, "3qs": 1, "3qf": -1,
}

func letterOf(name string) int {
	if len(name) != 1 {
		return -1
	}
	return strings.Index("cdefgab", strings.ToLower(name))
}

// readHeads gives the highest of some notes, or nil if none has a pitch. Small
// notes, which are alternatives, count only where there are no others.
func (l *layer) readHeads(notes []*xmltree.Element) (top *xmltree.Element, topHead head, err error) {
	isCue := func(e *xmltree.Element) bool { return e.Attribute("cue") == "true" || e.Attribute("size") == "cue" }
	for _, e := range notes {
		if e.Attribute("pname") == "" && e.Attribute("pname.ges") == "" {
			l.score.warn(e.Line, "a note with no pitch is read as a rest")
			continue
		}
		h, err := l.readHead(e)
		if err != nil {
			return nil, h, err
		}
		if top == nil || isCue(top) && !isCue(e) || isCue(top) == isCue(e) && h.pitch > topHead.pitch {
			top, topHead = e, h
		}
	}
	return top, topHead, nil
}

// readHead takes the accidental that is said to sound, or else the written one,
// an earlier one in the bar, or that of the key.
func (l *layer) readHead(e *xmltree.Element) (head, error) {
	name := cmp.Or(e.Attribute("pname"), e.Attribute("pname.ges"))
	letter := letterOf(name)
	octave, err := strconv.ParseUint(cmp.Or(e.Attribute("oct.ges"), e.Attribute("oct")), 10, 4)
	if letter < 0 || err != nil {
		return head{}, e.Fault("a note needs a letter and an octave, and has %.20q and %.20q", name, e.Attribute("oct"))
	}
	written, sounding := e.Attribute("accid"), e.Attribute("accid.ges")
	for child := range readings(e) {
		if child.Name == "accid" {
			written = cmp.Or(written, child.Attribute("accid"))
			sounding = cmp.Or(sounding, child.Attribute("accid.ges"))
		}
	}
	natural := 12*(int(octave)+1) + melody.Major.Scale()[letter] + l.staff.semitones
	if written != "" {
		l.accidentals[natural] = alterations[written]
	}
	alteration, inBar := l.accidentals[natural]
	if sounding != "" {
		alteration = alterations[sounding]
	} else if !inBar {
		alteration = l.staff.signature[letter]
	}
	h := head{natural + alteration, ((letter+l.staff.letters)%7 + 7) % 7, natural, written == "" && sounding == ""}
	if h.pitch < 0 || h.pitch > 127 {
		return h, e.Fault("the note %s%d is out of range", name, octave)
	}
	return h, nil
}

var articulations = map[string]melody.OrnamentKind{
	"stacc": melody.Staccato, "stacciss": melody.Staccato, "acc": melody.Accent, "marc": melody.Accent,
	"ten": melody.Tenuto, "upbow": melody.UpBow, "dnbow": melody.DownBow,
}

// readSigns takes the syllables and articulations of a note or chord.
func (v *event) readSigns(e *xmltree.Element) {
	names := e.Attribute("artic")
	if text := e.Attribute("syl"); text != "" {
		v.syllables = append(v.syllables, melody.Syllable{Verse: 1, Text: text})
	}
	verses := 0
	for child := range readings(e) {
		switch child.Name {
		case "artic":
			names += " " + child.Attribute("artic")
		case "syl":
			v.addSyllable(1, child)
		case "verse", "refrain":
			verses++
			number, err := strconv.Atoi(child.Attribute("n"))
			if err != nil {
				number = verses
			}
			for syllable := range inside(child, "syl") {
				v.addSyllable(number, syllable)
			}
		}
	}
	for name := range strings.FieldsSeq(names) {
		if kind, known := articulations[name]; known && !slices.Contains(v.ornaments, kind) {
			v.ornaments = append(v.ornaments, kind)
		}
	}
	if e.Attribute("fermata") != "" {
		v.ornaments = append(v.ornaments, melody.Fermata)
	}
}

// addSyllable joins a syllable to any other that its verse sings on the note.
func (v *event) addSyllable(verse int, e *xmltree.Element) {
	text := oneLine(e)
	if text == "" || verse < 1 || verse > melody.MaxVerses {
		return
	}
	position := e.Attribute("wordpos")
	if goesOn := position == "i" || position == "m" || position == "" && e.Attribute("con") == "d"; goesOn {
		text = strings.TrimSuffix(text, "-") + "-"
	}
	const longest = 200 // bytes on one note
	switch last := len(v.syllables) - 1; {
	case last < 0 || v.syllables[last].Verse != verse:
		v.syllables = append(v.syllables, melody.Syllable{Verse: verse, Text: text})
	case len(v.syllables[last].Text) < longest:
		v.syllables[last].Text = withSyllable(v.syllables[last].Text, text)
	}
}

// withSyllable appends a syllable to a word that goes on, or else starts a word.
func withSyllable(text, syllable string) string {
	if word, goesOn := strings.CutSuffix(text, "-"); goesOn {
		return word + syllable
	}
	return text + " " + syllable
}
