package table

import (
	"slices"
	"strings"
)

// A layout is judged from a text's opening, so other text costs little.
const (
	// OpeningLines is how many lines Read looks at.
	OpeningLines = 80
	openingBytes = 64 << 10
	mostAbove    = 30 // rows above a heading
)

// separators are in order of preference: each is less often part of a cell than
// those after it. Chinese and Japanese keyboards give the full-width ones.
var separators = []string{"\t", ";", "；", ",", "，", "|", Spaces}

func openingOf(text string) []string {
	var opening []string
	for line := range lines(text[:min(len(text), openingBytes)]) {
		opening = append(opening, line)
		if len(opening) == OpeningLines {
			break
		}
	}
	return opening
}

// separatorsIn lists those that an opening may have.
func separatorsIn(opening []string) []string {
	if len(opening) > 0 {
		if declared, ok := declaredSeparator(opening[0]); ok {
			return []string{declared}
		}
	}
	return slices.DeleteFunc(slices.Clone(separators), func(separator string) bool {
		return !slices.ContainsFunc(opening, func(line string) bool { return strings.Contains(line, separator) })
	})
}

// A candidate is the table that one separator makes.
type candidate struct {
	Table
	merit float64
}

func layOut(opening []string, separator string, isHeading func([]string) bool) candidate {
	rows := slices.Collect(cutRows(slices.Values(opening), separator))
	c := candidate{Table: Table{Separator: separator}}
	if at, heading := findHeading(rows, separator, isHeading); at >= 0 {
		c.Heading = heading
		c.Above = slices.DeleteFunc(slices.Clone(rows[:at]), Row.isRemark)
		rows = rows[at+1:]
	}
	rows = slices.DeleteFunc(rows, Row.isRemark)
	if c.Heading.Cells == nil {
		c.margin = marginOf(rows)
	}
	c.merit = c.meritFor(rows)
	return c
}

// findHeading takes the fullest row that may be the heading, since a title may
// have a column's name in it too. It looks no further than a row of numbers.
func findHeading(rows []Row, separator string, isHeading func([]string) bool) (at int, heading Row) {
	at = -1
	most := 0
	for i, r := range rows[:min(len(rows), mostAbove+1)] {
		if isHeading == nil || r.IsNumbers() && (at >= 0 || len(r.Filled()) > 1) {
			break
		}
		if r.isRemark() {
			// Programs that write numbers put their heading in a remark.
			if i+1 == len(rows) || !rows[i+1].IsNumbers() {
				continue
			}
			r = (&cutter{separator: separator}).cutAlone(strings.TrimLeft(r.Text, "# "), r.Line)
		}
		if separator == Spaces {
			r.Cells = joinUnits(r.Cells)
		}
		filled := len(slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" }))
		if (filled > most || filled == most && i == at+1) && r.Err == nil && isHeading(r.Cells) {
			at, heading, most = i, r, filled
		}
	}
	return at, heading
}

// joinUnits mends "time (s) pitch (Hz)", which its spaces cut into four.
func joinUnits(cells []string) []string {
	var joined []string
	for _, cell := range cells {
		if len(joined) > 0 && (strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")) {
			joined[len(joined)-1] += cell
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}

// marginOf counts the columns that are empty in every row of several cells.
func marginOf(rows []Row) int {
	var indents []int
	for _, r := range rows {
		if len(r.Filled()) > 1 {
			indents = append(indents, r.indent())
		}
	}
	if len(indents) == 0 {
		return 0
	}
	return slices.Min(indents)
}

// What speaks for a separator. Each but the first two is weighed by the share of rows that show it.
const (
	forHeading   = 10.0 // outweighs all else
	forOneColumn = 0.9  // beats a separator that fewer than a third of the rows have
	forParting   = 2.0  // the row has several cells
	forRegular   = 1.0  // and as many as most rows
	forNumbers   = 3.0  // and they are numbers, which tells "0,5 220,5" from "0,220 5,220"
	forTab       = 1.0  // which is hardly ever part of a cell
	againstProse = 0.5  // a space follows it, as in "Star; old"
)

// meritFor says how good a table the rows below the heading make.
func (t Table) meritFor(rows []Row) float64 {
	headed := t.Heading.Cells != nil
	if t.Separator == "" {
		if headed {
			return forHeading
		}
		return forOneColumn
	}
	width := UsualWidth(rows)
	parted := share(rows, func(r Row) bool { return len(r.Cells) > 1 })
	regular := share(rows, func(r Row) bool { return len(r.Cells) == width && width > 1 })
	numbers := share(rows, func(r Row) bool { return len(r.Cells) > 1 && r.IsNumbers() })
	merit := forParting*parted + forRegular*regular
	switch t.Separator {
	case "\t":
		merit += forTab * parted
	case Spaces: // part any text, and any title
		merit *= 0.4
		headed = headed && (numbers > 0.5 || len(t.Heading.Cells) == 2 || len(t.Heading.Cells) == width)
	case "|": // is a bar line, unless something shows otherwise
		merit *= max(share(rows, isFramed), numbers)
	default:
		merit -= againstProse * share(rows, func(r Row) bool { return isProse(r, t.Separator) })
	}
	merit += forNumbers * numbers
	if headed && len(t.Heading.Cells) > 1 && (parted > 0 || len(rows) == 0) {
		// The rows may have more separators than the heading, but its own are sure.
		merit += forHeading + min(1, float64(len(t.Heading.Filled()))/10)
	}
	return merit
}

// isFramed reports whether a row has bars at both ends, as in Markdown.
func isFramed(r Row) bool {
	return len(r.Cells) > 3 && r.Cells[0] == "" && r.Cells[len(r.Cells)-1] == ""
}

func isProse(r Row, separator string) bool {
	_, after, _ := strings.Cut(r.Text, separator)
	return strings.HasPrefix(after, " ") && !r.IsNumbers()
}

// UsualWidth is the number of cells that most rows have.
func UsualWidth(rows []Row) int {
	counts := map[int]int{}
	usual := 0
	for _, r := range rows {
		counts[len(r.Cells)]++
		if counts[len(r.Cells)] >= counts[usual] {
			usual = len(r.Cells)
		}
	}
	return usual
}

func share(rows []Row, has func(Row) bool) float64 {
	count := 0
	for _, r := range rows {
		if has(r) {
			count++
		}
	}
	return float64(count) / float64(max(1, len(rows)))
}
