package abc

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// field reads a field, whether on its own line or in brackets among the notes.
func (s *scanner) field(letter byte, text string) {
	switch {
	case letter == 'V':
		s.voice(text)
	case letter == '%' || letter == 'I':
		s.directive(strings.Fields(text))
	case letter == 'P' && s.inBody:
		if label, _, _ := strings.Cut(text, " "); len(label) == 1 && label[0] >= 'A' && label[0] <= 'Z' {
			s.events = append(s.events, event{kind: part, label: label[0]})
		}
	case letter == 'P':
		s.order = text
		s.orderLine = s.line
	case s.otherVoice && strings.IndexByte("KLMw", letter) >= 0:
	case letter == 'X':
		s.record.Origin = "#" + text
	case letter == 'K':
		s.setKey(text)
	case letter == 'M':
		s.setMetre(text)
	case letter == 'L':
		s.setUnit(text)
	case letter == 'Q':
		s.tempoText = text
	case letter == 'U':
		s.defineShorthand(text)
	case letter == 'w':
		s.underlay(text)
	default:
		s.describe(letter, text)
	}
}

// voice switches to a voice, of which only the first one named is read.
func (s *scanner) voice(text string) {
	name, rest, _ := strings.Cut(strings.ReplaceAll(text, "\t", " "), " ")
	if s.firstVoice == "" {
		s.firstVoice = name
		if s.last >= 0 && name != "1" { // the notes so far were an unnamed first voice
			s.firstVoice = "1"
		}
	}
	if name == s.firstVoice {
		for word := range strings.FieldsSeq(rest) {
			s.clef(word)
		}
	}
	s.otherVoice = s.inBody && name != s.firstVoice
}

func (s *scanner) directive(words []string) {
	if len(words) < 2 {
		return
	}
	t := &s.record.Tune
	value := strings.Join(words[1:], " ")
	switch words[0] {
	case "propagate-accidentals":
		s.propagation = value
	case "folkdb:phrases":
		s.linesArePhrases = value == "lines"
		s.phrases = notation.ParseTimes(value)
	case "folkdb:next":
		s.tagged = value == "tagged"
	case "folkdb:words":
		s.wordsApart = value == "W"
	case "folkdb:play":
		s.playing = repeats.Playing(value)
	case "folkdb:collection":
		t.Collection = unescape(value)
	case "folkdb:firstbar":
		t.Fields = append(t.Fields, melody.Field{Tag: melody.TagFirstBar, Text: value})
	case "folkdb:estimated":
		t.Estimated = melody.EstimatedIn(value)
	}
}

func (s *scanner) setMetre(text string) {
	written := strings.NewReplacer(" ", "", "(", "", ")", "").Replace(text)
	switch strings.ToUpper(written) {
	case "C":
		written = "4/4"
	case "C|":
		written = "2/2"
	case "NONE", "":
		written = "FREI"
	}
	var err error
	s.metre, err = melody.ParseMetre(written)
	if err != nil {
		s.warn(fmt.Sprintf("%.20q is no metre; taken as free time", text))
	}
	s.hasMetre = true
}
func (s *scanner) setUnit(text string) {
	const longest, shortest = 64, 512 // whole notes, and parts of one
	above, below, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), "/")
	wholes, _ := strconv.Atoi(above)
	parts, _ := strconv.Atoi(cmp.Or(below, "1"))
	if wholes < 1 || wholes > longest || parts < 1 || parts > shortest {
		s.err = fmt.Errorf("%.20q is not a note length such as L:1/8", text)
	}
	s.unit = float64(melody.Whole) * float64(wholes) / float64(parts)
}
