package engrave

import (
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// ornamentSigns lists the signs that stand over a note, the nearest first, with
// their heights in staff spaces.
var ornamentSigns = []struct {
	kind   melody.OrnamentKind
	glyph  glyph
	height float64
}{
	{melody.Staccato, staccatoWedge, 0.7},
	{melody.Tenuto, tenuto, 0.3},
	{melody.Accent, accent, 0.9},
	{melody.Roll, roll, 0.7},
	{melody.Turn, turn, 1},
	{melody.Mordent, mordent, 1.4},
	{melody.UpperMordent, upperMordent, 0.9},
	{melody.Trill, trill, 1.5},
	{melody.UpBow, upBow, 1.4},
	{melody.DownBow, downBow, 1},
	{melody.Fermata, fermata, 1.3},
}

// drawOrnaments stacks the signs over each item, and over the staff, whose top
// is at 0. It leaves out those that the style has drawn and taken from the item.
func drawOrnaments(d *drawing, l line) {
	const gap = 3.0
	for i := range l.items {
		it := &l.items[i]
		for _, sign := range ornamentSigns {
			if !slices.Contains(it.ornaments, sign.kind) {
				continue
			}
			it.top = min(it.top, 0) - gap - sign.height*space
			d.put(`<g class="ornament">`)
			d.glyph(sign.glyph, it.x, it.top+sign.height*space/2)
			d.put(`</g>`)
			d.reach(it.top, 0)
		}
	}
}

// mostOpenSlurs is how many slurs run on from one line to the next.
const mostOpenSlurs = 4

// drawSlurs draws the slurs of a line. Those that are open as it starts, and as
// it ends, are given by the index that their last item has from there.
func drawSlurs(d *drawing, l line, open []int) (stillOpen []int) {
	draw := func(from, to int) {
		if to >= len(l.items) && len(stillOpen) < mostOpenSlurs {
			stillOpen = append(stillOpen, to-len(l.items))
		}
		drawSlur(d, l, from, to)
	}
	for _, to := range open {
		draw(-1, to)
	}
	for i := range l.items {
		for _, later := range l.items[i].slurs {
			draw(i, i+later)
		}
	}
	return stillOpen
}

// drawSlur joins two items of a line, or its ends where they lie outside it. The
// slur goes under them if all their stems point up.
func drawSlur(d *drawing, l line, from, to int) {
	under := l.items[max(from, 0):min(to+1, len(l.items))]
	side := 1.0 // downwards
	if slices.ContainsFunc(under, func(it item) bool { return !it.stemUp }) {
		side = -1
	}
	edge := func(it *item) float64 {
		const gap = 2.5
		if side < 0 {
			return it.top - gap
		}
		return it.bottom + gap
	}
	first, last := &under[0], &under[len(under)-1]
	x0, y0, x1, y1 := first.x+1, edge(first), last.x-1, edge(last)
	if from < 0 {
		x0 = first.x - first.before - 6
	}
	if to >= len(l.items) {
		x1 = l.width - 2
	}
	// The curve bulges enough to clear the items between, and if that would be
	// too much its ends move out as well.
	const deepest = 16.0
	depth := min(3+(x1-x0)/20, 8)
	beyond := func(it *item) (distance, curve float64) {
		along := (it.x - x0) / (x1 - x0)
		return side * (edge(it) - (y0 + along*(y1-y0))), 4 * along * (1 - along)
	}
	inner := under[min(1, len(under)-1) : len(under)-1]
	for i := range inner {
		distance, curve := beyond(&inner[i])
		depth = max(depth, min(distance/curve, deepest))
	}
	lift := 0.0
	for i := range inner {
		distance, curve := beyond(&inner[i])
		lift = max(lift, distance-depth*curve)
	}
	d.curve("slur", x0, y0+side*lift, x1, y1+side*lift, side*depth*4/3)
	for i := range under { // for ornaments to stand outside it
		distance, curve := beyond(&under[i])
		if side < 0 {
			under[i].top -= 2 + lift + depth*max(curve, 0) - distance
		}
	}
}
