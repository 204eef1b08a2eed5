package catalogue

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// A Filter narrows the collection down. Empty parts let everything pass.
type Filter struct {
	Collection string `json:"collection,omitempty"` // its name, in any case and with or without accents
	Region     string `json:"region,omitempty"`     // words that each start a word of the region
	Within     string `json:"within,omitempty"`     // the first parts of the region, exactly: "Europa, Island"
	Metre      string `json:"metre,omitempty"`      // one of the tune's metres: "3/4" or "FREI"
	Text       string `json:"text,omitempty"`       // words that each start a word of some field
	Kind       string `json:"kind,omitempty"`       // melody.KindScore or melody.KindRecording
	Key        string `json:"key,omitempty"`        // a tonic, perhaps with a mode: "G", "Em", "D dorian"
	Mode       string `json:"mode,omitempty"`       // as the source names it, or else major or minor
	// Fields has a Condition on each line, as NAME=WORDS or NAME==VALUE.
	Fields string `json:"fields,omitempty"`
}

// A Condition asks that each of some words starts a word of a field or, if it is
// exact, that the field's whole text is that, but for spaces and line ends.
type Condition struct {
	Field, Text string
	Exact       bool
}

// WithWords narrows a filter to the tunes in whose field each of the words starts a word.
func (f Filter) WithWords(field, words string) Filter {
	return f.with(field + "= " + words)
}

// WithValue narrows a filter to the tunes whose field has just this text. The
// empty text stands for those that lack the field.
func (f Filter) WithValue(field, text string) Filter { return f.with(field + "==" + text) }

func (f Filter) with(condition string) Filter {
	f.Fields = strings.TrimSpace(f.Fields + "\n" + strings.Join(strings.Fields(condition), " "))
	return f
}

// Conditions reads Fields.
func (f Filter) Conditions() ([]Condition, error) {
	const most = 50 // far more than a person sets; each may cost a pass through the catalogue
	var conditions []Condition
	for line := range strings.Lines(f.Fields) {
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

// Tonality reads Key and Mode. What they leave open is empty.
func (f Filter) Tonality() (tonic melody.Tonic, mode string, err error) {
	if typed := strings.TrimSpace(f.Mode); typed != "" {
		if mode = modeNamed(typed); mode == "" {
			return "", "", fmt.Errorf("%.20q is not a mode; choose major, minor, dorian, phrygian, lydian, mixolydian or locrian", typed)
		}
	}
	key := strings.NewReplacer("♯", "#", "♭", "b", "sharp", "#", "flat", "b", " ", "", "-", "").Replace(strings.ToLower(f.Key))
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
		return "", "", fmt.Errorf("%.20q is not a key such as G, Em, Bb major or D dorian", f.Key)
	}
	if ofKey != "" && mode != "" && ofKey != mode {
		return "", "", fmt.Errorf("the key %.20q is not in the %s mode", f.Key, mode)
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

// Check tells why a filter's key, mode or fields cannot be read, if they cannot.
func (f Filter) Check() error {
	_, _, badKey := f.Tonality()
	_, badFields := f.Conditions()
	return cmp.Or(badKey, badFields)
}
