package abc

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

// A musicWriter writes the notes of a tune, line by line with their words.
type musicWriter struct {
	*bytes.Buffer
	unit      melody.Ticks
	byPhrase  bool // each line is a phrase
	signature int
	marked    map[int]map[int]int // the accidentals in this bar, by letter and place
	line      []notation.Sign     // the notes of the line in hand
	lineBars  int
	lineStart int // in the buffer
}

// modeNames gives the ending of a key, by how many sharps its mode has more than the major.
var modeNames = map[int]string{1: "lyd", -1: "mix", -2: "dor", -3: "m", -4: "phr", -5: "loc"}

func metreField(m melody.Metre) string {
	if m.Bar() == 0 {
		return "M:none"
	}
	return "M:" + m.String()
}

// tempoLine counts in the metre's beat, unless only another gives a whole number.
func tempoLine(tempo float64, metre melody.Metre) string {
	for _, beat := range []melody.Ticks{metre.Beat(), melody.Quarter, melody.Quarter / 2} {
		if count := tempo / beat.Quarters(); count == math.Round(count) {
			return fmt.Sprintf("Q:%s=%.0f\n", big.NewRat(int64(beat), int64(melody.Whole)), count)
		}
	}
	return fmt.Sprintf("Q:1/4=%.0f\n", tempo)
}

// unitFor gives the length for a bare letter: an eighth, unless the tune moves in
// shorter notes or has none so short.
func unitFor(m melody.Melody) melody.Ticks {
	switch {
	case m.UsualSpan() < melody.Quarter/3:
		return melody.Quarter / 4
	case m.Grid()%melody.Quarter == 0:
		return melody.Quarter
	}
	return melody.Quarter / 2
}

func writeMusic(b *bytes.Buffer, t melody.Tune) {
	bars := notation.Bars(t)
	w := musicWriter{Buffer: b, marked: map[int]map[int]int{}}
	w.unit = unitFor(t.Melody)
	w.byPhrase = len(t.Phrases) > 0 && (t.Written == nil || !t.Estimated.Phrases)
	fmt.Fprintf(b, "%s\nL:1/%d\n", metreField(bars[0].Metre), melody.Whole/w.unit)
	if notation.HasTempo(t) {
		b.WriteString(tempoLine(notation.Tempo(t), bars[0].Metre))
	}
	tonic, mode, sharps := notation.Key(t)
	fmt.Fprintf(b, "K:%s%s\n", tonic, modeNames[mode])
	w.signature = sharps
	w.lineStart = b.Len()
	for i, bar := range bars {
		if i == 0 {
			w.open(bar, bar.Metre, bar.RepeatStart)
		} else {
			w.barLine(bars[i-1], bar)
		}
		w.notes(bar)
	}
	last := bars[len(bars)-1]
	w.WriteString(jumpSign(last.Jump) + " " + closingSign(last, "|]"))
	w.endLine()
}

// A line that is no phrase has so many bars, or fewer if it passes so many bytes.
const barsToLine, longLine = 4, 90

func (w *musicWriter) isLineLong() bool { return !w.byPhrase && w.Len()-w.lineStart > longLine }

// barLine writes what stands between two bars.
func (w *musicWriter) barLine(before, bar notation.Bar) {
	if 2*(before.End-before.Start) > before.Metre.Bar() { // an upbeat is not counted
		w.lineBars++
	}
	endsStrain := (before.RepeatTimes > 0 || before.DoubleBar || bar.RepeatStart) && !bar.OpensEnding && w.lineBars > 0
	isFull := w.lineBars >= barsToLine && len(bar.Ending) == 0 || w.isLineLong()
	breaks := w.byPhrase && bar.Signs[0].OpensPhrase || !w.byPhrase && (endsStrain || isFull || bar.Part != "" && w.lineBars > 0)
	sign := closingSign(before, "|")
	apart := false // the start sign stands by itself
	switch {
	case !bar.RepeatStart:
	case breaks || isPartLabel(bar.Part) || before.RepeatTimes > 2:
		apart = true
	case before.RepeatTimes == 2:
		sign += ":"
	default:
		sign = "|:"
	}
	w.WriteString(jumpSign(before.Jump) + " " + sign)
	if breaks {
		w.endLine()
	} else {
		w.WriteByte(' ')
	}
	w.open(bar, before.Metre, apart)
}

// jumpSign gives the words at the end of a bar, on a spacer.
func jumpSign(jump string) string {
	switch jump {
	case "":
		return ""
	case repeats.Fine:
		return " !fine!y"
	case repeats.DaCapo, repeats.DalSegno:
		return " !" + jump + "!y"
	}
	return ` "^` + jump + `"y`
}

// closingSign gives the bar line at the end of a bar.
func closingSign(bar notation.Bar, plain string) string {
	switch {
	case bar.RepeatTimes > 2 && len(bar.Ending) == 0:
		return strings.Repeat(":", min(bar.RepeatTimes, mostPasses)-1) + "|"
	case bar.RepeatTimes > 1:
		return ":|"
	case bar.DoubleBar && (len(bar.Ending) == 0 || bar.ClosesEnding): // elsewhere it would close the ending
		return "||"
	}
	return plain
}

// open writes the start of a bar, after one in some metre.
func (w *musicWriter) open(bar notation.Bar, metre melody.Metre, withRepeatSign bool) {
	clear(w.marked)
	if isPartLabel(bar.Part) {
		w.field("P:" + bar.Part)
	}
	if bar.Metre != metre {
		w.field(metreField(bar.Metre))
	}
	if bar.Sharps != w.signature {
		w.signature = bar.Sharps
		w.field("K:" + string(melody.MajorTonic(bar.Sharps)))
	}
	if withRepeatSign {
		w.WriteString("|: ")
	}
	if bar.OpensEnding {
		w.WriteString("[" + prose.Numbers(bar.Ending, ",") + " ")
	}
	if bar.Part != "" && !isPartLabel(bar.Part) {
		w.WriteString(`"^` + strings.ReplaceAll(escape(bar.Part), `"`, "'") + `"`)
	}
	if bar.Segno {
		w.WriteString("!segno!")
	}
	if bar.Coda {
		w.WriteString("!coda!")
	}
}

func isPartLabel(text string) bool { return len(text) == 1 && text[0] >= 'A' && text[0] <= 'Z' }

// field writes a field on a line of its own if one is starting, and else in brackets.
func (w *musicWriter) field(text string) {
	if w.Len() == w.lineStart {
		w.WriteString(text + "\n")
		w.lineStart = w.Len()
	} else {
		w.WriteString("[" + text + "] ")
	}
}

// longestTuplet is the most notes that ABC's programs draw as a tuplet. The lengths
// of any other are written as fractions, which are as exact.
const longestTuplet = 9

func (w *musicWriter) notes(bar notation.Bar) {
	for i, s := range bar.Signs {
		switch {
		case i == 0:
		case w.byPhrase && s.OpensPhrase, bar.Metre.Bar() == 0 && w.isLineLong() && !s.BeamedBack():
			w.endLine()
		case !s.BeamedBack():
			w.WriteByte(' ')
		}
		length := s.Length
		if t := s.Tuplet; t.Actual > 0 && t.Actual <= longestTuplet {
			length = length * melody.Ticks(t.Actual) / melody.Ticks(t.Normal)
			if s.OpensTuplet {
				w.WriteString(tupletSign(t, 1+slices.IndexFunc(bar.Signs[i:], func(s notation.Sign) bool { return s.ClosesTuplet })))
			}
		}
		w.signsBefore(s)
		w.WriteString(w.noteName(s) + lengthSign(length, w.unit))
		if s.TiedOn {
			w.WriteByte('-')
		}
		w.WriteString(strings.Repeat(")", len(s.ClosesSlurs)))
		if !s.Rest {
			w.line = append(w.line, s)
		}
	}
}

func (w *musicWriter) signsBefore(s notation.Sign) {
	if len(s.Graces) > 0 {
		w.WriteByte('{')
		if s.Graces[0].Slashed {
			w.WriteByte('/')
		}
		for _, g := range s.Graces {
			w.WriteString(w.graceName(g) + lengthSign(g.Value, graceValue(len(s.Graces))))
		}
		w.WriteByte('}')
	}
	w.WriteString(strings.Repeat("(", len(s.OpensSlurs)))
	if s.Chord != nil {
		w.WriteString(`"` + s.Chord.Name() + `"`)
	}
	for _, kind := range s.Ornaments {
		switch names := decorations[kind]; {
		case kind == melody.Roll:
			w.WriteByte('~')
		case kind == melody.Staccato:
			w.WriteByte('.')
		case names != nil:
			w.WriteString("!" + names[0] + "!")
		}
	}
}

// lengthSign gives a written length in units: nothing for 1, and /2 for a half.
func lengthSign(length, unit melody.Ticks) string {
	multiple := big.NewRat(int64(length), int64(unit))
	if multiple.Num().Int64() == 1 {
		return strings.TrimPrefix(multiple.RatString(), "1")
	}
	return multiple.RatString()
}

func tupletSign(t notation.Tuplet, notes int) string {
	if t == (notation.Tuplet{Actual: 3, Normal: 2}) && notes == 3 {
		return "(3"
	}
	return fmt.Sprintf("(%d:%d:%d", t.Actual, t.Normal, notes)
}

const (
	// anyOctave is the place under which a letter's latest accidental is kept.
	anyOctave = 1000
	// unsure stands for the sharps on a letter after a grace note's accidental, which
	// some programs carry on and some do not.
	unsure = 1000
)

// noteName writes a pitch so that it reads the same whether accidentals reach
// other octaves or not, since programs differ in that.
func (w *musicWriter) noteName(s notation.Sign) string {
	if s.Rest {
		return "z"
	}
	octave := s.Octave - 4
	inForce, ok := w.marked[s.Letter][octave]
	if !ok {
		inForce = melody.Signature(w.signature, s.Letter)
	}
	latest, altered := w.marked[s.Letter][anyOctave]
	name := ""
	if s.Sharps != inForce || altered && s.Sharps != latest {
		name = cmp.Or(strings.Repeat("^", max(s.Sharps, 0))+strings.Repeat("_", max(-s.Sharps, 0)), "=")
		if w.marked[s.Letter] == nil {
			w.marked[s.Letter] = map[int]int{}
		}
		w.marked[s.Letter][octave] = s.Sharps
		w.marked[s.Letter][anyOctave] = s.Sharps
	}
	if octave > 0 {
		return name + "cdefgab"[s.Letter:s.Letter+1] + strings.Repeat("'", octave-1)
	}
	return name + "CDEFGAB"[s.Letter:s.Letter+1] + strings.Repeat(",", -octave)
}

func (w *musicWriter) graceName(s notation.Sign) string {
	name := w.noteName(s)
	if startsWithAccidental(name) {
		w.marked[s.Letter][anyOctave] = unsure
	}
	return name
}

// endLine ends a line of music, and puts each verse under it.
func (w *musicWriter) endLine() {
	w.WriteByte('\n')
	verses := 0
	for _, s := range w.line {
		for _, syllable := range s.Syllables {
			verses = max(verses, syllable.Verse)
		}
	}
	for verse := 1; verse <= verses; verse++ {
		var cells strings.Builder
		for _, s := range w.line {
			cells.WriteString(syllableCell(s.Syllable(verse)))
		}
		w.WriteString("w:" + cmp.Or(strings.TrimRight(cells.String(), "* "), "*") + "\n")
	}
	w.line = w.line[:0]
	w.lineBars = 0
	w.lineStart = w.Len()
}

// escapeSyllable keeps a syllable's own signs from being taken for those of a w: line.
var escapeSyllable = strings.NewReplacer(" ", "~", "-", `\-`, "_", `\u005f`, "*", `\u002a`, "|", `\u007c`, "~", `\u007e`,
	`\`, `\u005c`, "%", `\%`, "&", `\&`, "\n", "~", "\r", "~", "\t", "~").Replace

func syllableCell(text string) string {
	text, goesOn := strings.CutSuffix(text, "-")
	if text == "" {
		return "* "
	}
	text = escapeSyllable(text)
	if verseNumber().MatchString(text) {
		text = `\u003` + text // so that the digit is no verse's number
	}
	if goesOn {
		return text + "-"
	}
	return text + " "
}
