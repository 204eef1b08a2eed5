package track

import (
	"encoding/csv"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A row is a line of a table, cut into cells.
type row struct {
	line      int
	cells     []string
	separator rune
}

// rows gives the lines that hold anything. A # before a heading is dropped, and
// one after the first row of numbers starts a comment.
func rows(text string) iter.Seq[row] {
	return func(yield func(row) bool) {
		text := strings.TrimPrefix(text, "\ufeff")
		if !strings.Contains(text, "\n") {
			text = strings.ReplaceAll(text, "\r", "\n")
		}
		number, begun := 0, false
		for line := range strings.Lines(text) {
			number++
			line, comment := strings.CutPrefix(strings.TrimRight(line, "\r\n\x1a"), "#")
			r := cut(line)
			r.line = number
			if len(r.cells) == 0 || strings.HasPrefix(line, "```") || comment && (begun || r.isNumbers()) {
				continue
			}
			begun = begun || r.isNumbers()
			if !yield(r) {
				return
			}
		}
	}
}

// cut parts a line into cells, less any empty ones at its end.
func cut(line string) row {
	const longestLine = 2000                                     // no track has more, and other text need not be cut
	line = width.Fold.String(line[:min(len(line), longestLine)]) // full-width digits are digits
	var cells []string
	separator := separatorOf(line)
	switch {
	case separator == ' ':
		cells = strings.Fields(line)
	case strings.Contains(line, `"`):
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma = separator
		reader.LazyQuotes = true
		reader.TrimLeadingSpace = separator != '\t'
		cells, _ = reader.Read()
	default:
		cells = strings.Split(line, string(separator))
	}
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '"' || r == '\'' })
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return row{cells: cells, separator: separator}
}

// separatorOf takes a comma for a decimal one where something else parts the cells.
func separatorOf(line string) rune {
	if at := strings.IndexAny(line, ";|"); at >= 0 {
		return rune(line[at])
	}
	trimmed := strings.TrimSpace(line)
	if strings.Contains(trimmed, "\t") && !strings.Contains(line, ",\t") {
		return '\t'
	}
	words := strings.Fields(trimmed)
	decimalCommas := len(words) > 1 && !strings.Contains(line, ".")
	for _, word := range words {
		_, isNumber := number(word)
		decimalCommas = decimalCommas && isNumber && !strings.HasPrefix(word, ",") && !strings.HasSuffix(word, ",")
	}
	if decimalCommas || !strings.Contains(line, ",") {
		return ' '
	}
	return ','
}

// isNumbers tells a row of data from a heading or a row of units.
func (r row) isNumbers() bool {
	found := 0
	for _, cell := range r.cells {
		value, ok := number(cell)
		if !ok {
			return found >= 2 // a label may follow the time and the pitch
		}
		if !math.IsNaN(value) {
			found++
		}
	}
	return found > 0 || len(r.cells) == 1
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// number reads a cell. The ways of writing "no value" give NaN.
func number(cell string) (value float64, ok bool) {
	cell = strings.Replace(cell, ",", ".", 1)
	cell = strings.Replace(cell, "−", "-", 1)
	value, err := strconv.ParseFloat(cell, 64)
	if err == nil && !strings.Contains(cell, "_") {
		return value, true
	}
	switch strings.ToLower(cell) {
	case "", "-", "--", "na", "n/a", "#n/a", "-nan", "null", "none", "undefined", "--undefined--":
		return math.NaN(), true
	case "true":
		return 1, true
	case "false":
		return 0, true
	}
	return 0, false
}
