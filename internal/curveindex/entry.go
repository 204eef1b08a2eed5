// Package curveindex is the stored form of search by pitch curve: each tune's
// outline, laid out so that a vector unit compares sixteen tunes at once. Package
// db writes it and package search reads it. Numbers are little-endian.
//
// An outline is a list of steps. A step is a run of notes of one pitch, since a
// hummed curve does not show where such notes part, and takes three bytes:
//
//	pitch   its MIDI number
//	length  128 for the tune's usual note, and 12 more for each doubling
//	start   how unlikely a singer is to start there, in eighths of a nat
//
// A page holds the tunes of 512 ids. Their outlines are dealt into 16 lanes of
// about equal length, and the lanes are interleaved:
//
//	uint16 count of tunes
//	count × (uint16 id within the page, uint8 lane, uint32 steps), by rising id
//	columns × (16 pitches, 16 lengths, 16 starts)
//
// The tunes of a lane follow each other in the order of their ids. Essen's
// 289,135 notes take 0.76 MB.
//
// Tunes from id 8,192 up are also in a page of the same form for their cell (see
// cells.go) and their segment of 65,024 ids. Changing a tune rewrites two or three pages.
package curveindex

import (
	"math"

	"github.com/folkdb/folkdb/internal/index"
)

// number is this index's among the kinds.
const number = 8

// Kind describes the index to package db.
var Kind = index.Kind{
	Name: "curves", Version: 2, Number: number,
	NewEntry:  func(s index.Source) index.Entry { return NewEntry(s.Notes.Sketch()) },
	NewWriter: func(p index.Pages) index.EntryWriter { return &writer{pages: p} },
}

// stepSize is the bytes of a step.
const stepSize = 3

// UsualLength is the length of a step that is one of its tune's usual notes.
const UsualLength = 128

// StartsPerNat is the unit of a step's start.
const StartsPerNat = 8

// NewEntry gives the outline of a tune that has notes.
func NewEntry(s index.Sketch) index.Entry {
	outline := make([]byte, 0, stepSize*s.Len())
	starts := NewStarts(s)
	for i, length := range AppendLengths(nil, s) {
		start := uint8(math.Round(StartsPerNat * starts.Cost(s, i)))
		if i == 0 || s.Pitch[i] != s.Pitch[i-1] {
			outline = append(outline, s.Pitch[i], length, start)
			continue
		}
		step := outline[len(outline)-stepSize:]
		step[1] = sumOfLengths(step[1], length)
		step[2] = min(step[2], start)
	}
	return outline
}

// Singers hurry over long notes and rests. Past twice the usual note they sing
// only sungShare of each further doubling, and they wait for no more of a rest
// than longestRest, which is half of the usual note.
const (
	sungShare   = 0.7
	longestRest = UsualLength - index.Doubling
)

// AppendLengths adds the length with which each note of a tune tends to be sung,
// with any rest after it. The median note has UsualLength.
func AppendLengths(lengths []uint8, s index.Sketch) []uint8 {
	usual := int(s.UsualSpan())
	const long = UsualLength + index.Doubling
	relative := func(length uint8) uint8 { return uint8(max(1, min(255, UsualLength+int(length)-usual))) }
	for i, span := range s.Span {
		length := relative(span)
		if s.Sound[i] != span {
			length = min(length, sumOfLengths(relative(s.Sound[i]), longestRest))
		}
		if length > long {
			length = long + uint8(sungShare*float64(length-long)+0.5)
		}
		lengths = append(lengths, length)
	}
	return lengths
}

// sumOfLengths adds two lengths that are logarithms.
func sumOfLengths(a, b uint8) uint8 {
	longer, shorter := float64(max(a, b)), float64(min(a, b))
	more := index.Doubling * math.Log2(1+math.Exp2((shorter-longer)/index.Doubling))
	return uint8(min(255, math.Round(longer+more)))
}

// Where people start to sing. These are round figures, between a corpus whose
// singers all start at the opening and one whose singers start anywhere.
const (
	chanceOpening = 0.4
	chancePhrase  = 0.4 // at the start of any phrase
	chanceOther   = 0.2 // at any note
)

// Starts tells how unlikely a singer is to start at each note of one tune.
type Starts struct {
	phrase, other float64
}

// NewStarts shares the chances out among a tune's phrases and notes.
func NewStarts(s index.Sketch) Starts {
	phrases := 0
	for i := range s.Len() {
		if StartsPhrase(s, i) {
			phrases++
		}
	}
	other := chanceOther / float64(s.Len())
	phrase := min(chanceOpening, other+chancePhrase/float64(phrases))
	return Starts{math.Log(chanceOpening / phrase), math.Log(chanceOpening / other)}
}

// Cost is in nats, and 0 for the first note.
func (c Starts) Cost(s index.Sketch, note int) float64 {
	switch {
	case note == 0:
		return 0
	case StartsPhrase(s, note):
		return c.phrase
	}
	return c.other
}

// StartsPhrase reports whether a note is the first of a phrase.
func StartsPhrase(s index.Sketch, note int) bool {
	return note == 0 || s.Place[note]&^index.Downbeat < s.Place[note-1]&^index.Downbeat
}
