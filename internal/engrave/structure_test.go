package engrave

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestRowsOfBracketsAndGroups(t *testing.T) {
	brackets := bracketRows([]Bracket{{0, 2, "P", ""}, {1, 3, "R", ""}, {2, 4, "D", "d"}, {6, 8, "P", ""}})
	if got := fmt.Sprint(brackets); got != "[[{0 2 P } {2 4 D d} {6 8 P }] [{1 3 R }]]" {
		t.Error(got)
	}
	groups := groupRows([][2]int{{0, 9}, {0, 5}, {0, 2}, {3, 5}, {6, 9}})
	if got := fmt.Sprint(groups); got != "[[{0 2  } {3 5  } {6 9  }] [{0 5  }] [{0 9  }]]" {
		t.Error(got)
	}
}

func TestBranchesClearThoseThatTheyPassOver(t *testing.T) {
	// Note 3 has no ornament, but must pass over note 1, which has.
	tree := newTree(&Structure{Tree: []Branch{{Parent: -1}, {Parent: 0}, {Parent: 1}, {Parent: 0}}})
	if got := fmt.Sprint(tree.heights); got != "[2 1 0 1]" {
		t.Error(got)
	}
}

func TestStructureInTheMarkup(t *testing.T) {
	whole := &Structure{
		Brackets:  [][]Bracket{{{0, 2, "<P>", "d"}}},
		Tree:      []Branch{{3, OpenCircle}, {0, NoCircle}, {3, FilledCircle}, {-1, NoCircle}},
		Strengths: []int{3, 1, 2, 1},
		Groups:    [][2]int{{0, 3}, {0, 1}, {2, 3}},
		Levels:    []int{1, 2, 2, 0},
	}
	tagged := regexp.MustCompile(`class="(note|branch)" data-note="(\d)" data-level="(\d)"`)
	for _, c := range []struct {
		name, text string
		width      float64
		want       string
	}{
		{"one line", "1__ 2__\n3__ 1__", 720, "note 0@1 note 1@2 note 2@2 note 3@0 branch 0@1 branch 1@2 branch 2@2 branch 3@0; 0 dashed, 3 groups, 9 circles"},
		{"two lines", "1__ 2__\n3__ 1__", 120, "note 0@1 note 1@2 branch 0@1 branch 1@2 note 2@2 note 3@0 branch 2@2 branch 3@0 branch 0@1; 2 dashed, 4 groups, 9 circles"},
		{"only the opening", "1__ 2__", 720, "note 0@1 note 1@2 branch 0@1 branch 1@2; 1 dashed, 2 groups, 5 circles"},
	} {
		svg, _ := new(Engraver).SVG(tune("C", "FREI", c.text), Options{Structure: whole, Width: c.width})
		var tags []string
		for _, tag := range tagged.FindAllStringSubmatch(svg, -1) {
			tags = append(tags, tag[1]+" "+tag[2]+"@"+tag[3])
		}
		got := fmt.Sprintf("%s; %d dashed, %d groups, %d circles", strings.Join(tags, " "),
			strings.Count(svg, "dasharray"), strings.Count(svg, `class="group"`), strings.Count(svg, "<circle"))
		if got != c.want || wellFormed([]byte(svg)) != nil || !strings.Contains(svg, "&lt;P&gt;") {
			t.Errorf("%s: %s, want %s (%v)", c.name, got, c.want, wellFormed([]byte(svg)))
		}
	}
}
