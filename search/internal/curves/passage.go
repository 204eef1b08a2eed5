package curves

import (
	"math"
	"slices"
)

// fine cuts a take at every silence, and at a change of a semitone that lasts a
// twentieth of a second or so.
var fine = cutting{penalty: 0.025, gapPenalty: -0.01, mostParts: 7, mostStray: 0.35}

const (
	// keyGain is the share of a note's error that is put down to a drift of key.
	keyGain = 0.4
	// earlyNotes is how many must have been sung before the tempo is fairly known.
	earlyNotes = 2.5
)

// A passage is a stretch of a take that is aligned in one piece.
type passage struct {
	frames []frame
	cuts   []int
	notes  []sungNote // by the cut at which they start, the shortest first
	parts  []part     // from each cut to the next
	before []float32  // the cost of leaving all up to each cut unmatched
}

// A part is the stretch from one cut to the next.
type part struct {
	notes         []sungNote // that start with it; the first is the part itself
	firstNote     int        // their place among the passage's
	addedCost     float32    // of its standing for no note
	boundaryCosts [boundaryKinds]float32
}

// A sungNote is a span with all that the model can say of it before a tune is seen.
type sungNote struct {
	span
	level, length float32 // its pitch, and its doublings of usualSeconds
	trust         float32
	keyGain       float32
	lengthCurve   int                  // 0 if it depends on the tune
	lengths       *table               // of that curve, or nil
	heardRepeats  [mostGrouped]float32 // how many of so many repeated notes it has gaps for
	cost          float32
}

func newPassage(frames []frame, m *Model) *passage {
	p := &passage{frames: frames, cuts: fine.cut(frames)}
	spans := fine.spans(frames, p.cuts)
	slices.SortStableFunc(spans, func(a, b span) int { return a.from - b.from })
	p.notes = make([]sungNote, len(spans))
	p.before = []float32{0}
	unmatched, notesSung := m.tally(), 0.0
	for first := 0; first < len(spans); {
		end := first
		for ; end < len(spans) && spans[end].from == spans[first].from; end++ {
			p.notes[end] = m.newSungNote(spans[end], notesSung, spans[end].to == len(p.cuts)-1)
		}
		p.parts = append(p.parts, m.newPart(p.notes[first:end], first))
		p.notes[first].countUnmatched(&unmatched)
		p.before = append(p.before, float32(unmatched.cost))
		notesSung += min(1, spans[first].steady/shortNote)
		first = end
	}
	return p
}

// shortNote is the seconds below which a part counts as only a share of a note.
const shortNote = 0.15

func (m *Model) newSungNote(s span, notesSung float64, isLast bool) sungNote {
	// The first few notes are averaged, as a Kalman filter would do.
	early := 1 / (1 + max(1, notesSung))
	n := sungNote{
		span:    s,
		level:   float32(s.pitch),
		length:  float32(math.Log2(s.seconds / usualSeconds)),
		trust:   float32(trust(s.steady)),
		keyGain: float32(max(keyGain*keyShare(s.steady), early)),
	}
	switch {
	case isLast:
		n.lengthCurve = lastLengthOff
	case notesSung < earlyNotes:
		n.lengthCurve = earlyLengthOff
	}
	if n.lengthCurve != 0 {
		n.lengths = m.table(n.lengthCurve)
	}
	for repeats := range n.heardRepeats {
		n.heardRepeats[repeats] = min(float32(repeats), float32(s.gaps))
	}
	t := m.tally()
	n.count(&t)
	n.cost = float32(t.cost)
	return n
}

func (m *Model) newPart(notes []sungNote, firstNote int) part {
	p := part{notes: notes, firstNote: firstNote}
	added := m.tally()
	notes[0].countAdded(&added)
	p.addedCost = float32(added.cost)
	for kind := range p.boundaryCosts {
		boundary := m.tally()
		notes[0].countBoundary(&boundary, uint8(kind))
		p.boundaryCosts[kind] = float32(boundary.cost)
	}
	return p
}

// count adds the features of a span that is taken as a note.
func (s *span) count(t *tally) {
	s.countStray(t)
	t.addAt(spanSteady, &steadyScale, s.steady, 1)
	t.add(spanGaps, s.gaps)
	t.add(spanOnset, gapStrength(s.gap))
}

func (s *span) countUnmatched(t *tally) {
	s.countStray(t)
	t.add(unmatchedSeconds, s.steady)
	t.add(unmatchedPart, 1)
}

func (s *span) countAdded(t *tally) {
	s.countStray(t)
	t.add(addedSeconds, s.steady)
	t.add(addedPart, 1)
}

func (s *span) countStray(t *tally) {
	t.add(spanStray, s.stray)
	t.add(spanScoop, s.scoop)
	t.add(spanFall, s.fall)
}

// countBoundary judges the cut at which a span starts, as the start of a group.
func (s *span) countBoundary(t *tally, boundary uint8) {
	if boundary&repeatsPitch != 0 {
		t.add(repeatStart, 1)
		t.add(repeatOnset, gapStrength(s.gap))
	}
	if boundary&startsPhrase != 0 {
		t.add(breathAtPhrase, breathStrength(s.gap))
	}
	if boundary&followsLong != 0 {
		t.add(breathAtLong, breathStrength(s.gap))
	}
}
