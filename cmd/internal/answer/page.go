package answer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// MostCompared is how many tunes a comparison may have.
const MostCompared = 50

// A Comparison is tunes set note under note, each against the first.
type Comparison struct {
	Alignments []Alignment     // of each tune after the first
	Staves     []engrave.Stave // of every tune, in the key of the first
}

// Compare aligns each tune with the first.
func Compare(tunes []melody.Tune) (Comparison, error) {
	if len(tunes) < 2 || len(tunes) > MostCompared {
		return Comparison{}, errors.New("a comparison takes from 2 to 50 tunes")
	}
	first := tunes[0]
	c := Comparison{Staves: []engrave.Stave{{Tune: first, Marks: make([]engrave.Mark, len(first.Notes)), Pace: 1}}}
	var pairings [][][2]int
	for _, t := range tunes[1:] {
		aligned, err := search.Compare(first, t)
		if err != nil {
			return Comparison{}, fmt.Errorf("%s against %s: %w", TuneLabel(t), TuneLabel(first), err)
		}
		c.Alignments = append(c.Alignments, Alignment{
			A: NewEntry(first), B: NewEntry(t), Score: math.Round(aligned.Score*1e4) / 1e4,
			Transposition: aligned.Transposition, Pairs: withNulls(aligned.Pairs),
		})
		c.Staves = append(c.Staves, staveUnder(first, t, aligned))
		pairings = append(pairings, aligned.Pairs)
	}
	setColumns(c.Staves, pairings)
	return c, nil
}

// staveUnder moves a tune into the key of the first, and marks where it differs.
func staveUnder(first, t melody.Tune, aligned search.Alignment) engrave.Stave {
	s := engrave.Stave{
		Tune:  transposed(t, -aligned.Transposition, first.Tonic),
		Marks: make([]engrave.Mark, len(t.Notes)), Pace: pace(first, t, aligned.Pairs),
	}
	for _, pair := range aligned.Pairs {
		a, b := pair[0], pair[1]
		switch {
		case b < 0:
		case a < 0:
			s.Marks[b] = engrave.Added
		case s.Tune.Notes[b].Pitch != first.Notes[a].Pitch:
			s.Marks[b] = engrave.OtherPitch
		default:
			s.Tune.Notes[b].Alter = first.Notes[a].Alter
			// A rest after one note only, or in place of part of it, is no other length.
			sameSound := isAsLong(first.Notes[a].Duration, t.Notes[b].Duration, s.Pace)
			if !sameSound && !isAsLong(withRest(first, a), withRest(t, b), s.Pace) {
				s.Marks[b] = engrave.OtherLength
			}
		}
	}
	return s
}

// withRest is the length of a note and any rest after it.
func withRest(t melody.Tune, note int) melody.Ticks {
	if note+1 == len(t.Notes) {
		return t.Length - t.Notes[note].Onset
	}
	return t.Span(note)
}

func isAsLong(a, b melody.Ticks, pace float64) bool {
	const slack = 0.1 // of a doubling, for music that was played by hand
	return math.Abs(math.Log2(float64(b)/float64(a)/pace)) < slack
}

// pace is how many times as long the second tune's notes are written as the
// first's: the median over their pairs, to the nearest power of two.
func pace(a, b melody.Tune, pairs [][2]int) float64 {
	var ratios []float64
	for _, pair := range pairs {
		if pair[0] >= 0 && pair[1] >= 0 {
			ratios = append(ratios, float64(b.Span(pair[1]))/float64(a.Span(pair[0])))
		}
	}
	if len(ratios) == 0 {
		return 1
	}
	slices.Sort(ratios)
	return math.Exp2(math.Round(math.Log2(ratios[len(ratios)/2])))
}

// transposed moves a tune by some semitones and reads it from another tonic.
func transposed(t melody.Tune, semitones int, tonic melody.Tonic) melody.Tune {
	sameDegrees := melody.Class(t.Tonic.Pitch()+semitones) == melody.Class(tonic.Pitch())
	t.Tonic = tonic
	t.Notes = slices.Clone(t.Notes)
	for i := range t.Notes {
		n := &t.Notes[i]
		n.Pitch = max(0, min(127, n.Pitch+semitones))
		if !sameDegrees {
			n.Alter = 0
		}
	}
	return t
}

// setColumns gives each note of the first tune a column, which its partners
// share, and before it as many as any tune needs for the notes that it adds there.
func setColumns(staves []engrave.Stave, pairings [][][2]int) {
	notes := len(staves[0].Tune.Notes)
	room := make([]int, notes+1) // before each note, and after the last
	for _, pairs := range pairings {
		next := 0 // the note of the first tune that is to come
		added := 0
		for _, pair := range pairs {
			if pair[0] >= 0 {
				next = pair[0] + 1
				added = 0
				continue
			}
			added++
			room[next] = max(room[next], added)
		}
	}
	own := make([]int, notes)
	column := -1
	for i := range own {
		column += room[i] + 1
		own[i] = column
	}
	staves[0].Columns = own
	for i, pairs := range pairings {
		staves[i+1].Columns = columnsUnder(own, pairs)
	}
}

func columnsUnder(first []int, pairs [][2]int) []int {
	var columns []int
	column := -1
	if lead := slices.IndexFunc(pairs, func(pair [2]int) bool { return pair[0] >= 0 }); lead > 0 {
		column = first[0] - lead - 1 // an added upbeat stands next to what it leads to
	}
	for _, pair := range pairs {
		column++
		if pair[0] >= 0 {
			column = first[pair[0]]
		}
		if pair[1] >= 0 {
			columns = append(columns, column)
		}
	}
	return columns
}

// The views in which a tune's structure can be drawn.
const (
	TimeSpanView     = "time-span"
	ProlongationView = "prolongation"
	NarmourView      = "narmour"
)

// StructureViews lists the views, the usual one first.
var StructureViews = []string{TimeSpanView, ProlongationView, NarmourView}

// StructureDrawing gives what the engraver needs to draw one of the
// StructureViews, and nil for any other name. Both trees come with the dots and
// the groups.
func StructureDrawing(r analysis.Report, view string) *engrave.Structure {
	s := &engrave.Structure{Levels: r.GTTM.Levels}
	switch view {
	case NarmourView:
		s.Brackets = make([][]engrave.Bracket, 1)
		for _, n := range r.Narmour {
			s.Brackets[0] = append(s.Brackets[0], engrave.Bracket{First: n.FirstNote, Last: n.LastNote, Label: n.Structure})
		}
		return s
	case TimeSpanView:
		s.Tree = timeSpanTree(r.GTTM)
		s.TreeByLevel = true
	case ProlongationView:
		s.Tree = prolongationalTree(r.GTTM)
	default:
		return nil
	}
	s.Strengths = r.GTTM.Strengths
	s.Groups = r.GTTM.Groups
	return s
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
