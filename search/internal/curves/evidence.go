package curves

import (
	"context"
	"math"
	"sync"

	"github.com/folkdb/folkdb/internal/starter"
)

// Costs are fitted to tell one take's tunes apart, and mean nothing between takes.
// Evidence is a cost measured against those that chance gives the same take. As
// in the statistics of sequence alignment, the best costs of unrelated tunes have
// an exponential tail, so a tune that one in n beats by chance has log n nats.

const (
	// chanceRank is past a tune's variants, and among the tunes that any search aligns.
	chanceRank = 14
	// In a collection of fewer than leastTunes that rank is not in the tail. The
	// starter tunes then stand in for chance, at decoyRank.
	leastTunes = 100
	decoyRank  = 4
)

var decoys = sync.OnceValue(func() Collection { return InMemory(starter.Sketches()) })

// tailScale is the cost that makes a chance match e times rarer. It grows as the
// root of a take's length, as the spread of any sum does, and is 2 for 16 notes.
func (t *Take) tailScale() float64 {
	parts := 0
	for _, passage := range t.rough {
		parts += len(passage.parts)
	}
	return max(1, math.Sqrt(float64(parts))/2)
}

// setEvidence judges fits, which are sorted by cost and the best of so many tunes.
func (t *Take) setEvidence(ctx context.Context, fits []Fit, tunes int) error {
	byChance, rank := fits, chanceRank
	if tunes < leastTunes {
		var err error
		if byChance, err = t.align(ctx, decoys(), decoyRank); err != nil {
			return err
		}
		tunes, rank = decoys().Size, decoyRank
	}
	rank = min(rank, len(byChance))
	if rank == 0 {
		return nil
	}
	chanceCost, rarity := byChance[rank-1].cost, math.Log(float64(tunes)/float64(rank))
	for i := range fits {
		fits[i].Evidence = rarity + (chanceCost-fits[i].cost)/t.tailScale()
	}
	return nil
}
