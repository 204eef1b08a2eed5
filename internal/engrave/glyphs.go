package engrave

import (
	"strings"
	"sync"
)

// A glyph is a sign of the staff, drawn as a path so that no font is needed.
type glyph uint8

const (
	digit0    glyph = iota // and so on up to 9; each is two spaces high, from its top centre
	clef      glyph = iota + 9
	blackHead       // heads and accidentals are drawn from their centres
	halfHead
	wholeHead
	breveHead
	flag // from the tip of an upward stem
	sharp
	flat
	natural
	doubleSharp
	quarterRest // from the middle line
	restHook    // one of an eighth rest's or a shorter one's, from where it meets the stem
	segno       // this and all that follow are drawn from their centres
	coda
	staccatoWedge // Jianpu's staccato, where a dot would be an octave
	tenuto
	accent
	roll
	turn
	mordent
	upperMordent
	trill
	upBow
	downBow
	fermata
	glyphs
)

var outlines = sync.OnceValue(func() [glyphs]string {
	join := func(parts ...string) string { return strings.Join(parts, "") }
	whole := oval(0, 0, 0.86, 0.52, 0) + hole(0.45, 0.3, 55)
	thin := func(x0, y0, x1, y1 float64) string { return stroke(nib{x0, y0, 0.14}, nib{x1, y1, 0.14}) }
	zigzag := join(thin(-1, 0.25, -0.55, -0.3), thin(-0.22, 0.3, 0.22, -0.3), thin(0.55, 0.3, 1, -0.25),
		stroke(nib{-0.62, -0.25, 0.32}, nib{-0.15, 0.25, 0.32}), stroke(nib{0.15, -0.25, 0.32}, nib{0.62, 0.25, 0.32}))
	return [glyphs]string{
		clef: stroke( // from the G line
			nib{1.2, 0.62, 0.06}, nib{0.9, 0.2, 0.16}, nib{1.02, -0.42, 0.32}, nib{1.6, -0.72, 0.42}, nib{2.24, -0.44, 0.4},
			nib{2.48, 0.2, 0.3}, nib{2.15, 0.82, 0.16}, nib{1.4, 1.02, 0.11}, nib{0.6, 0.72, 0.16}, nib{0.17, -0.1, 0.3},
			nib{0.42, -1.05, 0.44}, nib{1.15, -1.85, 0.46}, nib{1.78, -2.6, 0.34}, nib{2.02, -3.35, 0.16}, nib{1.92, -3.95, 0.2},
			nib{1.68, -4.18, 0.34}, nib{1.36, -3.8, 0.28}, nib{1.18, -3.05, 0.15}, nib{1.3, -2, 0.13}, nib{1.55, -0.3, 0.13},
			nib{1.8, 1.3, 0.13}, nib{1.84, 2.05, 0.14}, nib{1.55, 2.5, 0.14}, nib{1.05, 2.56, 0.14}, nib{0.66, 2.2, 0.16},
		) + ball(0.94, 2.02, 0.38),
		blackHead: oval(0, 0, 0.63, 0.45, -24),
		halfHead:  oval(0, 0, 0.65, 0.46, -26) + hole(0.54, 0.21, -32),
		wholeHead: whole,
		breveHead: join(whole, box(-0.98, -0.62, 0.13, 1.24), box(-1.24, -0.62, 0.13, 1.24), box(0.85, -0.62, 0.13, 1.24), box(1.11, -0.62, 0.13, 1.24)),
		flag: polygon(0, 0, 0.1, 0, 0.3, 0.7, 0, 1.1) + stroke(
			nib{0.05, 0.55, 0.42}, nib{0.45, 1.08, 0.42}, nib{0.88, 1.72, 0.24}, nib{0.98, 2.4, 0.14}, nib{0.76, 3.05, 0.07}),
		sharp:       join(box(-0.27, -1.25, 0.12, 2.65), box(0.15, -1.4, 0.12, 2.65), slant(-0.5, -0.52, 1, 0.3, 0.3), slant(-0.5, 0.52, 1, 0.3, 0.3)),
		flat:        box(-0.42, -1.8, 0.13, 2.45) + stroke(nib{-0.34, -0.2, 0.08}, nib{0.02, -0.5, 0.16}, nib{0.33, -0.28, 0.3}, nib{0.14, 0.2, 0.24}, nib{-0.36, 0.62, 0.08}),
		natural:     join(box(-0.34, -1.35, 0.12, 2.1), box(0.22, -0.75, 0.12, 2.1), slant(-0.34, -0.56, 0.68, 0.19, 0.3), slant(-0.34, 0.45, 0.68, 0.19, 0.3)),
		doubleSharp: stroke(nib{-0.42, -0.42, 0.36}, nib{0, 0, 0.12}, nib{0.42, 0.42, 0.36}) + stroke(nib{0.42, -0.42, 0.36}, nib{0, 0, 0.12}, nib{-0.42, 0.42, 0.36}),
		quarterRest: polygon(-0.22, -1.5, 0.48, -0.66, 0.2, -0.28, 0.08, 0.05, 0.22, 0.42, 0.52, 0.82, 0.4, 0.84, -0.46, -0.08, -0.18, -0.46, -0.06, -0.8, -0.14, -1.12, -0.32, -1.42) +
			stroke(nib{0.48, 0.84, 0.08}, nib{-0.02, 0.62, 0.28}, nib{-0.32, 0.86, 0.32}, nib{-0.2, 1.26, 0.18}, nib{0.08, 1.56, 0.05}),
		restHook: ball(-0.72, 0.12, 0.28) + stroke(nib{-0.78, 0.3, 0.16}, nib{-0.38, 0.32, 0.15}, nib{0, 0, 0.1}),

		segno: join(thin(-0.75, 1.05, 0.75, -1.05), ball(-0.7, 0.2, 0.16), ball(0.7, -0.2, 0.16), stroke(nib{0.15, -0.75, 0.26}, nib{-0.1, -1.1, 0.12},
			nib{-0.55, -0.85, 0.2}, nib{-0.35, -0.3, 0.36}, nib{0.35, 0.3, 0.36}, nib{0.55, 0.85, 0.2}, nib{0.1, 1.1, 0.12}, nib{-0.15, 0.75, 0.26})),
		coda:          join(oval(0, 0, 0.68, 0.82, 0), hole(0.4, 0.7, 0), box(-0.06, -1.2, 0.12, 2.4), box(-1.05, -0.06, 2.1, 0.12)),
		staccatoWedge: polygon(-0.3, -0.35, 0.3, -0.35, 0, 0.35),
		tenuto:        box(-0.6, -0.09, 1.2, 0.18),
		accent:        thin(-0.7, -0.38, 0.7, 0) + thin(-0.7, 0.38, 0.7, 0),
		roll:          stroke(nib{-0.8, 0.25, 0.1}, nib{-0.42, -0.2, 0.22}, nib{0.42, 0.2, 0.22}, nib{0.8, -0.25, 0.1}),
		turn: join(ball(-0.6, 0.3, 0.16), ball(0.6, -0.3, 0.16), stroke(nib{-0.62, 0.38, 0.1}, nib{-0.95, 0.05, 0.12}, nib{-0.62, -0.36, 0.18},
			nib{0, 0, 0.34}, nib{0.62, 0.36, 0.18}, nib{0.95, -0.05, 0.12}, nib{0.62, -0.38, 0.1})),
		mordent:      zigzag + box(-0.06, -0.7, 0.12, 1.4),
		upperMordent: zigzag,
		trill: join(stroke(nib{-0.3, -0.75, 0.24}, nib{-0.62, 0.4, 0.28}, nib{-0.42, 0.68, 0.16}, nib{-0.05, 0.4, 0.08}), box(-0.85, -0.34, 1.15, 0.12),
			stroke(nib{0.28, -0.34, 0.24}, nib{0.04, 0.7, 0.26}), stroke(nib{0.2, 0.1, 0.08}, nib{0.52, -0.26, 0.1}, nib{0.8, -0.26, 0.14}), ball(0.78, -0.14, 0.17)),
		upBow:   thin(-0.42, -0.7, 0, 0.7) + thin(0.42, -0.7, 0, 0.7),
		downBow: join(box(-0.55, -0.5, 1.1, 0.4), box(-0.55, -0.5, 0.13, 1), box(0.42, -0.5, 0.13, 1)),
		fermata: ball(0, 0.4, 0.2) + stroke(nib{-1.1, 0.62, 0.08}, nib{-0.75, -0.2, 0.2}, nib{0, -0.5, 0.3}, nib{0.75, -0.2, 0.2}, nib{1.1, 0.62, 0.08}),

		0: stroke(nib{0, 0.08, 0.14}, nib{0.38, 0.32, 0.32}, nib{0.5, 1, 0.46}, nib{0.38, 1.68, 0.32}, nib{0, 1.92, 0.14},
			nib{-0.38, 1.68, 0.32}, nib{-0.5, 1, 0.46}, nib{-0.38, 0.32, 0.32}, nib{0.02, 0.08, 0.14}),
		1: join(box(-0.2, 0.02, 0.48, 1.96), box(-0.5, 1.83, 1.08, 0.15), stroke(nib{-0.58, 0.86, 0.12}, nib{-0.1, 0.08, 0.18})),
		2: ball(-0.4, 0.58, 0.27) + stroke(nib{-0.58, 0.5, 0.12}, nib{-0.36, 0.17, 0.13}, nib{0.08, 0.09, 0.16}, nib{0.44, 0.5, 0.48}, nib{0.16, 1.02, 0.36}, nib{-0.42, 1.48, 0.2}, nib{-0.62, 1.96, 0.13}) +
			stroke(nib{-0.58, 1.82, 0.14}, nib{-0.24, 1.64, 0.38}, nib{0.26, 1.79, 0.4}, nib{0.58, 1.66, 0.18}, nib{0.68, 1.36, 0.1}),
		3: join(ball(-0.38, 0.46, 0.24), ball(-0.4, 1.52, 0.26),
			stroke(nib{-0.52, 0.38, 0.12}, nib{-0.3, 0.13, 0.13}, nib{0.1, 0.1, 0.16}, nib{0.38, 0.48, 0.44}, nib{0.14, 0.88, 0.2}, nib{-0.22, 0.96, 0.14}),
			stroke(nib{-0.22, 0.96, 0.14}, nib{0.16, 1.04, 0.2}, nib{0.42, 1.46, 0.48}, nib{0.1, 1.89, 0.17}, nib{-0.32, 1.86, 0.13}, nib{-0.56, 1.6, 0.12})),
		4: join(polygon(-0.16, 0.02, 0.44, 0.02, -0.1, 0.78, -0.6, 1.4, -0.78, 1.4, -0.36, 0.7), box(-0.78, 1.36, 1.56, 0.15),
			polygon(0.04, 0.92, 0.48, 0.4, 0.48, 1.9, 0.04, 1.9), box(-0.22, 1.84, 0.96, 0.14)),
		5: join(box(-0.52, 0.03, 0.15, 1), stroke(nib{-0.48, 0.19, 0.32}, nib{0.1, 0.24, 0.38}, nib{0.56, 0.06, 0.12}), ball(-0.38, 1.54, 0.25),
			stroke(nib{-0.46, 1, 0.13}, nib{0.02, 0.8, 0.16}, nib{0.42, 1.32, 0.48}, nib{0.1, 1.88, 0.18}, nib{-0.3, 1.87, 0.13}, nib{-0.54, 1.62, 0.12})),
		6: ball(0.32, 0.42, 0.23) + stroke(nib{0.48, 0.36, 0.12}, nib{0.1, 0.08, 0.14}, nib{-0.32, 0.36, 0.3}, nib{-0.46, 1.08, 0.48}, nib{-0.32, 1.72, 0.32},
			nib{0.06, 1.92, 0.14}, nib{0.46, 1.42, 0.44}, nib{0.1, 0.94, 0.16}, nib{-0.32, 1.08, 0.14}),
		7: join(box(-0.64, 0.04, 0.13, 0.7), stroke(nib{-0.56, 0.4, 0.14}, nib{-0.24, 0.2, 0.36}, nib{0.24, 0.32, 0.36}, nib{0.62, 0.08, 0.12}),
			stroke(nib{0.62, 0.06, 0.12}, nib{0.32, 0.74, 0.18}, nib{-0.02, 1.36, 0.42}, nib{-0.12, 1.98, 0.54})),
		8: stroke(nib{0.12, 0.9, 0.14}, nib{0.46, 0.48, 0.2}, nib{0.02, 0.08, 0.14}, nib{-0.42, 0.46, 0.3}, nib{0, 0.96, 0.46}, nib{0.46, 1.48, 0.32},
			nib{0, 1.92, 0.14}, nib{-0.52, 1.5, 0.2}, nib{-0.14, 1.02, 0.14}),
		9: ball(-0.32, 1.58, 0.23) + stroke(nib{-0.48, 1.64, 0.12}, nib{-0.1, 1.92, 0.14}, nib{0.32, 1.64, 0.3}, nib{0.46, 0.92, 0.48}, nib{0.32, 0.28, 0.32},
			nib{-0.06, 0.08, 0.14}, nib{-0.46, 0.58, 0.44}, nib{-0.1, 1.06, 0.16}, nib{0.32, 0.92, 0.14}),
	}
})
