package engrave

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

// A Stave is one tune in a stack of variants. The first of a stack gives the key
// signature to all, and is the one that the others are marked against.
type Stave struct {
	Tune    melody.Tune
	Columns []int  // for each note, rising; the notes of one column stand under each other
	Marks   []Mark // for each note
}

// Label names a tune by its signature and title, or else by its file.
func Label(t melody.Tune) string {
	return cmp.Or(strings.Trim(t.Signature+", "+t.Title(), ", "), t.File)
}

// PhraseColumns lists where the phrases of the first stave start, after its
// first. Another stave's longer upbeat moves a start back.
func PhraseColumns(staves []Stave) []int {
	var starts []int // of any stave's phrases
	for _, s := range staves {
		for _, note := range encoded.Boundaries(s.Tune.Melody) {
			starts = append(starts, s.Columns[note])
		}
	}
	slices.Sort(starts)
	var columns []int
	for _, note := range encoded.Boundaries(staves[0].Tune.Melody) {
		earliest, _ := slices.BinarySearch(starts, staves[0].Columns[note-1]+1)
		columns = append(columns, starts[earliest])
	}
	return columns
}

// A Mark is how a note differs from its partner in the first tune.
type Mark int

// Of a note that differs in both pitch and length, the pitch is marked.
const (
	Same Mark = iota
	OtherLength
	OtherPitch
	Added
)

// StackLegend says what the signs under a stack's notes mean.
const StackLegend = "Against the first tune: × another pitch, ~ another length, + an added note, ○ a missing note."

// Stack draws variants on staves under each other, as SVG does one tune. Of the
// options it heeds Jianpu, Width and Label.
func (e *Engraver) Stack(staves []Stave, o Options) (svg string, width float64) {
	p := e.stack(staves, o)
	return p.element("music stack", o.Label, ""), p.outerWidth()
}

// StackDocument draws a stack, with its legend, as a file of its own.
func StackDocument(staves []Stave, o Options) []byte {
	var e Engraver
	o.heading = true
	return e.document(e.stack(staves, o), "music stack", "Variants of "+Label(staves[0].Tune))
}

const (
	staveGap   = 5.0
	systemGap  = 30.0
	labelSize  = 10.0
	labelWidth = 0.6 * labelSize // of a letter
)

func (e *Engraver) stack(staves []Stave, o Options) *picture {
	rows := stackRows(staves, o.Jianpu)
	systems, width := layOutStack(staves, rows, o.width()-2*margin)
	p := &picture{drawing: drawing{used: &e.used}, height: margin}
	if o.heading {
		p.text(StackLegend, margin, margin+labelSize, labelSize, ` class="legend"`)
		width = max(width, textWidth(StackLegend, labelSize))
		p.height += 2.5 * labelSize
	}
	for _, sys := range systems {
		top := p.height
		for i, r := range rows {
			d := drawing{used: &e.used}
			r.style.draw(&d, sys.lines[i])
			if i > 0 {
				drawMarks(&d, r, sys.lines[i], sys.missing(rows[0], r))
			}
			label := usertext.Cut(r.label(sys.from == 0), int(max(width, 300)/labelWidth))
			width = max(width, labelWidth*float64(usertext.Width(label)))
			d.text(label, 4, d.top-3, labelSize, ` class="label" opacity=".75"`)
			p.addLine(&d, ` class="stave" data-tune="`+strconv.FormatInt(r.Tune.ID, 10)+`"`, staveGap)
		}
		p.rect(margin-3, top, 2, p.height-staveGap-top) // binds the staves that are read together
		p.height += systemGap
	}
	p.width = width + 2*margin
	p.height += margin - systemGap
	return p
}

// label names a row, and in the first system says what its digits stand for.
func (r stackRow) label(first bool) string {
	if caption := r.style.caption(); first && caption != "" {
		return Label(r.Tune) + " (" + caption + ")"
	}
	return Label(r.Tune)
}

// drawMarks puts a sign under each note that differs, and a ring at each x where one is missing.
func drawMarks(d *drawing, r stackRow, l line, missing []float64) {
	const pen = `<path fill="none" stroke="currentColor" stroke-width="1.5" `
	y := d.bottom + 6
	for _, it := range l.items {
		if it.Note < 0 || it.Tied {
			continue
		}
		switch r.Marks[it.Note] {
		case OtherPitch:
			d.put(pen+`class="cross" d="M% %l7 7m0 -7l-7 7"/>`, it.x-3.5, y-3.5)
		case OtherLength:
			d.put(pen+`class="tilde" opacity=".6" d="M% %q2 -4 4 -1t4 -1"/>`, it.x-4, y+1)
		case Added:
			d.put(pen+`class="cross plus" d="M% %h9m-4.5 -4.5v9"/>`, it.x-4.5, y)
		}
	}
	for _, x := range missing {
		d.put(`<circle class="cross missing" fill="none" stroke="currentColor" cx="%" cy="%" r="2.8"/>`, x, y)
	}
	d.reach(y, y+10) // apart from the label of the next stave
}

// missing gives the x of each column in which the first row has a note and
// another has none.
func (sys system) missing(first, other stackRow) []float64 {
	var xs []float64
	for i, x := range sys.centres {
		_, wanted := slices.BinarySearch(first.Columns, sys.from+i)
		_, present := slices.BinarySearch(other.Columns, sys.from+i)
		if wanted && !present {
			xs = append(xs, x)
		}
	}
	return xs
}
