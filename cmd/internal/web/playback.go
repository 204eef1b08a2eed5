package web

import (
	"encoding/json"
	"strconv"

	"github.com/folkdb/folkdb/melody"
)

// The lists here are JSON for static/notes.js, with the times in quarter notes.

// playable lists a tune's notes from first to last, as [index, onset, pitch, duration].
func playable(notes []melody.Note, first, last int) string {
	list := []byte{'['}
	for i := first; i <= last; i++ {
		if i > first {
			list = append(list, ',')
		}
		list = appendPlayable(list, i, notes[i])
	}
	return string(append(list, ']'))
}

func appendPlayable(list []byte, index int, note melody.Note) []byte {
	list = append(list, '[')
	list = strconv.AppendInt(list, int64(index), 10)
	for _, number := range []float64{note.Onset.Quarters(), float64(note.Pitch), note.Duration.Quarters()} {
		list = append(list, ',')
		list = strconv.AppendFloat(list, number, 'f', -1, 64)
	}
	return append(list, ']')
}

// playableBars lists the start of each bar, and then the end of the last.
func playableBars(m melody.Melody) string {
	times := []float64{0}
	for _, line := range m.Bars {
		times = append(times, line.Quarters())
	}
	list, _ := json.Marshal(append(times, m.Length.Quarters())) // finite numbers always marshal
	return string(list)
}

// A strum is a chord as it is played.
type strum struct {
	Onset    float64 `json:"onset"`
	Duration float64 `json:"duration"`
	Pitches  []int   `json:"pitches"`
}

// playableChords strikes each chord where it starts, and again at each bar line
// while it holds. It gives "" if there is none.
func playableChords(chords []melody.ChordSymbol, m melody.Melody) string {
	var strums []strum
	for i, chord := range chords {
		end := m.Length
		if i+1 < len(chords) {
			end = min(end, chords[i+1].At)
		}
		pitches := chord.Pitches()
		for at := chord.At; at < end && len(pitches) > 0; {
			_, barEnd := m.Bar(m.BarAt(at))
			next := min(barEnd, end)
			strums = append(strums, strum{at.Quarters(), (next - at).Quarters(), pitches})
			at = next
		}
	}
	if len(strums) == 0 {
		return ""
	}
	list, _ := json.Marshal(strums)
	return string(list)
}
