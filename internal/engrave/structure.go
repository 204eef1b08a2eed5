package engrave

import (
	"slices"
	"sort"
)

// A Structure is an analysis to draw around the notes, which it names by their
// indexes. Any part may be left out. It may be of a longer tune than is drawn.
type Structure struct {
	Brackets  [][]Bracket // over the notes, level above level, each by rising first note
	Tree      []Branch    // above those; one for each note
	Strengths []int       // dots under each note
	Groups    [][2]int    // first and last note, each before those inside it; under the dots
	// Levels goes into the markup: each note and its branch get a data-level, so
	// that a page can hide them level by level. The highest are the least important.
	Levels []int
	// TreeByLevel makes branches as high as their Levels say, and not as low as they can be.
	TreeByLevel bool
}

// A Bracket names a run of notes.
type Bracket struct {
	First, Last int
	Label       string
	Closure     string // stands over its last note
}

// A row holds brackets that do not overlap, in order.
type row []Bracket

// within gives the brackets that have a note from first to last.
func (r row) within(first, last int) row {
	from := sort.Search(len(r), func(i int) bool { return r[i].Last >= first })
	to := sort.Search(len(r), func(i int) bool { return r[i].First > last })
	return r[from:to]
}

// An overlay is a Structure, made ready to be drawn line by line.
type overlay struct {
	*Structure
	brackets, groups []row // the nearest to the staff first
	tree             *tree
}

func newOverlay(s *Structure) *overlay {
	if s == nil {
		s = new(Structure)
	}
	var brackets []row
	for _, level := range s.Brackets {
		brackets = append(brackets, bracketRows(level)...)
	}
	return &overlay{s, brackets, groupRows(s.Groups), newTree(s)}
}

// bracketRows puts each bracket in the lowest row that has room. Neighbours in
// a row may share a note.
func bracketRows(brackets []Bracket) []row {
	var rows []row
	for _, b := range brackets {
		free := slices.IndexFunc(rows, func(r row) bool { return r[len(r)-1].Last <= b.First })
		if free < 0 {
			free = len(rows)
			rows = append(rows, nil)
		}
		rows[free] = append(rows[free], b)
	}
	return rows
}

// groupRows puts each group one row beyond the farthest of those inside it.
func groupRows(groups [][2]int) []row {
	var rows []row
	for _, g := range slices.Backward(groups) {
		own := 0
		for i, r := range rows {
			if latest := r[len(r)-1]; latest.Last <= g[1] {
				own = i + 1
			}
		}
		if own == len(rows) {
			rows = append(rows, nil)
		}
		rows[own] = append(rows[own], Bracket{First: g[0], Last: g[1]})
	}
	for _, r := range rows {
		slices.Reverse(r)
	}
	return rows
}

// lineNotes tells where a line has its notes.
type lineNotes struct {
	first, last int       // the notes that start in the line
	x           []float64 // of each of them
	left, right float64   // where something that goes on in another line ends
}

func notesOf(l line) lineNotes {
	notes := lineNotes{last: -1, left: l.items[0].x - l.items[0].before - 4, right: l.width}
	for _, it := range l.items {
		if it.Note >= 0 && !it.Tied {
			notes.x = append(notes.x, it.x)
			notes.last = it.Note
		}
	}
	notes.first = notes.last + 1 - len(notes.x)
	return notes
}

func (n lineNotes) has(note int) bool { return note >= n.first && note <= n.last }

// xOf gives a note's place, or the end of the line that is towards it.
func (n lineNotes) xOf(note int) float64 {
	switch {
	case note < n.first:
		return n.left
	case note > n.last:
		return n.right
	}
	return n.x[note-n.first]
}

// draw adds the structure to a line that is otherwise finished.
func (o *overlay) draw(d *drawing, l line) {
	if len(o.brackets)+len(o.groups)+len(o.Strengths)+len(o.Tree) == 0 {
		return
	}
	notes := notesOf(l)
	if len(notes.x) == 0 {
		return
	}
	for _, r := range o.brackets {
		drawBrackets(d, notes, r.within(notes.first, notes.last))
	}
	if len(o.Tree) > 0 {
		o.tree.draw(d, notes)
	}
	if len(o.Strengths) > 0 {
		drawStrengths(d, notes, o.Strengths)
	}
	for _, r := range o.groups {
		drawGroups(d, notes, r.within(notes.first, notes.last))
	}
}

const (
	hookLength       = 4.0 // of the ends of a bracket
	bracketLabelSize = 9.0
	shortestLabelled = 40.0
)

// outline draws a bracket at height y, with a hook at each end that is in the
// line. The ends lie so much outside their notes.
func outline(d *drawing, notes lineNotes, b Bracket, y, hook, outside float64) {
	from := notes.xOf(b.First)
	to := notes.xOf(b.Last)
	points := []float64{from, y}
	if notes.has(b.First) {
		points = []float64{from - outside, y + hook, from - outside, y}
	}
	if notes.has(b.Last) {
		points = append(points, to+outside, y, to+outside, y+hook)
	} else {
		points = append(points, to, y)
	}
	d.line(points...)
}

func drawBrackets(d *drawing, notes lineNotes, brackets row) {
	const inset = 1.5 // parts two brackets that share a note
	y := d.top - hookLength - 2
	for _, b := range brackets {
		d.put(`<g class="narmour">`)
		outline(d, notes, b, y, hookLength, -inset)
		from, to := notes.xOf(b.First), notes.xOf(b.Last)
		if stub := !notes.has(b.First) && to-from < shortestLabelled; !stub { // a stub has its label on the line before
			d.text(b.Label, (from+to)/2, y-2.5, bracketLabelSize, ` text-anchor="middle"`)
		}
		if b.Closure != "" && notes.has(b.Last) {
			d.text(b.Closure, notes.xOf(b.Last), y-2.5, bracketLabelSize-1, ` text-anchor="middle" font-style="italic" opacity=".7"`)
		}
		d.put(`</g>`)
	}
}

func drawStrengths(d *drawing, notes lineNotes, strengths []int) {
	const radius, apart = 1.3, 4.0
	top := d.bottom + 6
	d.put(`<g class="beats">`)
	for i, x := range notes.x {
		for level := range strengths[notes.first+i] {
			d.dot(x, top+apart*float64(level), radius)
		}
	}
	d.put(`</g>`)
}

func drawGroups(d *drawing, notes lineNotes, groups row) {
	const outside = 4.5 // takes in the heads of the end notes
	y := d.bottom + hookLength + 3
	for _, g := range groups {
		d.put(`<g class="group">`)
		outline(d, notes, g, y, -hookLength, outside)
		d.put(`</g>`)
	}
}
