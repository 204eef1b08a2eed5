// Package words makes texts comparable as a searcher or a card catalogue would,
// whatever their case, accents and punctuation.
package words

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// plainLetters spells the letters that lose no accent when decomposed.
var plainLetters = map[rune]string{
	'ß': "ss", 'ł': "l", 'ø': "o", 'đ': "d", 'ð': "d", 'þ': "th", 'æ': "ae", 'œ': "oe", 'ı': "i", 'ς': "σ",
}

// Fold reduces a text to lower-case words without accents or apostrophes, with
// single spaces between them. An e after a, o or u goes too, so that Müller,
// MUELLER and Muller are one word. Each Chinese or Japanese character is a word.
func Fold(text string) string {
	letters := plain(text)
	folded := letters[:0]
	for _, letter := range letters {
		if last := len(folded) - 1; letter != 'e' || last < 0 || strings.IndexByte("aou", folded[last]) < 0 {
			folded = append(folded, letter)
		}
	}
	return string(folded)
}

// plain is Fold with every e kept.
func plain(text string) []byte {
	out := make([]byte, 0, len(text))
	space := func() {
		if len(out) > 0 && out[len(out)-1] != ' ' {
			out = append(out, ' ')
		}
	}
	for _, r := range norm.NFKD.String(text) {
		switch r = unicode.ToLower(r); {
		case r >= 'a' && r <= 'z', r >= '0' && r <= '9':
			out = append(out, byte(r))
		case r == '\'' || r == '’' || r >= utf8.RuneSelf && unicode.IsMark(r):
		case r < utf8.RuneSelf || !unicode.In(r, unicode.Letter, unicode.Digit):
			space()
		case plainLetters[r] != "":
			out = append(out, plainLetters[r]...)
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana):
			space()
			out = append(utf8.AppendRune(out, r), ' ')
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	if len(out) > 0 && out[len(out)-1] == ' ' {
		out = out[:len(out)-1]
	}
	return out
}

// Has reports whether each of the wanted words starts a word of a text.
func Has(text, wanted string) bool {
	folded := " " + Fold(text)
	found := false
	for word := range strings.FieldsSeq(Fold(wanted)) {
		found = strings.Contains(folded, " "+word)
		if !found {
			return false
		}
	}
	return found
}

// SortKey gives bytes that put texts in alphabetical order, with numbers by their
// size: "Reel 2" comes before "reel 10".
func SortKey(text string) string {
	letters := plain(text)
	key := make([]byte, 0, len(letters)+4)
	isDigit := func(at int) bool { return at < len(letters) && letters[at] >= '0' && letters[at] <= '9' }
	for at := 0; at < len(letters); {
		if !isDigit(at) {
			key = append(key, letters[at])
			at++
			continue
		}
		for letters[at] == '0' && isDigit(at+1) {
			at++
		}
		start := at
		for isDigit(at) {
			at++
		}
		key = append(key, '0', byte(min(at-start, 255))) // a number with fewer digits is smaller
		key = append(key, letters[start:at]...)
	}
	return string(key)
}
