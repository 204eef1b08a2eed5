package jianpu

import (
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// Format writes a valid melody as EsAC does, a phrase to a line, and gives the
// time unit that it used: the setting's, or a shorter one if the melody needs it.
//
// Parse returns the same melody if Exact(m). For that, a line ends in "|" where
// a bar line would not be inferred, and in "\" where one wrongly would.
func Format(m melody.Melody, s Setting) (text string, unit melody.Ticks) {
	symbols := Symbols(m, s.Tonic)
	s.Unit = Unit(symbols, s.Unit)
	text = formatLines(symbols, s.Unit, false)
	var bars []melody.Ticks
	for _, y := range symbols {
		if y.StartsBar {
			bars = append(bars, y.Onset)
		}
	}
	if back, err := Parse(text, s); err == nil && !slices.Equal(back.Bars, bars) {
		text = formatLines(symbols, s.Unit, true)
	}
	return text, s.Unit
}

// Unit gives the longest time unit, up to most, in which the symbols can be
// written. With most at 0, it goes up to a whole note.
func Unit(symbols []Symbol, most melody.Ticks) melody.Ticks {
	unit := melody.Whole
	for most > 0 && unit > most && unit > shortestValue {
		unit /= 2
	}
	for _, y := range symbols {
		unit = min(unit, y.Value)
	}
	return unit
}

func formatLines(symbols []Symbol, unit melody.Ticks, explicit bool) string {
	var b strings.Builder
	for i, y := range symbols {
		switch {
		case y.StartsPhrase && explicit && y.StartsBar:
			b.WriteString(" |\n")
		case y.StartsPhrase && explicit:
			b.WriteString("\\\n")
		case y.StartsPhrase:
			b.WriteByte('\n')
		case y.StartsBar:
			b.WriteString("  ")
		}
		b.WriteString(word(symbols, i, unit))
	}
	return b.String()
}

// Line writes symbols on one line for reading, with a space between notes and
// "|" between bars. If decorate is not nil, it may change each symbol's text.
func Line(symbols []Symbol, unit melody.Ticks, decorate func(y Symbol, text string) string) string {
	var b strings.Builder
	for i, y := range symbols {
		if i > 0 && y.StartsBar {
			b.WriteString(" | ")
		} else if i > 0 {
			b.WriteByte(' ')
		}
		text := word(symbols, i, unit)
		if decorate != nil {
			text = decorate(y, text)
		}
		b.WriteString(text)
	}
	return b.String()
}

// word writes symbol i with the brackets that it opens or closes.
func word(symbols []Symbol, i int, unit melody.Ticks) string {
	y := symbols[i]
	b := make([]byte, 0, 16)
	repeat := func(sign byte, times int) {
		for range times {
			b = append(b, sign)
		}
	}
	if y.Triplet && (i == 0 || !symbols[i-1].Triplet || symbols[i-1].EndsTriplet) {
		b = append(b, '(')
	}
	if y.Tied && i > 0 {
		b = append(b, '^')
	} else {
		repeat('+', y.Octave)
		repeat('-', -y.Octave)
		b = append(b, byte('0'+y.Step))
		repeat('#', y.Alter)
		repeat('b', -y.Alter)
	}
	for value := y.Value; value > unit; value /= 2 {
		b = append(b, '_')
	}
	if y.Dotted {
		b = append(b, '.')
	}
	if y.EndsTriplet || y.Triplet && i+1 == len(symbols) {
		b = append(b, ')')
	}
	return string(b)
}
