package engrave

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

const (
	wordSize    = 12.0
	versePitch  = 14.5
	wordGap     = 5.0
	hyphenGap   = 8.0
	verseIndent = 18.0 // for the verses' numbers
)

// textWidth guesses how wide a text is, since the reader's font is unknown. The
// widths, in ems, are those of DejaVu Sans, the widest that is common.
func textWidth(text string, size float64) (width float64) {
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case r > unicode.MaxLatin1 && usertext.Width(string(r)) > 1:
			width++
		case strings.ContainsRune("mwMW", r):
			width += 0.96
		case strings.ContainsRune("iíìljtfrI.,:;!'’/ ", r):
			width += 0.36
		case unicode.IsUpper(r):
			width += 0.74
		default:
			width += 0.62
		}
	}
	return width * size
}

// shortened cuts a source's text to what can stand at one note.
func shortened(text string) string {
	const longest = 40
	return usertext.Cut(text, longest)
}

// addSyllable gives an item a syllable. A second of one verse, as from the middle
// of a tied note, is joined to the first.
func (it *item) addSyllable(s melody.Syllable) {
	i := slices.IndexFunc(it.syllables, func(other melody.Syllable) bool { return other.Verse == s.Verse })
	if i < 0 {
		s.Text = shortened(s.Text)
		it.syllables = append(it.syllables, s)
		return
	}
	text, goesOn := splitHyphen(it.syllables[i])
	if !goesOn {
		text += " "
	}
	it.syllables[i].Text = shortened(text + s.Text)
}

// splitHyphen gives a syllable's text, and reports whether its word goes on.
func splitHyphen(s melody.Syllable) (text string, goesOn bool) {
	return strings.CutSuffix(s.Text, "-")
}

// makeRoomForSyllables widens an item for the syllables that are centred under it.
func (it *item) makeRoomForSyllables() {
	for _, s := range it.syllables {
		text, goesOn := splitHyphen(s)
		half := textWidth(text, wordSize) / 2
		gap := wordGap
		if goesOn {
			gap = hyphenGap
		}
		it.before = max(it.before, half)
		it.least = max(it.least, half+gap)
	}
}

// versesOf lists the verses that have a syllable under some items.
func versesOf(items []item) []int {
	var verses []int
	for i := range items {
		for _, s := range items[i].syllables {
			if at, found := slices.BinarySearch(verses, s.Verse); !found {
				verses = slices.Insert(verses, at, s.Verse)
			}
		}
	}
	return verses
}

// drawWords writes a row for each verse that a line has, under all else so far.
func drawWords(d *drawing, l line, numbered bool) {
	y := d.bottom + 1
	for _, verse := range versesOf(l.items) {
		y += versePitch
		d.put(`<g class="verse">`)
		if numbered {
			d.text(strconv.Itoa(verse)+".", 0, y, wordSize, ` class="label" opacity=".7"`)
		}
		drawVerse(d, l, verse, y)
		d.put(`</g>`)
		d.reach(y, y+0.25*wordSize)
	}
}

func drawVerse(d *drawing, l line, verse int, y float64) {
	const hyphen = 4.0
	var end float64 // of the syllable before
	var inWord bool
	drawHyphen := func(before float64) {
		if inWord {
			d.put(`<path class="hyphen" d="M% %h%v1h%z"/>`, (end+before-hyphen)/2, y-4, hyphen, -hyphen)
		}
	}
	for i := range l.items {
		it := &l.items[i]
		for _, s := range it.syllables {
			if s.Verse != verse {
				continue
			}
			text, goesOn := splitHyphen(s)
			half := textWidth(text, wordSize) / 2
			drawHyphen(it.x - half)
			d.text(text, it.x, y, wordSize, ` class="syllable" text-anchor="middle"`)
			end, inWord = it.x+half, goesOn
		}
	}
	drawHyphen(min(end+2*hyphenGap, l.width))
}
