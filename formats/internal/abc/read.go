// Package abc reads and writes melodies in ABC notation, standard 2.1.
//
//	X:1
//	T:Frère Jacques
//	M:4/4
//	L:1/4
//	K:F
//	|: FGAF :: AB c2 :|
//
// Reading goes in three steps: lines into tunes and fields (read.go), music into
// events with their pitches and lengths settled (scan.go, notes.go), and events
// into the order in which they are played (play.go).
//
// It takes the first voice and a chord's top note. Chord symbols, grace notes, slurs,
// the common decorations, the tempo and the words under the notes go into the
// written tune (signs.go, words.go, written.go). Da capo and segno are kept there,
// and not played. It leaves out annotations, voice overlays, macros and microtones.
package abc

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// A line is one line of a file, without its comment.
type line struct {
	field      byte // the letter before the colon, '%' for a directive, or 0 for music
	text       string
	number     int
	start, end int // in the file, with its comment and the lines that continue it
	afterBlank bool
}

// Is reports whether a text is ABC: whether it says so, or has a K: line after
// another field. In one that is expected to be music, either sign is enough.
func Is(text string, expected bool) bool {
	hasField := false
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		start := strings.ToUpper(line[:min(len(line), len("%ABC"))])
		switch {
		case start == "%ABC", strings.HasPrefix(start, "K:") && (hasField || expected):
			return true
		case len(start) > 1 && start[1] == ':' && strings.ContainsAny(start[:1], "XTML"):
			hasField = true
		}
	}
	return expected && hasField && strings.Contains(text, "X:")
}

// Parse yields each tune of a text, good or bad. Record.Origin is "#" and the
// tune's reference number.
func Parse(text string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		var header, tune []line
		var untold []melody.Warning // about the header
		heading := ""               // the header's own text
		finish := func(end int) bool {
			r := readTune(header, tune)
			r.Source = melody.Source{Data: []byte(heading + text[tune[0].start:end]), Extension: ".abc"}
			r.Warnings = append(untold, r.Warnings...)
			untold = nil
			return yield(r)
		}
		started := false
		hasKey := false
		for l := range lines(text) {
			// A title after a blank line starts a tune that lacks its X: line.
			if l.field == 'X' || l.field == 'T' && l.afterBlank && hasKey && !tune[1].afterBlank {
				if !started && !hasKey {
					header, untold = fileHeader(tune)
					heading = textOf(header, text)
				} else if !finish(l.start) {
					return
				}
				tune = nil
				started = true
				hasKey = false
			}
			if (l.field != 0 || len(tune) > 0) && len(tune) <= mostLines {
				hasKey = hasKey || l.field == 'K' && len(tune) > 0
				tune = append(tune, l)
			}
		}
		if len(tune) > 0 {
			finish(len(text))
		}
	}
}

// mostLines bounds the memory that a tune takes before it is read.
const mostLines = mostEvents

// Each tune reads the file's header again, so these bound the time and the
// memory that a header adds to a file of many tunes.
const (
	mostHeaderFields   = 64
	longestHeaderField = 1000
)

// fileHeader keeps the lines before the first tune that hold for every tune.
func fileHeader(all []line) (header []line, warnings []melody.Warning) {
	for _, l := range all {
		var limit string
		switch {
		case !holdsForAll(l):
			continue
		case len(l.text) > longestHeaderField:
			limit = "1,000 bytes"
		case len(header) == mostHeaderFields:
			limit = "64 fields"
		default:
			header = append(header, l)
			continue
		}
		if len(warnings) < mostWarnings {
			text := fmt.Sprintf("passed over this %c: field of the file's header, which passes the limit of %s", l.field, limit)
			warnings = append(warnings, melody.Warning{Line: l.number, Text: text})
		}
	}
	return header, warnings
}

// textOf gives a header as its file has it, with a blank line after it.
func textOf(header []line, file string) string {
	var text strings.Builder
	for _, l := range header {
		if own := file[l.start:l.end]; len(own) <= 2*longestHeaderField {
			text.WriteString(own)
		} else { // it has long comments
			text.WriteString(strings.Replace(string(l.field)+":", "%:", "%%", 1) + l.text + "\n")
		}
	}
	if len(header) > 0 {
		text.WriteByte('\n')
	}
	return text.String()
}

func holdsForAll(l line) bool {
	if l.field == '%' || l.field == 'I' {
		directive := strings.TrimSpace(l.text)
		return strings.HasPrefix(directive, "propagate-accidentals") || strings.HasPrefix(directive, "folkdb:")
	}
	return strings.ContainsRune("ABCLMORSUZ", rune(l.field))
}

// Charset gives the encoding that a file declares, or "".
func Charset(data []byte) string {
	const farthest = 64 << 10 // the standard puts it in the file's header
	_, rest, _ := bytes.Cut(data[:min(len(data), farthest)], []byte("abc-charset"))
	rest = bytes.TrimLeft(rest, " \t")
	if end := bytes.IndexAny(rest, " \t\r\n%]"); end >= 0 {
		return string(rest[:end])
	}
	return ""
}

// lines yields the lines that say something, with continued fields joined.
func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		var held line
		var more strings.Builder
		flush := func() bool {
			held.text += more.String()
			more.Reset()
			return held.number == 0 || yield(held)
		}
		number := 0
		end := 0
		blank := false   // since the last line that said something
		typeset := false // between %%begintext or the like, and its end
		for raw := range strings.Lines(text) {
			number++
			start := end
			end += len(raw)
			raw = strings.TrimSpace(raw)
			typeset = strings.HasPrefix(raw, "%%begin") || typeset && !strings.HasPrefix(raw, "%%end")
			if typeset {
				continue
			}
			l := classify(raw)
			switch {
			case l.field == '+' && held.field != 0:
				more.WriteString(" " + l.text)
				held.end = end
			case l.text != "" || l.field != 0:
				if !flush() {
					return
				}
				l.number = number
				l.start, l.end = start, end
				l.afterBlank = blank
				blank = false
				held = l
			case raw == "":
				blank = true
			}
		}
		flush()
	}
}

func classify(raw string) line {
	if directive, ok := strings.CutPrefix(raw, "%%"); ok {
		return line{field: '%', text: directive}
	}
	raw = withoutComment(raw)
	if len(raw) < 2 || raw[1] != ':' || !isLetter(raw[0]) && raw[0] != '+' {
		return line{text: raw}
	}
	if (isNoteLetter(raw[0]) || strings.IndexByte("zxZ", raw[0]) >= 0) && len(raw) > 2 && (raw[2] == '|' || raw[2] == ':') {
		return line{text: raw} // a note or rest before a repeat sign
	}
	l := line{field: raw[0], text: strings.TrimSpace(raw[2:])}
	if strings.IndexByte("xtklcopqnvz", l.field) >= 0 || l.field == 'm' && !strings.Contains(l.text, "=") {
		l.field -= 'a' - 'A' // no lower-case field has this letter
	}
	return l
}

func withoutComment(text string) string {
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == '%' {
			return strings.TrimSpace(text[:i])
		}
	}
	return text
}

func isLetter(c byte) bool     { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isNoteLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'g' }
func isDigit(c byte) bool      { return c >= '0' && c <= '9' }

func readTune(header, tune []line) melody.Record {
	s := newScanner(tune[0].number)
	if len(tune) > mostLines {
		s.record.Err = errors.New("the tune passes the limit of 500,000 lines")
		return s.record
	}
	doubleSpaced := len(tune) > 1 && tune[1].afterBlank
	afterBlank := false
	for _, l := range slices.Concat(header, tune) {
		if s.err != nil {
			break
		}
		s.line = l.number
		afterBlank = (afterBlank || l.afterBlank) && len(s.events) > 0
		if afterBlank && !s.goesOn(l, doubleSpaced) {
			break
		}
		// Directives and words do not show that the music goes on.
		afterBlank = afterBlank && strings.IndexByte("%Ww", l.field) >= 0
		if l.field != 0 {
			s.field(l.field, l.text)
		} else if s.inBody {
			s.music(l.text)
		} else {
			s.warn("passed over a line that is no field, before the K: line")
		}
	}
	r := &s.record
	switch {
	case s.err != nil:
		r.Line = s.line
		r.Err = s.err
	case !s.inBody:
		r.Err = errors.New("the tune has no K: line, which must come before its notes")
	default:
		r.Err = s.play()
		if r.Err == nil {
			r.Err = r.Tune.Validate()
		}
	}
	if words := s.allWords(); words != "" {
		r.Tune.Fields = append(r.Tune.Fields, melody.Field{Tag: melody.TagWords, Text: words})
	}
	return *r
}

// goesOn decides whether a line after a blank one is still part of the tune. By
// the standard it is free text, but stray blank lines are common.
func (s *scanner) goesOn(l line, doubleSpaced bool) bool {
	if l.field != 0 {
		return l.field == '%' || strings.IndexByte("KLMPVWw", l.field) >= 0
	}
	trial := newScanner(0)
	trial.field('K', "C")
	trial.music(l.text)
	isMusic := trial.err == nil && len(trial.record.Warnings) == 0 && strings.Contains(l.text, "|")
	if isMusic && !doubleSpaced {
		s.warn("a blank line should end the tune, but music follows; read as part of it")
	} else if !isMusic && strings.Contains(l.text, "|") {
		s.warn("a blank line ends the tune; this line was passed over")
	}
	return isMusic
}
