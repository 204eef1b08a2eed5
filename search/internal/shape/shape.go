// Package shape finds the tunes that have a contour or a rhythm.
package shape

import "github.com/folkdb/folkdb/internal/index"

// A Shape is a melody known only by its ups and downs, or only by its rhythm.
type Shape struct {
	steps   []stepRange // from each note to the next
	lengths []uint8     // of each note as an index.Length, or 0 if unknown
	text    string
}

// A stepRange bounds an interval in semitones.
type stepRange struct {
	least, most int
}

// String gives the shape as it was read.
func (s Shape) String() string { return s.text }

// Notes is the number of notes that the shape spans.
func (s Shape) Notes() int { return max(len(s.steps)+1, len(s.lengths)) }

// At reports whether the tune has the shape from note j on.
func (s Shape) At(t *index.Sketch, j int) bool {
	for i, step := range s.steps {
		if interval := int(t.Pitch[j+i+1]) - int(t.Pitch[j+i]); interval < step.least || interval > step.most {
			return false
		}
	}
	// The first known length sets the time unit, with or without a rest after it.
	for i, length := range s.lengths {
		if length != 0 {
			return s.lengthsAt(t, j, t.Span[j+i]-length) || t.Sound[j+i] != t.Span[j+i] && s.lengthsAt(t, j, t.Sound[j+i]-length)
		}
	}
	return true
}

// lengthsAt reports whether the tune has the shape's lengths from note j on,
// each longer by the same steps of index.Length.
func (s Shape) lengthsAt(t *index.Sketch, j int, stretch uint8) bool {
	for i, length := range s.lengths {
		if length != 0 && !sameLength(t.Span[j+i], length+stretch) && !sameLength(t.Sound[j+i], length+stretch) {
			return false
		}
	}
	return true
}

// lengthSlack is how many steps of index.Length rounding may put between equal lengths.
const lengthSlack = 1

func sameLength(a, b uint8) bool { return a-b <= lengthSlack || b-a <= lengthSlack }

// A Hit is where a tune first has a shape, and how high it ranks for that.
type Hit struct {
	ID    int64
	First int
	Merit float64 // the share of the tune's notes that start the shape, plus 1 if its first does
}

// Find gives a Hit without merit if the tune lacks the shape. It leaves the ID to the caller.
func (s Shape) Find(t index.Sketch, start bool) (hit Hit) {
	for j := 0; j+s.Notes() <= t.Len() && (j == 0 || !start); j++ {
		if !s.At(&t, j) {
			continue
		}
		if hit.Merit == 0 {
			hit.First = j
		}
		hit.Merit += 1 / float64(t.Len())
		if j == 0 {
			hit.Merit++
		}
	}
	return hit
}
