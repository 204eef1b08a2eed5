package kern

import (
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// sectionLabels names the bars at which the music leaps or an ending starts, and
// gives "" for the others. It is nil if there are none.
func sectionLabels(bars []notation.Bar, w *melody.Written) []string {
	starts := make([]bool, len(bars)+1)
	for _, p := range w.Order {
		starts[repeats.BarAt(w.Bars, p.From)] = true
		starts[repeats.BarAt(w.Bars, p.To-1)+1] = true
	}
	for i, bar := range bars {
		starts[i] = starts[i] || bar.OpensEnding
		starts[i+1] = starts[i+1] || bar.ClosesEnding
	}
	if !slices.Contains(starts[1:len(bars)], true) && len(w.Order) == 1 {
		return nil
	}
	labels := make([]string, len(bars))
	sections := 0
	lastPass := 0 // of the last section's endings
	for i, bar := range bars {
		switch {
		case bar.OpensEnding && sections > 0 && bar.Ending[0] > lastPass:
			lastPass = bar.Ending[0]
			labels[i] = sectionName(sections) + strconv.Itoa(lastPass)
		case starts[i] || i == 0:
			sections++
			lastPass = 0
			labels[i] = sectionName(sections)
		}
	}
	return labels
}

// sectionName counts from 1 in letters: A to Z, and then AA.
func sectionName(number int) (name string) {
	for ; number > 0; number = (number - 1) / 26 {
		name = string(rune('A'+(number-1)%26)) + name
	}
	return name
}

// expansionList gives the interpretation that plays the sections in the tune's order.
func expansionList(labels []string, w *melody.Written) string {
	var played []string
	for _, p := range w.Order {
		for _, label := range labels[repeats.BarAt(w.Bars, p.From) : repeats.BarAt(w.Bars, p.To-1)+1] {
			if label != "" {
				played = append(played, label)
			}
		}
	}
	return "*>[" + strings.Join(played, ",") + "]"
}

// leapsToOtherMetres gives the bars that are played after one in another metre, and
// so must name their own.
func leapsToOtherMetres(w *melody.Written) map[int]bool {
	bars := map[int]bool{}
	for i := 1; i < len(w.Order); i++ {
		from, to := repeats.BarAt(w.Bars, w.Order[i-1].To-1), repeats.BarAt(w.Bars, w.Order[i].From)
		bars[to] = bars[to] || w.Bars[from].Metre != w.Bars[to].Metre
	}
	return bars
}
