package typed

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// Priors are weights against the usual reading, which is that of
// jianpu.ParseQuery. They are round figures, not counted in people's posts: the
// tunes decide among readings, and priors do little more than break ties.
const (
	certain  = 20 // the usual reading is all but ruled out
	likelier = 2
	asLikely = 1
	likely   = 0.5
	possible = 0.2
	unlikely = 0.02
)

// signatures weighs the keys whose sharps or flats a player may leave unsaid.
// Fiddlers and pipers, who write most ABC, favour the first three.
var signatures = []struct {
	key   melody.Tonic
	share float64
}{{"C", 0.15}, {"G", 0.25}, {"D", 0.25}, {"A", 0.12}, {"F", 0.1}, {"Bb", 0.05}, {"E", 0.03}, {"Eb", 0.03}, {"Ab", 0.01}, {"B", 0.01}}

// A guesser gathers the readings of one text.
type guesser struct {
	draft
	readings []Reading
	usual    Reading // without notes if there is no usual reading
}

var errMeasurements = errors.New(`this is a table of numbers, not a typed melody; give it as a file, under a heading such as "start,end,midi" or "seconds,hertz", or name its notation`)

// guess gives every plausible reading of a text.
func guess(text string) (Query, error) {
	d := newDraft(text)
	if name := declared(d.text); name != "" {
		return readAs(text, name, "")
	}
	if strings.Contains(d.text, "MEL[") {
		return readStrictly(text, auto)
	}
	if code := parsonsIn(d.text); code != "" {
		return Query{Parsons: code}, nil
	}
	d, f := withoutWords(d, allFamilies)
	g := guesser{draft: d}
	var failure error
	g.usual, failure = lookUp(usual).read(&d, "")
	if failure == nil {
		g.add(g.usual, g.usual.Notation, "", asLikely)
	}
	switch f {
	case digitFamily:
		g.guessDigits()
		g.guessNumbers()
	case letterFamily:
		g.guessLetters()
	case solfaFamily:
		g.guessBreaths(letters, nameBreath().FindAllString(d.text, -1))
	case sargamFamily:
		g.try(sargam, "", certain)
	}
	if table.IsMeasurements(text) {
		// Only a notation with a number for each note can make sense of it.
		g.readings = slices.DeleteFunc(g.readings, func(r Reading) bool { return r.Notation != midi && r.Notation != hertz })
		if len(g.readings) == 0 {
			return Query{}, errMeasurements
		}
	}
	q := Query{Readings: merged(g.readings), LeftOut: d.leftOut}
	switch {
	case g.isOnlyWords(q.Readings):
		return Query{Words: text}, nil
	case len(q.Readings) == 0:
		return Query{}, g.explain(failure)
	case len(q.Readings[0].Notes) <= mostInTitle && looksLikeTitle(text):
		q.Words = text
	case slices.ContainsFunc(q.LeftOut, hasWord) && !strings.ContainsAny(text, "\n0123456789"):
		q.Words = text // a title that has every word beats a reading that drops some
	}
	g.renameUsual(q.Readings)
	return q, nil
}

// declared gives the notation that a text names by a sign that no other has.
func declared(text string) string {
	switch {
	case isIncipit(text):
		return plaineAndEasie
	case hasKeyField(text):
		return abc
	case strings.Contains(text, "=") && ringtoneHeader().MatchString(text):
		return ringtone
	case strings.Contains(text, `\`) && lilyKeyword().MatchString(text):
		return lilypond
	case isGuitarTab(text):
		return guitar
	}
	return ""
}

var lilyKeyword = pattern(`\\(?:relative|fixed|key|time|clef|score|new)\b`)

func (g *guesser) add(r Reading, name string, key melody.Tonic, prior float64) {
	r.Prior = prior
	g.readings = append(g.readings, r.named(name, key))
}

// read gives a notation's reading, and reports whether it has one.
func (g *guesser) read(name string, key melody.Tonic) (Reading, bool) {
	d := g.draft
	r, err := lookUp(name).read(&d, key)
	return r, err == nil
}

// try adds a notation's reading, if it has one.
func (g *guesser) try(name string, key melody.Tonic, prior float64) {
	if r, ok := g.read(name, key); ok {
		g.add(r, name, key, prior)
	}
}

func (g *guesser) hasUsual() bool { return len(g.usual.Notes) > 0 }

// betweenDigits matches the signs that EsAC gives to one digit and modern Jianpu to the other.
var betweenDigits = pattern(`\d[-#b]\d`)

func (g *guesser) guessDigits() {
	if strings.Contains(g.text, "_") && g.hasUsual() && !strings.Contains(g.text, ",") {
		return // whoever marks lengths so is writing EsAC
	}
	if g.usual.Notation == esac && betweenDigits().MatchString(g.text) {
		g.try(modern, "", possible)
	}
	if strings.ContainsAny(g.text, openers) {
		prior := float64(likelier)
		if allTriplets(g.text) {
			prior = likely
		}
		g.try(harmonica, "", prior)
	}
	g.guessBreaths(digits, slices.Concat(breath().FindAllString(g.text, -1), placeholder().FindAllString(g.text, -1)))
}

var triplet = pattern(`\((?:[^\d()]*\d){3}[^\d()]*\)`)

func allTriplets(text string) bool {
	return len(triplet().FindAllString(text, -1)) == strings.Count(text, "(")
}

// guessBreaths adds the reading in which some signs mean nothing. The more of
// them there are, the less likely it is that all are idle.
func (g *guesser) guessBreaths(name string, signs []string) {
	const asManyAsPhrases = 3 // that a query may have
	if len(signs) > 0 {
		g.try(name, "", likely*asManyAsPhrases/float64(max(len(signs), asManyAsPhrases)))
	}
}

// fewestNumbers keeps a year or a page number from being taken for a melody.
const fewestNumbers = 3

// guessNumbers adds the readings in which a number, not a digit, is a note.
func (g *guesser) guessNumbers() {
	if strings.Contains(g.text, "-") && (!g.hasUsual() || g.usual.NoRhythm && g.usual.wideLeaps() > 1) {
		if r, ok := g.read(holes, ""); ok && (!g.hasUsual() || r.wideLeaps() < g.usual.wideLeaps()) {
			g.add(r, holes, "", likely)
		}
	}
	if !hasLongNumber(g.text) && !strings.Contains(g.text, "0") {
		return
	}
	list, err := numbersOf(g.draft)
	if err != nil || len(list) < fewestNumbers {
		return
	}
	sounding := slices.DeleteFunc(slices.Clone(list), func(n number) bool { return n.forgotten || n.value == 0 || n.value == -1 })
	// Jianpu has no 8 or 9 to speak of, and few rests.
	prior := float64(likely)
	if strings.ContainsAny(g.text, "890") {
		prior = certain
	}
	const lowestSung, highestPlayed = 36, 108
	switch {
	case len(sounding) == 0:
	case sounding.within(lowestSung, highestPlayed):
		if r, ok := g.read(midi, ""); ok && (r.singable() || prior == certain) {
			if r.singable() && strings.ContainsAny(g.text, "89") {
				g.readings = nil
			}
			g.add(r, midi, "", prior)
		}
	case inTune(sounding):
		g.try(hertz, "", prior)
	case list.within(0, highestFret) && strings.ContainsAny(g.text, "890"):
		g.try(frets, "", likely)
	}
}

func hasLongNumber(text string) bool {
	for i := 1; i < len(text); i++ {
		if unicode.IsDigit(rune(text[i-1])) && unicode.IsDigit(rune(text[i])) {
			return true
		}
	}
	return false
}

// inTune reports whether numbers are the frequencies of keys of a piano.
func inTune(list numberList) bool {
	const lowest, highest = 60, 4200 // Hz
	const slack = 0.2                // semitones, for tables that round or tune justly
	return !slices.ContainsFunc(list, func(n number) bool {
		pitch := semitonesOf(n.value)
		return n.value < lowest || n.value > highest || math.Abs(pitch-math.Round(pitch)) > slack
	})
}

var (
	// abcSign matches a length, an accidental, a rest, a bar line, or a low note inside a group.
	abcSign = pattern(`[A-Ga-g][,']*[\d/<>]|[_^=][A-Ga-g]|[z|]|[A-G],[A-G][A-G,]|[A-G][A-G],`)
	// withOctave matches a text in which each note has a number, as in "C4 F#4".
	withOctave = pattern(`^(?:[^A-Za-z]*[A-Ha-h][#b]?\d)+[^A-Za-z]*$`)
	// spelledAccidental matches a sharp or flat, which shows that none are unsaid.
	spelledAccidental = pattern(`#|[A-H]b(?:[^a-g]|$)|\b[a-h]b\b|[A-Ha-h][ie]?s|[Hh]`)
)

func (g *guesser) guessLetters() {
	if strings.ContainsAny(g.text, "Bb") {
		prior := possible
		if strings.ContainsAny(g.text, "Hh") {
			prior = certain
		} else if strings.Contains(g.text, "s") {
			prior = likelier // Es and Fis are German
		}
		if r, ok := g.read(german, ""); ok && !g.isLikeABC() {
			g.add(r, german, "", prior)
		}
	}
	numbered := withOctave().MatchString(g.text)
	if strings.ContainsAny(g.text, "1248") && g.text == strings.ToLower(g.text) && (!numbered || !g.usual.singable() || !g.hasUsual()) {
		g.try(lilypond, "", asLikely)
	}
	before := len(g.readings)
	if g.isLikeABC() {
		for _, s := range signatures {
			g.try(abc, s.key, likelier*s.share)
		}
	}
	isABC := len(g.readings) > before
	if isABC && g.hasUsual() && !g.usual.singable() {
		g.readings[0].Prior = unlikely // it took lengths for octaves
	}
	if !isABC || !strings.ContainsAny(g.text, "0123456789") && strings.ContainsAny(g.text, "^-") {
		g.guessBreaths(letters, nameBreath().FindAllString(g.text, -1))
	}
	if bare, ok := g.read(letters, ""); ok && !isABC && !spelledAccidental().MatchString(g.text) {
		for _, s := range signatures[1:] {
			g.add(bare.withSignature(s.key), letters, s.key, likely*s.share)
		}
	}
}

// isLikeABC reports whether a text of letters has some sign of ABC, and is not
// simply notes with the numbers of their octaves.
func (g *guesser) isLikeABC() bool {
	if strings.ContainsAny(g.text, "#sHh") {
		return false
	}
	if mixesCase(g.text) {
		return true
	}
	if withOctave().MatchString(g.text) && g.hasUsual() && g.usual.wideLeaps() == 0 && strings.Count(g.text, " ")+1 >= len(g.usual.Notes) {
		return false
	}
	return abcSign().MatchString(g.text)
}

// renameUsual sees to it that the name of the usual reading pins it. Its own
// notation would not where signs are mixed, or where an x2 was left out.
func (g *guesser) renameUsual(readings []Reading) {
	if len(readings) == 1 && g.heading+g.text == g.typed {
		return
	}
	i := slices.IndexFunc(readings, func(r Reading) bool { return r.Notation == g.usual.Notation && r.searchesAs(g.usual) })
	if i < 0 {
		return
	}
	pinned, err := readAs(g.typed, g.usual.Notation, "")
	if err != nil || !pinned.Readings[0].searchesAs(g.usual) {
		readings[i].Notation = usual
	}
}

// isOnlyWords reports whether words were left out and no melody remains.
func (g *guesser) isOnlyWords(readings []Reading) bool {
	if !slices.ContainsFunc(g.leftOut, hasWord) {
		return false
	}
	if len(readings) > 0 {
		return len(readings[0].Notes) < fewestAmongWords && !strings.Contains(g.typed, ":")
	}
	return len(strings.Fields(g.text)) == 0
}

func hasWord(text string) bool { return slices.ContainsFunc(strings.Fields(text), isWord) }

// explain gives the fault of the notation that a text without a reading comes nearest to.
func (g *guesser) explain(failure error) error {
	d := g.draft
	if strings.TrimSpace(d.text) == "" {
		_, _, err := jianpu.ParseQuery(d.typed, jianpu.Auto)
		if err != nil {
			return err
		}
	}
	if err := checkBrackets(d); err != nil {
		return err
	}
	return failure
}

// mostInTitle is the most notes that a title such as "Ade" or "Some time" spells by chance.
const mostInTitle = 6

var titleLike = pattern(`^[\pL\s,.!']*\pL[aeiouéè]\pL[\pL\s,.!']*$|^\s*\pL\p{Ll}+[aeiou]\W*$|^[^\x00-\x7f]+$`)

func looksLikeTitle(text string) bool { return titleLike().MatchString(text) }

var (
	stepWord    = pattern(`(?i)\b(?:(u)p|(d)own|(s)ame|(r)epeat)\b`)
	parsonsCode = pattern(`^(?:[UDRS]{5,}|[udrs]{5,})$`)
)

// parsonsIn gives the Parsons code of a text such as "RURURD" or "up up down
// same up", or "" if it is none.
func parsonsIn(text string) string {
	if !strings.ContainsAny(text, "Uu") {
		return ""
	}
	code := stepWord().ReplaceAllStringFunc(text, func(word string) string { return strings.ToUpper(word[:1]) })
	code = strings.Join(strings.FieldsFunc(code, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == '-' }), "")
	if !parsonsCode().MatchString(strings.ReplaceAll(code, "?", "")) {
		return ""
	}
	return code
}
