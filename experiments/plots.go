package experiments

import (
	"fmt"

	"github.com/folkdb/folkdb/internal/plot"
	"github.com/folkdb/folkdb/internal/prose"
)

// plotNames matches the files of every plot that there can be.
const plotNames = `^(average-precision|corruption-(notes|jianpu)|precision-tolerance|excerpts-faults-\d+)\.(svg|png)$`

// A plotSet holds plots by their files' names, without endings.
type plotSet map[string]*plot.Plot

// add puts a figure at x in a series of the named plot, which starts as blank.
func (plots plotSet) add(name string, blank plot.Plot, series string, x float64, f Figure) {
	if plots[name] == nil {
		plots[name] = &blank
	}
	plots[name].Add(series, plot.Point{X: x, Y: f.Value, Low: f.Low, High: f.High})
}

// plots gives each plot for which there are figures.
func (r *Report) plots() plotSet {
	plots := plotSet{}
	precision := map[string]float64{} // by method
	for _, f := range r.Figures {
		switch {
		case f.Metric == "average_precision":
			precision[f.Method] = f.Value
			blank := plot.Plot{Title: "Precision of whole tunes as queries", X: "Chord detector", Y: "Average precision", Named: true}
			plots.add("average-precision", blank, f.Method, float64(len(precision)), f)
		case isHitRate(f):
			_, series, _ := cellOf(f)
			blank := plot.Plot{Title: "Tolerance of faults in " + inputNames[f.Input], X: "Corruptions", Y: "Hit rate", Steps: true}
			plots.add("corruption-"+f.Input, blank, series, float64(*f.Faults), f)
		case f.Length > 0 && f.Metric == "top1":
			blank := plot.Plot{Title: "Excerpts with " + prose.Counted(*f.Faults, "fault"), X: "Notes in the excerpt", Y: "Top 1 accuracy", Steps: true}
			plots.add(fmt.Sprintf("excerpts-faults-%d", *f.Faults), blank, f.Method, float64(f.Length), f)
		}
	}
	plots.addTradeOff(r.Figures, precision)
	return plots
}

func isHitRate(f Figure) bool {
	return f.Experiment == "corruption" && f.Metric != "top10"
}

// addTradeOff sets each method's precision against its hit rate after the
// fewest corruptions that were tried.
func (plots plotSet) addTradeOff(figures []Figure, precision map[string]float64) {
	fewest := mostFaults
	for _, f := range figures {
		if isHitRate(f) && *f.Faults > 0 {
			fewest = min(fewest, *f.Faults)
		}
	}
	blank := plot.Plot{Title: "Precision against tolerance", X: "Average precision", Y: "Hit rate of note tuples after " + prose.Counted(fewest, "corruption")}
	for _, f := range figures {
		x, measured := precision[f.Method]
		if measured && isHitRate(f) && f.Input == noteInput && *f.Faults == fewest {
			plots.add("precision-tolerance", blank, f.Method, x, f)
		}
	}
}
