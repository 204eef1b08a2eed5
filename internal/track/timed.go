package track

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/table"
)

// A moment is one row of a timed track.
type moment struct {
	time       float64 // seconds
	pitch      float32 // in the file's unit, or 0
	confidence float32
}

// parseTimed reads rows of time and pitch.
func parseTimed(s source, mostSeconds float64) (step float64, pitch []float32, err error) {
	var moments []moment
	for r := range s.rows {
		m, err := readMoment(r, s.columns)
		if err != nil {
			return 0, nil, fmt.Errorf("line %d: %w", r.Line, err)
		}
		if m.time > mostSeconds {
			return 0, nil, tooLong(r.Line, mostSeconds)
		}
		if len(moments) > 0 {
			previous := moments[len(moments)-1].time
			if m.time < previous {
				return 0, nil, fmt.Errorf("line %d: the time %g s comes after %g s, but a pitch track's times must rise", r.Line, m.time, previous)
			}
			if m.time-previous < finestStep {
				continue
			}
		}
		moments = append(moments, m)
	}
	if len(moments) < 2 {
		return 0, nil, errors.New("the pitch track has only one moment")
	}
	dropDoubtful(moments)
	if err := toMIDI(moments, s.columns.unit); err != nil {
		return 0, nil, err
	}
	step = usualStep(moments)
	return step, evenly(moments, step), nil
}

func readMoment(r table.Row, columns layout) (moment, error) {
	const earliest = -1 // seconds; some trackers begin a frame before the sound
	time, ok := table.Number(r.Cell(columns.time))
	time *= columns.timeUnit
	if !ok || !(time >= earliest) {
		return moment{}, fmt.Errorf("%.40q is not a time in a pitch track", r.Cell(columns.time))
	}
	pitch, ok := table.Number(r.Cell(columns.pitch))
	if !ok {
		return moment{}, fmt.Errorf("%.40q is not a pitch in a pitch track", r.Cell(columns.pitch))
	}
	m := moment{time: time, confidence: 1}
	if pitch > 0 && !math.IsInf(pitch, 0) {
		m.pitch = float32(pitch)
	}
	if columns.confidence != noColumn {
		if confidence, ok := table.Number(r.Cell(columns.confidence)); ok && !math.IsNaN(confidence) {
			m.confidence = float32(confidence)
		}
	}
	return m, nil
}

// dropDoubtful silences moments with under half the confidence of the surest
// tenth. Some trackers give a pitch throughout, and their scales differ.
func dropDoubtful(moments []moment) {
	confidences := make([]float64, len(moments))
	for i, m := range moments {
		confidences[i] = float64(m.confidence)
	}
	least := float32(quantile(confidences, 0.9) / 2)
	for i, m := range moments {
		if m.confidence < least {
			moments[i].pitch = 0
		}
	}
}

// doubtBelow is hardly a voice in hertz, and above any voice in MIDI numbers.
const doubtBelow = 96

// toMIDI converts the pitches, and silences those that no melody has.
func toMIDI(moments []moment, unit pitchUnit) error {
	sounds := slices.ContainsFunc(moments, func(m moment) bool { return m.pitch > 0 })
	plainlyHertz := slices.ContainsFunc(moments, func(m moment) bool { return m.pitch >= doubtBelow })
	if unit == unstated && sounds && !plainlyHertz {
		return fmt.Errorf(`the track's pitches are all below %d, so they could be hertz or MIDI numbers; put "seconds,hertz" or "seconds,midi" above them`, doubtBelow)
	}
	for i, m := range moments {
		pitch := unit.toMIDI(float64(m.pitch))
		if pitch < lowestMIDI || pitch > highestMIDI {
			pitch = 0
		}
		moments[i].pitch = float32(pitch)
	}
	return nil
}

// usualStep is the mean of the steps near their median, which undoes the
// rounding of times and leaves out the gaps.
func usualStep(moments []moment) float64 {
	steps := make([]float64, len(moments)-1)
	for i := range steps {
		steps[i] = moments[i+1].time - moments[i].time
	}
	median := quantile(steps, 0.5)
	var sum, count float64
	for _, step := range steps {
		if step <= 1.5*median {
			sum += step
			count++
		}
	}
	return sum / count
}

// evenly gives the pitch of the nearest moment at each step from time 0. Where
// rows are missing there is silence.
func evenly(moments []moment, step float64) []float32 {
	// A gap of this many steps is a missing row or two, or unevenness, and no rest.
	const bridged = 3.5
	last := moments[len(moments)-1].time
	pitch := make([]float32, int(max(last, 0)/step+0.5)+1)
	after := 1
	for i := range pitch {
		time := float64(i) * step
		for after < len(moments)-1 && moments[after].time < time {
			after++
		}
		earlier, later := moments[after-1], moments[after]
		nearest := later
		if time-earlier.time < later.time-time {
			nearest = earlier
		}
		between := time >= earlier.time && later.time-earlier.time <= bridged*step
		if between || math.Abs(nearest.time-time) <= 0.51*step {
			pitch[i] = nearest.pitch
		}
	}
	return pitch
}
