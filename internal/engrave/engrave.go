// Package engrave draws single-line melodies as SVG, on a staff or in Jianpu.
//
// A tune becomes items (items.go), the items are dealt into lines (layout.go), and
// a style draws the notes of each line (staff.go, jianpu.go). The rest is drawn
// outwards from those, alike in both styles: slurs and ornaments, words, chords,
// endings, and an analysis (structure.go, tree.go).
//
// Each note is a group of class "note". Its data-note lists the indexes that it
// has in the played melody, so that a page can light it as it sounds.
package engrave

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/melody"
)

// Options may be left at their zero values.
//
// A tune is drawn as it is written, with its repeats, signs and words. An Excerpt,
// a Structure and the detectors' Chords belong to the played melody, and draw that.
type Options struct {
	Jianpu bool
	Width  float64 // that a line may fill; 720 if 0
	// OneSheet lets a tall tune have longer lines than Width, so that once shrunk
	// to the width of a sheet of paper it fits that too.
	OneSheet  bool
	Harmony   melody.Harmony // drawn over the notes
	Chords    []ChordRow     // drawn over the bars
	Structure *Structure     // drawn above and below the notes
	// A Passage is marked in the tune or, if Excerpt is set, drawn alone.
	Passage *Passage
	Excerpt bool
	Label   string // for those who cannot see the picture
	heading bool
}

// width is the Width, within what can be drawn.
func (o Options) width() float64 {
	const narrowest, widest = 100, 10_000
	if !(o.Width > 0) {
		return usualWidth
	}
	return max(narrowest, min(widest, o.Width))
}

// A Passage is a run of notes, by their indexes, of which some differ from a query.
type Passage struct {
	First, Last int
	Differing   []int
}

// An Engraver draws the melodies of one page, which then share their glyphs.
type Engraver struct {
	used [glyphs]bool
}

// SVG draws a tune with a valid melody as an element for a page that also has
// Glyphs, and gives its width.
func (e *Engraver) SVG(t melody.Tune, o Options) (svg string, width float64) {
	p := e.tune(t, o)
	return p.element("music", o.Label, ""), p.outerWidth()
}

// Incipit is like SVG, for as many of a tune's opening bars as fit on one line.
// Of the options it heeds Jianpu, Width and Label.
func (e *Engraver) Incipit(t melody.Tune, o Options) (svg string, width float64) {
	const mostNotes = 64 // more than fill a line
	t = asPlayed(t)
	if len(t.Notes) > mostNotes {
		t.Melody = t.Slice(0, t.Notes[mostNotes].Onset)
	}
	items := itemsOf(t)
	items = items[slices.IndexFunc(items, func(it item) bool { return it.Note >= 0 }):]
	items[0].newMetre = items[0].bar.Metre.Bar() > 0
	s := newStyle(t, items, o.Jianpu)
	measure(items, s, roomExponent)
	width = o.width() - 2*margin
	l := line{items: opening(items, width-s.indent())}
	l.width = s.indent() + room(l.items)
	l.justify(s.indent(), min(width, airiness*l.width))
	d := drawing{used: &e.used}
	s.draw(&d, l)
	p := picture{drawing: drawing{used: &e.used}, width: l.width + 2*margin, height: margin}
	p.addLine(&d, "", margin)
	return p.element("music incipit", o.Label, ""), p.outerWidth()
}

// Glyphs defines the signs that have been drawn so far, in an SVG of no size.
func (e *Engraver) Glyphs() string {
	return `<svg class="glyphs" width="0" height="0" aria-hidden="true">` + e.definitions() + `</svg>`
}

// WithGlyphs gives an element its own signs, for a page that lacks Glyphs. Their
// ids differ from those of any other picture.
func (e *Engraver) WithGlyphs(svg string) string {
	prefix := fmt.Sprintf("g%x-", crc32.ChecksumIEEE([]byte(svg)))
	svg = strings.TrimSuffix(svg, "</svg>") + e.definitions() + "</svg>"
	return strings.NewReplacer(`id="g`, `id="`+prefix, `href="#g`, `href="#`+prefix).Replace(svg)
}

// Document draws a tune, under its title, as a file of its own that fits one sheet.
func Document(t melody.Tune, o Options) []byte {
	var e Engraver
	o.heading = true
	o.OneSheet = o.Structure == nil
	return e.document(e.tune(t, o), "music", t.Title())
}

func (e *Engraver) document(p *picture, class, title string) []byte {
	prelude := `<title>` + escape(title) + `</title><rect width="100%" height="100%" fill="#fff"/>` + e.definitions()
	return []byte(p.element(class, title, prelude) + "\n")
}

func (e *Engraver) definitions() string {
	d := drawing{b: []byte("<defs>")}
	for g, used := range e.used {
		if used {
			d.put(`<path id="g%" d="`+outlines()[g]+`"/>`, float64(g))
		}
	}
	return string(d.b) + "</defs>"
}

// A style is a notation's way of measuring and drawing items.
type style interface {
	// measure sets an item's changes, and the room that its own signs need before
	// and after its centre. It is called for each item in order.
	measure(it *item)
	// indent is the room before the first item of a line.
	indent() float64
	// caption stands above the first line, unless it is empty.
	caption() string
	// draw draws the notes and bar lines of a line, and sets how far each item reaches.
	draw(d *drawing, l line)
}

func newStyle(t melody.Tune, items []item, inJianpu bool) style {
	if inJianpu {
		return newNumbered(t, items)
	}
	return newStaff(t, items)
}

const (
	margin     = 6.0
	lineGap    = 14.0
	usualWidth = 720.0 // fits a page of paper
)

// sheetShape is the height for the width that both A4 and Letter have inside their margins.
const sheetShape = 1.28

// sheetWidenings are tried in turn for a tune to fit a sheet. At the last the
// staff is still 4 mm high; a tune that is too long even then keeps its size.
var sheetWidenings = []float64{1, 1.15, 1.3, 1.5, 1.75, 2}

func (e *Engraver) tune(t melody.Tune, o Options) *picture {
	o.Width = o.width()
	if o.Excerpt || o.Structure != nil || len(o.Chords) > 0 {
		t = asPlayed(t)
	}
	how := atBarLines
	switch {
	case o.Excerpt:
	case o.Structure != nil:
		how = atSomePhrases // an analysis is the easier to follow the fewer lines it is spread over
	case encoded.HasPhrases(t) && len(t.Phrases) > 1:
		how = atEveryPhrase
	}
	usual := e.lines(t, how, o)
	if tallness := usual.height / (sheetShape * o.Width); !o.OneSheet || tallness <= 1 || tallness > hopelesslyTall {
		return usual
	}
	if how == atEveryPhrase {
		how = atSomePhrases
	}
	width := o.Width
	for _, widening := range sheetWidenings {
		o.Width = widening * width
		if p := e.lines(t, how, o); p.height <= sheetShape*o.Width {
			return p
		}
	}
	return usual
}

// hopelesslyTall is the sheets past which no widening brings a tune onto one.
const hopelesslyTall = 12

// lines draws a tune line under line.
func (e *Engraver) lines(t melody.Tune, how breaking, o Options) *picture {
	items := itemsFor(t, how, o)
	s := newStyle(t, items, o.Jianpu)
	measure(items, s, roomExponent)
	makeRoomForChords(items)
	indent := s.indent()
	severalVerses := len(versesOf(items)) > 1
	if severalVerses {
		indent = max(indent, verseIndent)
	}
	if len(o.Chords) > 1 {
		indent = max(indent, rowLabelRoom)
	}
	lines, width := layOut(items, indent, how, o)
	if o.Harmony.Estimated {
		restateChords(lines)
	}

	p := &picture{drawing: drawing{used: &e.used}, height: margin}
	if o.heading {
		width = drawTitle(&p.drawing, t.Title(), width, o.Width)
		p.height = titleRoom
	}
	if taken := drawCaption(&p.drawing, p.height, t, s, o); taken > 0 {
		width = max(width, taken)
		p.height += captionRoom
	}
	structure := newOverlay(o.Structure)
	var openSlurs []int
	for _, l := range lines {
		d := drawing{used: &e.used, levels: structure.Levels}
		s.draw(&d, l)
		openSlurs = drawSlurs(&d, l, openSlurs)
		drawOrnaments(&d, l)
		markPassage(&d, l)
		drawWords(&d, l, severalVerses)
		drawChords(&d, l, o)
		drawEndings(&d, l)
		drawDirections(&d, l)
		structure.draw(&d, l)
		p.addLine(&d, "", lineGap)
	}
	p.width = width + 2*margin
	p.height += margin - lineGap
	return p
}

// itemsFor gives the items that the options ask for, with their marks and chords.
func itemsFor(t melody.Tune, how breaking, o Options) []item {
	if how == atBarLines {
		t.Phrases = nil
	}
	items := itemsOf(t)
	addHarmony(items, t, o.Harmony)
	addChordRows(items, o.Chords)
	if o.Passage != nil {
		mark(items, o.Passage)
	}
	if o.Passage != nil && o.Excerpt {
		return excerpt(items)
	}
	return items
}

// open starts the group of an item, for the caller to end.
func (it *item) open(d *drawing) {
	switch {
	case it.Note < 0:
		d.put(`<g class="rest">`)
		return
	case it.differs:
		d.put(`<g class="note differs"`)
	case it.matches:
		d.put(`<g class="note matches"`)
	default:
		d.put(`<g class="note"`)
	}
	d.put(` data-note="`)
	for i, note := range it.played {
		if i > 0 {
			d.put(" ")
		}
		d.put("%", float64(note))
	}
	d.put(`"`)
	putLevel(d, d.levels, it.Note)
	d.put(">")
}

// markPassage rules a line under the matching notes and puts a cross under each
// differing one, so that colour is not needed to tell them apart.
func markPassage(d *drawing, l line) {
	if !slices.ContainsFunc(l.items, func(it item) bool { return it.matches || it.differs }) {
		return
	}
	y := d.bottom + 7
	for i, it := range l.items {
		switch {
		case it.differs && !it.Tied:
			d.put(`<path class="cross" stroke="currentColor" stroke-width="2" d="M% %l8 8m0 -8l-8 8"/>`, it.x-4, y-4)
		case it.matches:
			end := it.x + 6
			if i+1 < len(l.items) && l.items[i+1].matches {
				end = l.items[i+1].x - 5
			}
			d.put(`<path class="rule" d="M% %H%v2H%z"/>`, it.x-6, y-1, end, it.x-6)
		}
	}
	d.reach(y, y+4)
}
