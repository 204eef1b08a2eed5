// Package track reads the pitch tracks that other programs write.
//
// A timed track has a row for each moment, and a .pv file a line:
//
//	seconds,hertz,confidence        0
//	0.00,0,0.1                      57.02
//	0.01,220.3,0.9                  57.11
//
// Cells may be parted by commas, semicolons, bars, tabs or spaces, and may have
// decimal commas. Silence is 0, a negative number, NaN, an empty cell, a low
// confidence or missing rows. A heading may put the columns in any order, and
// give times in "ms" and pitches in "midi"; other columns are passed over.
//
// What tells a track from a list of notes is that its values come faster than
// notes can, or waver or repeat as notes do not.
package track

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrOther is the error of parsing text that is no pitch track.
var ErrOther = errors.New("not a pitch track")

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
	sampleRows      = 200

	lowestMIDI  = 12 // 16 Hz; the digits of Jianpu are all below it
	highestMIDI = 127
)

// Parse gives a track's MIDI numbers, with 0 for silence, and the seconds
// between them. It refuses a track longer than mostSeconds.
func Parse(text string, mostSeconds float64) (step float64, pitch []float32, err error) {
	columns := plainLayout
	var sample []row
	headingRows := 0
	for r := range rows(text) {
		if len(sample) == 0 && !r.isNumbers() {
			if named, ok := readHeading(r.cells); ok {
				columns = named
			}
			headingRows++
		} else {
			sample = append(sample, r)
		}
		if headingRows > mostHeadingRows || len(sample) == sampleRows {
			break
		}
	}
	headed := columns != plainLayout
	if !headed {
		columns.time = filledColumn(sample, 0)
		columns.pitch = filledColumn(sample, columns.time+1)
	}
	switch {
	case len(sample) < 2 || columns.notes:
		return 0, nil, ErrOther
	case isTimed(sample, columns):
		return parseTimed(text, sample[0].line, columns, mostSeconds)
	case !headed:
		pitch, err = parsePV(text, sample[0].line, mostSeconds)
		return pvStep, pitch, err
	}
	return 0, nil, ErrOther
}

// isTimed judges whether rows are moments of a track.
func isTimed(sample []row, columns layout) bool {
	if columns.unit == hertz {
		return true
	}
	var steps []float64
	likeNotes := true // each row has a whole MIDI number and something more, as a length
	previous := math.NaN()
	for _, r := range sample {
		time, timeOK := number(r.cell(columns.time))
		pitch, pitchOK := number(r.cell(columns.pitch))
		if !timeOK || !pitchOK {
			continue
		}
		likeNotes = likeNotes && len(r.cells) > 2 && pitch == math.Round(pitch) && pitch <= highestMIDI
		if step := (time - previous) * columns.timeUnit; !math.IsNaN(step) {
			steps = append(steps, step)
		}
		previous = time
	}
	hasPitches := slices.ContainsFunc(sample, func(r row) bool { return len(r.cells) > 1 })
	if len(steps) < fewestRows-1 || likeNotes || !hasPitches {
		return false
	}
	usual := quantile(steps, 0.5)
	return usual > 0 && usual <= slowestStep
}

func tooLong(line int, mostSeconds float64) error {
	return fmt.Errorf("line %d: the pitch track is longer than the limit of %g hours", line, mostSeconds/3600)
}

// quantile gives the value that so great a share of the values is below.
func quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return sorted[int(share*float64(len(sorted)-1))]
}
