package table

import (
	"errors"
	"iter"
	"strings"
	"unicode"
)

// longestRow is in bytes, and has room for the longest tune.
const longestRow = 4 << 20

var (
	errOpenQuote = errors.New("a quote is never closed, or one inside a cell is not doubled")
	errLongRow   = errors.New("the row passes the limit of 4 MiB")
)

// lines yields the lines of a text, whether they end in LF, CR LF or CR.
func lines(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(text) {
			for part := range strings.SplitSeq(strings.TrimRight(line, "\r\n"), "\r") {
				if !yield(part) {
					return
				}
			}
		}
	}
}

// cutRows yields the rows that hold anything, remarks among them. No line is
// read more than twice.
func cutRows(lines iter.Seq[string], separator string) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		c := cutter{separator: separator}
		var held []string // the lines of a row with a quoted cell that is still open
		number, size := 0, 0
		send := func(r Row) bool { return r.Err == nil && isEmpty(r) || yield(r) }
		// giveUp takes the held lines as rows of their own, since their quote has no end.
		giveUp := func(lastLine int) bool {
			for i, line := range held {
				if !send(c.cutAlone(line, lastLine-len(held)+1+i)) {
					return false
				}
			}
			held = nil
			return true
		}
		for line := range lines {
			number++
			line = strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n\x1a")
			size += len(line) + 1
			if held != nil && (size > longestRow || !c.resume(line)) && !giveUp(number-1) {
				return
			}
			if held == nil {
				size = len(line)
				if size > longestRow || strings.HasPrefix(line, "# ") || !strings.Contains(line, `"`) {
					if !send(c.cutAlone(line, number)) {
						return
					}
					continue
				}
				c.start(line)
			}
			held = append(held, line)
			if !c.open {
				r := Row{Line: number - len(held) + 1, Cells: c.cells, Text: strings.Join(held, "\n")}
				if len(held) == 1 && c.stray && strings.Count(line, `"`)%2 == 1 {
					r.Err = errOpenQuote
				}
				held = nil
				if !send(r) {
					return
				}
			}
		}
		giveUp(number)
	}
}

// isEmpty reports whether a row has nothing, or only what frames a table.
func isEmpty(r Row) bool {
	isRule := strings.Contains(r.Text, "---") && strings.Trim(r.Text, "-|:+,; \t") == ""
	_, isDeclaration := declaredSeparator(r.Text)
	return len(r.Filled()) == 0 || isRule || isDeclaration || strings.HasPrefix(r.Text, "```")
}

// declaredSeparator reads the line "sep=;", which Excel writes above a table.
func declaredSeparator(line string) (separator string, ok bool) {
	separator, ok = strings.CutPrefix(strings.Trim(line, "\ufeff\""), "sep=")
	return separator, ok && len(separator) == 1 && separator != `"`
}

// A cutter parts the lines of one row into cells. Quotes count only around a
// whole cell, so those of ABC's chord symbols stay as they are.
type cutter struct {
	separator string
	cells     []string
	open      bool   // the last line ended inside a quoted cell
	quoted    []byte // that cell so far
	stray     bool   // a cell began with a quote, and was not quoted
	literal   bool   // no quote counts
}

// start cuts the first line of a row.
func (c *cutter) start(line string) {
	c.cells = make([]string, 0, len(c.cells))
	c.open = false
	c.stray = false
	if c.separator == Spaces {
		line = strings.TrimSpace(line)
	}
	c.takeCells(line)
}

// resume goes on with an open cell, and reports whether the line can be part of it.
func (c *cutter) resume(line string) bool {
	c.quoted = append(c.quoted, '\n')
	rest, more, ok := c.takeQuoted(line)
	if more {
		c.takeCells(rest)
	}
	return ok
}

// cutAlone makes a row of one line.
func (c *cutter) cutAlone(line string, number int) Row {
	r := Row{Line: number, Text: line}
	if len(line) > longestRow {
		r.Err = errLongRow
		return r
	}
	c.start(line)
	if c.open {
		c.literal = true
		c.start(line)
		c.literal = false
		r.Err = errOpenQuote
	}
	r.Cells = c.cells
	return r
}

func (c *cutter) takeCells(text string) {
	for more := true; more; {
		text, more = c.takeCell(text)
	}
}

// takeCell takes the cell that starts a text, and gives what follows its separator.
func (c *cutter) takeCell(text string) (rest string, more bool) {
	if inside, isQuoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); isQuoted && !c.literal {
		c.quoted = c.quoted[:0]
		if rest, more, ok := c.takeQuoted(inside); ok {
			return rest, more
		}
		c.stray = true
	}
	cell, rest, more := c.split(text)
	c.cells = append(c.cells, strings.TrimSpace(cell))
	return rest, more
}

// takeQuoted reads up to a closing quote. It is not ok if text follows that in the same cell.
func (c *cutter) takeQuoted(text string) (rest string, more, ok bool) {
	for {
		part, after, found := strings.Cut(text, `"`)
		c.quoted = append(c.quoted, part...)
		c.open = !found
		if c.open {
			return "", false, true
		}
		if !strings.HasPrefix(after, `"`) {
			if !c.endsCell(after) {
				return "", false, false
			}
			c.cells = append(c.cells, strings.TrimSpace(string(c.quoted)))
			_, rest, more = c.split(after)
			return rest, more, true
		}
		c.quoted = append(c.quoted, '"')
		text = after[1:]
	}
}

// endsCell reports whether a text starts with a separator or is blank.
func (c *cutter) endsCell(text string) bool {
	trimmed := strings.TrimLeft(text, " ")
	if c.separator == Spaces {
		return text == "" || unicode.IsSpace(rune(text[0]))
	}
	return c.separator != "" && strings.HasPrefix(trimmed, c.separator) || strings.TrimSpace(trimmed) == ""
}

// split cuts a text at its first separator.
func (c *cutter) split(text string) (cell, rest string, found bool) {
	switch c.separator {
	case "":
		return text, "", false
	case Spaces:
		at := strings.IndexFunc(text, unicode.IsSpace)
		if at < 0 {
			return text, "", false
		}
		rest = strings.TrimLeftFunc(text[at:], unicode.IsSpace)
		return text[:at], rest, rest != ""
	}
	return strings.Cut(text, c.separator)
}
