// Package musicxml reads and writes melodies in MusicXML 1.0 to 4.0.
//
//	<score-partwise>
//	  <part-list><score-part id="P1"><part-name>Voice</part-name></score-part></part-list>
//	  <part id="P1"><measure number="1">
//	    <attributes><divisions>2</divisions></attributes>
//	    <note><pitch><step>F</step><octave>4</octave></pitch><duration>3</duration></note>
//	  </measure></part>
//	</score-partwise>
//
// Reading goes in four steps: text into elements (package xmltree), elements into the
// measures of every part (score.go, measure.go, header.go), the choice of one
// voice (voice.go), and its measures into the order in which they are played
// (package repeats, play.go).
//
// It leaves out grace notes, cue notes, unpitched notes, ornaments and chord
// symbols. It reads no DTD, and leaves an entity that one defines as it stands.
package musicxml

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// Options may be left at their zero values.
type Options struct {
	Part     int               // the melody's, from 1; 0 to have it chosen
	Encoding encoding.Encoding // nil for the one that the file declares
}

// Is reports whether a text starts as a score does.
func Is(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "<") && rootTag().MatchString(text)
}

// rootTag matches a text whose first element, or whose DOCTYPE, is a score.
var rootTag = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)^(?:\s|<\?.*?\?>|<!--.*?-->)*<(?:!DOCTYPE\s+|\w+:)?score-(?:part|time)wise`)
})

// Parse reads the melody of a score, plain or compressed. It stops once ctx is done.
func Parse(ctx context.Context, data []byte, o Options) melody.Record {
	r := melody.Record{Format: "musicxml"}
	if isZip(data) {
		data, r.Err = unpack(data)
		if r.Err != nil {
			return r
		}
	}
	text, doubt := xmltree.Decode(data, o.Encoding)
	s := new(score)
	if doubt.Line > 0 {
		s.warn(doubt.Line, doubt.Text)
	}
	r.Err = s.read(ctx, text)
	if r.Err == nil {
		r.Tune, r.Err = s.tune(o.Part)
	}
	if at, ok := errors.AsType[*xmltree.Error](r.Err); ok {
		r.Line = at.Line
	}
	r.Warnings = s.warnings
	return r
}
