package engrave

import (
	"math"
	"strconv"

	"github.com/folkdb/folkdb/melody"
)

const (
	captionSize = 14.0
	captionRoom = 22.0 // below its top
	captionGap  = 22.0 // between its parts
)

// suggestedCaption tells the chords that folkdb chose from a source's.
const suggestedCaption = "Suggested chords"

// drawCaption writes what holds for all lines, from a height down: the style's
// caption, the order of the parts, the tempo, and whose the chords are. It gives the width that it took.
func drawCaption(d *drawing, top float64, t melody.Tune, s style, o Options) (width float64) {
	x := margin
	y := top + 12
	if caption := s.caption(); caption != "" {
		d.text(caption, x, y, captionSize, "")
		x += textWidth(caption, captionSize) + captionGap
	}
	if t.Written != nil && t.Written.Parts != "" {
		order := "Play " + shortened(t.Written.Parts)
		d.text(order, x, y, wordSize, ` class="parts"`)
		x += textWidth(order, wordSize) + captionGap
	}
	if t.Tempo() > 0 {
		x = drawTempo(d, x, y, t.Tempo(), t.Written.Bars[0].Metre) + captionGap
	}
	if o.Harmony.Estimated && len(o.Harmony.Chords) > 0 {
		d.text(suggestedCaption, x, y, directionSize, ` class="suggested" font-style="italic" opacity=".75"`)
		x += textWidth(suggestedCaption, directionSize) + captionGap
	}
	return max(0, x-margin-captionGap)
}

// drawTempo writes a metronome mark in the metre's own beat, and gives where it ends.
func drawTempo(d *drawing, x, y, quartersAMinute float64, metre melody.Metre) float64 {
	const size = 0.7
	beat, sign := melody.Quarter, blackHead
	switch metre.Beat() {
	case 3 * melody.Quarter / 2:
		beat = metre.Beat()
	case 2 * melody.Quarter, 3 * melody.Quarter:
		beat, sign = metre.Beat(), halfHead
	}
	d.put(`<g class="tempo">`)
	d.scaled(sign, x+4, y-2.5, size, size)
	d.rect(x+6.5, y-3, 0.9, -12)
	x += 12
	if beat%(3*melody.Quarter/2) == 0 {
		d.dot(x-1, y-2.5, 1.3)
		x += 4
	}
	mark := "= " + strconv.FormatFloat(math.Round(quartersAMinute/beat.Quarters()), 'g', 6, 64)
	d.text(mark, x, y, wordSize, "")
	d.put(`</g>`)
	return x + textWidth(mark, wordSize)
}

const titleRoom = 44.0

// drawTitle centres a title over music of some width, and gives the width of
// both. A long title widens the picture up to most, and then shrinks.
func drawTitle(d *drawing, title string, width, most float64) float64 {
	const fullSize, bolder = 18.0, 1.15
	natural := bolder * textWidth(title, fullSize)
	width = max(width, min(most-2*margin, natural))
	size := fullSize * min(1, width/natural)
	d.text(title, margin+width/2, 28, size, ` text-anchor="middle" font-family="serif" font-weight="bold"`)
	return width
}
