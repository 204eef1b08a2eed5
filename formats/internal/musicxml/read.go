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
// A file may hold several tunes (pieces.go). Grace notes, ornaments, slurs, chord
// symbols, lyrics and the tempo go into the written tune (written.go). It leaves out
// cue notes and unpitched notes. It reads no DTD, and leaves an entity that one defines as it stands.
package musicxml

import (
	"context"
	"errors"
	"iter"
	"regexp"
	"strconv"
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

// Parse yields the melody of each tune in a score, plain or compressed. From the
// second on, Record.Origin is "#" and its number. It stops once ctx is done.
func Parse(ctx context.Context, data []byte, o Options) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		s := new(score)
		if err := s.readFile(ctx, data, o.Encoding); err != nil {
			yield(s.record(melody.Tune{}, err))
			return
		}
		for i, piece := range s.pieces() {
			r := piece.record(piece.tune(o.Part))
			if i > 0 {
				r.Origin = "#" + strconv.Itoa(i+1)
				r.Line = piece.roadmap[0].line
			}
			if !yield(r) {
				return
			}
		}
	}
}

func (s *score) readFile(ctx context.Context, data []byte, from encoding.Encoding) (err error) {
	if isZip(data) {
		if data, err = unpack(data); err != nil {
			return err
		}
	}
	text, doubt := xmltree.Decode(data, from)
	if doubt.Line > 0 {
		s.warn(doubt.Line, doubt.Text)
	}
	return s.read(ctx, text)
}

func (s *score) record(t melody.Tune, err error) melody.Record {
	r := melody.Record{Format: "musicxml", Tune: t, Err: err, Warnings: s.warnings}
	if at, ok := errors.AsType[*xmltree.Error](err); ok {
		r.Line = at.Line
	}
	return r
}
