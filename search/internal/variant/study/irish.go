package main

import (
	"context"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/variant"
)

// notTitle matches what one book has in a title and another has not.
var notTitle = regexp.MustCompile(`\(.*?\)|\b(the|a|reel|jig|hornpipe)\b|[^a-z]`)

const ceolRince = "Ceol Rince"

func book(t melody.Tune) string {
	if filepath.Ext(t.File) == ".mid" {
		return ceolRince
	}
	name, _, _ := strings.Cut(filepath.Base(t.File), "-")
	return name
}

func title(t melody.Tune) string { return notTitle.ReplaceAllString(strings.ToLower(t.Title()), "") }

// half deals titles into those that settings were chosen on, and those held out.
func half(title string) int { return int(crc32.ChecksumIEEE([]byte(title)) % 2) }

// irish counts the grouped pairs that are probably right, since two books give them
// one title, and those that are probably wrong, since one editor gives them two. Many
// a title names several tunes, so no method can group all the first kind.
func irish(ctx context.Context) error {
	tunes, err := read("music/irish.zip")
	if err != nil {
		return err
	}
	families, err := variant.Families(ctx, sketchesOf(tunes), nil)
	if err != nil {
		return err
	}
	fmt.Printf("%d families hold %d of %d tunes; the largest has %d\n", len(families), len(slices.Concat(families...)), len(tunes), len(families[0]))
	var oneTitle, right, wrong [2]int
	titles := study.NewLabels(tunes, title)
	for a, label := range titles.Of {
		for _, b := range titles.Members[label] {
			if book(tunes[a]) < book(tunes[b]) {
				oneTitle[half(label)]++
			}
		}
	}
	for a, b := range labelledPairs(families, titles) {
		switch first, second := book(tunes[a]), book(tunes[b]); {
		case titles.Related(a, b) && first < second:
			right[half(titles.Of[a])]++
		case titles.Of[a] < titles.Of[b] && first == ceolRince && second == ceolRince:
			wrong[half(titles.Of[a])]++
		}
	}
	for i, name := range []string{"titles in view", "titles held out"} {
		fmt.Printf("%s: grouped are %d of %d pairs of one title in two books, and %d pairs of two titles in %s\n", name, right[i], oneTitle[i], wrong[i], ceolRince)
	}
	const listed = 20
	for _, family := range families[:min(listed, len(families))] {
		var titles []string
		for _, tune := range family {
			titles = append(titles, tunes[tune].Title())
		}
		fmt.Printf("%d: %s\n", len(family), strings.Join(titles, "; "))
	}
	return nil
}
