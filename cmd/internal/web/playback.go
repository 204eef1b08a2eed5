package web

import (
	"strconv"

	"github.com/folkdb/folkdb/melody"
)

// playable lists a tune's notes from first to last for static/player.js, as JSON:
// [index, onset, pitch, duration] for each, with the times in quarter notes.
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
