package gttm

import (
	"context"
	"slices"

	"github.com/folkdb/folkdb/analysis/internal/forest"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// A Piece is a complete tune with a musicologist's analysis of it.
type Piece struct {
	Tune      melody.Tune
	Groups    [][2]int
	Strengths []int
	TimeSpan  []int
}

// There are few pieces to learn from, so the nets are small and their weights decay strongly.
var (
	gapTraining   = neural.Training{Hidden: 8, BatchSize: 64, Steps: 400, WeightDecay: 0.01}
	groupTraining = neural.Training{Hidden: 4, BatchSize: 4, Steps: 200, WeightDecay: 0.1}
	arcTraining   = neural.Training{Hidden: 8, BatchSize: 4, Steps: 250, WeightDecay: 0.4}
)

// Fit fits a model to pieces of up to mostInSection notes. Each net learns from
// what the nets before it make of them, mistakes included, as it will have to in use.
func Fit(pieces []Piece) *Model {
	ctx := context.Background()
	model := new(Model)
	groupers := model.fitGrouping(ctx, pieces)
	model.fitArcs(ctx, pieces, groupers)
	return model
}

func (model *Model) fitGrouping(ctx context.Context, pieces []Piece) []*grouper {
	surfaces := make([]*surface, len(pieces))
	gaps := make([][][]float32, len(pieces))
	for i, p := range pieces {
		surfaces[i] = newSurface(p.Tune)
		gaps[i] = surfaces[i].gapFeatures(ctx)
	}
	var scores [][]float64
	model.Gaps, scores = fitGaps(ctx, pieces, gaps)
	for i, s := range surfaces {
		gaps[i] = s.inContext(ctx, gaps[i], scores[i])
	}
	model.GapsInContext, scores = fitGaps(ctx, pieces, gaps)

	groupers := make([]*grouper, len(pieces))
	examples := make([]forestExample, len(pieces))
	for i, p := range pieces {
		groupers[i] = model.grouperWith(surfaces[i], scores[i])
		all := groupers[i].groupings(span{0, len(p.Tune.Notes)})
		examples[i] = forestExample{&all.forest, all.features, faultsOf(all.divisions, p.divisionFaults)}
	}
	model.Groups = fitEnsemble(ctx, groupTraining, examples)
	return groupers
}

func (model *Model) fitArcs(ctx context.Context, pieces []Piece, groupers []*grouper) {
	examples := make([]forestExample, len(pieces))
	for i, p := range pieces {
		whole := groupers[i].group(ctx, span{0, len(p.Tune.Notes)})
		all := new(reductions)
		all.finish(groupers[i].newReducer(whole).addGroup(all, whole))
		examples[i] = forestExample{&all.forest, all.features, faultsOf(all.arcs, p.arcFaults)}
	}
	model.Arcs = fitEnsemble(ctx, arcTraining, examples)
}

// gapNets is how many nets judge each gap together.
const gapNets = 4

// fitGaps fits several nets, each without a share of the pieces, and gives their
// mean. It also gives each piece's scores by the net that has not seen it.
func fitGaps(ctx context.Context, pieces []Piece, gaps [][][]float32) (neural.Net, [][]float64) {
	nets := make([]neural.Net, gapNets)
	scores := make([][]float64, len(pieces))
	for share := range nets {
		var choices []neural.Choice
		for i, p := range pieces {
			if i%gapNets == share {
				continue
			}
			for gap, features := range gaps[i] {
				choices = append(choices, neural.YesOrNo(features, p.startsGroup(gap+1)))
			}
		}
		training := gapTraining
		training.Seed = uint64(share)
		training.Features = len(choices[0].Candidates[0])
		nets[share] = neural.Fit(ctx, training, choices)
		for i := share; i < len(pieces); i += gapNets {
			scores[i] = nets[share].Scores(gaps[i])
		}
	}
	return neural.Mean(nets), scores
}

// treeNets is how many nets judge each division or arc together.
const treeNets = 3

// fitEnsemble gives the mean of several nets, which errs less than each.
func fitEnsemble(ctx context.Context, t neural.Training, examples []forestExample) neural.Net {
	t.Features = len(examples[0].features[0])
	nets := make([]neural.Net, treeNets)
	for i := range nets {
		t.Seed = uint64(i)
		nets[i] = neural.Fit(ctx, t, examples)
	}
	return neural.Mean(nets)
}

func (p Piece) startsGroup(note int) bool {
	return slices.ContainsFunc(p.Groups, func(g [2]int) bool { return g[0] == note })
}

// divisionFaults counts the boundaries that a division invents or passes over.
// One that cuts through a smaller group of the musicologist's is half a fault.
func (p Piece) divisionFaults(d division) (faults float64) {
	if d.middle == undivided {
		for note := d.from + 1; note < d.to; note++ {
			if p.startsGroup(note) {
				faults++
			}
		}
		return faults
	}
	if !p.startsGroup(d.middle) {
		return 1
	}
	for _, g := range p.Groups {
		cut := g[0] < d.middle && d.middle <= g[1]
		if cut && (g[0] > d.from || g[1] < d.to-1) {
			return 0.5
		}
	}
	return 0
}

func (p Piece) arcFaults(a arc) float64 {
	if p.TimeSpan[a.child] == a.parent {
		return 0
	}
	return 1
}

func faultsOf[Candidate any](candidates []Candidate, count func(Candidate) float64) []float64 {
	faults := make([]float64, len(candidates))
	for i, c := range candidates {
		faults[i] = count(c)
	}
	return faults
}

// A forestExample teaches a net to prefer the trees of a forest that have the fewest
// faults. The musicologist's own tree need not be among them.
type forestExample struct {
	forest   *forest.Forest
	features [][]float32
	faults   []float64 // of each candidate
}

// faultCost is the log odds that a fault takes from a tree that is to be
// preferred. It is mild, since musicologists often differ from each other too.
const faultCost = 2

func (l forestExample) Describe(b *neural.Batch) { b.Add(l.features...) }

func (l forestExample) LossGradient(scores []float32) {
	plain := make([]float64, len(scores))
	corrected := make([]float64, len(scores))
	for i, score := range scores {
		plain[i] = float64(score)
		corrected[i] = float64(score) - faultCost*l.faults[i]
	}
	expected := l.forest.Marginals(plain)
	wanted := l.forest.Marginals(corrected)
	for i := range scores {
		scores[i] = float32(expected[i] - wanted[i])
	}
}
