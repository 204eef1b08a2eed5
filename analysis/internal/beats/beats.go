// Package beats finds the bars of a tune as a listener counts them.
package beats

import "github.com/folkdb/folkdb/melody"

// A Bar is the time from one downbeat to the next.
type Bar struct {
	Start    melody.Ticks // before the melody, for an upbeat
	Beats    int          // that it has when full
	Beat     melody.Ticks
	Compound bool // its beats divide in three
}

// Length is that of the bar when full.
func (b Bar) Length() melody.Ticks { return melody.Ticks(b.Beats) * b.Beat }

// Bars lists a tune's bars. Two short ones that make a full bar together, as
// on both sides of a repeat sign, are one.
func Bars(t melody.Tune) []Bar {
	var bars []Bar
	metres := t.BarMetres()
	for i := 0; i < len(metres); i++ {
		metre := metres[i]
		start, end := t.Bar(i)
		switch {
		case i == 0 && t.HasUpbeat():
			nextStart, nextEnd := t.Bar(1)
			full := metre.Bar()
			if full <= end {
				full = nextEnd - nextStart
			}
			start = end - melody.Ticks(beatsIn(max(full, end), metre))*metre.Beat()
		case i+1 < len(metres):
			if _, nextEnd := t.Bar(i + 1); nextEnd-start == metre.Bar() {
				end = nextEnd
				i++
			}
		}
		bars = append(bars, Bar{start, beatsIn(max(end-start, metre.Bar()), metre), metre.Beat(), metre.Compound()})
	}
	return bars
}

// beatsIn is how many beats it takes to hold a length.
func beatsIn(length melody.Ticks, metre melody.Metre) int {
	return int((length + metre.Beat() - 1) / metre.Beat())
}
