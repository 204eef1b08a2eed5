// Package drawing draws music as SVG, on a staff or in Jianpu: a tune as it is
// written, a passage that a search found in it, its structure, or several
// variants note under note.
//
// Every function needs tunes that pass [melody.Melody.Validate]. Each note is drawn
// as a group of class "note", whose data-note lists its indexes in the tune's Notes.
package drawing

import (
	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// A Figure is music that is ready to be drawn. [Tune], [Match], [Structure] and
// [Compare] make one.
type Figure struct {
	tune    melody.Tune
	staves  []engrave.Stave // in place of the tune, in a comparison
	options engrave.Options
}

// Options may be left at their zero values.
type Options struct {
	Jianpu bool    // numbered notation in place of a staff
	Width  float64 // in pixels, that a line may fill; 720 if 0
}

// Tune is a tune with its repeats, signs and words, under the chords of [analysis.HarmonyOf].
func Tune(t melody.Tune) Figure {
	return Figure{tune: t, options: engrave.Options{Harmony: analysis.HarmonyOf(t), Label: "The melody of " + t.Title()}}
}

// Match is the [Tune] that a search found, with the passage that matched marked in it.
func Match(m search.Match) Figure {
	f := Tune(m.Tune)
	f.options.Passage = &engrave.Passage{First: m.First, Last: m.Last, Differing: m.Differing}
	return f
}

// File draws the figure as an SVG file, with its title or legend. A tune gets
// longer lines than Width if it needs them to be printed on one sheet.
func (f Figure) File(o Options) []byte {
	f.options.Jianpu, f.options.Width = o.Jianpu, o.Width
	if f.staves != nil {
		return engrave.StackDocument(f.staves, f.options)
	}
	return engrave.Document(f.tune, f.options)
}

// Inline draws the figure as an element to stand in an HTML page, in the colour
// of its text, and gives its width in pixels.
func (f Figure) Inline(o Options) (svg string, width float64) {
	f.options.Jianpu, f.options.Width = o.Jianpu, o.Width
	var e engrave.Engraver
	if f.staves != nil {
		svg, width = e.Stack(f.staves, f.options)
	} else {
		svg, width = e.SVG(f.tune, f.options)
	}
	return e.WithGlyphs(svg), width
}
