package tape

// A track list is written and read as Audacity's labels or as a cue sheet. In
// both, a stretch has a text of which every part may be left out:
//
//	instruments: The Boyne Hunt [X3KD81F0A] (again)
//	kind         title          signature   it has come before
//
// Audacity's labels are lines of a start, an end and that text, parted by tabs.
// A label with no length marks a start, and lasts until the next one.

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
)

// A List is a track list as a person has written or corrected it.
type List struct {
	Name   string // of its file, for messages
	Sound  string // the file that a cue sheet says it is for
	labels []label
}

// A label is one stretch of a List.
type label struct {
	line       int
	start, end float64          // the end is infinite if it is that of the tape
	kind       melody.SoundKind // empty for music of a kind that is not said
	title      string
	signature  string
}

const (
	againMark = "(again)"
	// mostLabels is one for each second of the longest tape.
	mostLabels = 10_800
	// mostOverlap, in seconds, is a slip of the mouse and not a second opinion.
	mostOverlap = 2.0
)

// ParseList reads Audacity's labels or a cue sheet, in UTF-8. The name is for messages.
func ParseList(name, text string) (List, error) {
	list := List{Name: name}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\ufeff"))
	read := list.readLabels
	if isCueSheet(text) {
		read = list.readCueSheet
	}
	if err := read(text); err != nil {
		return list, err
	}
	switch {
	case len(list.labels) == 0:
		return list, fmt.Errorf("%s has no label of a start, an end and a name, and is no cue sheet", name)
	case len(list.labels) > mostLabels:
		return list, fmt.Errorf("%s passes the limit of %d stretches", name, mostLabels)
	}
	return list, list.order()
}

func (l *List) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", l.Name, line, fmt.Sprintf(format, args...))
}

func (l *List) readLabels(text string) error {
	t := table.Read(text, func(cells []string) bool { return table.Column(cells, "start", "from", "begin") >= 0 })
	for row := range t.Rows() {
		start, hasStart := parseTime(row.Cell(0))
		end, hasEnd := parseTime(row.Cell(1))
		name := row.Cell(2)
		switch {
		case row.Cell(0) == `\`: // the frequencies of the label before
			continue
		case !hasStart && !hasEnd && len(l.labels) == 0: // a title
			continue
		case !hasStart:
			return l.errorf(row.Line, "%.40q is no time; a label needs a start and an end in seconds, and then its name", row.Cell(0))
		case !hasEnd && strings.IndexAny(row.Cell(1), "-0123456789") == 0:
			return l.errorf(row.Line, "%.40q is no time", row.Cell(1))
		case !hasEnd:
			end = start
			name = t.Rest(row, 1)
		case end < start:
			return l.errorf(row.Line, "this label ends before it starts")
		case len(row.Filled()) > 3 || row.Err != nil || t.Separator == "\t" && strings.Count(row.Text, "\t") == 2 && !strings.HasSuffix(row.Text, `"`):
			name = t.Rest(row, 2)
		}
		parsed := parseText(name)
		parsed.line, parsed.start, parsed.end = row.Line, start, end
		l.labels = append(l.labels, parsed)
	}
	return nil
}

// parseTime reads seconds, which may follow minutes and hours as in "1:02:03.5".
func parseTime(cell string) (seconds float64, ok bool) {
	parts := strings.Split(cell, ":")
	for _, part := range parts {
		value, ok := table.Number(part)
		if !ok || !strings.ContainsAny(part, "0123456789") || !(value >= 0) || math.IsInf(value, 0) {
			return 0, false
		}
		seconds = 60*seconds + value
	}
	return seconds, len(parts) <= 3
}

// order sorts the labels, and gives an end to those that only mark a start.
func (l *List) order() error {
	slices.SortStableFunc(l.labels, func(a, b label) int { return cmp.Compare(a.start, b.start) })
	for i := range l.labels {
		this := &l.labels[i]
		next := label{start: math.Inf(1)}
		if i+1 < len(l.labels) {
			next = l.labels[i+1]
		}
		if next.start == this.start || this.end > next.start+mostOverlap {
			return l.errorf(next.line, "this stretch overlaps the one on line %d", this.line)
		}
		if this.end == this.start || this.end > next.start {
			this.end = next.start
		}
	}
	return nil
}

// kindNamed gives the kind that a word of a label means, or "".
func kindNamed(word string) melody.SoundKind {
	switch strings.ToLower(strings.TrimSpace(word)) {
	case "speech", "talk", "talking", "spoken", "announcement", "interview":
		return melody.Speech
	case "solo", "one singer":
		return melody.Solo
	case "choir", "several singers":
		return melody.Choir
	case "instruments", "instrument", "instrumental":
		return melody.Instruments
	case "other", "silence", "pause", "noise", "applause", "tuning":
		return melody.OtherSound
	}
	return ""
}

var endsInSignature = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(.*?) *\[([^][]+)\]$`) })

func parseText(text string) (l label) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), againMark))
	word, rest, _ := strings.Cut(text, ":")
	l.kind = kindNamed(word)
	if l.kind != "" || strings.EqualFold(strings.TrimSpace(word), "music") {
		text = strings.TrimSpace(rest)
	}
	l.title = text
	if parts := endsInSignature().FindStringSubmatch(text); parts != nil {
		l.title, l.signature = parts[1], parts[2]
	}
	return l
}

// oneLine makes a user's text fit a line of a list.
func oneLine(text string) string { return usertext.Safe(strings.Join(strings.Fields(text), " ")) }

// WriteLabels writes a track list that Audacity reads with File, Import, Labels.
func WriteLabels(w io.Writer, entries []Entry) error {
	var b strings.Builder
	for _, e := range entries {
		name := e.Title
		if e.Match != nil {
			name += " [" + e.Match.Tune.Signature + "]"
		}
		text := string(e.Kind)
		if name != "" {
			text += ": " + oneLine(name)
		}
		if e.Repeats > 0 {
			text += " " + againMark
		}
		fmt.Fprintf(&b, "%.6f\t%.6f\t%s\n", e.Start, e.End, text)
	}
	_, err := io.WriteString(w, b.String())
	return err
}
