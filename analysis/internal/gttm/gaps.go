package gttm

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/analysis/internal/phrases"
	"github.com/folkdb/folkdb/melody"
)

// gapFeatures describes the gap after each note but the last, as a place where
// a group of any size may end. It starts from what the phrase model makes of
// the gap, since that has learnt from fifty times as many notes. It stops short if ctx ends.
func (s *surface) gapFeatures(ctx context.Context) [][]float32 {
	model := phrases.Shipped()
	asPhrase := model.Net.Scores(phrases.Gaps(s.Melody))
	if ctx.Err() != nil {
		return nil
	}
	asHalfPhrase := model.Net.Scores(phrases.Gaps(s.inHalfBars()))
	phraseStarts := model.Choose(asPhrase)
	scaled := func(scores []float64, note int) float64 {
		if note <= 0 || note >= len(s.Notes) {
			return 1
		}
		return max(-2, min(2, scores[note-1]/4))
	}
	var echoes []echo
	for _, lag := range echoLags {
		echoes = append(echoes, s.newEcho(lag))
	}

	phraseStart := 0
	all := make([][]float32, len(asPhrase))
	for note := 1; note < len(s.Notes) && ctx.Err() == nil; note++ {
		_, startsPhrase := slices.BinarySearch(phraseStarts, note)
		sincePhrase := s.place[note] - s.place[phraseStart]
		f := make(features, 0, featureRoom)
		f.add(scaled(asHalfPhrase, note))
		f.flag(startsPhrase)
		f.add(scaled(asPhrase, note-1), scaled(asPhrase, note), scaled(asPhrase, note+1))
		f.flag(isWhole(sincePhrase), isWhole(2*sincePhrase), isWhole(sincePhrase/2))
		f.add(s.likeOpenings(phraseStart, note, len(s.Notes)))
		for near := note - 1; near <= note+1; near++ {
			f.oneHot(4, s.depth[s.nearest(near)])
		}
		f.add(s.likenessAround(note))
		s.addProximity(&f, note)
		s.addChange(&f, note)
		s.addPlace(&f, note)
		for _, e := range echoes {
			e.describe(&f, note)
		}
		all[note-1] = f
		if startsPhrase {
			phraseStart = note
		}
	}
	return all
}

// inHalfBars gives the melody with twice the bar lines, in which the phrase
// model hears shorter phrases.
func (s *surface) inHalfBars() melody.Melody {
	halved := s.Melody
	halved.Bars = nil
	for _, b := range s.bars {
		halved.Bars = append(halved.Bars, b.Start, b.Start+b.Length()/2)
	}
	halved.Tidy()
	return halved
}

// addProximity is the theory's second grouping rule: a group tends to end
// where more time or more silence passes than on either side.
func (s *surface) addProximity(f *features, note int) {
	before, own, after := s.nearest(note-2), note-1, note
	longer := s.length[own] - max(s.length[before], s.length[after])
	f.flag(longer > 0, s.length[own] > s.length[after], s.length[own] < s.length[after], s.length[own] < s.length[before])
	f.add(longer, clampedLog2(4*s.barsIn(span{own, note}))/2)

	silence := float64(s.Span(own)-s.Notes[own].Duration) / float64(s.Span(own))
	onlyRest := s.restAfter(own) && !s.restAfter(before) && !s.restAfter(after)
	f.add(2 * silence)
	f.flag(s.restAfter(own), onlyRest, s.restAfter(after), s.restAfter(before))
}

// addChange is the third: a group tends to end where the register, the
// direction or the length of the notes changes.
func (s *surface) addChange(f *features, note int) {
	before, across, after := s.step(note-2), s.step(note-1), s.step(note)
	wider := abs(across) - max(abs(before), abs(after))
	f.flag(wider > 0, wider > 2, across == 0, abs(across) == 1, abs(across) == 2, abs(across) > 4)
	f.flag(before == 0, after == 0, before == -1 || before == -2)
	f.flag(before*across > 0, across*after > 0)

	evenBefore := s.length[s.nearest(note-2)] == s.length[note-1]
	evenAfter := s.length[note] == s.length[s.nearest(note+1)]
	f.flag(evenBefore && evenAfter && s.length[note-1] != s.length[note])
}

// addPlace describes where a gap lies in the tune and in the key.
func (s *surface) addPlace(f *features, note int) {
	sinceStart := s.barsIn(span{0, note})
	untilEnd := s.barsIn(span{note, len(s.Notes)})
	likeUpbeat := isWhole(sinceStart) && s.depth[0] > 0
	f.flag(isWhole(sinceStart), isWhole(sinceStart/2), isWhole(2*sinceStart), likeUpbeat)
	f.flag(note == 1, note == 2, note == len(s.Notes)-1, note == len(s.Notes)-2)
	f.add(max(0, 1.5-untilEnd), max(0, 1-sinceStart))
	f.add(s.inBarChord[note-1], s.inBarChord[note])
	degree := s.degree(note - 1)
	f.flag(s.inTriad(note-1, tonic), degree == leadingNote || degree == chromatic)
}

// sigmoid turns log odds into a chance.
func sigmoid(score float64) float64 { return 1 / (1 + math.Exp(-score)) }

// inContext adds to each gap's features how a first judgement went for the
// gaps near it, and for those at the same place in other bars. That is how
// parallel passages come to be grouped alike. It stops short if ctx ends.
func (s *surface) inContext(ctx context.Context, gaps [][]float32, scores []float64) [][]float32 {
	chances := []float64{1} // of a boundary before each note, and at the end
	for _, score := range scores {
		chances = append(chances, sigmoid(score))
	}
	chances = append(chances, 1)

	all := make([][]float32, len(gaps))
	for note := 1; note < len(s.Notes) && ctx.Err() == nil; note++ {
		f := features(gaps[note-1])
		for _, near := range []int{note - 2, note - 1, note + 1, note + 2} {
			f.add(2 * chances[max(0, min(near, len(s.Notes)))])
		}
		s.addOtherBars(&f, note, chances)
		for _, bars := range []float64{0.3, 0.6} {
			f.add(2 * s.rivalChance(note, bars, chances))
		}
		all[note-1] = f
	}
	return all
}

// parallelBars is how many bars on either side are searched for parallel gaps.
const parallelBars = 8

// addOtherBars adds the mean chance of a boundary at the same place in other
// bars: in all of them, in those that sound alike, and one and two bars away.
func (s *surface) addOtherBars(f *features, note int, chances []float64) {
	var sum, count, likeSum, likeCount float64
	var atDistance [parallelBars + 1]float64
	for bars := -parallelBars; bars <= parallelBars; bars++ {
		other, found := s.noteAt(s.place[note] + float64(bars))
		if bars == 0 || !found {
			continue
		}
		atDistance[abs(bars)] += chances[other]
		if other > 0 {
			likeness := s.likeGaps(note, other)
			sum += chances[other]
			count++
			likeSum += likeness * chances[other]
			likeCount += likeness
		}
	}
	// What is added to the counts keeps a mean of very few near 0.
	f.add(3*sum/(count+1), 3*likeSum/(likeCount+0.3), min(likeCount, 2))
	f.add(atDistance[1], atDistance[2])
}

// rivalChance is the highest chance of another boundary within so many bars.
func (s *surface) rivalChance(note int, bars float64, chances []float64) float64 {
	from, _ := s.noteAt(s.place[note] - bars)
	to, _ := s.noteAt(s.place[note] + bars)
	highest := 0.0
	for other := max(from, note-mostHeard); other < min(to, note+mostHeard); other++ {
		if other != note {
			highest = max(highest, chances[other])
		}
	}
	return highest
}
