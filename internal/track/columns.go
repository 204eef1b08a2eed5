package track

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/melody"
)

const noColumn = -1

type pitchUnit int

const (
	unstated pitchUnit = iota
	hertz
	midi
	cents
)

// highestHertz is above any melody, and below most pitches in cents.
const highestHertz = 3000

// toMIDI converts a pitch. Cents count from wherever their program has them
// start, which only transposes the melody.
func (u pitchUnit) toMIDI(pitch float64) float64 {
	switch u {
	case midi:
		return pitch
	case cents:
		return pitch / 100
	}
	return 69 + 12*math.Log2(pitch/440)
}

// A layout says what a table's columns hold. Any of them may be noColumn.
type layout struct {
	time, pitch   int
	end, duration int // of a note
	confidence    int
	timeUnit      float64 // in seconds
	unit          pitchUnit
}

var emptyLayout = layout{time: noColumn, pitch: noColumn, end: noColumn, duration: noColumn, confidence: noColumn, timeUnit: 1}

func (l layout) hasLengths() bool { return l.end != noColumn || l.duration != noColumn }

// isEnough reports whether there are pitches and something of their timing.
func (l layout) isEnough() bool {
	return l.pitch != noColumn && (l.time != noColumn || l.duration != noColumn)
}

// wordBreak matches where two words meet in "startTime".
var wordBreak = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\p{Ll})(\p{Lu})`) })

// readHeading finds the columns by their names, such as "Time (s)" and "F0_Hz".
func readHeading(cells []string) layout {
	const mostColumns, longestName = 64, 64 // spares other text the work
	l := emptyLayout
	vague := noColumn // holds the pitch if no other does
	for column, cell := range cells[:min(len(cells), mostColumns)] {
		if len(cell) > longestName {
			continue
		}
		cell = strings.ToLower(wordBreak().ReplaceAllString(cell, "$1 $2"))
		words := strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		has := func(wanted ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
		}
		switch {
		case has("duration", "dur", "length"):
			l.duration = column
		case has("end", "offset", "off", "stop", "tmax", "xmax"):
			l.end = column
		case has("confidence", "conf", "periodicity", "voiced", "voicing") && !has("prob", "probs", "probability"):
			l.confidence = column
		case has("velocity", "bend", "class"):
		case l.time == noColumn && has("ms", "msec", "milliseconds"):
			l.time = column
			l.timeUnit = 0.001
		case l.time == noColumn && has("time", "times", "timestamp", "seconds", "second", "sec", "secs", "s", "t", "onset", "start", "begin", "on", "tmin", "xmin"):
			l.time = column
		case l.unit != hertz && has("hertz", "hz", "frequency", "freq", "f0"):
			l.pitch = column
			l.unit = hertz
		case l.unit == unstated && has("midi", "semitone", "semitones"):
			l.pitch = column
			l.unit = midi
		case l.unit == unstated && has("cents", "cent"):
			l.pitch = column
			l.unit = cents
		case l.pitch == noColumn && has("pitch"):
			l.pitch = column
		case vague == noColumn && has("note", "value"):
			vague = column
		}
	}
	if l.pitch == noColumn {
		l.pitch = vague
	}
	return l
}

// plainLayout is that of a track with no heading: seconds and then pitch, after
// any column that only numbers the rows.
func plainLayout(sample []table.Row) layout {
	l := emptyLayout
	l.time = 0
	if isCount(values(sample, 0)) && isRising(values(sample, 1)) && table.UsualWidth(sample) > 2 {
		l.time = 1
	}
	const mostEmpty = 3 // columns between the two
	l.pitch = l.time + 1
	for l.pitch <= l.time+mostEmpty && !slices.ContainsFunc(sample, func(r table.Row) bool { return r.Cell(l.pitch) != "" }) {
		l.pitch++
	}
	return l
}

// isCount reports whether values go 1, 2, 3.
func isCount(values []float64) bool {
	for i := range values {
		if values[i] != math.Round(values[0])+float64(i) {
			return false
		}
	}
	return true
}

// noteName matches "C4", "F#3" or "Bb4", and any cents by which that is missed.
var noteName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([A-Ga-g])([#♯b♭]?)(\d)(?: ?([-+]\d\d?)c?)?$`)
})

// namedPitch gives the MIDI number of a note's name with its octave.
func namedPitch(cell string) (pitch float64, ok bool) {
	const longest = 12
	if len(cell) > longest {
		return 0, false
	}
	groups := noteName().FindStringSubmatch(cell)
	if groups == nil {
		return 0, false
	}
	const middleOctave = '4'
	pitch = float64(melody.Tonic(strings.ToUpper(groups[1])).Pitch() + 12*(int(groups[3][0])-middleOctave))
	switch groups[2] {
	case "#", "♯":
		pitch++
	case "b", "♭":
		pitch--
	}
	if off, _ := table.Number(groups[4]); !math.IsNaN(off) {
		pitch += off / 100
	}
	return pitch, true
}
