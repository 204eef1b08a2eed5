package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A Passage is some music with no talk in it.
type Passage struct {
	links   links
	keys    series // the mean chroma
	pulses  series // how the changes of chroma recur, at lags of up to two seconds
	singing series // the chance that it is voices
	// SameBand hides changes of pulse, as in a set that one band plays
	// straight through. The fitter has only recordings of many bands to join.
	SameBand bool
}

// NewPassage takes the impressions of the music, and works on every core.
func NewPassage(ctx context.Context, impressions []sound.Impression) (p *Passage, err error) {
	p = new(Passage)
	chroma := chromaOf(impressions)
	changes := changesOf(chroma)
	instruments := slices.Index(sound.Kinds(), melody.Instruments)
	for cell := range len(chroma) / cellFrames {
		key := meanOf(chroma[cell*cellFrames:][:cellFrames])
		p.keys.add(key[:])
		p.pulses.add(pulseAt(changes, cell))
		p.singing.add([]float32{1 - impressions[2*cell].Chances[instruments]})
	}
	p.links, err = findLinks(ctx, movement(chroma))
	return p, err
}

// Cells is the length of the passage.
func (p *Passage) Cells() int { return len(p.links) }

// changesOf gives how much more each chroma vector differs from the last than is usual there.
func changesOf(chroma [][12]float32) []float32 {
	const around = 8 // frames
	distances := make([]float32, len(chroma))
	for i := 1; i < len(chroma); i++ {
		distances[i] = float32(math.Sqrt(float64(max(0, 2-2*dot(chroma[i][:], chroma[i-1][:])))))
	}
	changes := slices.Clone(distances)
	for i := range changes {
		near := distances[max(i-around, 0):min(i+around+1, len(distances))]
		for _, distance := range near {
			changes[i] -= distance / float32(len(near))
		}
	}
	return changes
}

func pulseAt(changes []float32, cell int) []float32 {
	const shortest, lags = 2, 32 // frames
	pulse := make([]float32, lags)
	for i := range pulse {
		if earlier := cell*cellFrames - shortest - i; earlier >= 0 {
			pulse[i] = dot(changes[cell*cellFrames:][:cellFrames], changes[earlier:])
		}
	}
	return pulse
}

func meanOf(chroma [][12]float32) (mean [12]float32) {
	for i := range chroma {
		for class, strength := range &chroma[i] {
			mean[class] += strength / float32(len(chroma))
		}
	}
	return mean
}

// A series is some values for each cell, as running sums, so that any mean is quick.
type series struct {
	width         int
	sums, squares []float64 // of the cells before each
}

func (s *series) add(values []float32) {
	if s.width == 0 {
		*s = series{len(values), make([]float64, len(values)), make([]float64, len(values))}
	}
	last := len(s.sums) - s.width
	for i, value := range values {
		s.sums = append(s.sums, s.sums[last+i]+float64(value))
		s.squares = append(s.squares, s.squares[last+i]+float64(value)*float64(value))
	}
}

// moments gives the mean and the variance of one value, from one cell up to another.
func (s *series) moments(value, from, to int) (mean, variance float64) {
	mean = (s.sums[to*s.width+value] - s.sums[from*s.width+value]) / float64(to-from)
	square := (s.squares[to*s.width+value] - s.squares[from*s.width+value]) / float64(to-from)
	return mean, max(0, square-mean*mean)
}

// fisher gives Fisher's ratio: how far the means differ between the sides of a
// cut, for how much the values vary within them.
func (s *series) fisher(from, at, to int) float64 {
	var between, within float64
	for value := range s.width {
		before, varianceBefore := s.moments(value, from, at)
		after, varianceAfter := s.moments(value, at, to)
		between += (after - before) * (after - before)
		within += (varianceBefore*float64(at-from) + varianceAfter*float64(to-at)) / float64(to-from)
	}
	return between / (within + 1e-4)
}

// cosine compares the means on the two sides of a cut.
func (s *series) cosine(from, at, to int) float64 {
	var product, squaresBefore, squaresAfter float64
	for value := range s.width {
		before, _ := s.moments(value, from, at)
		after, _ := s.moments(value, at, to)
		product += before * after
		squaresBefore += before * before
		squaresAfter += after * after
	}
	return product / math.Sqrt(squaresBefore*squaresAfter+1e-12)
}
