package web

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
)

// charts is the geometry of a tune page's charts, which templates/charts.html
// draws. The sizes here are those of its viewBox attributes.
type charts struct {
	Contour    contour
	Histograms []histogram
	Matrix     matrix
}

func newCharts(t melody.Tune, report analysis.Report) charts {
	return charts{
		Contour: newContour(t, report.Range),
		Histograms: []histogram{
			pitchClassHistogram(t.Tonic, report),
			binHistogram("Intervals in semitones", report.Intervals),
			binHistogram("Lengths in quarter notes", report.Lengths),
		},
		Matrix: newMatrix(report.SelfSimilarity),
	}
}

// tenth rounds a coordinate, to keep the page short.
func tenth(x float64) float64 { return math.Round(10*x) / 10 }

type histogram struct {
	Title   string
	Columns []column
}

type column struct {
	X, Y, Width, Height, Middle float64
	Label, Value                string
}

const (
	histogramWidth    = 340.0
	histogramBaseline = 110.0
	tallestColumn     = 95.0 // leaves room for its number above
	columnGap         = 4.0
	fewestColumns     = 8  // fewer are drawn no wider than so many
	mostColumns       = 16 // more would crowd their labels
)

// pitchClassHistogram starts from the tonic.
func pitchClassHistogram(tonic melody.Tonic, report analysis.Report) histogram {
	var names []string
	var percentages []float64
	for semitones := range 12 {
		pitch := tonic.Pitch() + semitones
		name, _ := tonic.Name(melody.Note{Pitch: pitch})
		names = append(names, name)
		percentages = append(percentages, math.Round(100*report.PitchClasses[melody.Class(pitch)]))
	}
	return newHistogram("Pitch classes, % of the sounding time", names, percentages)
}

// binHistogram charts the fullest bins.
func binHistogram(title string, bins []analysis.Bin) histogram {
	bins = slices.Clone(bins)
	slices.SortStableFunc(bins, func(a, b analysis.Bin) int { return cmp.Compare(b.Count, a.Count) })
	bins = atMost(mostColumns, bins)
	slices.SortFunc(bins, func(a, b analysis.Bin) int { return cmp.Compare(a.Value, b.Value) })
	var labels []string
	var counts []float64
	for _, bin := range bins {
		labels = append(labels, fmt.Sprintf("%.3g", bin.Value))
		counts = append(counts, float64(bin.Count))
	}
	return newHistogram(title, labels, counts)
}

func newHistogram(title string, labels []string, values []float64) histogram {
	h := histogram{Title: title}
	step := histogramWidth / float64(max(len(values), fewestColumns))
	for i, value := range values {
		left := step * float64(i)
		height := tenth(tallestColumn * value / slices.Max(values))
		c := column{
			X:      tenth(left + columnGap/2),
			Y:      tenth(histogramBaseline - height),
			Width:  tenth(step - columnGap),
			Height: height,
			Middle: tenth(left + step/2),
			Label:  labels[i],
		}
		if value > 0 {
			c.Value = fmt.Sprint(value)
		}
		h.Columns = append(h.Columns, c)
	}
	return h
}

// A contour is a tune's pitch over time.
type contour struct {
	Path    string
	Pitches []tick // on the left
	Phrases []tick // along the bottom
}

type tick struct {
	At    float64
	Label string
}

const (
	contourLeft, contourWidth    = 36.0, 680.0
	contourBottom, contourHeight = 124.0, 114.0
	labelHeight                  = 11.0
	mostPhraseLabels             = 24
)

func newContour(t melody.Tune, span analysis.Range) contour {
	x := func(at melody.Ticks) float64 {
		return tenth(contourLeft + contourWidth*float64(at)/float64(t.Length))
	}
	y := func(pitch int) float64 {
		return tenth(contourBottom - contourHeight*float64(pitch-span.Lowest)/float64(max(span.Semitones, 1)))
	}
	var path strings.Builder
	for i, n := range t.Notes {
		command := 'L'
		if i == 0 || t.Notes[i-1].End() < n.Onset {
			command = 'M' // a rest breaks the line
		}
		fmt.Fprintf(&path, "%c%g %gH%g", command, x(n.Onset), y(n.Pitch), x(n.End()))
	}
	c := contour{Path: path.String()}
	for pitch := span.Lowest; pitch <= span.Highest; pitch++ {
		isEnd := pitch == span.Lowest || pitch == span.Highest
		isTonic := melody.Class(pitch-t.Tonic.Pitch()) == 0
		hasRoom := min(y(span.Lowest)-y(pitch), y(pitch)-y(span.Highest)) > labelHeight
		if isEnd || isTonic && hasRoom {
			c.Pitches = append(c.Pitches, tick{y(pitch), answer.PitchName(pitch, t.Tonic)})
		}
	}
	every := len(t.Phrases)/mostPhraseLabels + 1
	for i := 0; i < len(t.Phrases); i += every {
		c.Phrases = append(c.Phrases, tick{x(t.Phrases[i]), strconv.Itoa(i + 1)})
	}
	return c
}

// A matrix shows how alike each two bars are.
type matrix struct {
	Bars  int // along a side
	Cells []cell
}

type cell struct {
	X, Y    int
	Opacity float64
}

const (
	mostMatrixBars = 48  // keeps a cell at three pixels or more
	leastLikeness  = 0.3 // a fainter cell could not be seen
)

func newMatrix(likenesses [][]float64) matrix {
	m := matrix{Bars: min(len(likenesses), mostMatrixBars)}
	for y, row := range likenesses[:m.Bars] {
		for x, likeness := range row[:m.Bars] {
			if likeness >= leastLikeness {
				// Squaring makes true repeats stand out from mere likeness.
				m.Cells = append(m.Cells, cell{x, y, math.Round(100*likeness*likeness) / 100})
			}
		}
	}
	return m
}
