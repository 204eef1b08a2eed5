package engrave

import (
	"math"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/prose"
)

// This file draws bar lines, and the signs over them that say where to play next.

// Room for a bar line, and beside that for the rest of a repeat sign.
const (
	barRoom    = 9.0
	repeatRoom = 9.0
)

// closingRoom is the room after an item for the bar line, if one follows.
func (it *item) closingRoom() float64 {
	switch {
	case !it.endsBar && !it.last:
		return 0
	case it.bar.RepeatTimes > 0:
		return barRoom + repeatRoom
	case it.bar.DoubleBar:
		return barRoom + repeatRoom/3
	}
	return barRoom
}

func (it *item) startsRepeat() bool { return it.opensBar && it.bar.RepeatStart }

// openingRoom is the room before an item that opens a bar, after its changes.
func (it *item) openingRoom() float64 {
	switch {
	case it.startsRepeat() && it.changes > 0:
		return 2 * repeatRoom
	case it.startsRepeat():
		return repeatRoom + barRoom/3
	case it.opensBar:
		return barRoom / 3
	}
	return 0
}

// barLineAt is where the bar line after item i stands.
func (l line) barLineAt(i int) float64 {
	if i+1 == len(l.items) {
		return l.width - 1
	}
	return math.Round(l.items[i].x+l.items[i].ideal-barRoom/2) - 0.5
}

// barStartAt is where the bar that item i opens begins.
func (l line) barStartAt(i int) float64 {
	if i == 0 {
		return l.items[0].x - l.items[0].before - 2
	}
	return l.barLineAt(i - 1)
}

// A barPen draws bar lines of one height.
type barPen struct {
	*drawing
	top, height float64
}

func (p barPen) thin(x float64)  { p.rect(x, p.top, 1, p.height) }
func (p barPen) thick(x float64) { p.rect(x-2.5, p.top, 3.5, p.height) }

func (p barPen) dots(x float64) {
	p.put(`<g class="repeat">`)
	p.dot(x, p.top+(p.height-space)/2, 1.8)
	p.dot(x, p.top+(p.height+space)/2, 1.8)
	p.put(`</g>`)
}

// draw draws the repeat sign before item i and the bar line after it, if there are such.
func (p barPen) draw(l line, i int) {
	it := &l.items[i]
	if it.startsRepeat() {
		x := l.barStartAt(i)
		if it.changes > 0 {
			x = it.x - it.before + it.changes + 3
		}
		p.thick(x)
		p.thin(x + 3.5)
		p.dots(x + 8.5)
	}
	beforeRepeat := i+1 < len(l.items) && l.items[i+1].startsRepeat() && l.items[i+1].changes == 0
	switch x := l.barLineAt(i); {
	case !it.endsBar && !it.last:
	case it.bar.RepeatTimes > 0:
		p.dots(x - 10.5)
		p.thin(x - 6)
		p.thick(x)
	case it.last:
		p.thin(x - 6.5)
		p.thick(x)
	case beforeRepeat: // whose sign is the bar line
	case it.bar.DoubleBar:
		p.thin(x - 3)
		p.thin(x)
	default:
		p.thin(x)
	}
}

const directionSize = 11.0

// drawEndings draws the brackets of first and second endings, above all else so far.
func drawEndings(d *drawing, l line) {
	const hook = 12.0
	y := d.top - hook - 1
	for from := 0; from < len(l.items); from++ {
		first := &l.items[from]
		if len(first.bar.Ending) == 0 {
			continue
		}
		to := from
		for to+1 < len(l.items) && !(l.items[to].endsBar && l.items[to].bar.closesEnding) {
			to++
		}
		left, right := l.barStartAt(from)+2, l.barLineAt(to)-2
		points := []float64{left, y, right, y}
		d.put(`<g class="ending">`)
		if first.opensBar && first.bar.opensEnding {
			points = append([]float64{left, y + hook}, points...)
			d.text(endingLabel(first.bar.Ending), left+3, y+directionSize, directionSize, "")
		}
		if last := &l.items[to]; (last.endsBar || last.last) && last.bar.RepeatTimes > 0 {
			points = append(points, right, y+hook)
		}
		d.line(points...)
		d.put(`</g>`)
		from = to
	}
}

// endingLabel gives "1." or "1, 2.".
func endingLabel(times []int) string { return prose.Numbers(times, ", ") + "." }

// drawDirections draws the labels of parts, the segno and coda signs, and words
// such as "D.C.", above all else so far.
func drawDirections(d *drawing, l line) {
	y := d.top - 5
	for i := range l.items {
		it := &l.items[i]
		if it.opensBar {
			drawLandmarks(d, it.bar, l.barStartAt(i), y, i == 0)
		}
		if words := it.bar.closingWords(); words != "" && (it.endsBar || it.last) {
			d.text(words, l.barLineAt(i)-3, y, directionSize, ` class="jump" text-anchor="end" font-style="italic" font-weight="bold"`)
		}
	}
}

// closingWords says what to do at the end of a bar, beyond what its bar line does.
func (b *bar) closingWords() string {
	if b.RepeatTimes > 2 && len(b.Ending) == 0 {
		return strings.TrimSpace(strconv.Itoa(b.RepeatTimes) + " times  " + b.Jump)
	}
	return b.Jump
}

// drawLandmarks draws the signs by which a bar is found, from x on. At the start
// of a line, a part's label stands in the margin.
func drawLandmarks(d *drawing, b *bar, x, y float64, opensLine bool) {
	if label := shortened(b.Part); label != "" {
		width := textWidth(label, directionSize) + 8
		left := x + 1
		if opensLine {
			left = 0
		}
		top := y - directionSize - 1
		d.put(`<g class="part">`)
		d.line(left, y+3, left, top, left+width, top, left+width, y+3, left, y+3)
		d.text(label, left+width/2, y-0.5, directionSize, ` text-anchor="middle" font-weight="bold"`)
		d.put(`</g>`)
		x = max(x, left+width+2)
	}
	for sign, has := range [...]bool{b.Segno, b.Coda} {
		if has {
			d.glyph(segno+glyph(sign), x+9, y-6)
			d.reach(y-16, y)
			x += 20
		}
	}
}
