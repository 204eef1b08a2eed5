package musicxml

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// MusicXML has one piece to a file, but programs export a set or a whole book of
// tunes as one run of measures. What shows the start of a new tune is told here.

// An opening is what a measure shows of being the start of a tune.
type opening struct {
	newSystem, newPage bool
	heading            string // words in large type before its notes
}

// headingSize is the smallest font, in points, of words that are a title. Tempo
// marks are set in 12 to 14.
const headingSize = 15

// pieces gives a score for each tune of s.
func (s *score) pieces() []*score {
	starts := s.starts()
	if len(starts) == 1 {
		return []*score{s}
	}
	titles := s.headings()
	var pieces []*score
	for n, from := range starts {
		to := len(s.roadmap)
		if n+1 < len(starts) {
			to = starts[n+1]
		}
		piece := &score{roadmap: s.roadmap[from:to]}
		for _, p := range s.parts {
			measures := p.measures[min(from, len(p.measures)):min(to, len(p.measures))]
			piece.parts = append(piece.parts, &part{name: p.name, measures: measures, hasMetre: p.hasMetre})
		}
		piece.header = s.header.forPiece(titles[from], n)
		if slices.ContainsFunc(piece.parts, (*part).hasNotes) {
			pieces = append(pieces, piece)
		}
	}
	if len(pieces) < 2 {
		return []*score{s}
	}
	pieces[0].warnings = s.warnings
	return pieces
}

// forPiece gives the header of the n-th tune, from 0, which may have a title of its own.
func (h *header) forPiece(title string, n int) header {
	const mostShared = 20 // fields that each tune gets a copy of
	own := header{workTitle: title, fields: slices.Clone(h.fields[:min(len(h.fields), mostShared)])}
	switch whole := h.title(); {
	case title == "" && n == 0:
		own.workTitle = whole
	case title == "":
		own.workTitle = fmt.Sprintf("%s (%d)", cmp.Or(whole, "Tune"), n+1)
	case whole != "" && whole != title && h.workTitle != "":
		own.fields = append(own.fields, melody.Field{Tag: melody.TagSource, Text: whole})
	}
	return own
}

// headings gives the title over each measure: its own, or that of the page that it starts.
func (s *score) headings() []string {
	titles := make([]string, len(s.roadmap))
	page := 1
	for i, m := range s.roadmap {
		titles[i] = m.heading
		if m.newPage && i > 0 {
			page++
			titles[i] = cmp.Or(m.heading, s.pageTitles[page].text)
		}
	}
	return titles
}

// starts lists the first measure of each tune.
func (s *score) starts() []int {
	const mostPieces = 1000 // with mostParts, this bounds the work on each part of each
	titles := s.headings()
	starts := []int{0}
	highest := 0 // of the bar numbers in the present tune
	for i, m := range s.roadmap {
		number, err := strconv.Atoi(m.number)
		countsAnew := err == nil && number <= 1 && highest > 1
		if i > 0 && len(starts) < mostPieces && startsTune(s.roadmap[i-1], m, countsAnew, titles[i]) {
			starts = append(starts, i)
			highest = 0
		}
		highest = max(highest, number)
	}
	// A jump from one stretch to a sign in the one before shows that they are one tune.
	kept := []int{0}
	for n := 1; n < len(starts); n++ {
		end := len(s.roadmap)
		if n+1 < len(starts) {
			end = starts[n+1]
		}
		if !belongTogether(s.roadmap[kept[len(kept)-1]:starts[n]], s.roadmap[starts[n]:end]) {
			kept = append(kept, starts[n])
		}
	}
	return kept
}

// startsTune asks for two signs at least, as each alone is found inside tunes too.
func startsTune(before, m signs, countsAnew bool, title string) bool {
	isSection := slices.Contains([]string{"trio", "coda", "chorus", "refrain"}, strings.ToLower(strings.Trim(title, ". :")))
	switch {
	case isSection, m.opensBareEnding:
		return false
	case countsAnew:
		return before.doubleBar || before.Times > 0 || before.callsForJump() || m.newSystem || title != ""
	}
	return before.finalBar && m.newSystem && title != ""
}

func belongTogether(first, second []signs) bool {
	has := slices.ContainsFunc[[]signs]
	leaves := func(s signs) bool { return s.ToCoda != "" || s.jumpWords == repeats.ToCoda }
	isTarget := func(s signs) bool {
		return s.Fine || s.jumpWords == repeats.Fine || s.Segno != "" || s.nextSegno != "" || leaves(s)
	}
	if !has(first, signs.callsForJump) {
		return has(first, isTarget) && has(second, signs.callsForJump)
	}
	return has(first, leaves) && (second[0].Coda != "" || first[len(first)-1].nextCoda != "")
}
