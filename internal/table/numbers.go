package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Number reads a cell such as "0.5", "0,5", "5e-1" or "1/2". The ways of writing
// "no value", an empty cell among them, give NaN. True is 1, and false 0.
func Number(cell string) (value float64, ok bool) {
	const longest = 64 // bytes; spares other text the work
	if len(cell) > longest {
		return 0, false
	}
	if value, ok := decimal(cell); ok {
		return value, true
	}
	cell = strings.Trim(width.Fold.String(cell), `"'`)
	cell = strings.Replace(cell, "−", "-", 1)
	if whole, part, found := strings.Cut(cell, ","); found && whole != "" && part != "" {
		cell = whole + "." + part
	}
	if above, below, isFraction := strings.Cut(cell, "/"); isFraction {
		numerator, aboveOK := decimal(above)
		denominator, belowOK := decimal(below)
		if aboveOK && belowOK && denominator > 0 {
			return numerator / denominator, true
		}
	}
	switch strings.ToLower(cell) {
	case "", "-", "--", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "undefined", "--undefined--":
		return math.NaN(), true
	case "inf", "-inf":
		return math.NaN(), true
	case "true":
		return 1, true
	case "false":
		return 0, true
	}
	return decimal(cell)
}

func decimal(text string) (float64, bool) {
	if text == "" || strings.Trim(text, "0123456789.+-eE") != "" || strings.Contains(text, "_") {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}

// IsNumbers tells a row of data from a heading or a row of units. A label may
// follow its first two numbers.
func (r Row) IsNumbers() bool {
	found := 0
	for _, cell := range r.Cells {
		value, ok := Number(cell)
		if !ok {
			return found >= 2
		}
		if !math.IsNaN(value) {
			found++
		}
	}
	return found > 0
}

// IsMeasurements reports whether a text is a table of times, pitches or other
// quantities, and so no melody in the digits of Jianpu. Lines of those may look
// like a table too, so it takes a column that Jianpu would hardly make.
func IsMeasurements(text string) bool {
	const (
		fewestRows = 3
		mostRagged = 0.3 // of the rows
	)
	if strings.Count(text, "\n")+strings.Count(text, "\r") < fewestRows-1 {
		return false
	}
	var rows []Row
	for r := range Read(text, nil).Rows() {
		if len(rows) > 0 || slices.ContainsFunc(r.Filled(), isValue) {
			rows = append(rows, r)
		}
		if len(rows) == OpeningLines {
			break
		}
	}
	columns := UsualWidth(rows)
	regular := slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return len(r.Cells) != columns })
	if len(regular) < fewestRows || float64(len(regular)) < (1-mostRagged)*float64(len(rows)) {
		return false
	}
	for column := range columns {
		if isMeasured(regular, column) {
			return true
		}
	}
	return false
}

func isValue(cell string) bool {
	value, ok := Number(cell)
	return ok && !math.IsNaN(value)
}

// isMeasured reports whether a column holds quantities. Jianpu has dots and
// zeros, but few of them together, no 8 or 9, and no order from line to line.
func isMeasured(rows []Row, column int) bool {
	var values []float64
	var fractions int
	var digits string // of the numbers that have several
	for _, r := range rows {
		cell := r.Cell(column)
		if !isValue(cell) {
			continue
		}
		value, _ := Number(cell)
		values = append(values, value)
		if len(strings.Trim(cell, "+-.")) > 1 {
			digits += cell
		}
		if strings.ContainsAny(strings.TrimRight(cell, ".,"), ".,eE") {
			fractions++
		}
	}
	if 4*len(values) < 3*len(rows) || digits == "" {
		return false
	}
	const (
		lowestSung, highestPlayed = 36, 108 // MIDI numbers
		fewestInOrder             = 6       // lines of Jianpu rise so far by chance once in 720 times
		manyRows                  = 16      // more lines than anyone types with a word or two on each
	)
	first, last := values[0], values[len(values)-1]
	isCount := last-first == float64(len(values)-1) // as of numbered lines
	rises := slices.IsSorted(values) && first < last && !isCount
	isMIDI := slices.Min(values) >= lowestSung && slices.Max(values) <= highestPlayed
	hasZero := strings.Contains(digits, "0")
	switch {
	case isCount && fractions == 0 && !isMIDI:
		return false
	case 2*fractions >= len(values) && (hasZero || len(values) >= manyRows):
		return true
	case rises && len(values) >= fewestInOrder:
		return true
	case isMIDI && (hasZero || len(values) >= manyRows):
		return true
	}
	// A phrase of Jianpu may have 8 for the upper 1, and is longer than a frequency.
	return strings.ContainsAny(digits, "89") && (fractions > 0 || slices.Max(values) < 1000 && len(values) >= fewestInOrder)
}
