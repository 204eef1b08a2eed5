package sheet

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/folkdb/folkdb/internal/table"
)

// longestCell is the most signs that Excel keeps in a cell.
const longestCell = 32767

// isSame reports whether a cell is a stored text, but for what spreadsheets do
// to one unasked: they drop leading zeros, and write dates in their own way.
func isSame(cell, stored string) bool {
	if cell == stored {
		return true
	}
	stored = plainly(stored)
	if plainly(cell) == stored {
		return true
	}
	cell = plainly(table.Unguarded(cell))
	isCut := utf8.RuneCountInString(cell) >= longestCell-1 && strings.HasPrefix(stored, cell)
	return cell == stored || isCut || isSameNumber(cell, stored) || isSameDate(cell, stored) ||
		(cell == "TRUE" || cell == "FALSE") && strings.EqualFold(cell, stored)
}

// plainly spells line ends, spaces and accents in one way.
func plainly(text string) string {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ", "\ufeff", "").Replace(text)
	return strings.TrimSpace(norm.NFC.String(printable(text)))
}

// isSameNumber is true of "12" for "0012" and of "1,5" for "1.50", but not the other way round.
func isSameNumber(cell, stored string) bool {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || !strings.ContainsAny(stored, "0123456789") {
		return false
	}
	return strings.Replace(cell, ",", ".", 1) == strconv.FormatFloat(value, 'f', -1, 64)
}

// isSameDate is true of "5.4.1953" or "4/5/53" for "1953-04-05", and of that for
// "05.04.1953". Between two dates in one form, any difference is meant.
func isSameDate(cell, stored string) bool {
	a, formA := dateParts(cell)
	b, formB := dateParts(stored)
	return a != nil && b != nil && (slices.Equal(a, b) && (formA != formB || len(cell) < len(stored)) ||
		formA != formB && slices.Equal(a, []int{b[0], b[2], b[1]}) ||
		formA != formB && a[0] == b[0]%100 && (slices.Equal(a[1:], b[1:]) || a[1] == b[2] && a[2] == b[1]))
}

// dateParts gives a date's year and then its other two numbers, and the sign between them.
func dateParts(text string) (parts []int, sign string) {
	at := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })
	if at < 0 || !strings.Contains("-./", text[at:at+1]) {
		return nil, ""
	}
	sign = text[at : at+1]
	for word := range strings.SplitSeq(text, sign) {
		number, err := strconv.Atoi(word)
		if err != nil {
			return nil, ""
		}
		parts = append(parts, number)
	}
	if len(parts) != 3 {
		return nil, ""
	}
	if at != len("1953") {
		slices.Reverse(parts)
	}
	return parts, sign
}
