package musicxml

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A syllable is the text under a note in one verse.
type syllable struct {
	verse, text string
	endsWord    bool
}

func (p *part) readSyllables(e *xmltree.Element) []syllable {
	var syllables []syllable
	lyrics := slices.Collect(e.Children("lyric"))
	for row, lyric := range lyrics {
		verse := cmp.Or(lyric.Attribute("number"), p.unnumberedVerse(lyric.Attribute("name"), row, len(lyrics)))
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
				syllables = append(syllables, syllable{verse: verse, text: text, endsWord: endsWord && !hyphened})
			}
		}
	}
	return syllables
}

// unnumberedVerse finds the verse of a lyric with no number. Its name may be that
// of a section, such as "chorus", so it tells verses apart only if it ends in a
// number or has stood beside another under one note.
func (p *part) unnumberedVerse(name string, row, rows int) string {
	if number := endingNumber(name); number > 0 {
		return strconv.Itoa(number)
	}
	if rows > 1 && name != "" && len(p.lyricRows) < melody.MaxVerses {
		p.lyricRows[name] = row
	}
	if rows == 1 {
		row = p.lyricRows[name]
	}
	return strconv.Itoa(row + 1)
}

// endingNumber gives the 2 of "part1verse2", or 0.
func endingNumber(name string) int {
	number, _ := strconv.Atoi(name[len(strings.TrimRight(name, "0123456789")):])
	return number
}

// words joins the syllables of some measures, a verse to a line.
func words(lines [][]note) string {
	var order []string
	verses := map[string]*strings.Builder{}
	for _, line := range lines {
		for _, n := range line {
			for _, s := range n.syllables {
				if verses[s.verse] == nil {
					verses[s.verse] = new(strings.Builder)
					order = append(order, s.verse)
				}
				verses[s.verse].WriteString(s.text)
				if s.endsWord {
					verses[s.verse].WriteByte(' ')
				}
			}
		}
	}
	var texts []string
	for _, verse := range order {
		if text := strings.Join(strings.Fields(verses[verse].String()), " "); text != "" {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, "\n")
}

// verseNumbers gives each verse of some measures the number in its name or, if
// that does not tell them apart, its place among them.
func verseNumbers(lines [][]note) map[string]int {
	numbers := map[string]int{}
	for _, line := range lines {
		for _, n := range line {
			for _, s := range n.syllables {
				numbers[s.verse] = endingNumber(s.verse)
			}
		}
	}
	names := slices.SortedFunc(maps.Keys(numbers), func(a, b string) int {
		return cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(a, b))
	})
	last := 0
	for _, name := range names {
		if numbers[name] <= last || numbers[name] > melody.MaxVerses {
			numbers[name] = last + 1
		}
		last = numbers[name]
	}
	return numbers
}

// underlay gives a note's syllables, with those of one verse joined.
func underlay(n note, at melody.Ticks, verses map[string]int) []melody.Syllable {
	var sung []melody.Syllable
	for _, s := range slices.Backward(n.syllables[:min(len(n.syllables), 4*melody.MaxVerses)]) {
		i := slices.IndexFunc(sung, func(later melody.Syllable) bool { return later.Verse == verses[s.verse] })
		switch {
		case s.text == "":
		case i < 0 && s.endsWord:
			sung = append(sung, melody.Syllable{At: at, Verse: verses[s.verse], Text: s.text})
		case i < 0:
			sung = append(sung, melody.Syllable{At: at, Verse: verses[s.verse], Text: s.text + "-"})
		case s.endsWord:
			sung[i].Text = s.text + " " + sung[i].Text
		default:
			sung[i].Text = s.text + sung[i].Text
		}
	}
	return sung
}
