package neural

import (
	"math"
	"slices"
)

// A vector describes a candidate by those of its features that are not 0, as most are.
type vector []feature

// A feature is one entry of a vector.
type feature struct {
	index int32
	value float32
}

// appendSparse adds to a vector the features that are not 0.
func appendSparse(v vector, dense []float32) vector {
	count := len(v)
	v = slices.Grow(v, len(dense))[:count+len(dense)]
	for i, value := range dense {
		v[count] = feature{int32(i), value}
		if math.Float32bits(value) != 0 { // unlike a test of the float, this needs no jump
			count++
		}
	}
	return v[:count]
}

// A Batch holds the vectors of several candidates, in room that it uses again.
type Batch struct {
	features vector
	ends     []int // of each candidate's features
}

// Reset empties the batch.
func (b *Batch) Reset() {
	b.features = b.features[:0]
	b.ends = b.ends[:0]
}

// Set gives the next candidate a feature.
func (b *Batch) Set(index int, value float32) {
	b.features = append(b.features, feature{int32(index), value})
}

// End completes a candidate.
func (b *Batch) End() { b.ends = append(b.ends, len(b.features)) }

// Add adds candidates of which every feature is listed.
func (b *Batch) Add(candidates ...[]float32) {
	for _, dense := range candidates {
		b.features = appendSparse(b.features, dense)
		b.End()
	}
}

func (b *Batch) at(candidate int) vector {
	if candidate == 0 {
		return b.features[:b.ends[0]]
	}
	return b.features[b.ends[candidate-1]:b.ends[candidate]]
}
