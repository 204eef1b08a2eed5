package formats

import (
	"context"
	"path"
	"slices"
	"strings"
)

// format finds the format that a file supports best. The candidates are those
// that it plainly shows and, if it is expected to be music, those that it may
// have. Where there are several, each reads the file's head, and the one that
// makes most of it wins: a table may quote ABC, and ABC may hold a line that
// looks like a table's heading.
func (s sample) format() (Format, bool) {
	plain := s
	plain.expected = false
	candidates := plain.candidates()
	isSure := len(candidates) == 1 && (candidates[0].Binary || candidates[0].isNamedBy(s.name))
	if s.expected && !isSure {
		for _, f := range s.candidates() {
			if !slices.Contains(candidates.Names(), f.Name) {
				candidates = append(candidates, f)
			}
		}
	}
	switch len(candidates) {
	case 0:
		return Format{}, false
	case 1:
		return candidates[0], true
	}
	best, most := candidates[0], 0.0
	for _, f := range candidates {
		if support := s.support(f); support > most {
			best, most = f, support
		}
	}
	return best, true
}

func (s sample) candidates() List {
	return slices.DeleteFunc(Readable(), func(f Format) bool { return !f.sniff(s) })
}

func (f Format) isNamedBy(name string) bool {
	return slices.Contains(f.Endings, strings.ToLower(path.Ext(name)))
}

// Support is counted in notes that were read with no doubt.
const (
	// titleSupport is for a tune whose heading was understood. It outweighs the few
	// letters that chance makes notes of, so a faulty tune gets its own format's error.
	titleSupport = 50
	// endingFactor is how much more counts in the format that the file is named for.
	endingFactor = 2
	// mostTried is how many records of a head are enough to tell by.
	mostTried = 20
)

// support measures how much of the sample a format explains.
func (s sample) support(f Format) float64 {
	if f.read == nil {
		return 0
	}
	support := 0.0
	tried := 0
	for r := range f.read(context.Background(), s.reader, s.head) { // a head is read in no time
		understood := 0
		if r.Tune.Title() != "" {
			understood += titleSupport
		}
		if r.Err == nil {
			understood += len(r.Tune.Notes)
		}
		support += float64(understood) / float64(1+len(r.Warnings))
		if tried++; tried == mostTried {
			break
		}
	}
	if f.isNamedBy(s.name) {
		support *= endingFactor
	}
	return support
}
