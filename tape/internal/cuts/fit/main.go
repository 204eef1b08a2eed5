// Fit makes the model that cuts music into pieces, from recordings of dance tunes,
// hymns and songs that it joins without gaps. It first fits to each half of the
// recordings, and prints how well the other half is then cut.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/tape/internal/cuts"
)

func main() { study.Fit("tape/internal/cuts/weights.json", fit) }

func fit() ([]byte, error) {
	genres, err := readRecordings()
	if err != nil {
		return nil, err
	}
	sets, err := makeSets(context.Background(), genres)
	if err != nil {
		return nil, err
	}
	var withoutHalf [2]cuts.Model
	for half := range withoutHalf {
		withoutHalf[half] = regress(slices.DeleteFunc(slices.Clone(sets), func(s set) bool { return s.half == half }))
	}
	for _, g := range genres {
		reportCuts(g.name, false, sets, withoutHalf)
		reportCuts(g.name, true, sets, withoutHalf)
		reportRepeats(g)
	}
	model := regress(sets)
	for i := range model {
		model[i] = math.Round(model[i]*1000) / 1000
	}
	data, err := json.Marshal(model)
	return append(data, '\n'), err
}

// regress fits a logistic model by Newton's method.
func regress(sets []set) (model cuts.Model) {
	const steps, penalty = 12, 1.0
	for range steps {
		gradient := mat.NewVecDense(len(model), nil)
		hessian := mat.NewSymDense(len(model), nil)
		for i := range len(model) - 1 { // the last weight is the bias
			gradient.SetVec(i, penalty*model[i])
			hessian.SetSym(i, i, penalty)
		}
		for _, s := range sets {
			for _, e := range s.examples {
				signs := mat.NewVecDense(len(model), e.signs[:])
				chance := 1 / (1 + math.Exp(-model.LogOdds(e.signs)))
				gradient.AddScaledVec(gradient, e.weight*(chance-e.truth), signs)
				hessian.SymRankOne(hessian, e.weight*chance*(1-chance), signs)
			}
		}
		var step mat.VecDense
		step.SolveVec(hessian, gradient)
		for i := range model {
			model[i] -= step.AtVec(i)
		}
	}
	return model
}

func reportCuts(genre string, sameBand bool, sets []set, withoutHalf [2]cuts.Model) {
	const tolerance = 5 // cells: 4 s
	var wanted, found, right float64
	for _, s := range sets {
		if s.genre != genre || s.passage.SameBand != sameBand {
			continue
		}
		ends := slices.Concat([]int{0}, withoutHalf[s.half].Cut(s.passage, func(_, _, _ int) float64 { return 0 }), []int{s.passage.Cells()})
		wanted += float64(len(s.ends) - 1)
		found += float64(len(ends) - 1)
		for i := range len(ends) - 1 {
			for j := range len(s.ends) - 1 {
				if distance(ends[i], s.ends[j]) <= tolerance && distance(ends[i+1], s.ends[j+1]) <= tolerance {
					right++
				}
			}
		}
	}
	if sameBand {
		genre += ", as if by one band"
	}
	fmt.Printf("%s: %.0f pieces of recordings held out, %.0f found; F1 with both ends within 4 s %.3f\n", genre, wanted, found, 2*right/(wanted+found))
}

func distance(a, b int) int { return max(a-b, b-a) }

// reportRepeats compares the second half of each recording with its first, and with those of the others.
func reportRepeats(g genre) {
	var firsts, seconds []cuts.Opening
	for _, r := range g.recordings {
		firsts = append(firsts, cuts.NewOpening(r[:len(r)/2]))
		seconds = append(seconds, cuts.NewOpening(r[len(r)/2:]))
	}
	var known int
	var mostWrong float32
	for i, second := range seconds {
		if second.Among(firsts) == i {
			known++
		}
		_, likeness := second.Nearest(slices.Delete(slices.Clone(firsts), i, i+1))
		mostWrong = max(mostWrong, likeness)
	}
	fmt.Printf("%s: %d of %d second halves are known by their first; another's likeness is at most %.2f\n", g.name, known, len(seconds), mostWrong)
}
