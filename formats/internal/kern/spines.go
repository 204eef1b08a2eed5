// Package kern reads melodies from Humdrum **kern.
//
//	!!!OTL: Frère Jacques
//	**kern
//	*M4/4
//	*F:
//	{4f
//	4g
//	=1
//	[2a
//	4a]}
//	*-
//
// It reads reference records and comments, metres, the key, bar lines, phrases,
// ties, tuplets, breves, and sections as their expansion list plays them. It
// takes the top voice and a chord's top note. Grace notes, ornaments, slurs,
// the tempo, verses and chord symbols go into the written tune (written.go). So do
// repeat signs, which are played only where an expansion list spells them out.
package kern

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// A token is one cell of a spine.
type token struct {
	text     string
	line     int
	from, to melody.Ticks // in written time, once its voice is read
}

// A spine is a column of the file, followed through splits and joins.
type spine struct {
	kind   string // "**kern", "**text" and so on
	tokens []token
	struck int // its notes, less grace notes and those that are tied on to
}

// A column is a place in the lines that the file has at present.
type column struct {
	source *spine // nil for a spine added on the way
	// feeds lists the spines that take its tokens: none for the lower branch of
	// a split, and several once spines have joined.
	feeds []*spine
}

// A piece is one tune's part of a file, taken apart but not yet understood.
type piece struct {
	heading
	record  melody.Record // its line and error
	spines  []*spine
	columns []column
	started bool
	kept    int // tokens and comments
	stray   int // the first line of data after the spines' end
	prose   int // the first line above the spines that is no comment
}

// mostProse is how many lines that are no comments may stand above the spines.
// A text with more is about kern rather than in it, unless it is expected to be music.
const mostProse = 4

// Is reports whether a text is kern or, if it is expected to be music, any Humdrum.
func Is(text string, expected bool) bool {
	prose := 0
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == '!':
		case strings.HasPrefix(line, "**") && strings.Contains(strings.ToLower(line), "**kern"):
			return true
		case strings.HasPrefix(line, "**") && expected && !strings.Contains(line, " ") && prose <= mostProse:
			return true
		case prose == mostProse && !expected:
			return false
		default:
			prose++
		}
	}
	return false
}

// Parse yields each tune of a text; a file usually holds one. It stops once
// ctx is done.
func Parse(ctx context.Context, text string) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		p := new(piece)
		number := 0
		start, end := 0, 0 // of the piece's text
		send := func(end int) bool {
			r := p.finish()
			r.Source = melody.Source{Data: []byte(text[start:end]), Extension: ".krn"}
			start = end
			return yield(r)
		}
		for line := range strings.Lines(text) {
			number++
			lineStart := end
			end += len(line)
			if ctx.Err() != nil {
				yield(melody.Record{Format: "kern", Err: ctx.Err()})
				return
			}
			line = strings.TrimSpace(line)
			if line == "" {
				continue
			}
			if p.started && len(p.columns) == 0 && p.endsAt(line) {
				if !send(lineStart) {
					return
				}
				p = new(piece)
			}
			p.take(line, number)
		}
		if p.started {
			send(end)
		}
	}
}

// endsAt reports whether a line after the spines' end belongs to a further tune.
func (p *piece) endsAt(line string) bool {
	return strings.HasPrefix(line, "**") || strings.HasPrefix(line, "!!!!SEGMENT") ||
		strings.HasPrefix(line, "!!!OTL:") && p.titled
}

// These bound the memory that a piece takes before it is understood.
const mostKept, mostSpines = 20 * melody.MaxNotes, 1000

var errTooLarge = errors.New("the tune passes the limit of 1,000 spines, or of 2,000,000 tokens and comments")

func (p *piece) take(line string, number int) {
	if line[0] != '!' {
		p.kept += strings.Count(line, " ") // the further notes of chords
	}
	if p.record.Err == nil && (p.kept > mostKept || len(p.columns) > mostSpines || line[0] != '!' && strings.Count(line, "\t") >= mostSpines) {
		p.record.Line = number
		p.record.Err = errTooLarge
		p.started = true
	}
	switch {
	case p.record.Err != nil:
		if strings.HasPrefix(line, "*-") && strings.Trim(line, "*-\t ") == "" {
			p.columns = nil // so that a further tune is read
		}
	case strings.HasPrefix(line, "!!"):
		p.comment(line)
		p.kept++
	case line[0] == '!':
		if strings.Contains(line, "!LO:") {
			p.keepLayout(line, number)
		}
	case !p.started && strings.HasPrefix(line, "**"):
		p.started = true
		p.record.Line = number
		for kind := range strings.FieldsSeq(line) {
			if len(p.spines) > mostSpines {
				break
			}
			s := &spine{kind: strings.ToLower(kind)}
			p.spines = append(p.spines, s)
			p.columns = append(p.columns, column{s, []*spine{s}})
		}
	case len(p.columns) > 0:
		cells := strings.FieldsFunc(line, func(r rune) bool { return r == '\t' })
		if len(cells) != len(p.columns) { // an editor may have turned the tabs into spaces
			cells = strings.Fields(line)
		}
		if len(cells) != len(p.columns) {
			p.record.Line = number
			p.record.Err = fmt.Errorf("the line has %d cells for %d spines", len(cells), len(p.columns))
			return
		}
		for i, cell := range cells {
			cell = strings.TrimSpace(cell)
			if cell == "." || cell == "*" {
				continue
			}
			for _, s := range p.columns[i].feeds {
				s.tokens = append(s.tokens, token{text: cell, line: number})
				p.kept++
				if s.kind == "**kern" && strikesNote(cell) {
					s.struck++
				}
				if s.struck > melody.MaxNotes {
					p.record.Line = number
					p.record.Err = errors.New("a spine passes the limit of 100,000 notes")
				}
			}
		}
		if line[0] == '*' {
			p.follow(cells)
		}
	case p.started && line[0] != '\x1a' && p.stray == 0:
		p.stray = number
	case !p.started && p.prose == 0:
		p.prose = number
	}
}

func strikesNote(token string) bool {
	return strings.ContainsAny(token, "abcdefgABCDEFG") && !strings.ContainsAny(token, "*=rqQ_]")
}

// follow applies a line of spine paths to the columns.
func (p *piece) follow(cells []string) {
	var next, ended []column
	swap := -1 // the first of two columns that change places
	for i, cell := range cells {
		s := p.columns[i]
		switch {
		case cell == "*-":
			ended = append(ended, s)
		case cell == "*^":
			next = append(next, s, column{source: s.source})
		case cell == "*+":
			next = append(next, s, column{})
		case cell == "*v" && i > 0 && cells[i-1] == "*v":
			next[len(next)-1].feeds = append(next[len(next)-1].feeds, s.feeds...)
		case cell == "*x" && swap >= 0:
			next = append(next, next[swap])
			next[swap] = s
			swap = -1
		case cell == "*x":
			swap = len(next)
			next = append(next, s)
		default:
			next = append(next, s)
		}
	}
	for _, gone := range ended { // another branch of the same spine takes over
		if i := slices.IndexFunc(next, func(c column) bool { return c.source == gone.source }); i >= 0 {
			next[i].feeds = append(next[i].feeds, gone.feeds...)
		}
	}
	p.columns = next
}

// rightmostFavour is how many semitones higher another spine must lie to be
// taken for the top voice, which Humdrum puts on the right.
const rightmostFavour = 3

// topSpine picks the top voice from spines listed from right to left.
func topSpine(voices []*spine) *spine {
	top := voices[0]
	if len(voices) == 1 {
		return top
	}
	highest := height(top.tokens) + rightmostFavour
	for _, s := range voices[1:] {
		if h := height(s.tokens); h > highest {
			top = s
			highest = h
		}
	}
	return top
}

// finish makes a record of the piece. That of a catalogue entry, which describes
// a tune but has no music, has neither notes nor an error.
func (p *piece) finish() melody.Record {
	r := p.record
	r.Format = "kern"
	r.Tune = p.heading.finish()
	if r.Err != nil {
		return r
	}
	t := &r.Tune
	var voices []*spine
	hasWords := t.Field(melody.TagWords) != "" // folkdb wrote them, and the spines only repeat them
	for _, s := range slices.Backward(p.spines) {
		switch s.kind {
		case "**text", "**silbe":
			if !hasWords {
				t.Fields = appendWords(t.Fields, s.tokens)
			}
		case "**kern":
			voices = append(voices, s)
		}
	}
	if len(voices) == 0 {
		r.Err = errors.New("this Humdrum file has no **kern spine")
		return r
	}
	whole := len(p.columns) == 0 && p.stray == 0
	if whole && len(t.Fields) > 0 && !slices.ContainsFunc(voices, hasMusic) {
		r.Warnings = []melody.Warning{{Line: r.Line, Text: "this entry describes a tune but has no notes; passed over"}}
		return r
	}
	melodic := topSpine(voices)
	top, straight := readVoice(melodic.tokens)
	if p.prose > 0 {
		top.warn(p.prose, "passed over the plain lines above the spines; start each with !! to keep it as a comment")
	}
	if len(p.columns) > 0 {
		top.warn(r.Line, "the spines never end with *-; the file may be cut short")
	}
	if p.stray > 0 {
		top.warn(p.stray, "the spines have ended with *-; the lines from here on were passed over")
	}
	top.fill(t)
	if p.phrases != nil {
		t.Phrases = p.phrases
		t.Tidy()
	}
	r.Err = cmp.Or(top.err, t.Validate())
	if r.Err == nil && straight.err == nil {
		w := asWritten(melodic.tokens, straight)
		w.Order = top.order
		w.Parts = p.parts
		if p.estimatedTempo {
			w.Tempo = 0
		}
		p.addTexts(&w, melodic, top.warn)
		if w.Parts == "" {
			countRepeats(&w)
		}
		repeats.Keep(t, w)
	}
	r.Warnings = top.warnings
	return r
}

func hasMusic(s *spine) bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return t.text != "" && t.text[0] != '*' && t.text[0] != '=' })
}

// appendWords joins a spine of syllables into a field of words.
func appendWords(fields []melody.Field, tokens []token) []melody.Field {
	var b strings.Builder
	for _, t := range tokens {
		if isWords(t.text) {
			b.WriteString(strings.Trim(t.text, "-"))
			if !strings.HasSuffix(t.text, "-") {
				b.WriteByte(' ')
			}
		}
	}
	if words := strings.TrimSpace(b.String()); words != "" {
		return append(fields, melody.Field{Tag: melody.TagWords, Text: unescape(words)})
	}
	return fields
}
