package engrave

import (
	"slices"
	"sort"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// A ChordRow is one detector's chord for each played bar.
type ChordRow struct {
	Label string
	Names []string
}

// A chord is a name over an item, in one of the rows.
type chord struct {
	at   melody.Ticks
	name string
	row  int
}

const (
	chordSize    = 12.5
	chordGap     = 5.0
	rowLabelRoom = 46.0
	// mostChords over one item keeps a very long note from outgrowing its line.
	mostChords = 4
)

var chordSigns = strings.NewReplacer("#", "♯", "b", "♭")

// addHarmony puts a tune's chords over its items, in the first row.
func addHarmony(items []item, t melody.Tune, h melody.Harmony) {
	symbols := h.Chords
	switch {
	case len(symbols) == 0:
		return
	case h.Estimated:
		symbols = inWrittenTime(t, symbols)
	case t.Written != nil:
		symbols = t.Written.Chords
	}
	for _, c := range symbols {
		if it := &items[itemAt(items, c.At)]; len(it.chords) < mostChords && c.At < it.Onset+it.Length {
			it.chords = append(it.chords, chord{at: c.At, name: chordSigns.Replace(c.Name())})
		}
	}
}

// inWrittenTime gives each written bar the chords of its first playing. The chord
// in force is named again where a player may come from elsewhere.
func inWrittenTime(t melody.Tune, played []melody.ChordSymbol) []melody.ChordSymbol {
	w := t.AsWritten()
	bars := barsOf(w)
	firstPlayed := slices.Repeat([]melody.Ticks{-1}, len(bars))
	var reached melody.Ticks
	for _, p := range slices.SortedStableFunc(slices.Values(w.Written.Order), func(a, b melody.Passage) int { return int(a.From - b.From) }) {
		for i := w.BarAt(max(p.From, reached)); i < len(bars) && bars[i].Start < p.To && reached < p.To; i++ {
			firstPlayed[i] = p.Played + bars[i].Start - p.From
		}
		reached = max(reached, p.To)
	}
	var written []melody.ChordSymbol
	for i, b := range bars {
		start := firstPlayed[i]
		if start < 0 {
			continue
		}
		next := sort.Search(len(played), func(k int) bool { return played[k].At > start })
		arrival := !b.upbeat && (b.inStrain == 0 || b.opensEnding)
		if next > 0 && (arrival || len(written) == 0 || written[len(written)-1].Name() != played[next-1].Name()) {
			inForce := played[next-1]
			inForce.At = b.Start
			written = append(written, inForce)
		}
		for ; next < len(played) && played[next].At < start+b.End-b.Start; next++ {
			c := played[next]
			c.At += b.Start - start
			written = append(written, c)
		}
	}
	return written
}

// addChordRows puts each detector's chords over the starts of the bars, in the
// rows after the harmony's.
func addChordRows(items []item, rows []ChordRow) {
	for i := range items {
		it := &items[i]
		for row, r := range slices.Backward(rows) {
			if it.opensBar && it.bar.index < len(r.Names) && r.Names[it.bar.index] != "" {
				it.chords = append(it.chords, chord{it.Onset, r.Names[it.bar.index], len(rows) - row})
			}
		}
	}
}

// makeRoomForChords widens the items under a chord's name, up to the next name or
// the end of the bar, if they are narrower.
func makeRoomForChords(items []item) {
	for _, under := range runs(items, func(_, next *item) bool { return len(next.chords) == 0 && !next.opensBar && !next.StartsPhrase }) {
		first := &under[0]
		var needed, held, least float64
		for _, c := range first.chords {
			width := textWidth(c.name, chordSize) + chordGap
			needed = max(needed, width)
			if c.at > first.Onset+rounding {
				held += width
			}
		}
		if held > 0 { // the chord changes under one note
			first.least = max(first.least, needed+held+first.closingRoom())
		}
		for i := range under {
			least += under[i].before + under[i].least
		}
		for i := range under {
			under[i].least += max(0, needed-least) / float64(len(under))
			under[i].ideal = max(under[i].ideal, under[i].least)
		}
	}
}

// drawChords writes the rows of chords above all else so far, and labels the
// detectors' if there are several.
func drawChords(d *drawing, l line, o Options) {
	const leftOfNote = 5.0
	for row := range 1 + len(o.Chords) {
		attributes := ` class="chord"`
		if row == 0 && o.Harmony.Estimated {
			attributes = ` class="chord suggested" font-style="italic"`
		}
		y := d.top - 4
		free := 0.0 // where the name before has ended
		for i := range l.items {
			for _, c := range l.items[i].chords {
				if c.row == row {
					x := max(free, l.items[i].xAt(c.at)-leftOfNote)
					d.text(c.name, x, y, chordSize, attributes)
					free = x + textWidth(c.name, chordSize) + chordGap/2
				}
			}
		}
		if row > 0 && len(o.Chords) > 1 && free > 0 {
			d.text(o.Chords[len(o.Chords)-row].Label, 0, y, 8.5, ` class="label" opacity=".7"`)
		}
	}
}

// restateChords names the chord in force again at the first bar line of each
// line, so that a player need not look back for it.
func restateChords(lines []line) {
	inForce := ""
	for _, l := range lines {
		stated := false
		for i := range l.items {
			it := &l.items[i]
			if !stated && inForce != "" && it.opensBar && !it.bar.upbeat && len(it.chords) == 0 {
				it.chords = []chord{{at: it.Onset, name: inForce}}
			}
			for _, c := range it.chords {
				if c.row == 0 {
					inForce, stated = c.name, true
				}
			}
		}
	}
}
