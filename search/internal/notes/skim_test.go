package notes

import (
	"math/rand/v2"
	"testing"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// plainSkim sums each diagonal by itself, by the tune's step at which it ends.
func plainSkim(q *Query, t *index.Sketch) (best int) {
	steps, before := min(q.Len()-1, lanes), 0
	for end := range t.Len() - 1 {
		sum := 0
		for i := range steps {
			if j := end - (steps - 1 - i); j >= 0 && t.Interval(j) == q.Interval(i) {
				sum += int(min((q.stepWeight(i, t.Ratio(j))+1)/2, laneWeight))
			}
		}
		best = max(best, betterShare*max(sum, before)+lesserShare*min(sum, before))
		before = sum
	}
	return best
}

func TestSkimmingSumsTheDiagonals(t *testing.T) {
	tunes := reference.Generated(40)
	random := rand.New(rand.NewPCG(1, 2))
	for _, from := range tunes {
		part := from.Slice(0, from.Notes[2+random.IntN(20)].Onset)
		q := NewQuery(Excerpt{Excerpt: melody.Excerpt{Melody: part, NoRhythm: random.IntN(2) == 0}}, false)
		for _, tune := range tunes {
			sketch := index.NewSketch(tune.Melody, tune.Tonic)
			if got, want := NewSkimmer([]*Query{q}).Score(&sketch)-new(Skimmer).Score(&sketch), plainSkim(q, &sketch); got != want {
				t.Fatalf("%s in %s: %d, want %d", from.Signature, tune.Signature, got, want)
			}
		}
	}
}
