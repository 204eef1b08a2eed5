package drawing

import (
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// textLegend says what the signs in a comparison's Text mean.
const textLegend = "Against the first tune: *5* is another pitch or an added note, 5~ another length, " + missingNote + " a missing note."

const missingNote = "·"

// A cell is what one tune has in one column: a note with its ties and the rests after it.
type cell struct {
	bar        bool   // a bar line stands before it
	lead, body string // before the note's digit, and from there on
}

// Text writes the tunes under each other in Jianpu, each after its name, and then
// a legend. A blank line parts the blocks, which hold a phrase of the first tune
// or as much of it as fits so many columns. A tune may be left without a name.
func (c Comparison) Text(given []string, width int) string {
	rows := c.cells()
	names := make([]string, len(rows))
	copy(names, given)
	nameWidth := 0
	for _, name := range names {
		nameWidth = max(nameWidth, usertext.Width(name))
	}
	phrases := engrave.PhraseColumns(c.staves)
	var lines, block []string
	for column := range rows[0] {
		texts := columnTexts(rows, column)
		_, newPhrase := slices.BinarySearch(phrases, column)
		if block != nil && (newPhrase || usertext.Width(block[0]+texts[0]) > width) {
			lines = append(append(lines, block...), "")
			block = nil
		}
		if block == nil {
			for _, name := range names {
				block = append(block, name+spaces(nameWidth+1, name))
			}
		}
		for i, text := range texts {
			block[i] += text
		}
	}
	lines = append(lines, block...)
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " ")
	}
	return strings.Join(lines, "\n") + "\n\n" + textLegend + "\n"
}

// spaces is what a text lacks to fill a width.
func spaces(width int, text string) string { return strings.Repeat(" ", width-usertext.Width(text)) }

// columnTexts pads the cells of a column to one width, with their digits under each other.
func columnTexts(rows [][]cell, column int) []string {
	var anyBar bool
	var lead, body int
	for _, row := range rows {
		anyBar = anyBar || row[column].bar
		lead = max(lead, usertext.Width(row[column].lead))
		body = max(body, usertext.Width(row[column].body))
	}
	texts := make([]string, len(rows))
	for i, row := range rows {
		own := row[column]
		before := " "
		if own.bar {
			before = " | "
		} else if anyBar {
			before = "   "
		}
		texts[i] = before + spaces(lead, own.lead) + own.lead + own.body + spaces(body, own.body)
	}
	return texts
}

// cells writes every tune in units that give paired notes the same marks of length.
func (c Comparison) cells() [][]cell {
	symbols := make([][]jianpu.Symbol, len(c.staves))
	unit := float64(melody.Whole)
	columns := 0
	for i, s := range c.staves {
		symbols[i] = jianpu.Symbols(s.Tune.Melody, s.Tune.Tonic)
		unit = min(unit, float64(jianpu.Unit(symbols[i], 0))/c.Paces[i])
		columns = max(columns, slices.Max(s.Columns)+1)
	}
	rows := make([][]cell, len(c.staves))
	for i, s := range c.staves {
		rows[i] = make([]cell, columns)
		for _, column := range c.staves[0].Columns {
			rows[i][column].body = missingNote
		}
		fillCells(rows[i], s, symbols[i], jianpu.Unit(symbols[i], max(1, melody.Ticks(unit*c.Paces[i]))))
	}
	return rows
}

func fillCells(row []cell, s engrave.Stave, symbols []jianpu.Symbol, unit melody.Ticks) {
	var current *cell
	opening := "" // the rests before the first note
	jianpu.Line(symbols, unit, func(y jianpu.Symbol, text string) string {
		bar := ""
		if y.StartsBar {
			bar = "| "
		}
		switch {
		case y.Note < 0 && current == nil:
			opening += bar + text + " "
		case y.Note < 0 || y.Tied:
			current.body += " " + bar + text
		default:
			current = &row[s.Columns[y.Note]]
			*current = noteCell(text, s.Marks[y.Note])
			if y.Note == 0 {
				current.lead = opening + bar + current.lead
			} else {
				current.bar = y.StartsBar
			}
		}
		return text
	})
}

func noteCell(text string, mark engrave.Mark) cell {
	switch mark {
	case engrave.OtherPitch, engrave.Added:
		text = "*" + text + "*"
	case engrave.OtherLength:
		text += "~"
	}
	digit := max(0, strings.IndexAny(text, "1234567"))
	return cell{lead: text[:digit], body: text[digit:]}
}
