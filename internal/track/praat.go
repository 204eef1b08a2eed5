package track

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/table"
)

// Praat's text files are a series of numbers and quoted texts. The long form
// has words between them, which are only for people:
//
//	File type = "ooTextFile"          "ooTextFile"
//	Object class = "PitchTier"        "PitchTier"
//	xmin = 0                          0
//	xmax = 9.68                       9.68
//	points: size = 426                426
//	points [1]:                       0.3
//	    number = 0.3                  197.17
//	    value = 197.17
//
// A PitchTier and a Pitch are tracks. A TextGrid is a list of notes if one of
// its tiers is labelled with their names.

func isPraat(text string) bool {
	const opening = 400 // bytes; room for a title above
	return strings.Contains(text[:min(len(text), opening)], `"ooTextFile`)
}

// A praatValue is a number or a text, and the line that it stands on.
type praatValue struct {
	text string
	line int
}

// praatValues is what is left to read. Past its end, every value is empty.
type praatValues []praatValue

func scanPraat(text string) praatValues {
	var all praatValues
	start := strings.Index(text, `"ooTextFile`)
	number := strings.Count(text[:start], "\n")
	for line := range strings.Lines(text[start:]) {
		number++
		for i, part := range strings.Split(line, `"`) {
			if i%2 == 1 {
				all = append(all, praatValue{part, number})
				continue
			}
			part, _, hasRemark := strings.Cut(part, "!")
			for word := range strings.FieldsSeq(part) {
				if _, ok := table.Number(word); ok {
					all = append(all, praatValue{word, number})
				}
			}
			if hasRemark {
				break
			}
		}
	}
	return all
}

// row takes some values as the cells of a row.
func (v *praatValues) row(cells int) table.Row {
	var r table.Row
	for range min(cells, len(*v)) {
		r.Cells = append(r.Cells, (*v)[0].text)
		r.Line = (*v)[0].line
		*v = (*v)[1:]
	}
	return r
}

func (v *praatValues) skip(values int) { *v = (*v)[max(0, min(values, len(*v))):] }

func (v *praatValues) number() float64 {
	value, _ := table.Number(v.row(1).Cell(0))
	return value
}

// count reads how many things follow, which cannot be more than there are values.
func (v *praatValues) count() int {
	if count := v.number(); count > 0 {
		return int(min(count, float64(len(*v))))
	}
	return 0
}

func openPraat(text string) (source, error) {
	v := scanPraat(text)
	class, _, _ := strings.Cut(v.row(2).Cell(1), " ")
	v.skip(2) // the times at which the object starts and ends
	s := source{headed: true, columns: emptyLayout}
	s.columns.time = 0
	s.columns.pitch = 1
	s.columns.unit = hertz
	var rows []table.Row
	switch class {
	case "PitchTier":
		for range min(v.count(), len(v)/2) {
			rows = append(rows, v.row(2))
		}
	case "Pitch":
		rows = v.frames()
	case "TextGrid":
		s.columns.end = 1
		s.columns.pitch = 2
		s.columns.unit = unstated
		rows = v.noteTier()
	default:
		return s, fmt.Errorf("this is a %.40q from Praat; save a Pitch or a PitchTier", class)
	}
	rows = slices.DeleteFunc(rows, func(r table.Row) bool { return len(r.Cells) <= s.columns.pitch })
	if len(rows) < 2 {
		return s, fmt.Errorf("this %s from Praat has no pitches, and no notes with names such as C4", class)
	}
	s.rows = slices.Values(rows)
	s.sample = rows[:min(len(rows), sampleRows)]
	return s, nil
}

// frames reads a Pitch. Each frame lists candidates, of which the first is the
// chosen one, and is silence if it is above the ceiling.
func (v *praatValues) frames() []table.Row {
	frames := v.count()
	step := v.number()
	first := v.number()
	ceiling := v.number()
	v.skip(1) // the most candidates in a frame
	var rows []table.Row
	for i := 0; i < frames && len(*v) > 0; i++ {
		v.skip(1) // the intensity
		candidates := v.count()
		r := v.row(min(1, candidates))
		v.skip(2*candidates - 1)
		if frequency, _ := table.Number(r.Cell(0)); !(frequency <= ceiling) {
			r.Cells = []string{"0"}
		}
		r.Cells = slices.Insert(r.Cells, 0, strconv.FormatFloat(first+float64(i)*step, 'g', -1, 64))
		rows = append(rows, r)
	}
	return rows
}

// noteTier gives the start, end and label of each interval in the first tier of
// a TextGrid whose labels are mostly pitches.
func (v *praatValues) noteTier() []table.Row {
	for range v.count() {
		kind := v.row(4).Cell(0) // its name, start and end follow
		size := v.count()
		if kind != "IntervalTier" {
			v.skip(2 * size)
			continue
		}
		var labelled []table.Row
		pitches := 0
		for range size {
			r := v.row(3)
			_, isName := namedPitch(r.Cell(2))
			if value, _ := table.Number(r.Cell(2)); isName || value >= lowestMIDI {
				pitches++
			}
			if r.Cell(2) != "" {
				labelled = append(labelled, r)
			}
		}
		if 2*pitches > len(labelled) {
			return labelled
		}
	}
	return nil
}
