package gttm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/analysis/internal/forest"
)

// A group is a span that is heard as a unit. It is made of two smaller ones, or
// is one of the smallest.
type group struct {
	span
	left, right *group
}

func (g *group) smallest() bool { return g.left == nil }

// appendSpans lists a group before the groups in it.
func (g *group) appendSpans(spans []span) []span {
	spans = append(spans, g.span)
	if g.smallest() {
		return spans
	}
	return g.right.appendSpans(g.left.appendSpans(spans))
}

// These keep the time linear. A long tune is first cut into sections, and all
// groupings are weighed only inside each.
const (
	mostInSection  = 128 // notes
	mostBoundaries = 24  // that are weighed in a section
	mostInSmallest = 24  // notes in a group that is not divided
)

// leastGapScore is the log odds below which a gap is not weighed as a boundary.
const leastGapScore = -2.5

// A grouper finds the groups of one tune.
type grouper struct {
	*surface
	model *Model
	// gapScores has the log odds that a group starts at each note, judged by
	// that gap alone.
	gapScores []float64
}

func (model *Model) newGrouper(ctx context.Context, s *surface) (*grouper, error) {
	gaps := s.gapFeatures(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	gaps = s.inContext(ctx, gaps, model.Gaps.Scores(gaps))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return model.grouperWith(s, model.GapsInContext.Scores(gaps)), nil
}

func (model *Model) grouperWith(s *surface, scores []float64) *grouper {
	return &grouper{s, model, append([]float64{0}, scores...)}
}

// group finds the groups in a span. Once ctx has ended, it divides no further.
func (g *grouper) group(ctx context.Context, s span) *group {
	if ctx.Err() != nil {
		return &group{span: s}
	}
	if s.size() <= mostInSection && len(g.phrasesIn(s)) < mostBoundaries/2 {
		return g.groupSection(s)
	}
	middle := g.halve(s)
	return &group{s, g.group(ctx, span{s.from, middle}), g.group(ctx, span{middle, s.to})}
}

// phrasesIn gives the source's phrase boundaries inside a span.
func (s *surface) phrasesIn(notes span) []int {
	from, _ := slices.BinarySearch(s.phrases, notes.from+1)
	to, _ := slices.BinarySearch(s.phrases, notes.to)
	return slices.Clip(s.phrases[from:to])
}

// offCentreCost is what halve takes off a gap's score at the very end of a span.
const offCentreCost = 8

// halve finds the best boundary near the middle of a long span.
func (g *grouper) halve(s span) int {
	gaps := g.phrasesIn(s)
	if len(gaps) == 0 {
		for note := s.from + s.size()/4; note < s.to-s.size()/4; note++ {
			gaps = append(gaps, note)
		}
	}
	score := func(note int) float64 {
		offCentre := math.Abs(2*g.barsIn(span{s.from, note})/g.barsIn(s) - 1)
		return g.gapScores[note] - offCentreCost*offCentre
	}
	// Of many phrases only the middle half may be chosen, so that the halves shrink quickly.
	gaps = gaps[len(gaps)/4 : len(gaps)-len(gaps)/4]
	return slices.MaxFunc(gaps, func(a, b int) int { return cmp.Compare(score(a), score(b)) })
}

// edges lists the ends of a section and the gaps in it that are worth weighing.
func (g *grouper) edges(s span) []int {
	edges := append([]int{s.from, s.to}, g.phrasesIn(s)...)
	var gaps []int
	for note := s.from + 1; note < s.to; note++ {
		if g.gapScores[note] > leastGapScore && !slices.Contains(edges, note) {
			gaps = append(gaps, note)
		}
	}
	slices.SortStableFunc(gaps, func(a, b int) int { return cmp.Compare(g.gapScores[b], g.gapScores[a]) })
	edges = append(edges, gaps[:min(len(gaps), mostBoundaries-len(g.phrasesIn(s)))]...)
	slices.Sort(edges)
	// Where no gap stands out for too long, the best there is has to serve.
	for i := 0; i+1 < len(edges); {
		if stretch := (span{edges[i], edges[i+1]}); stretch.size() > mostInSmallest {
			edges = slices.Insert(edges, i+1, g.halve(stretch))
		} else {
			i++
		}
	}
	return edges
}

// groupings holds every way to group a section.
type groupings struct {
	forest    forest.Forest
	divisions []division
	features  [][]float32
}

func (g *grouper) groupings(s span) *groupings {
	all := new(groupings)
	add := func(left, right forest.Node, d division, ofSpan features) {
		all.forest.Add(left, right, forest.Candidate(len(all.divisions)))
		all.divisions = append(all.divisions, d)
		all.features = append(all.features, g.divisionFeatures(d, ofSpan))
	}
	edges := g.edges(s)
	nodes := map[span]forest.Node{}
	for reach := 1; reach < len(edges); reach++ {
		for first := range edges[reach:] {
			own := span{edges[first], edges[first+reach]}
			if !g.fitsPhrases(own, s) {
				continue
			}
			nodes[own] = all.forest.Start()
			ofSpan := g.spanFeatures(own)
			if own.size() <= mostInSmallest && len(g.phrasesIn(own)) == 0 {
				add(forest.Nothing, forest.Nothing, division{own, undivided}, ofSpan)
			}
			var middles []int
			for _, middle := range edges[first+1 : first+reach] {
				if nodes[span{own.from, middle}] != forest.Nothing && nodes[span{middle, own.to}] != forest.Nothing {
					middles = append(middles, middle)
				}
			}
			for _, middle := range g.fairlyEven(own, middles) {
				add(nodes[span{own.from, middle}], nodes[span{middle, own.to}], division{own, middle}, ofSpan)
			}
		}
	}
	return all
}

// mostMiddles is how many places are weighed for dividing one span. The theory
// prefers even parts, so those nearest its centre are kept.
const mostMiddles = 8

func (g *grouper) fairlyEven(own span, middles []int) []int {
	for len(middles) > mostMiddles {
		if g.barsIn(span{own.from, middles[0]}) < g.barsIn(span{middles[len(middles)-1], own.to}) {
			middles = middles[1:]
		} else {
			middles = middles[:len(middles)-1]
		}
	}
	return middles
}

// fitsPhrases reports whether a span of a section lies inside one of the
// source's phrases, or is made of whole ones.
func (s *surface) fitsPhrases(notes, section span) bool {
	isEdge := func(note int) bool {
		_, startsPhrase := slices.BinarySearch(s.phrases, note)
		return startsPhrase || note == section.from || note == section.to
	}
	return len(s.phrasesIn(notes)) == 0 || isEdge(notes.from) && isEdge(notes.to)
}

const (
	// gapShare is how much of a boundary's chance comes from its gap alone, and
	// not from the groupings. The two err differently.
	gapShare = 0.5
	// leastChance is how likely a boundary must be to be drawn. For the best F1
	// it is about half of that F1.
	leastChance = 0.3
	// nestingWorth is what the right nesting counts for, beside the right boundaries.
	nestingWorth = 0.3
)

// groupSection picks the grouping that is expected to have most boundaries right.
func (g *grouper) groupSection(s span) *group {
	all := g.groupings(s)
	chances := all.forest.Marginals(g.model.Groups.Scores(all.features))
	boundaryChance := make([]float64, s.size())
	for i, d := range all.divisions {
		if d.middle != undivided {
			boundaryChance[d.middle-s.from] += chances[i]
		}
	}
	for i := range boundaryChance {
		boundaryChance[i] = (1-gapShare)*boundaryChance[i] + gapShare*sigmoid(g.gapScores[s.from+i])
	}
	gains := make([]float64, len(chances))
	for i, d := range all.divisions {
		if d.middle != undivided {
			gains[i] = boundaryChance[d.middle-s.from] - leastChance + nestingWorth*chances[i]
		}
	}
	chosen := all.forest.Best(gains)
	var build func() *group
	build = func() *group {
		d := all.divisions[chosen[0]]
		chosen = chosen[1:]
		made := &group{span: d.span}
		if d.middle != undivided {
			made.left = build()
			made.right = build()
		}
		return made
	}
	return build()
}
