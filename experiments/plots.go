package experiments

import (
	"fmt"

	"github.com/folkdb/folkdb/internal/plot"
)

// plotNames matches the files of every plot that there can be.
const plotNames = `^(average-precision|corruption-(notes|jianpu)|precision-tolerance|excerpts-faults-\d+)\.(svg|png)$`

// plots gives, by file name, each plot for which there are figures.
func (r *Report) plots() map[string]*plot.Plot {
	plots := map[string]*plot.Plot{}
	add := func(name string, blank plot.Plot, series string, x float64, f Figure) {
		if plots[name] == nil {
			plots[name] = &blank
		}
		plots[name].Add(series, plot.Point{X: x, Y: f.Value, Low: f.Low, High: f.High})
	}
	precision, fewest := map[string]float64{}, mostFaults
	for _, f := range r.Figures {
		if f.Experiment == "corruption" && *f.Faults > 0 {
			fewest = min(fewest, *f.Faults)
		}
	}
	for _, f := range r.Figures {
		switch {
		case f.Metric == "average_precision":
			precision[f.Method] = f.Value
			add("average-precision", plot.Plot{Title: "Precision of whole tunes as queries", X: "Chord detector", Y: "Average precision", Named: true},
				f.Method, float64(len(precision)), f)
		case f.Experiment == "corruption" && f.Metric != "top10":
			_, series, _ := cellOf(f)
			add("corruption-"+f.Input, plot.Plot{Title: "Tolerance of faults in " + inputNames[f.Input], X: "Corruptions", Y: "Hit rate", Steps: true},
				series, float64(*f.Faults), f)
			if p, ok := precision[f.Method]; ok && f.Input == noteInput && *f.Faults == fewest {
				add("precision-tolerance", plot.Plot{
					Title: "Precision against tolerance", X: "Average precision", Y: "Hit rate of note tuples after " + plural(fewest, "corruption"),
				}, f.Method, p, f)
			}
		case f.Length > 0 && f.Metric == "top1":
			add(fmt.Sprintf("excerpts-faults-%d", *f.Faults), plot.Plot{
				Title: "Excerpts with " + plural(*f.Faults, "fault"), X: "Notes in the excerpt", Y: "Top 1 accuracy", Steps: true,
			}, f.Method, float64(f.Length), f)
		}
	}
	return plots
}
