package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound"
)

// An Opening is as much of a piece as it takes to know it again.
type Opening struct {
	moves   []float32
	profile [12]float32 // its mean chroma, less the mean of that, with a length of 1
}

const (
	// openingCells, 100 s, hold a whole round of any tune.
	openingCells = longestLink
	// probeCells, 20 s, are more than two tunes share by chance.
	probeCells = 25
	// sameLikeness parts probes of one piece from those of others; the fitter prints both.
	sameLikeness = 0.33
	// mostCompared keeps the work on a long tape in proportion to its length.
	mostCompared = 6
)

// NewOpening takes the impressions of a piece.
func NewOpening(impressions []sound.Impression) Opening {
	chroma := chromaOf(impressions[:min(len(impressions), 2*openingCells)])
	o := Opening{moves: movement(chroma), profile: meanOf(chroma)}
	var mean float32
	for _, strength := range o.profile {
		mean += strength / 12
	}
	for class := range o.profile {
		o.profile[class] -= mean
	}
	length := float32(math.Sqrt(float64(dot(o.profile[:], o.profile[:])) + 1e-9))
	for class := range o.profile {
		o.profile[class] /= length
	}
	return o
}

// Among gives the index of an earlier opening that is the same piece, in any key
// and at about the same tempo, or -1.
func (o Opening) Among(earlier []Opening) int {
	if index, likeness := o.Nearest(earlier); likeness >= sameLikeness {
		return index
	}
	return -1
}

// Nearest gives the index of the earlier opening that is most like this one, and
// how much. It compares only those whose profiles fit best.
func (o Opening) Nearest(earlier []Opening) (index int, likeness float32) {
	type candidate struct {
		index, shift int
		fit          float32
	}
	var candidates []candidate
	for shift := range 12 {
		profile := transposed(o.profile[:], shift)
		for i := range earlier {
			candidates = append(candidates, candidate{i, shift, dot(profile, earlier[i].profile[:])})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.fit, a.fit) })
	for _, c := range candidates[:min(len(candidates), mostCompared)] {
		moves, other := transposed(o.moves, c.shift), earlier[c.index].moves
		// Either may begin at a place that the other lacks.
		if l := max(probe(moves, other), probe(other, moves)); l > likeness {
			index, likeness = c.index, l
		}
	}
	return index, likeness
}

// transposed moves chroma vectors, which lie end to end, up by some semitones.
func transposed(values []float32, semitones int) []float32 {
	moved := make([]float32, 0, len(values))
	for frame := range slices.Chunk(values, 12) {
		moved = append(append(moved, frame[12-semitones:]...), frame[:12-semitones]...)
	}
	return moved
}

// probe gives the mean likeness of some early cells of one movement with the best place in another.
func probe(moves, other []float32) float32 {
	const leastCells, leadIn = 8, 4
	cells := len(moves) / cellValues
	count := min(probeCells, cells-1, len(other)/cellValues-1)
	if count < leastCells {
		return 0
	}
	first := min(leadIn, cells-count, len(other)/cellValues-count)
	var sums []float32
	for i := range count {
		sums = extend(sums, likeness(moves[(first+i)*cellValues:], other[i*cellValues:], len(other)/12-count*cellFrames+1))
	}
	// A shorter probe must be the more alike.
	return slices.Max(sums) / float32(math.Sqrt(float64(count*probeCells)))
}
