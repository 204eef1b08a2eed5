package curves

import (
	"math"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
)

// A group is the notes of a tune that one span may stand for: one note, a few of
// one pitch that were sung without a break, or a note with ornaments left out.
type group struct {
	first, end   int32   // notes
	pitch        float32 // the one that lasts longest
	length       float32 // in doublings of the tune's usual note
	duration     float32 // in usual notes
	leap         float32 // from the note before the first
	repeats      uint8   // notes that have the pitch again
	dropped      float32 // notes of other pitches
	droppedShare float32 // of the length
	droppedLeap  float32 // their semitones from the pitch
	boundary     uint8

	// What the model makes of it:
	cost             float32 // of the features that need no span
	expected         float32 // the pitch at which it tends to be sung
	pitchSteps       float32 // of a table, for a semitone upwards
	pitches, lengths *table
}

// The bits of a boundary, which describes the start of a group.
const (
	repeatsPitch = 1 << iota
	startsPhrase
	followsLong
	boundaryKinds
)

const (
	// A group is at most a bar of repeated quarters, or a note with a turn of two others.
	mostGrouped = 4
	mostDropped = 2
	// mostDroppedShare lets either of two equal notes be the one that is left out.
	mostDroppedShare = 0.51
	// shrink is the share by which singers fall short of a leap.
	shrink = 0.05
	// longNote is the doublings, about one, from which singers breathe and lose count.
	longNote = 0.9
)

// durations undoes the logarithm in an outline's lengths, in any unit.
var durations = func() (durations [256]float32) {
	duration, step := 1.0/1024, math.Exp2(1.0/index.Doubling)
	for length := range durations {
		durations[length] = float32(duration)
		duration *= step
	}
	return durations
}()

func doublings(length uint8) float32 {
	return (float32(length) - curveindex.UsualLength) / index.Doubling
}

// appendGroups adds those that start at a note. The sketch's spans must be the
// lengths of curveindex.AppendLengths.
func (m *Model) appendGroups(groups []group, s *index.Sketch, first int) []group {
	for end := first + 1; end <= min(s.Len(), first+mostGrouped); end++ {
		g := newGroup(s, first, end)
		if g.dropped > mostDropped {
			break
		}
		if g.droppedShare > mostDroppedShare {
			continue
		}
		t := m.tally()
		g.count(&t)
		g.cost = float32(t.cost)
		g.expected = g.pitch - shrink*g.leap
		g.pitchSteps = g.direction() * pitchSteps
		g.pitches, g.lengths = m.table(g.pitchCurve()), m.table(g.lengthCurve())
		groups = append(groups, g)
	}
	return groups
}

func newGroup(s *index.Sketch, first, end int) group {
	g := group{first: int32(first), end: int32(end), pitch: float32(s.Pitch[first]), length: doublings(s.Span[first])}
	g.duration = durations[s.Span[first]] / durations[curveindex.UsualLength]
	if end > first+1 {
		g.join(s.Pitch[first:end], s.Span[first:end])
	}
	if first > 0 {
		g.leap = g.pitch - float32(s.Pitch[first-1])
		if doublings(s.Span[first-1]) > longNote {
			g.boundary |= followsLong
		}
	}
	if g.leap == 0 {
		g.boundary |= repeatsPitch
	}
	if curveindex.StartsPhrase(*s, first) {
		g.boundary |= startsPhrase
	}
	return g
}

// join makes the group stand for several notes.
func (g *group) join(pitches, lengths []uint8) {
	const wideLeap = 7 // semitones; a wider one is no easier to overlook
	var total, longest float32
	for i, pitch := range pitches {
		total += durations[lengths[i]]
		var lasts float32
		for j := i; j < len(pitches); j++ {
			if pitches[j] == pitch {
				lasts += durations[lengths[j]]
			}
		}
		if lasts >= longest {
			g.pitch, longest = float32(pitch), lasts
		}
	}
	for _, pitch := range pitches {
		if float32(pitch) != g.pitch {
			g.dropped++
			g.droppedLeap += min(abs(float32(pitch)-g.pitch), wideLeap)
		}
	}
	g.repeats = uint8(len(pitches)-1) - uint8(g.dropped)
	g.droppedShare = 1 - longest/total
	g.duration = total / durations[curveindex.UsualLength]
	g.length = float32(math.Log2(float64(g.duration)))
}

func (g *group) count(t *tally) {
	t.add(hiddenRepeat, float64(g.repeats))
	t.add(droppedNote, float64(g.dropped))
	t.add(droppedShare, float64(g.droppedShare))
	t.add(droppedLeap, float64(g.droppedLeap))
}

// direction turns an error of pitch into an overshoot.
func (g *group) direction() float32 {
	if g.leap < 0 {
		return -1
	}
	return 1
}

func (g *group) pitchCurve() int {
	switch leap := abs(g.leap); {
	case leap == 0:
		return samePitchOff
	case leap <= 2:
		return stepPitchOff
	}
	return leapPitchOff
}

func (g *group) lengthCurve() int {
	if g.length > longNote {
		return longLengthOff
	}
	return lengthOff
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
