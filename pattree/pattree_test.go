package pattree

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAgainstNaiveSearch(t *testing.T) {
	text := rapid.OneOf(rapid.StringMatching(`[abc]{0,8}`), rapid.StringMatching(`a{62,68}[ab]{0,3}`))
	rapid.Check(t, func(t *rapid.T) {
		tree, texts := New(), map[int64]string{}
		t.Repeat(map[string]func(*rapid.T){
			"insert": func(t *rapid.T) {
				id := rapid.Int64Range(0, 6).Draw(t, "id")
				texts[id] = text.Draw(t, "text")
				tree.Insert(id, texts[id])
			},
			"delete": func(t *rapid.T) {
				id := rapid.Int64Range(0, 6).Draw(t, "id")
				if _, had := texts[id]; tree.Delete(id) != had {
					t.Fatalf("Delete(%d) is not %v", id, had)
				}
				delete(texts, id)
			},
			"search": func(t *rapid.T) {
				patterns := rapid.SliceOfN(text, 1, 3).Draw(t, "patterns")
				var want []int64
				for id, s := range texts {
					in := slices.ContainsFunc(patterns, func(p string) bool { return p != "" && strings.Contains(s, p) })
					if in {
						want = append(want, id)
					}
					if NewMatcher(patterns...).In(s) != in {
						t.Fatalf("the matcher is wrong on %q", s)
					}
				}
				slices.Sort(want)
				if got := tree.Search(patterns...); !slices.Equal(got, want) || tree.Len() != len(texts) {
					t.Fatalf("got %v, want %v", got, want)
				}
			},
		})
	})
}

func Example() {
	tree := New()
	tree.Insert(1, "banana")
	tree.Insert(2, "bandana")
	fmt.Println(tree.Search("ana"), tree.Search("nan"))
	// Output: [1 2] [1]
}
