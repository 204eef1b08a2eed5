// Package gttm makes the four analyses of Lerdahl and Jackendoff's "A
// Generative Theory of Tonal Music" for a single line of notes.
//
// The theory has well-formedness rules, which say what an analysis may look
// like, and preference rules, which it does not weigh against each other. Here
// the first hold by construction, and small nets weigh the second:
//
//	metre.go         the beats within each bar
//	strengths.go     the strong bars, once the groups are known
//	gaps.go          how much each gap between notes sounds like a boundary
//	grouping.go      all nestings of the likely boundaries, weighed together
//	timespan.go      all trees that agree with those groups, weighed by arcs.go
//	levels.go        the order in which a reduction strips the notes
//	prolongation.go  the time-span tree, rebuilt by the stability of the harmony
//
// The nets were fitted to the musicologists' analyses in Masatoshi Hamanaka's
// GTTM database.
package gttm

import (
	"context"
	_ "embed"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// An Analysis refers to notes by their indexes. All but Groups have an entry a note.
type Analysis struct {
	Groups       [][2]int // first and last note, each before the groups inside it
	Strengths    []int
	TimeSpan     []int // the note that each ornaments, or NoParent
	Levels       []int
	Prolongation []Branch
}

// A Model holds the weights of the preference rules.
type Model struct {
	Gaps          neural.Net `json:"gaps"`
	GapsInContext neural.Net `json:"gaps_in_context"`
	Groups        neural.Net `json:"groups"`
	Arcs          neural.Net `json:"arcs"`
}

//go:embed weights.json
var weights string

// Shipped gives the model that was fitted to the GTTM database.
var Shipped = neural.Shipped[Model](weights)

// Analyze analyses a tune by its tonic, metres and bars. Each phrase that its
// source gives is a group. The settings of its notes serve the prolongational
// tree, which is left out if there are none. It fails only if ctx ends.
func (model *Model) Analyze(ctx context.Context, t melody.Tune, settings []harmony.Setting) (Analysis, error) {
	g, err := model.newGrouper(ctx, newSurface(t))
	if err != nil {
		return Analysis{}, err
	}
	whole := g.group(ctx, span{0, len(t.Notes)})
	r := g.newReducer(whole)
	head := r.reduce(ctx, whole)
	if err := ctx.Err(); err != nil {
		return Analysis{}, err
	}
	a := Analysis{Strengths: r.strengths, TimeSpan: r.parents}
	for _, s := range whole.appendSpans(nil) {
		a.Groups = append(a.Groups, [2]int{s.from, s.to - 1})
	}
	a.Levels = r.levels(r.parents, head)
	if settings != nil {
		a.Prolongation = prolonger{g.surface, settings}.prolong(r.parents, a.Levels, head)
	}
	return a, nil
}
