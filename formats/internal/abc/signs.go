package abc

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// waiting are the signs that have been read, and belong to the next note or rest.
type waiting struct {
	chord     melody.ChordSymbol
	hasChord  bool
	optional  bool // the chord stands in brackets
	graces    []melody.Grace
	ornaments []melody.OrnamentKind
	slurs     int
	marks     // which a bar line takes too
}

// marks are the signs that lead a player through the bars.
type marks struct {
	segno, coda bool
	jump        string
}

// decorations gives the name to write for each kind of ornament, and then others.
var decorations = map[melody.OrnamentKind][]string{
	melody.Trill:        {"trill", "trill(", "tr"},
	melody.Mordent:      {"lowermordent", "mordent"},
	melody.UpperMordent: {"uppermordent", "pralltriller"},
	melody.Turn:         {"turn", "turnx", "invertedturn", "invertedturnx"},
	melody.Roll:         {"roll"},
	melody.Fermata:      {"fermata", "invertedfermata"},
	melody.Staccato:     {"staccato", "wedge"},
	melody.Accent:       {"accent", ">", "emphasis"},
	melody.Tenuto:       {"tenuto"},
	melody.UpBow:        {"upbow"},
	melody.DownBow:      {"downbow"},
}

// shorthands are the standard's signs for decorations, which U: may define anew.
var shorthands = map[byte]string{
	'.': "staccato", '~': "roll", 'H': "fermata", 'L': "accent", 'M': "lowermordent", 'O': "coda",
	'P': "uppermordent", 'S': "segno", 'T': "trill", 'u': "upbow", 'v': "downbow",
}

// defineShorthand reads a field such as U:T=!turn!.
func (s *scanner) defineShorthand(text string) {
	sign, meaning, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), "=")
	if len(sign) == 1 {
		s.shorthands = maps.Clone(s.shorthands)
		s.shorthands[sign[0]] = strings.Trim(meaning, "!+")
	}
}

// decorate takes a decoration by its name, and passes over those that are not kept.
func (s *scanner) decorate(name string) {
	switch name {
	case "":
	case "segno":
		s.next.segno = true
	case "coda":
		s.next.coda = true
	default:
		for kind, names := range decorations {
			if slices.Contains(names, name) && !slices.Contains(s.next.ornaments, kind) {
				s.next.ornaments = append(s.next.ornaments, kind)
				return
			}
		}
		s.next.jump = cmp.Or(repeats.ParseJump(name), s.next.jump)
	}
}

// quoted takes the text between quotes: a chord symbol, or an annotation.
func (s *scanner) quoted(text string) {
	text = strings.TrimSpace(text)
	if words := strings.TrimLeft(text, "^_<>@"); words != text {
		s.annotate(words)
		return
	}
	// Programs that had no decorations wrote a fermata as "H", which is also a German B.
	if text == "H" && len(s.written.Chords) == 0 {
		s.decorate("fermata")
		return
	}
	chord, ok := s.chordSymbol(text)
	if !ok {
		s.annotate(text)
	} else if !s.next.hasChord || s.next.optional {
		s.next.chord = chord
		s.next.hasChord = true
		s.next.optional = text[0] == '('
	}
}

// annotate takes the words that stand for a decoration, such as "tr" or "D.C.".
func (s *scanner) annotate(words string) {
	words = strings.ToLower(strings.TrimSpace(words))
	if words == "~" {
		words = "roll"
	}
	s.decorate(words)
}

// oldChordSigns gives the standard spelling for that of the Nottingham database.
var oldChordSigns = strings.NewReplacer("/dim", "dim", "/aug", "aug", "/b9", "b9",
	"/c+", "/c#", "/d+", "/d#", "/f+", "/f#", "/g+", "/g#", "/a+", "/a#")

// chordSymbol reads a chord, or the first of two alternatives. A small letter is
// a new bass under the chord before.
func (s *scanner) chordSymbol(text string) (c melody.ChordSymbol, ok bool) {
	const longest = 64
	if len(text) > longest {
		return c, false
	}
	text = oldChordSigns.Replace(unescape(text))
	if !strings.HasPrefix(text, "(") {
		if c, ok := melody.ParseChordSymbol(text); ok {
			return c, true
		}
	}
	names := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ();", r) })
	for i, name := range slices.Backward(names) {
		c, ok = melody.ParseChordSymbol(name)
		if bass, err := melody.ParseTonic(name); !ok && err == nil && len(s.written.Chords) > 0 && i == 0 {
			c = s.lastChord
			c.Bass = bass
			if bass == c.Root {
				c.Bass = ""
			}
			return c, c.Root != ""
		}
		if !ok {
			break
		}
	}
	return c, ok
}

// graceValue is what a bare letter is worth in a group of so many grace notes.
// The standard leaves that open; this is how they are drawn.
func graceValue(notes int) melody.Ticks {
	if notes == 1 {
		return melody.Quarter / 2
	}
	return melody.Quarter / 4
}

// graces reads the notes between braces. Their accidentals hold for no full note.
func (s *scanner) graces(text string) {
	const most = 64
	inner := scanner{text: text, setting: s.setting, overlay: true}
	var group []melody.Grace
	var multiples []float64
	for inner.at < len(text) && len(s.next.graces)+len(group) < most {
		if c := inner.peek(0); !isNoteLetter(c) && c != '^' && c != '_' && c != '=' {
			inner.at++
		} else if e, ok := inner.pitch(); ok {
			n := melody.Note{Pitch: e.pitch, Alter: s.record.Tune.Tonic.Alter(e.letter, e.pitch)}
			group = append(group, melody.Grace{Note: n, Slashed: text[0] == '/'})
			multiples = append(multiples, inner.multiple())
		}
	}
	if inner.err != nil {
		return
	}
	for i := range group {
		group[i].Duration = min(ticks(multiples[i]*float64(graceValue(len(group)))), melody.Whole)
	}
	s.next.graces = append(s.next.graces, group...)
}

// closeSlur ends the innermost slur on the last note.
func (s *scanner) closeSlur() {
	if open := len(s.openSlurs) - 1; open >= 0 && !s.overlay {
		at := ticks(s.events[s.last].at)
		for open > 0 && s.openSlurs[open] == at { // in (C(D)E), one slur ends where the next begins
			open--
		}
		s.written.Slurs = append(s.written.Slurs, melody.Slur{From: s.openSlurs[open], To: at})
		s.openSlurs = slices.Delete(s.openSlurs, open, open+1)
	}
}

// hang puts the waiting signs on the note or rest at a time.
func (s *scanner) hang(at melody.Ticks) {
	w := &s.written
	if s.next.hasChord {
		s.lastChord = s.next.chord
		chord := s.next.chord.Transposed(melody.Key{Class: s.transpose}.Tonic().Sharps())
		chord.At = at
		w.Chords = append(w.Chords, chord)
	}
	for _, g := range s.next.graces[:min(len(s.next.graces), mostEvents-len(w.Graces))] {
		g.Onset = at
		w.Graces = append(w.Graces, g)
	}
	for _, kind := range s.next.ornaments {
		w.Ornaments = append(w.Ornaments, melody.Ornament{At: at, Kind: kind})
	}
	const deepest = 4 // slurs inside one another; more are never closed
	for range min(s.next.slurs, deepest) {
		s.openSlurs = append(s.openSlurs[max(0, len(s.openSlurs)-deepest+1):], at)
	}
}

// tempoField matches the beat and the count of a Q: field that has lost its texts.
var tempoField = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:([\d/ ]+)=|[CL](\d*) *=)? *(?:ca?\.? *)?(\d+(?:\.\d+)?)`)
})

// tempo reads a Q: field, in quarter notes a minute. In the old forms Q:120 and
// Q:C2=120 it counts in the unit note length.
func (s *scanner) tempo(text string) float64 {
	var unquoted strings.Builder
	inQuotes := false
	for piece := range strings.SplitSeq(text, `"`) {
		if !inQuotes {
			unquoted.WriteString(piece)
		}
		inQuotes = !inQuotes
	}
	found := tempoField().FindStringSubmatch(strings.TrimSpace(unquoted.String()))
	if found == nil {
		return 0
	}
	beat := s.unit * number(cmp.Or(found[2], "1"))
	if found[1] != "" {
		beat = 0
		for length := range strings.FieldsSeq(found[1]) {
			above, below, _ := strings.Cut(length, "/")
			beat += float64(melody.Whole) * number(above) / number(cmp.Or(below, "1"))
		}
	}
	return number(found[3]) * beat / float64(melody.Quarter)
}

func number(text string) float64 {
	n, _ := strconv.ParseFloat(text, 64)
	return n
}
