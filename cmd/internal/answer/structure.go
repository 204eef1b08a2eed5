package answer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/melody"
)

// StructureFindings puts the structure of the tune that was analysed into words.
func StructureFindings(t melody.Tune, r analysis.Report) []Fact {
	g := r.GTTM
	tonic := cmp.Or(t.Tonic, melody.Tonic(r.Tonic))
	head := slices.Index(g.Levels, 0)
	facts := []Fact{
		{"Narmour", narmourCounts(r.Narmour)},
		{"Groups", "notes: " + nestedGroups(g.Groups)},
		{"Head", fmt.Sprintf("%s, note %d of %d", PitchName(t.Notes[head].Pitch, tonic), head+1, len(t.Notes))},
	}
	facts = slices.Insert(facts, 1, narmourLevels(r.NarmourLevels)...)
	for level := 1; level < slices.Max(g.Levels); level++ {
		notes := g.Skeleton(t.Melody, level).Notes
		if len(notes) > mostInSkeleton {
			break
		}
		names := make([]string, len(notes))
		for i, n := range notes {
			name, octave := tonic.Name(n)
			names[i] = fmt.Sprint(name, octave)
		}
		facts = append(facts, Fact{fmt.Sprint("Skeleton, level ", level), strings.Join(names, " ")})
	}
	return append(facts, Fact{"Prolongation", branchCounts(g.Prolongation)})
}

// mostInSkeleton is how many notes of a skeleton can be taken in on one line.
const mostInSkeleton = 24

// narmourCounts lists the structures, the commonest first.
func narmourCounts(structures []analysis.NarmourStructure) string {
	counts := map[string]int{}
	for _, s := range structures {
		counts[s.Structure]++
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	for i, name := range names {
		names[i] = fmt.Sprintf("%d %s", counts[name], name)
	}
	return cmp.Or(strings.Join(names, ", "), "no three notes run on without a close")
}

// narmourLevels counts the structures of each higher level that has any.
func narmourLevels(levels []analysis.NarmourLevel) (facts []Fact) {
	for i, level := range levels {
		if len(level.Structures) > 0 {
			facts = append(facts, Fact{fmt.Sprint("Narmour, level ", i+2), narmourCounts(level.Structures)})
		}
	}
	return facts
}

// mostGroups is how many groups nestedGroups shows apart.
const mostGroups = 24

// nestedGroups writes the sizes of groups as "(4 + 3) + 7". Of a long tune it
// shows only the larger ones.
func nestedGroups(groups [][2]int) string {
	size := func(i int) int { return groups[i][1] - groups[i][0] + 1 }
	parts := make([][]int, len(groups))
	open := []int{0} // the groups around the one in hand
	var divided []int
	for i := 1; i < len(groups); i++ {
		for groups[open[len(open)-1]][1] < groups[i][0] {
			open = open[:len(open)-1]
		}
		around := open[len(open)-1]
		if parts[around] == nil {
			divided = append(divided, size(around))
		}
		parts[around] = append(parts[around], i)
		open = append(open, i)
	}
	tooSmall := 0
	if len(divided) >= mostGroups {
		slices.Sort(divided)
		tooSmall = divided[len(divided)-mostGroups]
	}
	var write func(i int) string
	write = func(i int) string {
		if parts[i] == nil || size(i) <= tooSmall {
			return fmt.Sprint(size(i))
		}
		var terms []string
		for _, part := range parts[i] {
			terms = append(terms, write(part))
		}
		if i == 0 {
			return strings.Join(terms, " + ")
		}
		return "(" + strings.Join(terms, " + ") + ")"
	}
	return write(0)
}

func branchCounts(branches []*analysis.Branch) string {
	counts := map[string]int{}
	for _, b := range branches {
		if b != nil {
			counts[b.Kind]++
		}
	}
	return fmt.Sprintf("branches: %d strong, %d weak, %d progression",
		counts[analysis.StrongProlongation], counts[analysis.WeakProlongation], counts[analysis.Progression])
}
