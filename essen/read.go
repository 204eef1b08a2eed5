// Package essen reads and writes EsAC, the code of the Essen Folksong Collection.
//
//	STARTER
//	CUT[Twinkle, Twinkle, Little Star
//	    how I wonder what you are]
//	REG[Europe, England]
//	KEY[S0001  04  C 4/4]
//	MEL[1155  665_
//	    4433  221_ //] >>
//	FCT[lullaby]
//
// A record is the name of its collection, which may be absent or start with
// "F[", and then fields, which go on over indented lines. KEY holds the
// signature, time unit, tonic and metres; MEL holds the melody in the notation
// of package jianpu and may go on in a second MEL. Every other field is kept as
// it stands. Tags may be in either case, blank lines do not matter, and text
// between records is passed over.
package essen

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// Parse yields each record of a text, good or bad. The text must be UTF-8; the
// collection's own files are in code page 437 and need decoding first.
func Parse(text string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		for raw := range split(text) {
			r := melody.Record{Format: "esac", Line: raw.fields[0].line, Warnings: raw.warnings}
			r.Source = melody.Source{Data: append([]byte(raw.text), '\n'), Extension: ".sm"}
			if line, err := raw.read(&r.Tune); err != nil {
				r.Line = line
				r.Err = err
			}
			if !yield(r) {
				return
			}
		}
	}
}

// estimatedTag is folkdb's own field, which lists the parts that are guesses.
const estimatedTag = "EST"

// read fills in t, or gives the line and cause of the first fault.
func (raw record) read(t *melody.Tune) (line int, err error) {
	t.Collection = raw.collection
	if raw.stray.Line > 0 {
		return raw.stray.Line, errors.New(raw.stray.Text)
	}
	var key *field
	var mel field
	for i, f := range raw.fields {
		text := strings.Join(f.lines, "\n")
		switch {
		case !f.closed && strings.Contains(text, "]"):
			return f.numbers[len(f.numbers)-1], fmt.Errorf("%s[ has text after its closing ]", f.tag)
		case !f.closed:
			return f.line, fmt.Errorf("%s[ is never closed with ]", f.tag)
		case !utf8.ValidString(text):
			return f.line, errors.New("the text is not UTF-8")
		case f.tag == keyTag:
			key = &raw.fields[i]
		case f.tag == melodyTag:
			mel.lines = append(mel.lines, f.lines...)
			mel.numbers = append(mel.numbers, f.numbers...)
		case f.tag == estimatedTag && text == strings.Join(melody.EstimatedIn(text).Names(), " "):
			t.Estimated = melody.EstimatedIn(text)
		default:
			t.Fields = append(t.Fields, melody.Field{Tag: f.tag, Text: text})
		}
	}
	switch {
	case key == nil:
		return raw.fields[0].line, errors.New("the record has no KEY field")
	case len(mel.lines) == 0:
		return raw.fields[0].line, errors.New("the record has no MEL field")
	}
	if err := readKey(strings.Join(key.lines, " "), t); err != nil {
		return key.line, fmt.Errorf("KEY: %w", err)
	}
	text := strings.Join(mel.lines, "\n")
	t.Melody, err = jianpu.Parse(text, setting(*t))
	if err != nil {
		if fault, ok := errors.AsType[*jianpu.Error](err); ok {
			row, _ := fault.Position()
			near, _, _ := strings.Cut(text[fault.Offset:], "\n")
			return mel.numbers[row-1], fmt.Errorf("MEL of %s: %s at %.12q", t.Signature, fault.Cause, near)
		}
		return mel.numbers[0], err
	}
	text, _, _ = strings.Cut(text, "//")
	t.Jianpu = strings.TrimSpace(text)
	return 0, nil
}

func setting(t melody.Tune) jianpu.Setting {
	return jianpu.Setting{Tonic: t.Tonic, Unit: t.Unit, Metres: t.Metres}
}
