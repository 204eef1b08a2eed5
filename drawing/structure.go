package drawing

import (
	"errors"
	"fmt"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// The views in which a tune's structure can be drawn. Both trees come with the
// metrical dots and the groups.
const (
	TimeSpanView     = "time-span"
	ProlongationView = "prolongation"
	NarmourView      = "narmour"
)

// Views lists the views, the usual one first.
func Views() []string { return []string{TimeSpanView, ProlongationView, NarmourView} }

// Structure is a tune, played out, with one of the Views of its analysis. The tune
// may be in another key than was analysed, or only the beginning of what was.
func Structure(t melody.Tune, r analysis.Report, view string) (Figure, error) {
	if len(t.Notes) > len(r.GTTM.Levels) {
		return Figure{}, errors.New("the analysis is of a shorter tune than the one to draw")
	}
	analysis.Complete(&t) // the picture needs the bars and key that the analysis went by
	s := &engrave.Structure{Levels: r.GTTM.Levels, Strengths: r.GTTM.Strengths, Groups: r.GTTM.Groups}
	switch view {
	case TimeSpanView:
		s.Tree = timeSpanTree(r.GTTM)
		s.TreeByLevel = true
	case ProlongationView:
		s.Tree = prolongationalTree(r.GTTM)
	case NarmourView:
		s = &engrave.Structure{Levels: r.GTTM.Levels, Brackets: [][]engrave.Bracket{brackets(r.Narmour)}}
		for _, level := range r.NarmourLevels {
			s.Brackets = append(s.Brackets, brackets(level.Structures))
		}
	default:
		return Figure{}, fmt.Errorf("unknown structure %q; choose %s", view, strings.Join(Views(), ", "))
	}
	f := Figure{tune: t, options: engrave.Options{Structure: s, Label: "The structure of " + t.Title()}}
	if view != TimeSpanView { // the others depend on the harmony
		f.options.Harmony = analysis.HarmonyOf(t)
	}
	return f, nil
}

func brackets(structures []analysis.NarmourStructure) []engrave.Bracket {
	all := make([]engrave.Bracket, len(structures))
	for i, s := range structures {
		all[i] = engrave.Bracket{First: s.FirstNote, Last: s.LastNote, Label: s.Structure, Closure: s.Closure}
	}
	return all
}

var headBranch = engrave.Branch{Parent: -1}

func timeSpanTree(g analysis.GTTM) []engrave.Branch {
	tree := make([]engrave.Branch, len(g.TimeSpan))
	for note, parent := range g.TimeSpan {
		tree[note] = headBranch
		if parent != nil {
			tree[note].Parent = *parent
		}
	}
	return tree
}

func prolongationalTree(g analysis.GTTM) []engrave.Branch {
	circles := map[string]engrave.Circle{analysis.StrongProlongation: engrave.OpenCircle, analysis.WeakProlongation: engrave.FilledCircle}
	tree := make([]engrave.Branch, len(g.Prolongation))
	for note, b := range g.Prolongation {
		tree[note] = headBranch
		if b != nil {
			tree[note] = engrave.Branch{Parent: b.Parent, Circle: circles[b.Kind]}
		}
	}
	return tree
}
