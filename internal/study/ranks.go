package study

import "fmt"

// Ranks holds for each query the rank of its answer, from 1, or 0 if it was not found.
type Ranks []int

// String gives the usual figures, for which only the first ten ranks count.
func (r Ranks) String() string {
	var first, inTen int
	for _, rank := range r {
		if rank == 1 {
			first++
		}
		if rank >= 1 && rank <= 10 {
			inTen++
		}
	}
	return fmt.Sprintf("of %d, %d first and %d in the first ten; mean reciprocal rank %.3f", len(r), first, inTen, r.MeanReciprocal())
}

// MeanReciprocal is the mean reciprocal rank, down to the tenth.
func (r Ranks) MeanReciprocal() (mean float64) {
	for _, rank := range r {
		if rank >= 1 && rank <= 10 {
			mean += 1 / float64(rank*len(r))
		}
	}
	return mean
}
