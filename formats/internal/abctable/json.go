package abctable

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// deepest is how far inside one another lists and objects may lie.
const deepest = 20

// A walker finds the objects with ABC in a text of JSON, wherever they lie. An
// object has the cells that come before it in those around it, as a setting has
// its tune's name.
type walker struct {
	text    string
	decoder *json.Decoder
	yield   func(row) bool
	line    int // of counted
	counted int // an offset in text
}

var errStopped = errors.New("no more rows are wanted")

func jsonRows(text string) iter.Seq[row] {
	return func(yield func(row) bool) {
		w := walker{text: text, decoder: json.NewDecoder(strings.NewReader(text)), yield: yield, line: 1}
		w.decoder.UseNumber()
		var err error
		for err == nil && strings.TrimSpace(text[w.decoder.InputOffset():]) != "" {
			_, err = w.value(nil, 0)
		}
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			err = errors.New("the file is cut short")
		}
		if err != nil && err != errStopped {
			yield(row{line: w.lineNow(), err: fmt.Errorf("bad JSON: %w", err)})
		}
	}
}

func (w *walker) lineNow() int {
	offset := int(w.decoder.InputOffset())
	w.line += strings.Count(w.text[w.counted:offset], "\n")
	w.counted = offset
	return w.line
}

// value reads the next value, and gives its text if it is a string or a number.
func (w *walker) value(outer map[string]string, depth int) (string, error) {
	if depth > deepest {
		return "", errors.New("it passes the limit of 20 lists and objects inside one another")
	}
	token, err := w.decoder.Token()
	switch token := token.(type) {
	case string:
		return token, nil
	case json.Number:
		return token.String(), nil
	case json.Delim:
		if token == '{' {
			return "", w.object(outer, depth)
		}
		return w.list(outer, depth)
	}
	return "", err
}

// list gives the strings in a list as lines, as some tables have their ABC.
func (w *walker) list(outer map[string]string, depth int) (string, error) {
	var lines strings.Builder
	for w.decoder.More() {
		text, err := w.value(outer, depth+1)
		if err != nil {
			return "", err
		}
		if text != "" {
			lines.WriteString(text + "\n")
		}
	}
	_, err := w.decoder.Token()
	return lines.String(), err
}

// mostCells bounds the work of handing cells on to inner objects.
const mostCells = 100

func (w *walker) object(outer map[string]string, depth int) error {
	r := row{cells: map[string]string{}, line: w.lineNow()}
	maps.Copy(r.cells, outer)
	hasABC := false
	for w.decoder.More() {
		key, err := w.decoder.Token()
		if err != nil {
			return err
		}
		text, err := w.value(r.cells, depth+1)
		if err != nil {
			return err
		}
		name := plainName(fmt.Sprint(key))
		hasABC = hasABC || name == "abc" || text != "" && slices.Contains(abcColumns, name)
		if len(r.cells) < mostCells || isABCColumn(name) {
			r.cells[name] = text
		}
	}
	if _, err := w.decoder.Token(); err != nil {
		return err
	}
	if !hasABC {
		return nil
	}
	// The object as it stands would lack the cells of those around it.
	whole, _ := json.Marshal(r.cells)
	r.source = melody.Source{Data: append(whole, '\n'), Extension: ".json"}
	if !w.yield(r) {
		return errStopped
	}
	return nil
}
