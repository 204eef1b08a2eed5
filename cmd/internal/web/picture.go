package web

import (
	"html/template"

	"github.com/folkdb/folkdb/drawing"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// A picture is music engraved for a wide screen and, if that needs more room
// than a phone has, again for a narrow one. The style sheet shows one of them.
type picture struct {
	Wide, Narrow template.HTML
}

// The room for music, in pixels.
const (
	wideScreen   = 760
	narrowScreen = 380
	// mostShrunk is the widest picture that is still easy to read when a phone shrinks it.
	mostShrunk = 1.15 * narrowScreen
)

// newPicture calls draw, which gives SVG and its width, with the room on each screen.
func newPicture(draw func(room float64) (svg string, width float64)) picture {
	wide, width := draw(wideScreen)
	if width <= mostShrunk {
		return picture{Wide: template.HTML(wide)}
	}
	narrow, _ := draw(narrowScreen)
	return picture{Wide: template.HTML(wide), Narrow: template.HTML(narrow)}
}

func engraved(engraver *engrave.Engraver, t melody.Tune, options engrave.Options) picture {
	return newPicture(func(room float64) (string, float64) {
		options.Width = room
		return engraver.SVG(t, options)
	})
}

func drawn(r *request, figure drawing.Figure) picture {
	return newPicture(func(room float64) (string, float64) {
		return figure.Inline(drawing.Options{Jianpu: r.InJianpu(), Width: room})
	})
}
