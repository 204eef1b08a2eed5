// Package curves finds the tunes that a pitch curve could be the singing of.
//
// The curve is cut wherever a note could start, and any stretch between cuts may
// stand for a note (cuts.go). A vector kernel warps a roughly cut curve against
// the outline of every tune (scan.go, kernel.go). In a large collection it tries
// the likely openings first (openings.go). The best few tunes are aligned
// with a finely cut one (align.go), and judged by a model of how people sing
// (features.go, judge.go, clues.go), which is fitted to real takes (package training).
//
// Costs are in nats, and lower is better. Pitches are in semitones, and lengths
// in doublings.
package curves

import "github.com/folkdb/folkdb/sound"

// A Take is a curve made ready for matching.
type Take struct {
	model       *Model
	openingOnly bool
	rough       []*roughPassage
	fine        []*passage
}

const (
	listenedSeconds = 60
	// A take of more than mostParts is matched in passages, each at its own place
	// in the tune, which keeps the kernel's states in the processor's nearest cache.
	mostParts = 80
	// mostPassages are some 250 notes, more than it takes to tell any two tunes apart.
	mostPassages = 4
)

// NewTake gives nil for a curve that has no melody. With openingOnly, the take
// must start where a tune does.
func NewTake(c sound.Curve, openingOnly bool) *Take { return fitted().NewTake(c, openingOnly) }

// NewTake is the function of that name, for other weights than the stored ones.
func (m *Model) NewTake(c sound.Curve, openingOnly bool) *Take {
	c, _ = c.Opening(listenedSeconds)
	frames := framesOf(c)
	if len(frames) == 0 || !c.HasMelody() {
		return nil
	}
	t := &Take{model: m, openingOnly: openingOnly}
	cuts := rough.cut(frames)
	parts := len(cuts) - 1
	passages := (parts + mostParts - 1) / mostParts
	for i := range min(passages, mostPassages) {
		own := cuts[i*parts/passages : (i+1)*parts/passages+1]
		t.rough = append(t.rough, newRoughPassage(frames, own, m, openingOnly && i == 0))
		t.fine = append(t.fine, newPassage(frames[own[0]:own[len(own)-1]], m))
	}
	return t
}
