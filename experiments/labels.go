package experiments

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/prose"
)

// Labels say which tunes belong to one family.
type Labels struct {
	Name     string `json:"name"`
	Checksum string `json:"checksum"` // SHA-256 of the text
	lines    []label
}

type label struct {
	line         int
	tune, family string
}

// familyColumns are what a heading may call the column of families, the surest first.
var familyColumns = []string{"family", "tunefamily", "familyname", "label", "group", "class", "cluster", "type"}

// ParseLabels reads a table of tunes and families, in that order unless a heading
// names them. A tune is a signature or a source file, and a family any name, in
// either case. Columns are parted by tabs, semicolons, commas or else spaces. It
// passes over blank lines, lines that start with "#", and further columns.
func ParseLabels(name, text string) (Labels, error) {
	labels := Labels{Name: name, Checksum: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
	for p := range readPairs(text, tuneColumns, familyColumns, toNextComma) {
		tune, family := p.first, folded(strings.Join(strings.Fields(p.second), " "))
		switch {
		case p.err != nil:
			return labels, fmt.Errorf("%s:%d: %w", name, p.line, p.err)
		case tune != "" && family != "":
			labels.lines = append(labels.lines, label{p.line, tune, family})
		case tune != "" && !p.alone: // an empty cell: the tune is in no family but its own
			labels.lines = append(labels.lines, label{p.line, tune, "\n" + tune})
		case tune == "" && family == "", len(labels.lines) == 0: // other columns alone, or a title above the table
		default:
			return labels, fmt.Errorf("%s:%d: a line needs a tune's signature or file, a tab and its family", name, p.line)
		}
	}
	if len(labels.lines) == 0 {
		return labels, fmt.Errorf("%s has no line of a tune's signature or file, a tab and its family", name)
	}
	return labels, nil
}

// labelledFamilies gives the ids of each family's tunes, in the table's order. A
// tune that is not in the collection is left out with a remark, unless it stands
// first and so may be a heading.
func (r *runner) labelledFamilies() ([][]int64, error) {
	names := r.tuneNames()
	var families [][]int64
	places := map[string]int{} // of each family
	labelled := map[int64]label{}
	var lost []label
	for i, l := range r.Labels.lines {
		named := names.find(l.tune)
		if len(named) == 0 && i > 0 {
			lost = append(lost, l)
		}
		for _, place := range named {
			id := r.ids[place]
			if earlier, twice := labelled[id]; twice {
				if earlier.family != l.family {
					return nil, fmt.Errorf("%s:%d: %s has another family on line %d", r.Labels.Name, l.line, l.tune, earlier.line)
				}
				continue
			}
			labelled[id] = l
			if _, known := places[l.family]; !known {
				places[l.family] = len(families)
				families = append(families, nil)
			}
			families[places[l.family]] = append(families[places[l.family]], id)
		}
	}
	if len(labelled) == len(families) {
		return nil, fmt.Errorf("%s: no two tunes of one family are in the collection; put a signature or a source file first, or head the columns signature and family", r.Labels.Name)
	}
	alone := slices.DeleteFunc(slices.Clone(families), func(ids []int64) bool { return len(ids) > 1 })
	if len(alone) > 0 { // as a misspelt family would be
		r.remark("%s in %s alone in a family; the first is on line %d", prose.Counted(len(alone), "tune"), r.Labels.Name, labelled[alone[0][0]].line)
	}
	if len(lost) > 0 {
		r.remark("%s of %s left out, for naming no tune of the collection; the first is %s on line %d", prose.Counted(len(lost), "line"), r.Labels.Name, lost[0].tune, lost[0].line)
	}
	return families, nil
}
