// Package prose puts numbers and names as English text has them.
package prose

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Counted gives "1 tune" or "2 tunes".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Numbers lists some with a separator between them, as in "7 + 7 + 8".
func Numbers[N int | ~int64](numbers []N, separator string) string {
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = strconv.FormatInt(int64(n), 10)
	}
	return strings.Join(words, separator)
}

// Capitalised gives a name, which must not be empty, a capital.
func Capitalised(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}
