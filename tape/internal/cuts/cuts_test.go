package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/folkdb/folkdb/sound"
)

// reel gives the impressions of a made-up tune in D major, played AABB so many
// times. A quaver takes two frames, and a part ten cells.
func reel(seed uint64, rounds, transposition int) []sound.Impression {
	random := rand.New(rand.NewPCG(seed, 0))
	part := func() (notes []int) {
		for range 60 {
			notes = append(notes, []int{2, 4, 6, 7, 9, 11, 1}[random.IntN(7)])
		}
		return notes
	}
	a, b := part(), part()
	notes := slices.Repeat(slices.Concat(a, a, b, b), rounds)
	impressions := make([]sound.Impression, len(notes)/3)
	for i := range impressions {
		impressions[i].Chances[3] = 1
		for frame := range impressions[i].Chroma {
			chroma := &impressions[i].Chroma[frame]
			for class := range chroma {
				chroma[class] = 0.3 * random.Float32()
			}
			chroma[(notes[3*i+frame/2]+transposition)%12] = 0.8
		}
	}
	return impressions
}

func TestASetInOneKeyAndTempoIsCutBetweenItsTunes(t *testing.T) {
	const round = 40 // cells
	for name, c := range map[string]struct {
		music []sound.Impression
		want  []int
	}{
		"nothing":         {nil, nil},
		"one tune, often": {reel(1, 8, 0), nil},
		"three tunes":     {slices.Concat(reel(1, 3, 0), reel(2, 2, 0), reel(3, 3, 0)), []int{3 * round, 5 * round}},
	} {
		passage, err := NewPassage(t.Context(), c.music)
		got := Shipped().Cut(passage, func(_, _, _ int) float64 { return 0 })
		if err != nil || !slices.EqualFunc(got, c.want, func(a, b int) bool { return max(a-b, b-a) <= 2 }) {
			t.Errorf("%s: cuts at %v, want %v; %v", name, got, c.want, err)
		}
	}
}

func TestAPieceIsKnownAgainInAnotherKey(t *testing.T) {
	var earlier []Opening
	for seed := range uint64(5) {
		earlier = append(earlier, NewOpening(reel(seed, 2, 0)))
	}
	if got := NewOpening(reel(3, 2, 5)[25:]).Among(earlier); got != 3 {
		t.Errorf("the fourth tune is taken for number %d", got)
	}
	if got := NewOpening(reel(9, 2, 0)).Among(earlier); got != -1 {
		t.Errorf("a new tune is taken for number %d", got)
	}
}
