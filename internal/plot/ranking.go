package plot

import (
	"slices"

	"github.com/folkdb/folkdb/internal/usertext"
)

// A Ranking has a lying bar for each of some named values, which leaves room for long names.
type Ranking struct {
	Title, X string
	Bars     []Bar
}

// A Bar is a value from 0 up, with a name before it and a remark after it.
type Bar struct {
	Name, Remark string
	Value        float64
}

// withoutMiddle shortens a name to so many columns. It keeps the end, which is
// where the names of places differ.
func withoutMiddle(name string, columns int) string {
	if usertext.Width(name) <= columns {
		return name
	}
	start := usertext.Cut(name, columns/3)
	end := []rune(name)
	end = end[max(0, len(end)-columns):]
	for usertext.Width(start+string(end)) > columns {
		end = end[1:]
	}
	return start + string(end)
}

// Render draws a ranking that has at least one bar.
func (r Ranking) Render(format Format) ([]byte, error) {
	const (
		rowHeight   = 22
		barHeight   = 14
		longestName = 40  // columns
		columnWidth = 7.2 // of a wide letter at tickSize
		margin      = 20
	)
	var values []float64
	var names, remarks int // their widths
	for _, bar := range r.Bars {
		values = append(values, bar.Value)
		names = max(names, min(usertext.Width(bar.Name), longestName))
		remarks = max(remarks, usertext.Width(bar.Remark))
	}
	if !drawable(values) {
		return nil, errNotFinite
	}
	bottom := topMargin + rowHeight*float64(len(r.Bars))
	c, err := newCanvas(format, place{plotWidth, bottom + bottomMargin}, r.Title)
	if err != nil {
		return nil, err
	}
	f := frame{box: box{margin + columnWidth*float64(names), topMargin, plotWidth - margin - columnWidth*float64(remarks), bottom}}
	f.x = roundAxis(r.X, 0, slices.Max(values))
	for _, tick := range f.x.ticks() {
		x := f.at(tick.Value, 0).x
		c.line(thin(faint), place{x, f.top}, place{x, f.bottom})
	}
	for i, bar := range r.Bars {
		middle := f.top + rowHeight*(float64(i)+0.5)
		c.fill(rgb(blue), box{f.left, middle - barHeight/2, f.at(bar.Value, 0).x, middle + barHeight/2}.corners()...)
		c.text(withoutMiddle(bar.Name, longestName), place{f.left - tickLength, middle + toBaseline}, tickSize, atEnd)
		c.text(bar.Remark, place{f.right + 2*tickLength, middle + toBaseline}, tickSize, atStart)
	}
	f.drawAxes(c, "")
	c.text(r.Title, place{plotWidth / 2, f.top - 18}, titleSize, atMiddle)
	return c.file()
}
