// Package track reads what other programs write of a performance: pitch tracks,
// and notes that are timed in seconds.
//
// A timed track has a row for each moment, and a .pv file a line:
//
//	seconds,hertz,confidence        0
//	0.00,0,0.1                      57.02
//	0.01,220.3,0.9                  57.11
//
// Silence is 0, a negative number, NaN, an empty cell, a low confidence or
// missing rows. A heading may put the columns in any order, and give times in
// "ms" and pitches in "midi" or "cents"; other columns are passed over. Praat's
// text files are read too (praat.go), and so are lists of notes (notes.go).
//
// What tells a track from a list of notes is that its values come faster than
// notes can, or waver or repeat as notes do not.
package track

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/table"
)

// ErrOther is the error of parsing text of another kind.
var ErrOther = errors.New("not a pitch track")

var errUntimed = errors.New(`this looks like a pitch track, but has no column of seconds; give it rows of "seconds,hertz" under that heading`)

const (
	pvStep = 0.032 // seconds, as in the MIR-QBSH corpus, whose format it is

	// fewestRows is half a second of a .pv file. Anything shorter is likelier typed.
	fewestRows = 16

	// slowestStep is in seconds. Notes come slower, even counted in quarter
	// notes, where a thirty-second note is 0.125.
	slowestStep = 0.11

	// finestStep is in seconds. A finer track is thinned, which bounds its size.
	finestStep = 0.005

	// A file's nature is judged from its first rows, so other text costs little.
	mostHeadingRows = 30
	sampleRows      = 1000

	lowestMIDI  = 12 // 16 Hz; the digits of Jianpu are all below it
	highestMIDI = 127
)

// A source is a table that may be a track or a list of notes.
type source struct {
	rows      iter.Seq[table.Row] // from the first that has a number
	sample    []table.Row         // the first of those
	columns   layout
	headed    bool
	heading   []string
	separator string
}

// open finds the rows of a text, and what its heading says of them.
func open(text string) (source, error) {
	if isPraat(text) {
		return openPraat(text)
	}
	t := table.Read(text, func(cells []string) bool { return readHeading(cells).isEnough() })
	s := source{heading: t.Heading.Cells, headed: t.Heading.Cells != nil, columns: readHeading(t.Heading.Cells), separator: t.Separator}
	passed := 0
	for r := range t.Rows() {
		if len(s.sample) > 0 || isData(r, s.headed) {
			s.sample = append(s.sample, r)
		} else {
			passed++
		}
		if passed > mostHeadingRows || len(s.sample) == sampleRows {
			break
		}
	}
	if len(s.sample) == 0 && passed == 0 && s.headed && t.Separator != table.Spaces {
		return s, errors.New("the table has a heading and no rows")
	}
	if len(s.sample) < 2 {
		return s, ErrOther
	}
	first := s.sample[0].Line
	s.rows = func(yield func(table.Row) bool) {
		for r := range t.Rows() {
			if r.Line >= first && !yield(r) {
				return
			}
		}
	}
	return s, nil
}

// isData tells the first row of values from a title or a row of units.
func isData(r table.Row, headed bool) bool {
	numbers, names := 0, 0
	for _, cell := range r.Cells {
		if value, ok := table.Number(cell); ok && !math.IsNaN(value) {
			numbers++
		} else if _, ok := namedPitch(cell); ok {
			names++
		}
	}
	_, isLoneValue := table.Number(r.Text)
	return r.IsNumbers() || isLoneValue || numbers > 0 && (headed || names > 0)
}

// Parse gives a track's MIDI numbers, with 0 for silence, and the seconds
// between them. It refuses a track longer than mostSeconds.
func Parse(text string, mostSeconds float64) (step float64, pitch []float32, err error) {
	s, err := open(text)
	if err != nil {
		return 0, nil, err
	}
	if !s.headed {
		s.columns = plainLayout(s.sample)
	}
	if s.isTimed() {
		return parseTimed(s, mostSeconds)
	}
	if !s.headed {
		if pitch, err = parsePV(s, mostSeconds); err != ErrOther {
			return pvStep, pitch, err
		}
	}
	for column := range table.UsualWidth(s.sample) {
		if (!s.headed || column == s.columns.pitch) && isFollowed(values(s.sample, column)) {
			return 0, nil, errUntimed
		}
	}
	return 0, nil, ErrOther
}

// isTimed judges whether the rows are moments of a track.
func (s source) isTimed() bool {
	var steps []float64
	likeNotes := true // each row has a whole MIDI number and something more, as a length
	previous := math.NaN()
	for _, r := range s.sample {
		time, timeOK := table.Number(r.Cell(s.columns.time))
		pitch, pitchOK := table.Number(r.Cell(s.columns.pitch))
		if !timeOK || !pitchOK {
			continue
		}
		likeNotes = likeNotes && len(r.Filled()) > 2 && pitch == math.Round(pitch) && pitch <= highestMIDI
		if step := (time - previous) * s.columns.timeUnit; !math.IsNaN(step) {
			steps = append(steps, step)
		}
		previous = time
	}
	if len(steps) == 0 {
		return false
	}
	usual := quantile(steps, 0.5)
	if s.columns.unit == hertz && !s.columns.hasLengths() {
		return usual <= slowestStep
	}
	hasPitches := slices.ContainsFunc(s.sample, func(r table.Row) bool { return len(r.Filled()) > 1 })
	if len(steps) < fewestRows-1 || !hasPitches || usual <= 0 || usual > slowestStep {
		return false
	}
	pitches := values(s.sample, s.columns.pitch)
	return isFollowed(pitches) || !likeNotes && !s.columns.hasLengths() && !isRising(pitches)
}

// isFollowed reports whether values in any unit move as the pitch of a voice does
// from moment to moment: mostly by less than any step of a scale, and to and fro.
func isFollowed(pitches []float64) bool {
	const (
		fewest   = 40
		smallest = 0.005 // of a MIDI number or of cents, a third of a semitone
		ofHertz  = 0.02  // the same of a frequency
		held     = 0.7   // of the steps; no tune repeats so many of its notes
	)
	pitches = slices.DeleteFunc(slices.Clone(pitches), func(pitch float64) bool { return !(pitch >= lowestMIDI) })
	if len(pitches) < fewest || isRising(pitches) || slices.Min(pitches) == slices.Max(pitches) {
		return false
	}
	slack := smallest
	if usual := quantile(pitches, 0.5); usual > highestMIDI && usual < highestHertz {
		slack = ofHertz
	}
	small := 0
	for i := 1; i < len(pitches); i++ {
		if math.Abs(pitches[i]-pitches[i-1]) < slack*pitches[i] {
			small++
		}
	}
	return float64(small) >= held*float64(len(pitches))
}

// values gives the numbers in a column.
func values(rows []table.Row, column int) []float64 {
	var all []float64
	for _, r := range rows {
		if value, ok := table.Number(r.Cell(column)); ok && !math.IsNaN(value) {
			all = append(all, value)
		}
	}
	return all
}

// isRising reports whether values never fall and seldom stay, as times do.
func isRising(values []float64) bool {
	return len(values) > 1 && slices.IsSorted(values) && 2*len(slices.Compact(slices.Clone(values))) > len(values)+1
}

func tooLong(line int, mostSeconds float64) error {
	return fmt.Errorf("line %d: the pitch track is longer than the limit of %g hours", line, mostSeconds/3600)
}

// quantile gives the value that so great a share of the values is below.
func quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return sorted[int(share*float64(len(sorted)-1))]
}
