package track

import (
	"slices"
	"strings"
	"unicode"
)

const noColumn = -1

type pitchUnit int

const (
	unstated pitchUnit = iota
	hertz
	midi
)

// A layout says what a table's columns hold.
type layout struct {
	time, pitch int
	confidence  int     // or noColumn
	timeUnit    float64 // in seconds
	unit        pitchUnit
	notes       bool // the heading is that of a list of notes
}

// plainLayout is that of a table with no heading that we understand.
var plainLayout = layout{time: 0, pitch: 1, confidence: noColumn, timeUnit: 1}

// readHeading finds the columns by their names, such as "Time (s)" and "F0_Hz".
func readHeading(cells []string) (l layout, understood bool) {
	l = layout{time: noColumn, pitch: noColumn, confidence: noColumn, timeUnit: 1}
	for column, cell := range joinUnits(cells) {
		words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		has := func(wanted ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
		}
		switch {
		case has("duration", "dur", "length", "onset", "offset", "end"):
			l.notes = true
		case has("confidence", "conf", "periodicity", "voiced", "voicing") && !has("prob", "probs", "probability"):
			l.confidence = column
		case l.time == noColumn && has("ms", "msec", "milliseconds"):
			l.time = column
			l.timeUnit = 0.001
		case l.time == noColumn && has("time", "times", "timestamp", "seconds", "second", "sec", "secs", "s", "t"):
			l.time = column
		case l.unit != hertz && has("hertz", "hz", "frequency", "freq", "f0"):
			l.pitch = column
			l.unit = hertz
		case l.unit == unstated && has("midi", "semitone", "semitones"):
			l.pitch = column
			l.unit = midi
		case l.pitch == noColumn && has("pitch"):
			l.pitch = column
		}
	}
	return l, l.pitch != noColumn && (l.time != noColumn || l.notes)
}

// joinUnits mends "time (s) pitch (Hz)", which its spaces cut into four.
func joinUnits(cells []string) []string {
	var joined []string
	for _, cell := range cells {
		if len(joined) > 0 && (strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")) {
			joined[len(joined)-1] += cell
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}

// filledColumn gives the first column, from one on, that is not empty throughout.
func filledColumn(sample []row, from int) int {
	const mostEmpty = 3
	for column := from; column <= from+mostEmpty; column++ {
		if slices.ContainsFunc(sample, func(r row) bool { return r.cell(column) != "" }) {
			return column
		}
	}
	return from
}
