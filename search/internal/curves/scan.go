package curves

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
)

// rough cuts a take into about as many parts as it has changes of pitch. The
// scan's time grows with its spans, of which this leaves two to a part.
var rough = cutting{penalty: 0.06, gapPenalty: 0.02, mostParts: 5, mostStray: 0.4}

const (
	// A note that is further off than these semitones or doublings is simply wrong.
	scanMostPitch  = 3.3
	scanMostLength = 1.7
	// The shares of a note's error that are put down to a drift of key or of tempo.
	scanKeyGain   = 0.4
	scanTempoGain = 0.2
	// mostFalseStarts is how many parts may be coughs or tries before the tune begins.
	mostFalseStarts = 4
	// usualSeconds is how long people tend to make a tune's usual note.
	usualSeconds = 0.35
	// firstTempoGain is the share of the first note's length that is put down to tempo.
	firstTempoGain = 0.6
	// onlyOpenings is a cost for each unit of a start that leaves none but the first note's.
	onlyOpenings = 100

	perDoubling = perLength * index.Doubling
)

// A roughPassage is a passage as the scan sees it.
type roughPassage struct {
	program
	parts []span // from each cut to the next
	spans []span // of each move
}

// newRoughPassage writes the kernel's program for the frames between some cuts.
func newRoughPassage(frames []frame, cuts []int, m *Model, openingOnly bool) *roughPassage {
	r := &roughPassage{program: program{
		startCost:     newBroadcast(m.weights[scanStart] * perNat / curveindex.StartsPerNat),
		skipCost:      newBroadcast(m.weights[scanSkip] * perNat),
		skipPerLength: newBroadcast(m.weights[scanSkipLength] * perNat / index.Doubling),
		shortStep:     newBroadcast(curveindex.UsualLength - index.Doubling),
	}}
	if openingOnly {
		r.startCost = newBroadcast(onlyOpenings)
	}
	spans := rough.spans(frames, cuts)
	before := make([]float64, len(cuts)) // the cost of leaving all up to each cut unmatched
	unmatched := m.tally()
	for _, s := range spans {
		if s.to == s.from+1 {
			r.parts = append(r.parts, s)
			s.countRoughUnmatched(&unmatched)
			before[s.to] = unmatched.cost
		}
	}
	last := len(cuts) - 1
	r.targets = make([]target, last)
	for _, s := range slices.Backward(spans) {
		t := &r.targets[last-s.to]
		t.endCost = newBroadcast(perNat * (before[last] - before[s.to]))
		if s.from > 0 {
			r.addMove(t, s, m.nextMove(s, s.to == last))
		}
		if s.from <= mostFalseStarts {
			r.addMove(t, s, m.firstMove(s, before[s.from]))
		}
	}
	return r
}

func (r *roughPassage) addMove(t *target, s span, m move) {
	r.moves = append(r.moves, m)
	r.spans = append(r.spans, s)
	t.moves++
}

// nextMove sings a span after those before it.
func (m *Model) nextMove(s span, isLast bool) move {
	own, semitone, doubling := m.tally(), m.tally(), m.tally()
	s.countRough(&own)
	s.countRoughPitch(&semitone, 1)
	s.countRoughLength(&doubling, 1, isLast)
	return move{
		from:   int32(s.from),
		cost:   newBroadcast(perNat * own.cost),
		pitch:  newMeasure(s.pitch, perSemitone, scanMostPitch, semitone.cost, max(scanKeyGain*keyShare(s.steady), s.earliness())),
		length: newMeasure(s.storedLength(), perDoubling, scanMostLength, doubling.cost, max(scanTempoGain, s.earliness())),
	}
}

// firstMove starts the match with a span, after what costs so much to leave
// unmatched. Any pitch will do, and sets the key.
func (m *Model) firstMove(s span, before float64) move {
	const anyPitch, anyTempo = 127, 4
	own := m.tally()
	s.countRough(&own)
	return move{
		cost:   newBroadcast(perNat * (before + own.cost)),
		pitch:  newMeasure(s.pitch, perSemitone, anyPitch, 0, 1),
		length: newMeasure(s.storedLength(), perDoubling, anyTempo, m.weights[scanTempo], firstTempoGain),
	}
}

// newMeasure takes values in semitones or doublings, of which one is unit to the
// kernel, and a cost in nats for each.
func newMeasure(sung, unit, most, cost, gain float64) measure {
	return measure{
		sung:   newBroadcast(sung * unit),
		most:   newBroadcast(most * unit),
		weight: newBroadcast(max(0, cost) * perNat * (1 << 16) / unit),
		gain:   newBroadcast(gain * (1 << 15)),
	}
}

// keyShare lets a long note move the key more than a short one, within bounds.
func keyShare(steady float64) float64 { return min(trust(steady), 1.3) }

// storedLength is the span's length as an outline would have it at the usual tempo, in doublings.
func (s *span) storedLength() float64 {
	return float64(curveindex.UsualLength)/index.Doubling + math.Log2(s.seconds/usualSeconds)
}

// earliness falls from a half for a passage's second part towards 0, as key and tempo settle.
func (s *span) earliness() float64 { return 1 / float64(s.from+1) }

func (s *span) countRough(t *tally) {
	s.countRoughStray(t)
	t.addAt(scanSpan, &steadyScale, s.steady, 1)
	t.add(scanGaps, s.gaps)
	t.add(scanOnset, gapStrength(s.gap))
}

func (s *span) countRoughUnmatched(t *tally) {
	s.countRoughStray(t)
	t.add(scanUnmatchedSeconds, s.steady)
	t.add(scanUnmatchedPart, 1)
}

func (s *span) countRoughStray(t *tally) {
	t.add(scanStray, s.stray)
	t.add(scanScoop, s.scoop)
	t.add(scanFall, s.fall)
}

func (s *span) countRoughPitch(t *tally, semitones float64) {
	t.addAt(scanPitch, &steadyScale, s.steady, semitones)
	t.add(scanEarlyPitch, semitones*s.earliness())
}

func (s *span) countRoughLength(t *tally, doublings float64, isLast bool) {
	t.add(scanLength, doublings)
	t.add(scanEarlyLength, doublings*s.earliness())
	t.add(scanBreathLength, doublings*breathStrength(s.rest))
	if isLast {
		t.add(scanLastLength, doublings)
	}
}
