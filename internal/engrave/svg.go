package engrave

import (
	"html"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// space is the distance between staff lines, in the SVG's units.
const space = 8.0

// A drawing is SVG elements, with the height that they reach. Everything is in
// the current colour, so that a page can restyle it by class.
type drawing struct {
	b           []byte
	top, bottom float64
	used        *[glyphs]bool
	levels      []int // of the notes, for their markup; may be empty
}

// A picture is lines of music under each other. Its size includes its margins.
type picture struct {
	drawing
	width, height float64
}

// addLine puts a line under the others, in a group with some attributes, and leaves a gap.
func (p *picture) addLine(d *drawing, attributes string, gap float64) {
	p.put(`<g`+attributes+` transform="translate(% %)">`, margin, math.Floor(p.height-d.top)+0.5) // a line on a half pixel is sharp
	p.b = append(append(p.b, d.b...), "</g>"...)
	p.height += d.bottom - d.top + gap
}

func (p *picture) outerWidth() float64 { return math.Floor(p.width + 1) }

// fonts are those that textWidth suits.
const fonts = "Helvetica, Arial, Liberation Sans, sans-serif"

// element gives the picture as SVG, with some markup before the music.
func (p *picture) element(class, label, prelude string) string {
	var out drawing
	width, height := p.outerWidth(), math.Floor(p.height)
	out.put(`<svg xmlns="http://www.w3.org/2000/svg" class="`+class+`" width="%" height="%" viewBox="0 0 % %"`, width, height, width, height)
	return string(out.b) + ` fill="currentColor" font-family="` + fonts + `" role="img" aria-label="` + escape(label) + `">` + prelude + string(p.b) + "</svg>"
}

// appendNumber writes a number to a tenth.
func appendNumber(b []byte, x float64) []byte {
	tenths := int64(math.Round(10 * x))
	if tenths < 0 {
		b = append(b, '-')
		tenths = -tenths
	}
	b = strconv.AppendInt(b, tenths/10, 10)
	if tenths%10 != 0 {
		b = append(b, '.', byte('0'+tenths%10))
	}
	return b
}

// put writes a pattern with a number in place of each "%".
func (d *drawing) put(pattern string, numbers ...float64) {
	for _, n := range numbers {
		before, after, _ := strings.Cut(pattern, "%")
		d.b = appendNumber(append(d.b, before...), n)
		pattern = after
	}
	d.b = append(d.b, pattern...)
}

// reach makes the drawing at least so high and so low.
func (d *drawing) reach(top, bottom float64) {
	d.top = min(d.top, top)
	d.bottom = max(d.bottom, bottom)
}

func (d *drawing) rect(x, y, width, height float64) {
	d.put(`<path d="M% %h%v%h%z"/>`, x, y, width, height, -width)
	d.reach(min(y, y+height), max(y, y+height))
}

func (d *drawing) dot(x, y, radius float64) {
	d.put(`<circle cx="%" cy="%" r="%"/>`, x, y, radius)
	d.reach(y-radius, y+radius)
}

// line draws a thin line through some points.
func (d *drawing) line(xy ...float64) {
	d.put(`<path fill="none" stroke="currentColor" d="M`)
	for i := 0; i < len(xy); i += 2 {
		d.put(" % %", xy[i], xy[i+1])
		d.reach(xy[i+1], xy[i+1])
	}
	d.put(`"/>`)
}

func (d *drawing) dashes(fromX, fromY, toX, toY float64) {
	d.put(`<path fill="none" stroke="currentColor" stroke-dasharray="3 2" d="M% % % %"/>`, fromX, fromY, toX, toY)
	d.reach(min(fromY, toY), max(fromY, toY))
}

// arc draws a tie that bulges by so much, upwards if that is negative.
func (d *drawing) arc(from, to, y, bulge float64) { d.curve("tie", from, y, to, y, bulge) }

// curve draws a crescent between two points, with its control points so far below them.
func (d *drawing) curve(class string, x0, y0, x1, y1, bulge float64) {
	across, down := (x1-x0)/4, (y1-y0)/4
	inner := bulge - math.Copysign(2, bulge)
	d.put(`<path class="`+class+`" d="M% %C% % % % % %C% % % % % %z"/>`, x0, y0,
		x0+across, y0+down+bulge, x1-across, y1-down+bulge, x1, y1,
		x1-across, y1-down+inner, x0+across, y0+down+inner, x0, y0)
	middle := (y0+y1)/2 + 0.8*bulge
	d.reach(min(y0, y1, middle), max(y0, y1, middle))
}

func (d *drawing) glyph(g glyph, x, y float64) {
	d.used[g] = true
	d.put(`<use href="#g%" x="%" y="%"/>`, float64(g), x, y)
}

// scaled draws a glyph at another size, and upside down if down is negative.
func (d *drawing) scaled(g glyph, x, y, across, down float64) {
	d.used[g] = true
	d.put(`<use href="#g%" transform="matrix(% 0 0 % % %)"/>`, float64(g), across, down, x, y)
}

// number draws digits centred on x, from their top at y.
func (d *drawing) number(n int, x, y, size float64) {
	digits := strconv.Itoa(n)
	for i, c := range digits {
		d.scaled(digit0+glyph(c-'0'), x+(float64(i)-float64(len(digits)-1)/2)*1.5*space*size, y, size, size)
	}
	d.reach(y, y+2*space*size)
}

// text writes on a baseline, with further attributes such as an anchor.
func (d *drawing) text(text string, x, y, size float64, attributes string) {
	d.put(`<text x="%" y="%" font-size="%"`+attributes+`>`, x, y, size)
	d.put(escape(text) + `</text>`)
	d.reach(y-0.8*size, y+0.1*size)
}

// escape makes any text fit for XML, which has no way to write most control characters.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}
