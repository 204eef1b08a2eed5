package web

import (
	"regexp"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

// wordsLabel is that of the fields with a song's words, whatever their tag.
const wordsLabel = "Words"

// mostLinesOnSheet fill half a sheet in three columns.
const mostLinesOnSheet = 90

var blankLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\n\s*\n`) })

// paragraphs cuts a text at its blank lines.
func paragraphs(text string) []string {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	return blankLine().Split(text, -1)
}

// verses gives a song's words.
func verses(t melody.Tune) []string {
	var all []string
	for _, field := range t.Fields {
		if field.Label() == wordsLabel {
			all = append(all, paragraphs(field.Text)...)
		}
	}
	return all
}

// linesIn counts the lines that verses take in a printed column.
func linesIn(verses []string) int {
	const lettersInLine = 45
	lines := 0
	for _, verse := range verses {
		for line := range strings.Lines(verse) {
			lines += 1 + len(line)/lettersInLine
		}
	}
	return lines
}

// credits are what a tunebook prints under a title: what sort of tune it is, and whose.
func credits(t melody.Tune) []string {
	const longest = 60 // letters; the record has the rest
	var all []string
	for _, tag := range []string{melody.TagFunction, melody.TagComposer} {
		if first, _, _ := strings.Cut(t.Field(tag), "\n"); first != "" {
			all = append(all, usertext.Cut(first, longest))
		}
	}
	return all
}
