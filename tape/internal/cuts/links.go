package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/sound"
)

// cellFrames is how many chroma vectors a cell has.
const cellFrames = 2 * len(sound.Impression{}.Chroma)

// chromaOf gives the chroma of the whole cells among some impressions.
func chromaOf(impressions []sound.Impression) (chroma [][12]float32) {
	for i := range len(impressions) / 2 * 2 {
		chroma = append(chroma, impressions[i].Chroma[:]...)
	}
	return chroma
}

// movement takes from each chroma vector the mean of the six seconds around it,
// which leaves the melody and not its drone or key. It gives the vectors end to
// end, each with a length of nearly 1 unless little moves.
func movement(chroma [][12]float32) []float32 {
	const around, leastSquare = 45, 0.02
	moves := make([]float32, 0, 12*len(chroma))
	var sums [12]float64
	first, end := 0, 0
	for i, frame := range chroma {
		for ; end < min(i+around+1, len(chroma)); end++ {
			for class := range sums {
				sums[class] += float64(chroma[end][class])
			}
		}
		for ; first < i-around; first++ {
			for class := range sums {
				sums[class] -= float64(chroma[first][class])
			}
		}
		for class := range frame {
			frame[class] -= float32(sums[class] / float64(end-first))
		}
		length := float32(math.Sqrt(float64(dot(frame[:], frame[:])) + leastSquare))
		for _, move := range frame {
			moves = append(moves, move/length)
		}
	}
	return moves
}

// dot takes slices whose length is a multiple of 4. Four sums let the additions overlap.
func dot(a, b []float32) float32 {
	var sum0, sum1, sum2, sum3 float32
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum0 += a[0] * b[0]
		sum1 += a[1] * b[1]
		sum2 += a[2] * b[2]
		sum3 += a[3] * b[3]
	}
	return sum0 + sum1 + sum2 + sum3
}

// cellValues is how much of a movement one cell takes.
const cellValues = 12 * cellFrames

// likeness gives the mean cosine of a cell with what starts at each of so many frames of later.
func likeness(cell, later []float32, frames int) []float32 {
	cosines := make([]float32, frames)
	for frame := 0; frame < frames && 12*frame+cellValues <= len(later); frame++ {
		cosines[frame] = dot(cell[:cellValues], later[12*frame:]) / float32(cellFrames)
	}
	return cosines
}

// extend adds a cell's likeness, by lag, to the best sums of the cells beside it.
// The lag may slip by a frame, which allows for a tempo that differs by 8%.
func extend(sums, cosines []float32) []float32 {
	const slipCost = 0.1
	extended := slices.Clone(cosines)
	for lag, best := range sums {
		for _, slipped := range [...]int{max(lag-1, 0), min(lag+1, len(sums)-1)} {
			if sums[slipped]-slipCost > best {
				best = sums[slipped] - slipCost
			}
		}
		extended[lag] += best
	}
	return extended
}

const (
	// Links span from a few bars up to 100 s, the round of the longest tunes, in cells.
	shortestLink, longestLink = 5, 124
	// phraseReach is how many cells to either side are compared along with one: 5.6 s in all.
	phraseReach = 3
	// Unrelated music has a likeness below chanceLikeness, and one past
	// sureLikeness is no surer to be a repeat.
	chanceLikeness, sureLikeness = 0.2, 0.6
)

// links has for each cell how much the phrase around it is like that so many cells later.
type links [][longestLink + 1]float32

func findLinks(ctx context.Context, moves []float32) (links, error) {
	const blockCells = 128 // each block works out the likeness at its edges again
	const lags = (longestLink + 1) * cellFrames
	found := make(links, len(moves)/cellValues)
	err := cores.All(ctx, (len(found)+blockCells-1)/blockCells, func(block int) error {
		first, end := block*blockCells, min((block+1)*blockCells, len(found))
		cosines := map[int][]float32{}
		for cell := max(first-phraseReach, 0); cell < min(end+phraseReach, len(found)); cell++ {
			cosines[cell] = likeness(moves[cell*cellValues:], moves[cell*cellValues:], lags)
		}
		for cell := first; cell < end; cell++ {
			var before, after []float32
			for away := phraseReach; away >= 0; away-- {
				before = extend(before, cosines[max(cell-away, 0)])
				after = extend(after, cosines[min(cell+away, len(found)-1)])
			}
			for lag := shortestLink*cellFrames - cellFrames/2; lag < lags-cellFrames/2; lag++ {
				mean := (before[lag] + after[lag] - cosines[cell][lag]) / (2*phraseReach + 1)
				link := &found[cell][(lag+cellFrames/2)/cellFrames]
				if strength := min(mean, sureLikeness) - chanceLikeness; strength > *link {
					*link = strength
				}
			}
		}
		return nil
	})
	return found, err
}
