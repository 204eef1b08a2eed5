package neural

import (
	"math"
	"testing"
)

// No straight line parts the cases of "exclusive or", so this needs the hidden layer.
func TestNetsLearnExclusiveOrAndKeepItInTheirMean(t *testing.T) {
	cases := [][]float32{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}
	var examples []Choice
	for _, c := range cases {
		examples = append(examples, YesOrNo(c, c[0] != c[1]))
	}
	var nets []Net
	for seed := range uint64(2) {
		nets = append(nets, Fit(t.Context(), Training{Features: 2, Hidden: 16, BatchSize: 8, Steps: 500, Seed: seed}, examples))
	}
	mean := Mean(nets)
	for i, score := range mean.Scores(cases) {
		want := (nets[0].Scores(cases)[i] + nets[1].Scores(cases)[i]) / 2
		if math.Abs(score-want) > 1e-4 || (score > 0) != (cases[i][0] != cases[i][1]) {
			t.Errorf("%v scores %g; the nets' mean is %g", cases[i], score, want)
		}
	}
}
