package musicxml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// readHarmony reads a chord symbol. It passes over analysis in numerals.
func (c *cursor) readHarmony(e *xmltree.Element) error {
	chord := melody.ChordSymbol{}
	if e.Child("kind").Text() != "none" {
		name := noteName(e.Child("root"), "root") + spellKind(e)
		if e.Has("bass") {
			name += "/" + noteName(e.Child("bass"), "bass")
		}
		var ok bool
		if chord, ok = melody.ParseChordSymbol(name); !ok || !e.Has("root") {
			return nil
		}
	}
	shift := c.part.transposition[""]
	chord = chord.Transposed(key{}.transposed(shift).sharps)
	offset, _ := e.Child("offset").Number()
	chord.At = ticks(max(0, min(c.now+offset*c.division(), float64(melody.MaxLength))))
	c.measure.chords = append(c.measure.chords, chord)
	return c.countSign(e)
}

// noteName reads a <root> or a <bass>.
func noteName(e *xmltree.Element, prefix string) string {
	return strings.ToUpper(e.Child(prefix+"-step").Text()) + accidentalSign(e.Child(prefix+"-alter"))
}

func accidentalSign(alter *xmltree.Element) string {
	switch semitones, _ := alter.Number(); {
	case semitones > 0:
		return "#"
	case semitones < 0:
		return "b"
	}
	return ""
}

// spellKind gives a chord's kind as the score prints it, if that can be read, and
// otherwise in the usual spelling.
func spellKind(harmony *xmltree.Element) string {
	kind := harmony.Child("kind")
	spelling := kind.Attribute("text")
	chord, ok := melody.ParseChordSymbol("C" + spelling)
	asPrinted := ok && spelling != "" && chord.Root == "C"
	if !asPrinted {
		spelling, _ = notation.ChordSpelling(kind.Text())
	}
	const mostDegrees = 4
	degrees := slices.Collect(harmony.Children("degree"))
	for _, degree := range degrees[:min(len(degrees), mostDegrees)] {
		if asPrinted && degree.Attribute("print-object") == "no" {
			continue
		}
		sign := accidentalSign(degree.Child("degree-alter"))
		switch {
		case degree.Child("degree-type").Text() == "subtract":
			sign = "no"
		case spelling == "" && sign != "": // so that it is not taken for the root's
			sign = "add" + sign
		}
		spelling += cmp.Or(sign, "add") + degree.Child("degree-value").Text()
	}
	return spelling
}
