package experiments

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/internal/terminal"
	"github.com/folkdb/folkdb/internal/usertext"
)

// A table is some figures laid out for reading. Its first row is the heading.
type table struct {
	title string
	rows  [][]string
}

var metricNames = map[string]string{
	"average_precision": "average precision", "mean_result_size": "mean result size", "hit_rate": "hit rate",
	"top1": "top 1", "top10": "top 10", "mrr": "mean reciprocal rank", "tonic_accuracy": "tonic", "f1": "F1",
	"metre_accuracy": "metre", "upbeat_accuracy": "upbeat", "bar_accuracy": "every bar line",
	"root_accuracy": "root", "triad_accuracy": "root and major or minor",
	"recall_at_99":           "recall at 99% precision",
	"mean_average_precision": "mean average precision",
}

func metricName(f Figure) string { return cmp.Or(metricNames[f.Metric], f.Metric) }

var inputNames = map[string]string{noteInput: "note tuples", jianpuInput: "Jianpu"}

// cellOf says in which table, row and column a figure stands.
func cellOf(f Figure) (title, row, column string) {
	switch {
	case f.Experiment == "corruption" && f.Method == ranked:
		return "Corruption of " + inputNames[f.Input] + ": hit rate", ranked + ", " + metricName(f), prose.Counted(*f.Faults, "fault")
	case f.Experiment == "corruption":
		return "Corruption of " + inputNames[f.Input] + ": hit rate", f.Method, prose.Counted(*f.Faults, "fault")
	case f.Experiment == "versions":
		return "Versions in " + f.Suite, f.Method, metricName(f)
	case f.Experiment == "families":
		return familyTitles[f.Method], f.Method, metricName(f)
	case f.Experiment == "kinds" || f.Experiment == "tapes":
		return "Track lists of " + f.Suite, f.Method, metricName(f)
	case f.Suite != "":
		return "Queries of " + f.Suite, f.Method, metricName(f)
	case f.Experiment == "excerpts":
		return "Excerpts with " + prose.Counted(*f.Faults, "fault") + ": " + metricName(f), f.Method, prose.Counted(f.Length, "note")
	}
	titles := map[string]string{"precision": "Precision of whole tunes", "keys": "Keys found", "phrases": "Phrase boundaries", "metre": "Metres found", "chords": "Time with the source's chord"}
	return titles[f.Experiment], f.Method, metricName(f)
}

// tables lays the figures out in the order in which they came.
func (r *Report) tables() []table {
	var tables []table
	var counts []int
	for _, f := range r.Figures {
		title, row, column := cellOf(f)
		n := slices.IndexFunc(tables, func(t table) bool { return t.title == title })
		if n < 0 {
			n, tables, counts = len(tables), append(tables, table{title, [][]string{{"method"}}}), append(counts, f.Count)
		}
		t := &tables[n]
		if !slices.Contains(t.rows[0], column) {
			t.rows[0] = append(t.rows[0], column)
		}
		i := 1 + slices.IndexFunc(t.rows[1:], func(cells []string) bool { return cells[0] == row })
		if i == 0 {
			i, t.rows = len(t.rows), append(t.rows, []string{row})
		}
		t.rows[i] = append(t.rows[i], fmt.Sprintf("%.3f [%.3f, %.3f]", f.Value, f.Low, f.High))
	}
	for n := range tables {
		tables[n].title += fmt.Sprintf(" (n = %d, 95%% intervals)", counts[n])
	}
	return tables
}

// Text gives the report as aligned tables for a terminal.
func (r *Report) Text() string {
	var b strings.Builder
	for _, t := range r.tables() {
		b.WriteString(usertext.Safe(t.title) + "\n" + strings.Join(terminal.Table("lr", t.rows), "\n") + "\n\n")
	}
	for _, remark := range r.Remarks {
		b.WriteString(usertext.Safe(remark) + "\n")
	}
	return b.String() + r.footing() + "\n"
}

func (r *Report) footing() string {
	return fmt.Sprintf("%s, checksum %.12s, seed %d", prose.Counted(r.Tunes, "tune"), r.Checksum, r.Settings.Seed)
}

// escaped applies a format's escapes to each of some texts.
func escaped(texts []string, r *strings.Replacer) []string {
	out := make([]string, len(texts))
	for i, text := range texts {
		out[i] = r.Replace(usertext.Safe(text))
	}
	return out
}

func (r *Report) markdown() string {
	escapes := strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", "&lt;", "*", `\*`, "_", `\_`, "`", "\\`", "](", `]\(`)
	var b strings.Builder
	for _, t := range r.tables() {
		fmt.Fprintf(&b, "## %s\n\n", escaped([]string{t.title}, escapes)[0])
		for i, row := range t.rows {
			fmt.Fprintf(&b, "| %s |\n", strings.Join(escaped(row, escapes), " | "))
			if i == 0 {
				b.WriteString("|---|" + strings.Repeat("--:|", len(row)-1) + "\n")
			}
		}
		b.WriteByte('\n')
	}
	return b.String() + strings.Join(append(escaped(r.Remarks, escapes), r.footing()), "\n\n") + "\n"
}

// latex gives tables that need no package. Each interval stands under its
// figure, so that five columns fit an article's page.
func (r *Report) latex() string {
	escapes := strings.NewReplacer(`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`,
		"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "[", "{[}", "]", "{]}")
	var b strings.Builder
	fmt.Fprintf(&b, "%% %s\n", r.footing())
	for _, t := range r.tables() {
		fmt.Fprintf(&b, "\n\\begin{table}[htp]\n\\centering\\scriptsize\n\\caption{%s}\n\\begin{tabular}{l%s}\n\\hline\n",
			escaped([]string{t.title}, escapes)[0], strings.Repeat("c", len(t.rows[0])-1))
		fmt.Fprintf(&b, "%s \\\\\n\\hline\n", strings.Join(escaped(t.rows[0], escapes), " & "))
		for _, row := range t.rows[1:] {
			values, intervals := escaped(row, escapes), make([]string, len(row))
			for i := 1; i < len(row); i++ {
				values[i], intervals[i], _ = strings.Cut(values[i], " ")
			}
			fmt.Fprintf(&b, "%s \\\\\n%s \\\\[2pt]\n", strings.Join(values, " & "), strings.Join(intervals, " & "))
		}
		b.WriteString("\\hline\n\\end{tabular}\n\\end{table}\n")
	}
	return b.String()
}
