package answer

import (
	"strings"
	"testing"
)

func TestNestedGroups(t *testing.T) {
	if got := nestedGroups([][2]int{{0, 13}, {0, 6}, {0, 3}, {4, 6}, {7, 13}}); got != "(4 + 3) + 7" {
		t.Error(got)
	}
	if got := nestedGroups([][2]int{{0, 4}}); got != "5" {
		t.Error(got)
	}
	var halves func(first, notes int) [][2]int
	halves = func(first, notes int) [][2]int {
		groups := [][2]int{{first, first + notes - 1}}
		if notes > 2 {
			groups = append(groups, halves(first, notes/2)...)
			groups = append(groups, halves(first+notes/2, notes/2)...)
		}
		return groups
	}
	if got := nestedGroups(halves(0, 1024)); strings.Count(got, "64") != 16 {
		t.Errorf("a long tune: %s", got)
	}
}
