package ensemble

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/starter"
)

const (
	// chanceRank is past a tune's variants. In fewer than leastTunes it is not in the
	// tail, and decoys stand in for chance.
	chanceRank, leastTunes, decoyRank = 14, 200, 3
	// tailShare of the gain at that rank makes a chance match e times rarer.
	tailShare = 0.12
)

// judge measures gains against those that chance gives the same take. The best gains
// of unrelated tunes have an exponential tail.
func (t *Take) judge(ctx context.Context, found []Found, c Collection) (err error) {
	byChance, rank, tunes := found, chanceRank, c.Size
	if c.Size < leastTunes {
		decoys := decoysFor(found, c.Sketches)
		if byChance, err = t.align(ctx, decoys, decoyRank); err != nil {
			return err
		}
		rank, tunes = decoyRank, decoys.Size
	}
	for i := range found {
		f := &found[i]
		rank := min(rank, len(byChance))
		chance := max(byChance[rank-1].Gain, 1)
		f.Evidence = math.Log(float64(tunes)/float64(rank)) + (f.Gain-chance)/(tailShare*chance)
		f.Share = max(0, min(1, f.Gain/t.ceiling))
	}
	return nil
}

// decoysFor gives the starter tunes and some found ones backwards, which have the
// style of the collection and none of its melodies.
func decoysFor(found []Found, sketches index.Sketches) Collection {
	var decoys []index.Sketch
	for _, tune := range starter.Sketches() {
		decoys = append(decoys, backwards(tune))
	}
	for _, f := range found {
		decoys = append(decoys, backwards(sketches.Sketch(f.ID)))
	}
	return InMemory(decoys)
}

func backwards(tune index.Sketch) index.Sketch {
	for _, bytes := range []*[]uint8{&tune.Pitch, &tune.Span, &tune.Sound} {
		*bytes = slices.Clone(*bytes)
		slices.Reverse(*bytes)
	}
	return tune
}
