package web

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

// wordsLabel is that of the fields with a song's words, whatever their tag.
const wordsLabel = "Words"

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

// rowsOnSheet gives the rows that static/print.css is to keep for a tune's words,
// in tens. It gives "" for a tune that is better not shrunk to one sheet.
func rowsOnSheet(t melody.Tune) string {
	const (
		columns       = 3
		lettersInLine = 34
		mostRows      = 30 // half a sheet
	)
	lines := 0
	for _, verse := range verses(t) {
		lines++ // the gap after it
		for line := range strings.Lines(verse) {
			lines += 1 + usertext.Width(line)/lettersInLine
		}
	}
	rows := 10 * int(math.Ceil(float64(lines)/columns/10))
	if rows > mostRows || !fitsOneSheet(t) {
		return ""
	}
	return strconv.Itoa(rows)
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
