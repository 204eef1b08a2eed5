package web

import (
	"strconv"
	"sync"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
)

// A pianoKey types its note in Jianpu.
type pianoKey struct {
	Pitch  int
	Name   string // "C#4"
	Sign   string // what it types: "1#"
	Letter string // the computer key that plays it
	Black  bool
}

const (
	lowestPianoKey = 55 // the G below middle C
	// pianoLetters has a letter for each key. From middle C on they lie on a QWERTY
	// keyboard as the white and black keys do on a piano.
	pianoLetters = "zxcvbawsedftgyhujkolp;"
)

var pianoKeys = sync.OnceValue(func() []pianoKey {
	octaveSigns := map[int]string{-1: "-", 1: "+"}
	accidentals := map[int]string{-1: "b", 1: "#"}
	var keys []pianoKey
	for i, letter := range pianoLetters {
		pitch := lowestPianoKey + i
		degree := melody.Tonic("C").Degree(melody.Note{Pitch: pitch})
		keys = append(keys, pianoKey{
			Pitch:  pitch,
			Name:   answer.PitchName(pitch, "C"),
			Sign:   octaveSigns[degree.Octave] + strconv.Itoa(degree.Step) + accidentals[degree.Alter],
			Letter: string(letter),
			Black:  degree.Alter != 0,
		})
	}
	return keys
})
