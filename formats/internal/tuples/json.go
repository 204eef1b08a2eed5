// Package tuples reads and writes tunes as note tuples, in JSON and CSV. A note
// is an onset, a MIDI pitch and a duration, with times in quarter notes:
//
//	{"signature":"S0002","tonic":"F","metre":"4/4","notes":[[0,65,1],[1,67,1]],"bars":[4],"phrases":[0]}
//	[[0,65,1],[1,67,1]]
//	0,65,1
package tuples

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/tunejson"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// mostBytes is more than the JSON of the longest tune needs.
const mostBytes = 32 << 20

// FormatJSON writes a tune on one line.
func FormatJSON(t melody.Tune) ([]byte, error) {
	if t.Jianpu == "" && len(t.Phrases) > 0 { // as after a transposition
		t.Jianpu, t.Unit = jianpu.Format(t.Melody, jianpu.Setting{Tonic: t.Tonic, Unit: t.Unit, Metres: t.Metres})
	}
	data, err := json.Marshal(tunejson.FromTune(t))
	return append(usertext.JSON(data), '\n'), err
}

// StartsJSON reports whether a text starts as an object, or a list of objects or lists.
func StartsJSON(text string) bool {
	rest, isList := strings.CutPrefix(strings.TrimSpace(text), "[")
	rest = strings.TrimSpace(rest)
	return strings.HasPrefix(rest, "{") || isList && strings.HasPrefix(rest, "[")
}

// IsJSON reports whether a text is JSON with notes. One that is expected to be
// music need not show it as plainly.
func IsJSON(text string, expected bool) bool {
	if !StartsJSON(text) {
		return false
	}
	if expected && strings.HasPrefix(strings.TrimSpace(text), "[") {
		return true
	}
	for {
		var found bool
		_, text, found = strings.Cut(text, `"notes"`)
		if !found || expected {
			return found
		}
		if startsWithSigns(text, ":[[") {
			return true
		}
	}
}

// startsWithSigns reports whether a text starts with some signs, spaces aside.
func startsWithSigns(text, signs string) bool {
	for _, sign := range signs {
		var found bool
		text, found = strings.CutPrefix(strings.TrimLeft(text, " \t\r\n"), string(sign))
		if !found {
			return false
		}
	}
	return true
}

// ParseJSON yields the tunes of a text of JSON values, each a tune, a list of
// tunes or a bare list of notes.
func ParseJSON(text string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		line := 1
		for rest := text; ; {
			trimmed := strings.TrimLeft(rest, " \t\r\n,]")
			if inner, ok := strings.CutPrefix(trimmed, "["); ok && strings.HasPrefix(strings.TrimSpace(inner), "{") {
				trimmed = strings.TrimLeft(inner, " \t\r\n")
			}
			line += strings.Count(rest[:len(rest)-len(trimmed)], "\n")
			if trimmed == "" {
				return
			}
			r := melody.Record{Format: "json", Line: line}
			size, err := decode(trimmed, &r)
			r.Err = err
			if err == nil {
				r.Source = melody.Source{Data: []byte(trimmed[:size] + "\n"), Extension: ".json"}
			}
			if !yield(r) || size == 0 {
				return
			}
			line += strings.Count(trimmed[:size], "\n")
			rest = trimmed[size:]
		}
	}
}

// An incoming tune is the JSON form as other programs write it too.
type incoming struct {
	tunejson.Tune
	ID    json.RawMessage `json:"id"` // of any type; the database gives its own
	Meter string          `json:"meter"`
}

func (j incoming) tune() tunejson.Tune {
	j.Metre = cmp.Or(j.Metre, j.Meter)
	return j.Tune
}

// decode reads the value that starts a text, and gives how much to pass over to
// reach the next, or 0 if there is no telling.
func decode(text string, r *melody.Record) (size int, err error) {
	if passesLimit(text) {
		return strings.Index(text, "\n{") + 1, errTooManyNotes
	}
	var raw json.RawMessage
	decoder := json.NewDecoder(io.LimitReader(strings.NewReader(text), mostBytes))
	if err := decoder.Decode(&raw); err != nil {
		next := strings.Index(text, "\n{") + 1 // with a tune to a line, the next one may be sound
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && next == 0 {
			r.Line += strings.Count(text[:min(int(syntax.Offset), len(text))], "\n")
		} else if !ok && len(text) > mostBytes {
			return 0, errTooManyNotes
		}
		return next, fmt.Errorf("bad JSON: %w", err)
	}
	var j incoming
	if bytes.HasPrefix(raw, []byte("[")) {
		err = json.Unmarshal(raw, &j.Notes)
	} else {
		err = json.Unmarshal(raw, &j)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s holds a %s where it should not; notes are lists such as [0, 60, 1]", cmp.Or(strings.TrimPrefix(mismatch.Field, "Tune."), "the JSON"), mismatch.Value)
	}
	if err == nil {
		r.Tune, err = tuneOf(j.tune())
	}
	if err == nil && j.Jianpu != r.Tune.Jianpu && jianpu.Exact(r.Tune.Melody) {
		r.Warnings = append(r.Warnings, melody.Warning{Line: r.Line, Text: "jianpu does not fit the notes, which count; it is written anew from them"})
	}
	return int(decoder.InputOffset()), err
}

var errTooManyNotes = errors.New("the tune passes the limit of 100,000 notes")

// passesLimit counts the items of the value that starts a text, and reports whether
// they are more than any tune has. That spares the time and memory of decoding it.
func passesLimit(text string) bool {
	const mostItems = 20 * melody.MaxNotes // three for each note, and room for its syllables and analysis
	depth, lists, items := 0, 0, 0
	inString := false
	for i := 0; i < min(len(text), mostBytes); i++ {
		switch c := text[i]; {
		case c == '\n' && (inString || strings.HasPrefix(text[i+1:], `{"`) && text[i-1] != ','):
			return false // the value is broken off, and another starts
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '[':
			lists++
			depth++
		case c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case c == ',':
			items++
		}
		if depth <= 0 {
			return false
		}
		if lists > 2*melody.MaxNotes || items > mostItems {
			return true
		}
	}
	return false
}

// headingOf gives the tune without its melody.
func headingOf(j tunejson.Tune) (t melody.Tune, err error) {
	t = melody.Tune{Signature: strings.TrimSpace(j.Signature), Collection: strings.TrimSpace(j.Collection), Fields: j.Fields, Estimated: melody.EstimatedIn(strings.Join(j.Estimated, " "))}
	for _, f := range []melody.Field{{Tag: melody.TagRegion, Text: j.Region}, {Tag: melody.TagTitle, Text: j.Title}} {
		// Where these differ from the fields, somebody has edited them.
		i := slices.IndexFunc(t.Fields, func(other melody.Field) bool { return other.Tag == f.Tag })
		f.Text = strings.TrimSpace(f.Text)
		switch {
		case f.Text == "":
		case i < 0:
			t.Fields = slices.Insert(t.Fields, 0, f)
		case f.Tag == melody.TagTitle:
			t.Fields[i].Text = f.Text + strings.TrimPrefix(t.Fields[i].Text, t.Title())
		case f.Text != t.Region():
			t.Fields[i].Text = f.Text
		}
	}
	if j.Tonic != "" {
		t.Tonic, err = melody.ParseTonic(strings.TrimSpace(j.Tonic))
		if err != nil {
			return t, err
		}
	}
	t.Metres, err = melody.ParseMetres(strings.NewReplacer("C|", "2/2", "C", "4/4").Replace(j.Metre))
	return t, err
}

func tuneOf(j tunejson.Tune) (melody.Tune, error) {
	if isOwn := j.Unit != 0; !isOwn && j.Metre == "" && strings.Contains(j.Signature, "/") && IsMetre(j.Signature) {
		j.Metre = j.Signature
		j.Signature = ""
	}
	t, err := headingOf(j)
	if err != nil {
		return t, err
	}
	for i, tuple := range j.Notes {
		n, err := note(tuple)
		if err != nil {
			return t, fmt.Errorf("note %d: %w", i+1, err)
		}
		t.Notes = append(t.Notes, n)
	}
	t.Length = ticks(j.Length)
	for _, at := range j.Bars {
		t.Bars = append(t.Bars, ticks(at))
	}
	for _, at := range j.Phrases {
		t.Phrases = append(t.Phrases, ticks(at))
	}
	if err := settle(&t.Melody); err != nil {
		return t, err
	}
	// The Jianpu text, which also spells the notes, is kept if it still fits them.
	const shortestUnit = 256
	if j.Unit > 0 && j.Unit <= shortestUnit && bits.OnesCount(uint(j.Unit)) == 1 {
		s := jianpu.Setting{Tonic: t.Tonic, Unit: melody.Whole / melody.Ticks(j.Unit), Metres: t.Metres}
		if m, err := jianpu.Parse(j.Jianpu, s); err == nil && m.Equal(t.Melody) {
			t.Melody = m
			t.Jianpu = j.Jianpu
			t.Unit = s.Unit
		}
	}
	return t, nil
}

func ticks(quarters float64) melody.Ticks {
	return melody.FromQuarters(max(0, min(quarters, 2*melody.MaxLength.Quarters())))
}

func note(tuple []float64) (melody.Note, error) {
	switch {
	case len(tuple) != 3:
		return melody.Note{}, errors.New("a note is three numbers: onset, pitch and duration")
	case !(tuple[0] >= 0):
		return melody.Note{}, fmt.Errorf("the onset %v is not a time from 0 up", tuple[0])
	case tuple[1] != math.Trunc(tuple[1]) || tuple[1] < 0 || tuple[1] > 127:
		return melody.Note{}, fmt.Errorf("the pitch %v is not a whole MIDI number from 0 to 127", tuple[1])
	case !(tuple[2] > 0):
		return melody.Note{}, fmt.Errorf("the duration %v is not above 0", tuple[2])
	}
	return melody.Note{Onset: ticks(tuple[0]), Pitch: int(tuple[1]), Duration: ticks(tuple[2])}, nil
}

// settle puts notes in order, and ends each where the next begins at the latest.
func settle(m *melody.Melody) error {
	slices.SortStableFunc(m.Notes, func(a, b melody.Note) int { return cmp.Compare(a.Onset, b.Onset) })
	for i, n := range m.Notes {
		if m.Span(i) == 0 && i+1 < len(m.Notes) {
			return fmt.Errorf("two notes start at %v; a melody has one at a time", n.Onset.Quarters())
		}
		m.Notes[i].Duration = min(n.Duration, m.Span(i))
		m.Length = max(m.Length, m.Notes[i].End())
	}
	m.Tidy()
	return m.Validate()
}
