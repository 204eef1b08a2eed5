package engrave

import (
	"strconv"

	"github.com/folkdb/folkdb/melody"
)

// Room for a grace note, and for an accidental before it.
const (
	graceRoom           = 8.5
	graceAccidentalRoom = 6.0
)

// gracesRoom is the room for an item's graces, once they are spelled.
func (it *item) gracesRoom() (room float64) {
	for _, g := range it.graces {
		room += graceRoom
		if g.marked {
			room += graceAccidentalRoom
		}
	}
	if len(it.graces) == 1 {
		room += 3 // for a flag
	}
	return room
}

// gracePlaces gives the x of each of an item's graces, if its own signs start at right.
func (it *item) gracePlaces(right float64) []float64 {
	x := right - it.gracesRoom() - graceRoom/2 - 1
	places := make([]float64, len(it.graces))
	for i, g := range it.graces {
		x += graceRoom
		if g.marked {
			x += graceAccidentalRoom
		}
		places[i] = x
	}
	return places
}

// graceFlags is how many flags, beams or underlines an item's graces share.
func (it *item) graceFlags() int {
	const most = 3
	return max(min(len(it.graces)-1, 1), min(halvings(it.graces[0].value, melody.Quarter), most))
}

// drawGraces draws an item's graces on a staff, ending at right. Their stems point up.
func drawGraces(d *drawing, it *item, right float64) {
	const (
		halfHead = 0.6 * space * smallSize
		length   = 2.3 * space
		pitch    = 3.2 // from one beam or flag to the next
	)
	places := it.gracePlaces(right)
	flags := it.graceFlags()
	tip := yOf(it.graces[0].place)
	for _, g := range it.graces {
		tip = min(tip, yOf(g.place))
	}
	tip -= length
	d.put(`<g class="grace">`)
	for i, g := range it.graces {
		x, y := places[i], yOf(g.place)
		drawLedgerLines(d, x, g.place, halfHead+2)
		if g.marked {
			drawAccidental(d, g.accidental, x-halfHead-4, y, smallSize)
		}
		d.scaled(blackHead, x, y, smallSize, smallSize)
		d.rect(x+halfHead-0.7, y, 0.8, tip-y)
		d.reach(y, y+halfHead)
	}
	first, last := places[0]+halfHead-0.7, places[len(places)-1]+halfHead
	for i := range flags {
		if y := tip + pitch*float64(i); len(places) == 1 {
			d.scaled(flag, last, y, smallSize, smallSize)
		} else {
			d.rect(first, y, last-first, 2)
		}
	}
	if it.graces[0].slashed {
		d.line(first-3.5, tip+12, first+7, tip+4)
	}
	d.put(`</g>`)
}

// drawNumberedGraces draws an item's graces as small raised digits, ending at
// right, with the hook that leads from them to their note.
func drawNumberedGraces(d *drawing, it *item, right float64) {
	const size, baseline, pitch = 11.0, digitTop + 1, 2.4
	places := it.gracePlaces(right + 2)
	flags := max(1, it.graceFlags())
	under := baseline + 2 + pitch*float64(flags)
	first, last := places[0], places[len(places)-1]
	d.put(`<g class="grace">`)
	for i, g := range it.graces {
		d.text(strconv.Itoa(g.Step), places[i], baseline, size, ` text-anchor="middle"`)
		if g.marked {
			drawAccidental(d, g.Alter, places[i]-6, baseline-6, 0.4)
		}
		for dot := range g.Octave {
			d.dot(places[i], baseline-size-3*float64(dot), 1.1)
		}
		for dot := range -g.Octave {
			d.dot(places[i], under+1+3*float64(dot), 1.1)
		}
	}
	for i := range flags {
		d.rect(first-3.5, baseline+1.5+pitch*float64(i), last-first+7, 0.8)
	}
	d.put(`<path fill="none" stroke="currentColor" stroke-width=".8" d="M% %q0 4 4 4"/></g>`, last+2, under-1)
}
