// Package terminal lays users' text out in columns without letting it command
// the terminal.
package terminal

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Safe puts a text on one line, with a replacement character for anything that
// could move the cursor, change colours or reverse the line.
func Safe(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t' || r == '\r':
			return ' '
		case unicode.IsControl(r) || r > 0x2000 && unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}

func runeWidth(r rune) int {
	if r < 0x300 {
		return 1
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	if unicode.In(r, unicode.Mn, unicode.Cf) {
		return 0
	}
	return 1
}

// Width is how many columns a safe text fills.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

// Cut shortens a text to so many columns, with an ellipsis.
func Cut(text string, columns int) string {
	if Width(text) <= columns {
		return text
	}
	for at, r := range text {
		if columns -= runeWidth(r); columns < 1 {
			return text[:at] + "…"
		}
	}
	return text
}

// Table aligns rows of cells, and gives a line for each. align has a letter for
// each column, 'r' for one that is flush right; further columns repeat the last.
func Table(align string, rows [][]string) []string {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], Width(Safe(cell)))
		}
	}
	lines := make([]string, len(rows))
	for n, row := range rows {
		var b strings.Builder
		for i, cell := range row {
			cell = Safe(cell)
			if padding := strings.Repeat(" ", widths[i]-Width(cell)); align[min(i, len(align)-1)] == 'r' {
				b.WriteString(padding + cell + "  ")
			} else {
				b.WriteString(cell + padding + "  ")
			}
		}
		lines[n] = strings.TrimRight(b.String(), " ")
	}
	return lines
}
