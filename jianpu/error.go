package jianpu

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// An Error is a fault at one place in a typed melody.
type Error struct {
	Text   string // all that was being read
	Offset int    // of the offending sign in Text, in bytes
	Cause  string
	Hint   string // how to mend it; may be empty
}

func (e *Error) Error() string {
	_, column := e.Position()
	return fmt.Sprintf("column %d: %s", column, e.Cause)
}

// Position gives the line and the column of the sign, both counted from 1.
func (e *Error) Position() (line, column int) {
	before := e.Text[:e.Offset]
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
}

// Caret gives two lines that are safe for a terminal: the text around the sign,
// and a caret beneath it.
func (e *Error) Caret() string {
	const reach = 36
	before := []rune(e.Text[strings.LastIndexByte(e.Text[:e.Offset], '\n')+1 : e.Offset])
	rest, _, _ := strings.Cut(e.Text[e.Offset:], "\n")
	after := []rune(rest)
	if len(before) > 2*reach {
		before = append([]rune("..."), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune("...")...)
	}
	indent := len(before)
	for _, r := range before {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			indent++
		}
	}
	shown := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, string(before)+string(after))
	return shown + "\n" + strings.Repeat(" ", indent) + "^"
}
