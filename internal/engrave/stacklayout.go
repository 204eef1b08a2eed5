package engrave

import "slices"

// A stackRow is a stave with its items dealt into the columns of the stack.
type stackRow struct {
	Stave
	style style
	items []item
	// starts holds for each column the first item in or after it, and last the
	// number of items. A note takes its ties and the rests after it into its column.
	starts []int
}

func (r stackRow) cell(column int) []item { return r.items[r.starts[column]:r.starts[column+1]] }

func stackRows(staves []Stave, jianpu bool) []stackRow {
	columns := 0
	for _, s := range staves {
		columns = max(columns, slices.Max(s.Columns)+1)
	}
	sharps := staves[0].Tune.Sharps()
	rows := make([]stackRow, len(staves))
	for i, s := range staves {
		r := stackRow{Stave: s, items: itemsOf(asPlayed(s.Tune))}
		for k := range r.items {
			r.items[k].bar.sharps, r.items[k].oldSharps = sharps, sharps
		}
		r.style = newStaff(staves[0].Tune, r.items)
		if jianpu {
			r.style = newNumbered(s.Tune, r.items)
		}
		column := s.Columns[0]
		for k := range r.items {
			it := &r.items[k]
			if it.Note >= 0 {
				column = s.Columns[it.Note]
				it.differs = s.Marks[it.Note] >= OtherPitch
			}
			for len(r.starts) <= column {
				r.starts = append(r.starts, k)
			}
		}
		for len(r.starts) <= columns {
			r.starts = append(r.starts, len(r.items))
		}
		rows[i] = r
	}
	return rows
}

// measure sets the room of the items. Lines will start at the given columns.
func (r stackRow) measure(lineStarts []int) {
	for k := range r.items {
		r.items[k].StartsPhrase = false
	}
	for _, column := range append(lineStarts, 0) {
		if k := r.starts[column]; k < len(r.items) {
			r.items[k].StartsPhrase = true // which makes a style forget its accidentals
		}
	}
	// Lengths count for less than on a single staff, since every row widens a column.
	measure(r.items, r.style, roomExponent/2)
}

// A span is the room that a column needs before and after the heads of its notes.
type span struct{ before, after float64 }

// lead is the room that a cell needs before the head of its note. Only the rests
// at the start of a tune stand there.
func lead(cell []item) float64 {
	note := max(0, slices.IndexFunc(cell, func(it item) bool { return it.Note >= 0 }))
	return room(cell[:note]) + cell[note].before
}

func measureColumns(rows []stackRow, lineStarts []int) []span {
	spans := make([]span, len(rows[0].starts)-1)
	for _, r := range rows {
		r.measure(lineStarts)
		for column := range spans {
			if cell := r.cell(column); len(cell) > 0 {
				s := &spans[column]
				s.before = max(s.before, lead(cell))
				s.after = max(s.after, room(cell)-lead(cell))
			}
		}
	}
	return spans
}

func totalRoom(spans []span) (total float64) {
	for _, s := range spans {
		total += s.before + s.after
	}
	return total
}

// A system is the lines, one for each row, that are read together.
type system struct {
	from    int       // its first column
	centres []float64 // the x of the heads in each of its columns
	lines   []line
}

// layOutStack deals the columns into systems of at most some width, and gives
// the width that they fill.
func layOutStack(staves []Stave, rows []stackRow, most float64) (systems []system, width float64) {
	indent := rows[0].style.indent()
	phrases := PhraseColumns(staves)
	starts := systemStarts(rows[0], phrases, measureColumns(rows, phrases), most-indent)
	spans := measureColumns(rows, starts) // again, as a new line may repeat an accidental
	ends := append(slices.Clone(starts[1:]), len(spans))
	for i, from := range starts {
		width = max(width, indent+totalRoom(spans[from:ends[i]]))
	}
	width = max(width, min(most, airiness*width))
	for i, from := range starts {
		systems = append(systems, newSystem(rows, from, spans[from:ends[i]], indent, width))
	}
	return systems, width
}

// systemStarts fills each system as far as it can, but ends it before a phrase
// of the first row or, failing that, at one of its bar lines.
func systemStarts(first stackRow, phrases []int, spans []span, width float64) []int {
	const leastFilled = 0.3 // of the width, for a break to be worth it
	starts := []int{0}
	for {
		from := starts[len(starts)-1]
		filled := totalRoom(spans[from : from+1])
		var atPhrase, atBar int // the last such columns that fit
		end := from + 1
		for ; end < len(spans) && filled <= width; end++ {
			if _, isPhrase := slices.BinarySearch(phrases, end); isPhrase && filled > leastFilled*width {
				atPhrase = end
			}
			if cell := first.cell(end); len(cell) > 0 && cell[0].StartsBar && filled > leastFilled*width {
				atBar = end
			}
			filled += totalRoom(spans[end : end+1])
		}
		switch {
		case filled <= width || from+1 == len(spans):
			return starts
		case atPhrase > 0:
			starts = append(starts, atPhrase)
		case atBar > 0:
			starts = append(starts, atBar)
		default:
			starts = append(starts, max(from+1, end-1))
		}
	}
}

// mostSpread keeps a short system from being spread thin.
const mostSpread = 2.5

func newSystem(rows []stackRow, from int, spans []span, indent, width float64) system {
	elastic := 0.0
	for _, s := range spans {
		elastic += s.after
	}
	stretch := min(1+(width-indent-totalRoom(spans))/elastic, mostSpread)
	sys := system{from: from}
	x := indent
	for _, s := range spans {
		sys.centres = append(sys.centres, x+s.before)
		x += s.before + s.after*stretch
	}
	for _, r := range rows {
		sys.lines = append(sys.lines, sys.place(r, x, stretch))
	}
	return sys
}

// place sets the items of a row under the system's columns.
func (sys system) place(r stackRow, width, stretch float64) line {
	for i, centre := range sys.centres {
		cell := r.cell(sys.from + i)
		if len(cell) == 0 {
			continue
		}
		x := centre - lead(cell)
		for k := range cell {
			it := &cell[k]
			it.x = x + it.before
			x = it.x + it.ideal
			if it.x >= centre {
				x = it.x + it.ideal*stretch
			}
		}
	}
	l := line{items: r.items[r.starts[sys.from]:r.starts[sys.from+len(sys.centres)]], width: width}
	// A bar line stands at the end of an item's room, which must reach to the next
	// item for the bar lines of all rows to stand under each other.
	for k := range l.items {
		if it := &l.items[k]; k+1 < len(l.items) && it.endsBar {
			it.ideal = l.items[k+1].x - l.items[k+1].before - it.x
		}
	}
	return l
}
