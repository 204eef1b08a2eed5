package kern

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// A voice is the melody of one spine.
type voice struct {
	melody.Melody
	tonic    melody.Tonic
	mode     int // in sharps, from the major on the tonic
	metres   melody.Metres
	changes  []melody.MetreChange
	order    []melody.Passage
	warnings []melody.Warning
	err      error
	now      float64      // in ticks, so that odd tuplets do not drift
	last     float64      // the length of the note before
	bar      melody.Ticks // the length of a full one
	soft     bool         // the last bar line may stand inside a bar
	parted   bool         // no tie leads into a later ending, which is not played after the one before
	untiedAt melody.Ticks // where the last of those starts
	numbered *numberedBar // the first that has a number
}

// A numberedBar is a bar line such as =12.
type numberedBar struct {
	at     melody.Ticks
	number int
}

// fill gives a tune the voice's melody, key, metres and bar numbers.
func (v *voice) fill(t *melody.Tune) {
	v.Tidy()
	t.Melody = v.Melody
	t.Tonic = v.tonic
	if t.Metres == nil {
		t.Metres = v.metres
	}
	if v.numbered != nil && v.numbered.at < v.Length {
		t.SetFirstBar(v.numbered.number - t.BarAt(v.numbered.at))
	}
	t.SetMetreChanges(v.changes)
	if v.tonic != "" {
		t.SetMode(v.mode)
	}
}

const mostWarnings = 10

func (v *voice) warn(line int, text string) {
	if w := (melody.Warning{Line: line, Text: text}); len(v.warnings) < mostWarnings && !slices.Contains(v.warnings, w) {
		v.warnings = append(v.warnings, w)
	}
}

// height is the mean pitch of a spine's notes as written, a chord counting as its top.
func height(tokens []token) float64 {
	sum := 0
	notes := 0
	for _, t := range tokens {
		if t.text == "" || t.text[0] == '*' || t.text[0] == '=' {
			continue
		}
		top := -1
		for part := range strings.FieldsSeq(t.text) {
			if w := readNote(part); !w.rest {
				top = max(top, w.pitch)
			}
		}
		if top >= 0 && top <= 127 {
			sum += top
			notes++
		}
	}
	return float64(sum) / float64(max(notes, 1))
}

// mostPlayed bounds the work of playing an expansion list, in bytes of tokens.
const mostPlayed = 100 * melody.MaxNotes

var errTooLong = errors.New("the tune passes the limit of 100,000 notes, or whole notes in length, once repeats are written out")

// readVoice gives a spine's voice as it is played, and read straight through.
func readVoice(tokens []token) (played, straight *voice) {
	played = new(voice)
	sections := played.sections(tokens)
	if len(sections) == 1 {
		played.read(sections, true)
		return played, played
	}
	straight = &voice{parted: true}
	straight.read([][]token{tokens}, true)
	played.read(sections, false)
	return played, straight
}

// read goes through some sections. If that is straight through, it gives each
// token its written time.
func (v *voice) read(sections [][]token, isStraight bool) {
	v.last = float64(melody.Quarter)
	played := 0
	for _, section := range sections {
		for i, t := range section {
			onset := v.Length
			switch {
			case t.text == "":
			case t.text[0] == '*':
				v.interpret(t)
			case t.text[0] == '=':
				v.barLine(t)
			default:
				v.event(t)
			}
			if isStraight {
				section[i].from, section[i].to = onset, v.Length
			}
			v.order = repeats.Extend(v.order, melody.Passage{From: section[i].from, To: section[i].to, Played: onset})
			played += len(t.text) + 1
			if played > mostPlayed || len(v.Notes) > melody.MaxNotes || v.Length > melody.MaxLength {
				v.err = errTooLong
				return
			}
		}
	}
	v.mendBar()
}

// barLine reads a bar line. A repeat sign or double bar may stand inside a bar.
func (v *voice) barLine(t token) {
	if n := len(v.Bars); n == 0 || v.Bars[n-1] < v.Length {
		v.mendBar()
		v.Bars = append(v.Bars, v.Length)
		v.soft = false
	}
	digits := strings.TrimLeft(t.text, "=")
	digits = digits[:len(digits)-len(strings.TrimLeft(digits, "0123456789"))]
	if number, err := strconv.Atoi(digits); err == nil && v.numbered == nil {
		v.numbered = &numberedBar{v.Length, number}
	}
	v.soft = v.soft || strings.Contains(t.text, ":") || strings.Contains(t.text, "||") || strings.HasPrefix(t.text, "==")
}

// mendBar takes back the last bar line if it cuts a full bar in two, as between
// the end of a strain and the upbeat of the next.
func (v *voice) mendBar() {
	if n := len(v.Bars); v.soft && n > 1 && v.Length-v.Bars[n-2] == v.bar {
		v.Bars = v.Bars[:n-1]
	}
}

// sections cuts the tokens at their labels and orders them by the expansion
// list, after whatever comes before the first label.
func (v *voice) sections(tokens []token) [][]token {
	var list, twice token
	labelled := map[string][]token{}
	label := ""
	start := 0
	for i, t := range tokens {
		switch name, ok := strings.CutPrefix(t.text, "*>"); {
		case ok && strings.HasPrefix(name, "[") && list.line == 0:
			list = token{text: strings.Trim(name, "[]"), line: t.line}
		case ok && name != "" && !strings.Contains(name, "["):
			if _, taken := labelled[name]; taken || name == label {
				twice = t
			}
			labelled[label] = tokens[start:i]
			label = name
			start = i
		}
	}
	labelled[label] = tokens[start:]
	if list.line == 0 {
		return [][]token{tokens}
	}
	if twice.line > 0 {
		v.warn(twice.line, fmt.Sprintf("two sections have the label %.20q; the tune is read as written", twice.text))
		return [][]token{tokens}
	}
	order := [][]token{labelled[""]}
	for name := range strings.SplitSeq(list.text, ",") {
		section, ok := labelled[strings.TrimSpace(name)]
		if !ok || name == "" {
			v.warn(list.line, fmt.Sprintf("the expansion list names no section %.20q; the tune is read as written", name))
			return [][]token{tokens}
		}
		order = append(order, section)
		if len(order) > mostPlayed/4 {
			break // a label has three signs or more, so playing these passes the limit
		}
	}
	return order
}

// modes gives how many sharps each mode has more than the major on its tonic.
var modes = map[string]int{"lyd": 1, "ion": 0, "mix": -1, "dor": -2, "aeo": -3, "phr": -4, "loc": -5}

// interpret reads a metre or a key, and passes over other interpretations.
func (v *voice) interpret(t token) {
	text := t.text[1:]
	if name, mode, isKey := strings.Cut(text, ":"); isKey && v.tonic == "" && len(name) <= 2 {
		v.tonic, _ = melody.ParseTonic(strings.ReplaceAll(name, "-", "b"))
		v.mode = modes[mode]
		if mode == "" && name >= "a" {
			v.mode = modes["aeo"]
		}
	}
	if v.parted && strings.HasPrefix(text, ">") && strings.ContainsAny(text[len(text)-1:], "23456789") {
		v.untiedAt = v.Length
	}
	metres, err := metresOf(text)
	if err != nil {
		v.warn(t.line, fmt.Sprintf("%.20q is no metre; taken as free time", t.text))
		metres = melody.Metres{{}}
	}
	for _, m := range metres {
		v.metres = v.metres.With(m)
		v.bar = m.Bar()
	}
	if len(metres) == 1 {
		v.changes = append(v.changes, melody.MetreChange{At: v.Length, Metre: metres[0]})
	}
}

// metresOf reads an interpretation such as M3/4, and gives none for any other.
func metresOf(text string) (melody.Metres, error) {
	written, isMetre := strings.CutPrefix(text, "M")
	if !isMetre || strings.HasPrefix(written, "M") || written == "?" { // *MM is a tempo
		return nil, nil
	}
	if above, below, _ := strings.Cut(written, "/"); below == "0" { // breves
		written = fmt.Sprintf("%s+%[1]s/1", above)
	}
	// Free time is *MX, and in the Essen edition also *MZ and *MFREI.
	return melody.ParseMetres(strings.NewReplacer("FREI", "FREI ", "X", "FREI", "Z", "FREI").Replace(written))
}

// event reads a note, a rest or a chord.
func (v *voice) event(t token) {
	if strings.Contains(t.text, "{") {
		v.Phrases = append(v.Phrases, v.Length)
	}
	if isGrace(t.text) {
		return
	}
	top := written{pitch: -1}
	length := 0.0
	rest := false
	for part := range strings.FieldsSeq(t.text) {
		w := readNote(part)
		if length == 0 {
			length = w.length
		}
		if w.crowded {
			v.warn(t.line, fmt.Sprintf("%.20q has more than one pitch; the first is taken", part))
		}
		rest = rest || w.rest
		if w.pitch > top.pitch && !w.rest {
			top = w
		}
	}
	switch {
	case top.pitch > 127 || top.pitch < 0 && !rest:
		v.warn(t.line, fmt.Sprintf("%.20q is neither a note nor a rest", t.text))
		if length == 0 {
			return
		}
		top.pitch = -1
	case length == 0:
		v.warn(t.line, fmt.Sprintf("%.20q has no length; taken to be as long as the one before", t.text))
		length = v.last
	}
	v.now += length
	v.last = length
	onset := v.Length
	v.Length = melody.Ticks(math.Round(v.now))
	switch n := len(v.Notes); {
	case top.pitch < 0:
	case top.tied && onset > v.untiedAt && n > 0 && v.Notes[n-1].End() == onset && v.Notes[n-1].Pitch == top.pitch:
		v.Notes[n-1].Duration += v.Length - onset
	default:
		v.Notes = append(v.Notes, melody.Note{Onset: onset, Pitch: top.pitch, Duration: v.Length - onset, Alter: v.tonic.Alter(top.letter, top.pitch)})
	}
}

// written is what one note's signs say.
type written struct {
	pitch, letter int     // pitch is -1 for none
	length        float64 // in ticks; 0 for none
	rest, tied    bool
	crowded       bool // another pitch follows the first
}

func readNote(text string) written {
	w := written{pitch: -1, rest: strings.Contains(text, "r"), tied: strings.ContainsAny(text, "_]"), length: readLength(text)}
	at := strings.IndexAny(text, "abcdefgABCDEFG")
	if at < 0 {
		return w
	}
	more := len(text[at:]) - len(strings.TrimLeft(text[at:], text[at:at+1])) - 1
	w.crowded = strings.ContainsAny(text[at+more+1:], "abcdefgABCDEFG")
	w.letter = strings.IndexByte("cdefgab", text[at]|0x20)
	w.pitch = 60 + 12*more // c is middle C, and cc an octave higher
	if text[at] < 'a' {
		w.pitch = 48 - 12*more
	}
	w.pitch += melody.Major.Scale()[w.letter] + strings.Count(text, "#") - strings.Count(text, "-")
	return w
}

// readLength reads the reciprocal of a length, as in 8, 0 (a breve), 3%2 or the
// Essen edition's 1.5, and any dots.
func readLength(text string) float64 {
	at := strings.IndexAny(text, "0123456789")
	if at < 0 {
		return 0
	}
	number := text[at : len(text)-len(strings.TrimLeft(text[at:], "0123456789.%"))]
	number = strings.TrimRight(number, ".")
	dots := strings.Count(text, ".") - strings.Count(number, ".")
	below, above, isRatio := strings.Cut(number, "%")
	parts, _ := strconv.ParseFloat(below, 64)
	wholes := 1 / parts
	if strings.Trim(below, "0") == "" {
		wholes = math.Exp2(float64(len(below)))
	}
	if isRatio {
		times, _ := strconv.ParseFloat(above, 64)
		wholes *= times
	}
	const longest = 1024 // whole notes, far past a maxima
	if !(wholes >= 1/float64(melody.Whole) && wholes <= longest) {
		return 0
	}
	return float64(melody.Whole) * wholes * (2 - math.Exp2(-float64(dots)))
}
