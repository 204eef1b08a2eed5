package gttm

import (
	"math"

	"github.com/folkdb/folkdb/melody"
)

// The theory judges a note's stability by the harmony, which a single line only
// implies. This file gives the nets the chance of each triad of the key.

// The degrees of the scale, counted from 0.
const (
	tonic       = 0
	mediant     = 2
	dominant    = 4
	leadingNote = 6
	chromatic   = 7 // for a note outside the scale
)

// aboveTonic is a note's pitch class, in semitones above the tonic.
func (s *surface) aboveTonic(note int) int { return melody.Class(s.Notes[note].Pitch - s.tonicPitch) }

// degree gives a note's place in the scale. The raised seventh of a minor key
// counts as in it.
func (s *surface) degree(note int) int {
	above := s.aboveTonic(note)
	for degree, semitones := range s.scale {
		if semitones == above {
			return degree
		}
	}
	if above == 11 {
		return leadingNote
	}
	return chromatic
}

// triad gives the triad on a degree, in semitones above the tonic. That on the
// dominant is major in a minor key too.
func (s *surface) triad(root int) [3]int {
	if root == dominant {
		return [3]int{7, 11, 2}
	}
	return [3]int{s.scale[root], s.scale[(root+2)%7], s.scale[(root+4)%7]}
}

func (s *surface) inTriad(note, root int) bool {
	triad := s.triad(root)
	above := s.aboveTonic(note)
	return above == triad[0] || above == triad[1] || above == triad[2]
}

// triadOdds says how usual the triads on the first six degrees are.
var triadOdds = [...]float64{1, 0.3, 0.1, 0.5, 1, 0.2}

// fullFitWorth is the log odds between a triad that holds all of a stretch's
// notes and one that holds none.
const fullFitWorth = 6

// inChord gives the chance that each note belongs to the harmony, if that
// changes every so many bars.
func (s *surface) inChord(bars float64) []float64 {
	chances := make([]float64, len(s.Notes))
	stretchOf := func(note int) float64 { return math.Floor(s.place[note] / bars) }
	for from := 0; from < len(s.Notes); {
		var time [12]float64
		total := 0.0
		to := from
		for to < len(s.Notes) && stretchOf(to) == stretchOf(from) {
			time[s.aboveTonic(to)] += float64(s.Span(to))
			total += float64(s.Span(to))
			to++
		}
		var classOdds [12]float64
		allOdds := 0.0
		for root, odds := range triadOdds {
			triad := s.triad(root)
			odds *= math.Exp(fullFitWorth * (time[triad[0]] + time[triad[1]] + time[triad[2]]) / total)
			allOdds += odds
			for _, class := range triad {
				classOdds[class] += odds
			}
		}
		for note := from; note < to; note++ {
			chances[note] = classOdds[s.aboveTonic(note)] / allOdds
		}
		from = to
	}
	return chances
}
