// Package filters reads the parts of a catalogue.Filter that have a syntax.
package filters

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// A Condition asks that each of some words starts a word of a field or, if it is
// exact, that the field's whole text is that, but for spaces and line ends.
type Condition struct {
	Field, Text string
	Exact       bool
}

// WithWords adds to a filter's Fields that each of some words starts a word of a field.
func WithWords(fields, field, words string) string {
	return strings.TrimSpace(fields + "\n" + field + "= " + strings.Join(strings.Fields(words), " "))
}

// Conditions reads a filter's Fields.
func Conditions(fields string) ([]Condition, error) {
	const most = 50 // far more than a person sets; each may cost a pass through the catalogue
	var conditions []Condition
	for line := range strings.Lines(fields) {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		name, text, _ := strings.Cut(line, "=")
		text, exact := strings.CutPrefix(text, "=")
		c := Condition{Field: melody.FieldName(name), Text: strings.Join(strings.Fields(text), " "), Exact: exact}
		if c.Field == "" || c.Text == "" && !exact {
			return nil, fmt.Errorf("%.40q is not a field's name and some words, such as singer=Rosa", line)
		}
		if len(conditions) == most {
			return nil, fmt.Errorf("the filter passes the limit of %d fields", most)
		}
		conditions = append(conditions, c)
	}
	return conditions, nil
}

// Tonality reads a filter's Key and Mode. What they leave open is empty.
func Tonality(typedKey, typedMode string) (tonic melody.Tonic, mode string, err error) {
	if typed := strings.TrimSpace(typedMode); typed != "" {
		if mode = modeNamed(typed); mode == "" {
			return "", "", fmt.Errorf("%.20q is not a mode; choose major, minor, dorian, phrygian, lydian, mixolydian or locrian", typed)
		}
	}
	key := strings.NewReplacer("♯", "#", "♭", "b", "sharp", "#", "flat", "b", " ", "", "-", "").Replace(strings.ToLower(typedKey))
	if key == "" {
		return "", mode, nil
	}
	end := 1
	if len(key) > 1 && (key[1] == '#' || key[1] == 'b') {
		end = 2
	}
	tonic, err = melody.ParseTonic(key[:end])
	ofKey := modeNamed(key[end:])
	if err != nil || ofKey == "" && key[end:] != "" {
		return "", "", fmt.Errorf("%.20q is not a key such as G, Em, Bb major or D dorian", typedKey)
	}
	if ofKey != "" && mode != "" && ofKey != mode {
		return "", "", fmt.Errorf("the key %.20q is not in the %s mode", typedKey, mode)
	}
	return tonic, cmp.Or(mode, ofKey), nil
}

// modeNamed reads a mode's name, or its first three letters or more. It gives "" for none.
func modeNamed(typed string) string {
	typed = strings.ToLower(typed)
	for _, name := range []string{"major", "minor", "dorian", "phrygian", "lydian", "mixolydian", "locrian"} {
		if len(typed) >= 3 && strings.HasPrefix(name, typed) {
			return name
		}
	}
	return map[string]string{"m": "minor", "aeolian": "minor", "ionian": "major"}[typed]
}
