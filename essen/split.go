package essen

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// The tags of the fields that hold the music.
const (
	keyTag    = "KEY"
	melodyTag = "MEL"
)

const (
	longestName  = 60 // bytes; a longer line above a record is a remark, not its collection
	longestTag   = 24 // bytes; a longer word before a bracket is text
	mostWarnings = 10
)

// A field is TAG[text] as it stands in the file.
type field struct {
	tag        string
	lines      []string // trimmed, without the brackets
	numbers    []int    // of those lines in the file
	line       int
	indent     int
	closed     bool
	afterBlank bool
}

// A record is a run of fields whose meaning has not been read yet.
type record struct {
	collection string
	nameLine   int    // where the collection stands, or 0
	text       string // its own lines of the file
	fields     []field
	stray      melody.Warning // a line that is no part of any field
	warnings   []melody.Warning
}

// A splitter groups lines into fields and fields into records.
type splitter struct {
	text      string
	current   record
	has       map[string]int   // the index of CUT, KEY and MEL among current.fields
	loose     []melody.Warning // lines outside any field since the last one
	lastLine  string           // of the last field, as it stood
	blank     bool             // the line before was blank
	started   bool             // a record has begun
	lines     int              // in the current record
	completed []record
}

func split(text string) iter.Seq[record] {
	return func(yield func(record) bool) {
		text = strings.TrimPrefix(text, "\ufeff")
		if strings.Contains(text, "\r") {
			text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
		}
		s := splitter{text: text, has: map[string]int{}}
		place := lineCursor{rest: text, number: 1}
		send := func(r record) bool {
			last := r.fields[len(r.fields)-1].numbers
			r.text = place.lines(cmp.Or(r.nameLine, r.fields[0].line), last[len(last)-1])
			return yield(r)
		}
		number := 0
		for line := range strings.Lines(text) {
			number++
			s.take(line, number)
			for _, r := range s.completed {
				if !send(r) {
					return
				}
			}
			s.completed = s.completed[:0]
		}
		s.noteLoose(s.loose)
		if len(s.current.fields) > 0 {
			send(s.current)
		}
	}
}

// A lineCursor cuts stretches of lines from a text, from its top down.
type lineCursor struct {
	rest   string
	number int // of the first line of rest
}

func (c *lineCursor) lines(first, last int) string {
	c.skipTo(first)
	text := c.rest
	c.skipTo(last + 1)
	return text[:len(text)-len(c.rest)]
}

func (c *lineCursor) skipTo(number int) {
	for ; c.number < number; c.number++ {
		_, c.rest, _ = strings.Cut(c.rest, "\n")
	}
}

func (s *splitter) take(line string, number int) {
	text := strings.TrimSpace(strings.TrimRight(line, "\x1a\n")) // DOS ends files with Ctrl-Z
	if text == "" {
		s.blank = true
		return
	}
	indent := strings.Index(line, text)
	tag, rest, isField := cutTag(text)
	var last *field
	if n := len(s.current.fields); n > 0 && len(s.loose) == 0 {
		last = &s.current.fields[n-1]
	}
	s.lines++
	if s.lines > mostLines && s.started {
		s.skipRecord(tag, rest, number)
		return
	}
	switch {
	case last != nil && indent > last.indent && !(isField && makesRecord(tag) && last.closed):
		s.extend(last, text, number)
	case isField:
		s.begin(field{tag: tag, line: number, indent: indent, afterBlank: s.blank}, rest)
	case last != nil && !last.closed && (!s.blank || strings.Contains(text, "]")):
		s.extend(last, text, number)
	case text != ">>" && (s.started || len(s.loose) < mostLines):
		s.loose = append(s.loose, melody.Warning{Line: number, Text: text})
	}
	s.blank = false
}

// mostLines is room for the longest melody with a note to a line, and its fields.
const mostLines = 250_000

// skipRecord passes over the rest of an overlong record, up to the next title.
func (s *splitter) skipRecord(tag, rest string, number int) {
	if s.lines == mostLines+1 {
		s.current.stray = melody.Warning{Line: number, Text: "the record passes the limit of 250,000 lines"}
	}
	s.loose = s.loose[:0]
	if tag == melody.TagTitle {
		s.cut(len(s.current.fields), "")
		s.begin(field{tag: tag, line: number}, rest)
	}
}

// makesRecord reports whether a tag is one of those that make a record.
func makesRecord(tag string) bool { return tag == melody.TagTitle || tag == keyTag || tag == melodyTag }

// cutTag splits "TAG[rest". The "F[" of a collection line is no tag.
func cutTag(text string) (tag, rest string, ok bool) {
	tag, rest, ok = strings.Cut(text, "[")
	if tag == strings.ToUpper(tag) { // "CUT [" is a tag, but "goes [far]" is text
		tag = strings.TrimRight(tag, " ")
	}
	if !ok || !isTag(tag) {
		return "", "", false
	}
	tag = strings.ToUpper(tag)
	return tag, rest, tag != "F"
}

func isTag(tag string) bool {
	for i, c := range []byte(tag) {
		if letter := c|0x20 >= 'a' && c|0x20 <= 'z'; !letter && (i == 0 || c != '_' && (c < '0' || c > '9')) {
			return false
		}
	}
	return tag != "" && len(tag) <= longestTag
}

func (s *splitter) extend(f *field, text string, number int) {
	if f.closed { // the bracket that ended the line before was part of the text
		f.lines[len(f.lines)-1] = s.lastLine
	}
	s.lastLine = text
	inside, closed := strings.CutSuffix(strings.TrimSpace(strings.TrimSuffix(text, ">>")), "]")
	f.closed = closed
	if closed {
		text = strings.TrimSpace(inside)
	}
	f.lines = append(f.lines, text)
	f.numbers = append(f.numbers, number)
}

// begin adds a field, first starting a new record if the field opens one.
func (s *splitter) begin(f field, rest string) {
	s.extend(&f, strings.TrimSpace(rest), f.line)
	_, repeated := s.has[f.tag]
	_, hasMelody := s.has[melodyTag]
	switch n := len(s.loose); {
	case n > 0 && (!s.started || repeated && f.tag != melodyTag || hasMelody && isName(s.loose[n-1].Text)):
		name := s.collection(f)
		s.noteLoose(s.loose[:n-1])
		if name == "" {
			s.noteLoose(s.loose[n-1:])
		}
		s.cut(len(s.current.fields), name)
		if name != "" {
			s.current.nameLine = s.loose[n-1].Line
		}
	case n > 0 && s.current.stray.Line == 0:
		s.current.stray = melody.Warning{Line: s.loose[0].Line, Text: fmt.Sprintf("%.30q is not a field such as TAG[text]", s.loose[0].Text)}
	case repeated && f.tag != melodyTag:
		s.cut(s.paragraphStart(f), "")
	}
	if _, ok := s.has[f.tag]; !ok && makesRecord(f.tag) {
		s.has[f.tag] = len(s.current.fields)
	}
	s.current.fields = append(s.current.fields, f)
	s.loose = s.loose[:0]
	s.started = true
}

func isName(line string) bool { return !strings.ContainsAny(strings.TrimPrefix(line, "F["), " []") }

// collection gives the name in the loose line before a record's first field,
// or "" if that line is rather a heading or a remark.
func (s *splitter) collection(first field) string {
	line := s.loose[len(s.loose)-1].Text
	if len(line) > 2 && strings.EqualFold(line[:2], "F[") {
		return strings.TrimSpace(strings.TrimSuffix(line[2:], "]"))
	}
	if strings.ContainsAny(line[:1], "#%;!=-*/") || strings.ContainsAny(line, "[]") || len(line) > longestName {
		return ""
	}
	capitals := line == strings.ToUpper(line)
	if first.afterBlank && !(capitals && isName(line)) {
		return ""
	}
	if !s.started && !isName(line) && !capitals && strings.Count(s.text, line) == 1 {
		return ""
	}
	return line
}

// noteLoose warns of lines after a record that look like a broken field.
func (s *splitter) noteLoose(lines []melody.Warning) {
	for _, l := range lines {
		if s.started && strings.HasSuffix(l.Text, "]") && len(s.current.warnings) < mostWarnings {
			l.Text = fmt.Sprintf("passed over %.30q, which is not a field such as TAG[text]", l.Text)
			s.current.warnings = append(s.current.warnings, l)
		}
	}
}

// paragraphStart finds where the record that repeats a tag with f began: at the
// last blank line after the earlier record's melody, or else at f.
func (s *splitter) paragraphStart(f field) int {
	fields := s.current.fields
	for i := len(fields) - 1; !f.afterBlank && i > max(s.has[f.tag], s.has[melodyTag]); i-- {
		if fields[i].afterBlank {
			return i
		}
	}
	return len(fields)
}

// cut completes the current record before its field at, and starts the next.
func (s *splitter) cut(at int, collection string) {
	next := record{collection: collection, fields: slices.Clone(s.current.fields[at:])}
	s.current.fields = s.current.fields[:at]
	if at > 0 {
		s.completed = append(s.completed, s.current)
	}
	s.current = next
	s.lines = 0
	clear(s.has)
	for i, f := range slices.Backward(next.fields) {
		if makesRecord(f.tag) {
			s.has[f.tag] = i
		}
	}
}
