package kern

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// A sheet gathers the written tune from tokens whose times are known.
type sheet struct {
	melody.Written
	tonic     melody.Tonic
	open      melody.WrittenBar
	metre     melody.Metre
	keyShift  int
	firstKey  int
	section   string // the last label with no number
	openSlurs []melody.Ticks
}

// asWritten gives a spine once through, with all but its order of playing.
// Straight is its voice, read with no expansion list.
func asWritten(tokens []token, straight *voice) melody.Written {
	s := sheet{tonic: straight.tonic}
	s.Notes = straight.Notes
	for _, t := range tokens {
		switch {
		case t.text == "":
		case t.text[0] == '*':
			s.interpret(t.text[1:])
		case t.text[0] == '=':
			s.barLine(t.text)
		default:
			s.event(t)
		}
	}
	s.barLine("=")
	if len(s.Bars) > 0 {
		s.Bars[len(s.Bars)-1].DoubleBar = false // the last bar line is always a final one
	}
	spreadEndings(s.Bars)
	return s.Written
}

func (s *sheet) isBarEmpty() bool { return s.open.End == s.open.Start }

func (s *sheet) cut() {
	if !s.isBarEmpty() {
		s.Bars = append(s.Bars, s.open)
		s.open = melody.WrittenBar{Start: s.open.End, End: s.open.End, Ending: s.open.Ending}
	}
}

func (s *sheet) barLine(text string) {
	s.cut()
	s.open.RepeatStart = s.open.RepeatStart || strings.Contains(text, "|:") || strings.Contains(text, "!:")
	if len(s.Bars) == 0 {
		return
	}
	last := &s.Bars[len(s.Bars)-1]
	if strings.Contains(text, ":|") || strings.Contains(text, ":!") {
		last.RepeatTimes = 2
	}
	isDouble := strings.Contains(text, "||") || strings.Contains(text, "|!") || strings.HasPrefix(text, "==")
	last.DoubleBar = (last.DoubleBar || isDouble) && last.RepeatTimes == 0 && !s.open.RepeatStart
	if slices.Equal(last.Ending, s.open.Ending) && (last.RepeatTimes > 0 || s.open.RepeatStart) {
		s.open.Ending = nil
	}
}

func (s *sheet) interpret(text string) {
	if label, ok := strings.CutPrefix(text, ">"); ok && !strings.Contains(label, "[") {
		s.label(label)
	} else if tempo, ok := strings.CutPrefix(text, "MM"); ok && s.open.End == 0 {
		s.Tempo, _ = strconv.ParseFloat(strings.Split(tempo, "-")[0], 64)
	} else if signature, ok := strings.CutPrefix(text, "k["); ok {
		sharps := min(strings.Count(signature, "#"), 7) - min(strings.Count(signature, "-"), 7)
		if s.open.End == 0 {
			s.firstKey = sharps
		}
		s.keyShift = sharps - s.firstKey
	} else if part, ok := strings.CutPrefix(text, rehearsalToken); ok {
		s.open.Part = part
	} else if words, ok := strings.CutPrefix(text, wordsToken); ok {
		s.open.Segno = s.open.Segno || words == segnoWords
		s.open.Coda = s.open.Coda || words == codaWords
		s.open.Jump = cmp.Or(repeats.ParseJump(words), s.open.Jump)
	} else if metres, _ := metresOf(text); len(metres) > 0 {
		s.metre = metres[0]
	}
}

// label starts a section. By custom, A1 and A2 are the endings of A.
func (s *sheet) label(name string) {
	stem := strings.TrimRight(name, "0123456789")
	pass, _ := strconv.Atoi(name[len(stem):])
	switch {
	case stem == name:
		s.section = name
		if s.isBarEmpty() {
			s.open.Ending = nil
		}
	case stem == s.section && pass >= 1 && pass <= mostEndings:
		s.cut()
		s.open.Ending = []int{pass}
	}
}

const mostEndings = 63

// spreadEndings has an ending stand for each time through up to the next one's.
func spreadEndings(bars []melody.WrittenBar) {
	next := 0
	var passes []int
	for i := len(bars) - 1; i >= 0; i-- {
		if len(bars[i].Ending) == 0 {
			next = 0
			continue
		}
		if own := bars[i].Ending[0]; own != next {
			passes = []int{own}
			for pass := own + 1; pass < next; pass++ {
				passes = append(passes, pass)
			}
			next = own
		}
		bars[i].Ending = passes
	}
}

// ornamentSigns gives the sign to write for each kind of ornament, and then others.
// Kern has none for a roll, which takes that for any other ornament.
var ornamentSigns = map[melody.OrnamentKind]string{
	melody.Trill: "Tt", melody.UpperMordent: "Mm", melody.Mordent: "Ww", melody.Turn: "S$", melody.Roll: "O", melody.Fermata: ";",
	melody.Staccato: "'`", melody.Accent: "^", melody.Tenuto: "~", melody.UpBow: "v", melody.DownBow: "u",
}

func (s *sheet) event(t token) {
	if t.to > t.from {
		if s.isBarEmpty() {
			s.open.Metre = s.metre
			s.open.KeyShift = s.keyShift
		}
		s.open.End = t.to
	}
	if !strings.ContainsAny(t.text, "()qQTtMmWwS$O;'`^~vu") {
		return
	}
	for range min(strings.Count(t.text, ")"), len(s.openSlurs)) {
		last := len(s.openSlurs) - 1
		s.Slurs = append(s.Slurs, melody.Slur{From: s.openSlurs[last], To: t.from})
		s.openSlurs = s.openSlurs[:last]
	}
	const deepest = 4 // slurs inside one another; more are never closed
	for range min(strings.Count(t.text, "("), deepest) {
		s.openSlurs = append(s.openSlurs[max(0, len(s.openSlurs)-deepest+1):], t.from)
	}
	if isGrace(t.text) {
		first, _, _ := strings.Cut(t.text, " ")
		w := readNote(first)
		n := melody.Note{Onset: t.from, Pitch: w.pitch, Duration: cmp.Or(melody.Ticks(w.length), melody.Quarter/2), Alter: s.tonic.Alter(w.letter, w.pitch)}
		s.Graces = append(s.Graces, melody.Grace{Note: n, Slashed: strings.Count(first, "q") == 1})
		return
	}
	for kind, signs := range ornamentSigns {
		if strings.ContainsAny(t.text, signs) {
			s.Ornaments = append(s.Ornaments, melody.Ornament{At: t.from, Kind: kind})
		}
	}
}

func isGrace(text string) bool { return strings.ContainsAny(text, "qQ") }

// countRepeats finds in the order of playing the strains that come more than twice.
func countRepeats(w *melody.Written) {
	times := 2
	for i := 2; i < len(w.Order); i++ {
		if w.Order[i-1].To != w.Order[i-2].To || w.Order[i].From != w.Order[i-1].From {
			times = 2
			continue
		}
		times++
		if bar := &w.Bars[repeats.BarAt(w.Bars, w.Order[i-1].To-1)]; bar.RepeatTimes > 0 && len(bar.Ending) == 0 {
			bar.RepeatTimes = min(times, mostEndings)
		}
	}
}

// timeOf gives the written time of the note that sounds on a line.
func timeOf(tokens []token, line int) melody.Ticks {
	return tokens[max(0, sort.Search(len(tokens), func(i int) bool { return tokens[i].line > line })-1)].from
}

// addTexts takes the verses and chords from the spines beside the melody's. Its
// verses are those up to the next voice or, if there are none, the first that any has.
func (p *piece) addTexts(w *melody.Written, top *spine, warn func(line int, text string)) {
	isText := func(s *spine) bool { return s.kind == "**text" || s.kind == "**silbe" }
	versesFrom := func(first int) (verses []*spine) {
		for _, s := range p.spines[first:] {
			if s.kind == "**kern" {
				break
			}
			if isText(s) {
				verses = append(verses, s)
			}
		}
		return verses
	}
	verses := versesFrom(slices.Index(p.spines, top) + 1)
	if first := slices.IndexFunc(p.spines, isText); len(verses) == 0 && first >= 0 {
		verses = versesFrom(first)
	}
	for i, s := range verses {
		for _, t := range s.tokens {
			if text := strings.TrimRight(strings.TrimLeft(t.text, "-"), "_"); isWords(text) {
				w.Syllables = append(w.Syllables, melody.Syllable{At: timeOf(top.tokens, t.line), Verse: i + 1, Text: unescape(text)})
			}
		}
	}
	for _, s := range p.spines {
		if !slices.Contains([]string{"**mxhm", "**jazz", "**chord", "**chords"}, s.kind) {
			continue
		}
		for _, t := range s.tokens {
			if chord, ok := readChord(t.text); ok {
				chord.At = timeOf(top.tokens, t.line)
				w.Chords = append(w.Chords, chord)
			} else if name := strings.TrimLeft(t.text, "0123456789."); isWords(name) && name != "r" {
				warn(t.line, fmt.Sprintf("passed over %.20q, which is no chord symbol", t.text))
			}
		}
	}
}

func isWords(text string) bool { return text != "" && !strings.ContainsAny(text[:1], "*=|") }

// readChord reads "B- minor-seventh/F" of **mxhm, "2B-:min7" of **jazz, or "Bbm7".
func readChord(text string) (melody.ChordSymbol, bool) {
	text = strings.TrimLeft(text, "0123456789.")
	if text == "" || text[0] == '*' || text[0] == '=' {
		return melody.ChordSymbol{}, false
	}
	if len(text) > 1 && text[1] == '-' {
		text = text[:1] + "b" + text[2:]
	}
	root, rest, _ := strings.Cut(text, " ")
	kind, bass, hasBass := strings.Cut(rest, "/")
	if kind == "none" {
		return melody.ChordSymbol{}, true
	}
	if spelling, ok := notation.ChordSpelling(kind); ok {
		kind = spelling
	}
	name := strings.ReplaceAll(root, ":", "") + kind
	if hasBass {
		name += "/" + bass
	}
	if strings.Contains(name, "/") && strings.HasSuffix(name, "-") {
		name = strings.TrimSuffix(name, "-") + "b"
	}
	return melody.ParseChordSymbol(name)
}

// The words that stand over a staff are in local comments such as !LO:TX:a:t=Fine.
// They are kept among a spine's tokens, as if they were these interpretations.
const (
	wordsToken     = "words="
	rehearsalToken = "rehearsal="
)

// The words for signs that Verovio draws.
const (
	segnoWords = "[segno]"
	codaWords  = "[coda]"
)

// keepLayout keeps the words in a line of local comments.
func (p *piece) keepLayout(line string, number int) {
	const longest = 60
	for i, cell := range strings.SplitN(line, "\t", len(p.columns)+1) {
		_, text, _ := strings.Cut(cell, ":t=")
		text, _, _ = strings.Cut(text, ":")
		kind := wordsToken
		if strings.HasPrefix(cell, "!LO:REH") {
			kind = rehearsalToken
		}
		if i >= len(p.columns) || text == "" || len(text) > longest {
			continue
		}
		for _, s := range p.columns[i].feeds {
			s.tokens = append(s.tokens, token{text: "*" + kind + unescape(text), line: number})
			p.kept++
		}
	}
}
