package abc

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

// An underlay is where the next w: line goes. All its places are indexes of events.
type underlay struct {
	lineStart int        // of the last line of music
	unsung    int        // the first that has no words yet
	from, to  int        // what the present w: lines stand under
	verse     int        // of the last of them; 0 once music has followed
	resume    int        // where the last one stopped, if it ends in a backslash
	texts     [][]string // the lines of each verse
	continued bool       // the last line of music ends in a backslash
}

// startLine notes that a line of music begins at an event.
func (u *underlay) startLine(at int, text string) {
	if !u.continued || u.verse > 0 {
		u.lineStart = at
	}
	u.continued = strings.HasSuffix(text, `\`)
	u.verse = 0
	u.resume = 0
}

// verseNumber matches the number that may stand before a verse's first word.
var verseNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d+[.):][~ ]*`) })

// underlay puts the syllables of a w: line under their notes. Those are the notes
// of the line above or, if they are too few, all that have no words yet.
func (s *scanner) underlay(text string) {
	u := &s.verses
	text, goesOn := strings.CutSuffix(text, `\`)
	cells := splitWords(verseNumber().ReplaceAllString(text, ""))
	if u.verse == 0 {
		u.from, u.to = u.lineStart, len(s.events)
		if countSung(cells) > countNotes(s.events[u.lineStart:])+spareSyllables {
			u.from = min(u.unsung, u.lineStart)
		}
		u.unsung = u.to
	}
	at := u.resume
	if at == 0 {
		u.verse++
		at = u.from
	}
	u.keepText(cells)
	if u.verse > melody.MaxVerses || len(s.written.Syllables) > mostEvents {
		return
	}
	for _, cell := range cells {
		for at < u.to && !s.events[at].isNote() && !(cell == nextBar && s.events[at].kind == barLine && at > u.from) {
			at++
		}
		for cell == nextBar && at < u.to && s.events[at].kind != barLine {
			at++
		}
		if at == u.to {
			break
		}
		if cell != nextBar && cell != "" {
			s.written.Syllables = append(s.written.Syllables, melody.Syllable{At: ticks(s.events[at].at), Verse: u.verse, Text: cell})
		}
		at++
	}
	u.resume = 0
	if goesOn {
		u.resume = at
	}
}

// keepText adds a line's words to those of its verse.
func (u *underlay) keepText(cells []string) {
	var line strings.Builder
	for _, cell := range cells {
		if syllable, goesOn := strings.CutSuffix(cell, "-"); goesOn {
			line.WriteString(syllable)
		} else if cell != "" && cell != nextBar {
			line.WriteString(cell + " ")
		}
	}
	if strings.HasSuffix(line.String(), " ") { // or else its last word goes on in the next line
		line.WriteString("\n")
	}
	if len(u.texts) < u.verse {
		u.texts = append(u.texts, nil)
	}
	u.texts[u.verse-1] = append(u.texts[u.verse-1], line.String())
}

// allWords gives the verses under the notes and then the W: lines, with a blank line
// between any two of them.
func (s *scanner) allWords() string {
	var verses []string
	for _, lines := range s.verses.texts {
		if !s.wordsApart {
			verses = append(verses, strings.TrimSpace(strings.ReplaceAll(strings.Join(lines, ""), " \n", "\n")))
		}
	}
	verses = append(verses, strings.Trim(strings.Join(s.words, "\n"), "\n"))
	return strings.Join(slices.DeleteFunc(verses, func(verse string) bool { return verse == "" }), "\n\n")
}

// spareSyllables is how many too many a line may have by a slip.
const spareSyllables = 3

func (e event) isNote() bool { return e.kind == sound && e.pitch != rest }

func countNotes(events []event) (notes int) {
	for _, e := range events {
		if e.isNote() {
			notes++
		}
	}
	return notes
}

func countSung(cells []string) (sung int) {
	for _, cell := range cells {
		if cell != nextBar {
			sung++
		}
	}
	return sung
}

// nextBar is the cell that moves on to the next bar.
const nextBar = "\n"

// splitWords gives a cell for each note: a syllable, or "" for a note that is
// passed over or holds the syllable before.
func splitWords(text string) (cells []string) {
	var syllable strings.Builder
	end := func(hyphen string) {
		if syllable.Len() > 0 {
			cells = append(cells, unescape(syllable.String())+hyphen)
			syllable.Reset()
		}
	}
	for i := 0; i < len(text) && len(cells) <= mostEvents; i++ {
		switch c := text[i]; {
		case c == '\\' && i+1 < len(text):
			if strings.IndexByte("-_*|", text[i+1]) < 0 {
				syllable.WriteByte(c)
			}
			i++
			syllable.WriteByte(text[i])
		case c == '-' && syllable.Len() > 0:
			end("-")
		case c == '-':
			hyphenate(cells)
			if i == 0 || text[i-1] != '_' { // after a held note, the hyphen is the word's own
				cells = append(cells, "")
			}
		case c == '_' || c == '*':
			end("")
			cells = append(cells, "")
		case c == '|':
			end("")
			cells = append(cells, nextBar)
		case c == ' ' || c == '\t':
			end("")
		case c == '~':
			syllable.WriteByte(' ')
		default:
			syllable.WriteByte(c)
		}
	}
	end("")
	return cells
}

// hyphenate marks that the word of the last syllable goes on.
func hyphenate(cells []string) {
	const longestHold = 32 // notes
	for i := len(cells) - 1; i >= max(0, len(cells)-longestHold); i-- {
		if cells[i] != "" && cells[i] != nextBar {
			cells[i] = strings.TrimSuffix(cells[i], "-") + "-"
			return
		}
	}
}
