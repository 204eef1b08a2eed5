// Package variant compares whole tunes. It tells how far one is a variant of
// another (likeness.go), pairs their notes (pairs.go), and groups a collection
// into families (family.go).
package variant

import (
	"math"

	"github.com/folkdb/folkdb/internal/index"
)

// A Tune is a melody as whole-tune comparison sees it.
type Tune struct {
	model   *Model
	notes   []note
	profile [12]int32 // each pitch class's share of the tune, in thousandths
	centre  float64   // the mean pitch
	dance   float32   // how surely it is a dance tune, from 0 to 1
	perfect int32     // what the tune earns when aligned with itself
}

type note struct {
	traits   [len(traits)]uint8
	pitch    uint8
	stress   stress
	stressed uint8 // 1 if it starts a bar or half a bar or ends a phrase, else 0
}

func (n *note) endsPhrase() bool { return role(n.traits[byRole]) == endsPhrase }

// New prepares a sketch that has at least one note.
func New(s index.Sketch) Tune {
	t := Tune{notes: make([]note, s.Len()), profile: profileOf(s), dance: danceOf(s)}
	for i, at := range contextsOf(s) {
		n := &t.notes[i]
		*n = note{pitch: s.Pitch[i], stress: at.stress, stressed: uint8(count(at.stress >= onHalfBar || at.role == endsPhrase))}
		for k, trait := range traits {
			n.traits[k] = uint8(min(trait.of(at), trait.values-1))
		}
		t.centre += float64(n.pitch)
	}
	t.centre /= float64(s.Len())
	return t.Under(fitted())
}

// Under gives the tune as a model sees it. Only tunes under one model can be compared.
func (t Tune) Under(m *Model) Tune {
	t.model, t.perfect = m, 0
	for _, n := range t.notes {
		t.perfect += int32(m.Pitch + m.StressedPitch*int(n.stressed) - costPair)
		for k, value := range n.traits {
			t.perfect += int32(m.byTrait[k][value][value])
		}
	}
	return t
}

// profileOf weighs each note by the root of its length, so that long notes count
// for more but a held last note does not decide the key.
func profileOf(s index.Sketch) (profile [12]int32) {
	var weights [12]float64
	total := 0.0
	for i, pitch := range s.Pitch {
		weight := math.Sqrt(relativeSpan(s, i))
		weights[pitch%12] += weight
		total += weight
	}
	for class, weight := range weights {
		profile[class] = int32(math.Round(1000 * weight / total))
	}
	return profile
}

// relativeSpan is the time from note i to the next, where that of the first note is 1.
func relativeSpan(s index.Sketch, i int) float64 {
	return math.Exp2(float64(int(s.Span[i])-int(s.Span[0])) / index.Doubling)
}

// comparedNotes is how many notes of each tune a search compares. The cost grows
// with its square, and few songs have more.
const comparedNotes = 400

// Compared gives the part of a tune that counts in a search.
func Compared(s index.Sketch) index.Sketch {
	return withoutRepeats(s.Slice(0, min(s.Len(), comparedNotes)))
}
