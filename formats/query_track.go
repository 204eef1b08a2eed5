package formats

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/internal/track"
	"github.com/folkdb/folkdb/sound"
)

// A performanceKind is a way in which other programs write down what was sung or played.
type performanceKind struct {
	format string // as in Record.Format
	name   string
	parse  func(text string) (step float64, pitch []float32, err error)
}

var performanceKinds = []performanceKind{
	{"pitch", "pitch track", func(text string) (float64, []float32, error) { return track.Parse(text, sound.MaxSeconds) }},
	{"timed", "list of timed notes", track.ParseNotes},
}

// mostPerformance is in bytes: three hours at a hundred rows a second.
const mostPerformance = 32 << 20

// performanceIn tells from the start of a file whether it is of one of those kinds.
func (r *Reader) performanceIn(head []byte) (kind performanceKind, known bool) {
	text, _ := charset.Decode(head, r.Encoding)
	if len(head) == queryHead { // its last line is cut
		text = text[:strings.LastIndexByte(text, '\n')+1]
	}
	for _, kind := range performanceKinds {
		if _, _, err := kind.parse(text); err != track.ErrOther {
			return kind, true
		}
	}
	return kind, false
}

func (r *Reader) readPerformance(in io.Reader, kind performanceKind) (c sound.Curve, more bool, err error) {
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(in, mostPerformance+1)); err != nil {
		return c, false, err
	}
	if data.Len() > mostPerformance {
		return c, false, fmt.Errorf("the %s passes the limit of 32 MiB", kind.name)
	}
	text, _ := charset.Decode(data.Bytes(), r.Encoding)
	c.Step, c.Pitch, err = kind.parse(text)
	if err == track.ErrOther {
		err = fmt.Errorf("this starts as a %s, but does not go on as one", kind.name)
	}
	c, more = c.Opening(QuerySeconds)
	return c, more, err
}
