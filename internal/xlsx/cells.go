package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/internal/table"
)

var errTooManyCells = errors.New("the workbook passes the limit of 10,000,000 cells")

// A content is what a cell or a shared text holds.
type content struct{ value, formula, text string }

// readContent reads to the end of the element that has just started. A text may
// be in runs of several fonts, and have a guide to its pronunciation, which is left out.
func readContent(d *xml.Decoder) (content, error) {
	var value, formula, text []byte
	name := ""
	inGuide := false
	for depth := 1; depth > 0; {
		token, err := d.RawToken()
		if err != nil {
			return content{}, fmt.Errorf("the workbook is damaged: %w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			name = token.Name.Local
			inGuide = inGuide || name == "rPh"
		case xml.EndElement:
			depth--
			name = ""
			inGuide = inGuide && token.Name.Local != "rPh"
		case xml.CharData:
			switch {
			case name == "v":
				value = append(value, token...)
			case name == "f":
				formula = append(formula, token...)
			case name == "t" && !inGuide:
				text = append(text, token...)
			}
		}
	}
	return content{string(value), string(formula), unescaped(string(text))}, nil
}

// escape matches a sign that XML cannot hold, as "_x000D_" is a carriage return.
var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape().ReplaceAllStringFunc(text, func(found string) string {
		code, _ := strconv.ParseUint(found[2:6], 16, 16)
		return string(rune(code))
	})
}

// textOf gives what a cell shows.
func (w *workbook) textOf(cell xml.StartElement, c content) (string, error) {
	kind := attribute(cell, "t")
	switch {
	case c.formula != "" && (c.value == "#NAME?" || c.value == "" && kind != "str"):
		return "=" + c.formula, nil // a text such as "=Rosa", which was taken for a formula
	case kind == "s":
		i, err := strconv.Atoi(c.value)
		if err != nil || i < 0 || i >= len(w.texts) {
			return "", fmt.Errorf("the workbook is damaged: cell %.10s has no text", attribute(cell, "r"))
		}
		return w.texts[i], nil
	case kind == "inlineStr":
		return c.text, nil
	case kind == "b":
		return map[string]string{"0": "FALSE", "1": "TRUE"}[c.value], nil
	case kind == "d":
		return strings.TrimSuffix(strings.TrimSuffix(c.value, "Z"), "T00:00:00"), nil
	}
	number, err := strconv.ParseFloat(c.value, 64)
	if err != nil || kind == "str" {
		return unescaped(c.value), nil
	}
	format := ""
	if style, err := strconv.Atoi(attribute(cell, "s")); err == nil && style >= 0 && style < len(w.formats) {
		format = w.formats[style]
	}
	return formatted(number, format, w.from1904), nil
}

// position reads a reference such as "AB12". Columns count from 0, and rows from 1.
func position(reference string) (column, row int) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range reference[:len(reference)-len(digits)] {
		column = min(26*column+int(letter-'A')+1, mostColumns+1)
	}
	row, _ = strconv.Atoi(digits)
	return column - 1, row
}

// readRows gives the rows of a worksheet that hold anything.
func (w *workbook) readRows(part string) ([]table.Row, error) {
	var rows []table.Row
	line, column := 0, -1
	err := w.walk(part, func(d *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			stated, _ := strconv.Atoi(attribute(e, "r"))
			line, column = max(stated, line+1), -1
		case "mergeCell":
			return w.spread(rows, attribute(e, "ref"))
		case "c":
			stated, _ := position(attribute(e, "r"))
			column = max(stated, column+1)
			c, err := readContent(d)
			if err != nil {
				return err
			}
			text, err := w.textOf(e, c)
			if text = strings.TrimSpace(text); text == "" {
				return err
			}
			if len(rows) == 0 || rows[len(rows)-1].Line != line {
				rows = append(rows, table.Row{Line: line})
			}
			return w.set(&rows[len(rows)-1], column, text)
		}
		return nil
	})
	return rows, err
}

func (w *workbook) set(r *table.Row, column int, text string) error {
	if column >= mostColumns {
		return fmt.Errorf("row %d passes the limit of 1,000 columns", r.Line)
	}
	added := max(0, column+1-len(r.Cells))
	if w.cells += max(added, 1); w.cells > mostCells {
		return errTooManyCells
	}
	r.Cells = append(r.Cells, make([]string, added)...)
	r.Cells[column] = text
	return nil
}

// spread gives the text of a merged cell, such as "B2:B5", to each of its rows.
func (w *workbook) spread(rows []table.Row, area string) error {
	from, to, _ := strings.Cut(area, ":")
	column, top := position(from)
	_, bottom := position(to)
	first, found := slices.BinarySearchFunc(rows, top, func(r table.Row, line int) int { return cmp.Compare(r.Line, line) })
	if !found || rows[first].Cell(column) == "" {
		return nil
	}
	for i := first + 1; i < len(rows) && rows[i].Line <= bottom; i++ {
		if err := w.set(&rows[i], column, rows[first].Cell(column)); err != nil {
			return err
		}
	}
	return nil
}
