// Package index is the stored form of ranked search: a small sketch of every
// tune, and lists of the tunes in which each n-gram occurs. Package db writes
// it and package search reads it, as numbered pages of bytes. Numbers in pages
// are little-endian.
//
// A sketch page holds the 16 tunes whose ids differ only in the last four bits:
//
//	16 × (uvarint size, then that many bytes; size 0 for an id not in use)
//	sketch = tonic's pitch class, n pitches, n spans, n sounds, n places
//
// A posting page holds, for one segment of 65,536 ids, the terms whose upper
// ten bits are the page's bucket:
//
//	uint32 count of terms
//	count × (uint16 rest of the term, uint32 end of its ids), by rising term
//	uint16 ids within the segment, term after term, each list rising
//
// A size page holds a byte for each id of a segment: Size of the tune, or 0.
//
// A note costs 4 bytes in its sketch and about 8 in postings. Changing a tune
// rewrites only the pages that mention it.
//
// Chord and shape search have an index each of another form; see Table.
package index

import (
	"math"

	"github.com/folkdb/folkdb/melody"
)

// A Sketch is what ranking needs of a melody, a byte a note in each slice.
type Sketch struct {
	Tonic uint8   // pitch class
	Pitch []uint8 // MIDI number
	Span  []uint8 // Length of the time to the next note, or to the end
	Sound []uint8 // Length of the note alone
	Place []uint8 // Downbeat, plus the way through the phrase from 0 to 15
}

// Downbeat marks the Place of a note that starts a bar.
const Downbeat = 0x80

// Doubling is the difference in Length between a time and twice that time.
const Doubling = 12

// Length is a time on a logarithmic scale, so that a change of time unit adds
// the same to every length as a change of key adds the same to every pitch.
func Length(t melody.Ticks) uint8 {
	steps := math.Round(Doubling * math.Log2(float64(t)/float64(melody.Quarter)))
	return uint8(128 + max(-120, min(120, steps)))
}

// Size is a count of notes on a logarithmic scale, 8 to a doubling, from 1 up.
func Size(notes int) uint8 { return uint8(1 + math.Round(8*math.Log2(float64(notes)))) }

// Notes is the inverse of Size.
func Notes(size uint8) float64 { return math.Exp2((float64(size) - 1) / 8) }

// NewSketch sketches a valid melody.
func NewSketch(m melody.Melody, tonic melody.Tonic) Sketch { return view(encode(m, tonic)) }

func encode(m melody.Melody, tonic melody.Tonic) []byte {
	data := make([]byte, 1+4*len(m.Notes))
	data[0] = uint8(melody.Class(tonic.Pitch()))
	s := view(data)
	bar, phrase := 0, 0
	for i, n := range m.Notes {
		span := m.Span(i)
		if i == len(m.Notes)-1 {
			span = m.Length - n.Onset
		}
		s.Pitch[i] = uint8(n.Pitch)
		s.Span[i] = Length(span)
		s.Sound[i] = s.Span[i]
		if n.Duration != span {
			s.Sound[i] = Length(n.Duration)
		}
		for bar < len(m.Bars) && m.Bars[bar] < n.Onset {
			bar++
		}
		for phrase < len(m.Phrases) && m.Phrases[phrase] <= n.Onset {
			phrase++
		}
		start, end := melody.Ticks(0), m.Length
		if phrase > 0 {
			start = m.Phrases[phrase-1]
		}
		if phrase < len(m.Phrases) {
			end = m.Phrases[phrase]
		}
		s.Place[i] = uint8(16 * (n.Onset - start) / (end - start))
		if bar < len(m.Bars) && m.Bars[bar] == n.Onset {
			s.Place[i] |= Downbeat
		}
	}
	return data
}

// view reads an encoded sketch without copying. No bytes give no notes.
func view(data []byte) Sketch {
	if len(data) == 0 {
		return Sketch{}
	}
	n := (len(data) - 1) / 4
	return Sketch{data[0] % 12, data[1 : 1+n], data[1+n : 1+2*n], data[1+2*n : 1+3*n], data[1+3*n : 1+4*n]}
}

// Len is the number of notes.
func (s Sketch) Len() int { return len(s.Pitch) }

// UsualSpan is the median.
func (s Sketch) UsualSpan() uint8 {
	var counts [256]int32
	for _, span := range s.Span {
		counts[span]++
	}
	usual := 0
	for shorter := int(counts[0]); shorter <= s.Len()/2 && usual < 255; shorter += int(counts[usual]) {
		usual++
	}
	return uint8(usual)
}

// Slice gives the notes from one index up to another.
func (s Sketch) Slice(from, to int) Sketch {
	return Sketch{s.Tonic, s.Pitch[from:to], s.Span[from:to], s.Sound[from:to], s.Place[from:to]}
}

// Opening is the part of a tune that a query of so many notes may match, if it
// is to match the start: a little more, for the notes that it may have dropped.
func (s Sketch) Opening(notes int) Sketch { return s.Slice(0, min(s.Len(), notes+notes/4+2)) }

// Ratios is the number of classes that Ratio tells apart; Even is that of equal lengths.
const (
	Ratios = 9
	Even   = 4
)

// intervalClass and ratioClass are indexed by a difference of bytes.
var intervalClass, ratioClass = func() (intervals, ratios [256]uint8) {
	for d := -128; d < 128; d++ {
		intervals[uint8(d)] = uint8(melody.Class(d))
		class := Even
		for _, edge := range [...]int{3, 10, 16, 22} { // between 1, 3/2, 2, 3 and 4
			if d >= edge {
				class++
			} else if d <= -edge {
				class--
			}
		}
		ratios[uint8(d)] = uint8(class)
	}
	return intervals, ratios
}()

// Interval is the step from note i to the next in semitones, octaves aside.
func (s *Sketch) Interval(i int) uint8 { return intervalClass[s.Pitch[i+1]-s.Pitch[i]] }

// Ratio is the class of the next note's span over that of note i.
func (s *Sketch) Ratio(i int) uint8 { return ratioClass[s.Span[i+1]-s.Span[i]] }
