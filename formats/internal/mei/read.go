// Package mei reads the XML of the Music Encoding Initiative, versions 3 to 5,
// in which libraries and scholarly editions publish.
//
//	<measure right="rptend"><staff n="1"><layer>
//	  <note pname="g" oct="4" dur="4"><verse n="1"><syl>Sing</syl></verse></note>
//	</layer></staff></measure>
//
// Each score of a file is a tune. Its melody is the top line of the first layer
// of one staff. Repeats, endings and jumps are played as their signs say, and not
// by <expansion>, from which converters leave out plain repeats. Where
// an edition gives several readings, the editor's is taken. Mensural notation,
// neumes and tablature are refused.
package mei

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// Options say how to read a file.
type Options struct {
	Staff    int               // that has the melody, from 1; 0 has it chosen
	Encoding encoding.Encoding // nil for the one that the file declares
}

var rootTag = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<(?:\w+:)?mei(?:Corpus)?[\s>]`) })

// Is reports whether a text starts as MEI does.
func Is(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "<") && strings.Contains(text, "mei") && rootTag().MatchString(text)
}

// Parse yields the tune of each score in a file, good or bad.
func Parse(ctx context.Context, data []byte, o Options) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		text, doubt := xmltree.Decode(data, o.Encoding)
		d := document{in: xmltree.NewScanner(ctx, text), options: o, yield: yield}
		if doubt.Line > 0 {
			d.warnings = append(d.warnings, melody.Warning(doubt))
		}
		err := d.read()
		if err == nil && d.scores == 0 {
			err = errors.New("the MEI describes some music, but has no score")
		}
		if err != nil && err != errStopped {
			yield(failed(melody.Record{Format: format}, err))
		}
	}
}

const format = "mei"

var errStopped = errors.New("no more tunes are wanted")

func failed(r melody.Record, err error) melody.Record {
	r.Err = err
	if at, ok := errors.AsType[*xmltree.Error](err); ok {
		r.Line = at.Line
	}
	return r
}

// A document is a file while it is being read.
type document struct {
	in       *xmltree.Scanner
	options  Options
	yield    func(melody.Record) bool
	header   header
	label    string // of the present movement
	scores   int    // read so far
	inWork   int    // of those, under the present header
	warnings []melody.Warning
}

func (d *document) read() error {
	root, err := d.in.Root()
	if err != nil {
		return err
	}
	if root.Name != "mei" && root.Name != "meiCorpus" {
		return root.Fault("<%.40s> is not MEI", root.Name)
	}
	if d.in.HasEntities() {
		d.warnings = append(d.warnings, melody.Warning{Line: root.Line, Text: "the file defines entities, which are not expanded"})
	}
	return d.in.Each(d.visit)
}

// visit reads an element outside any score.
func (d *document) visit(e *xmltree.Element) error {
	switch e.Name {
	case "meiHead":
		if err := d.in.Fill(e); err != nil {
			return err
		}
		d.header = readHeader(e)
		d.inWork = 0
		return nil
	case "mdiv":
		d.label = e.Attribute("label")
	case "score", "part":
		return d.readScore(e)
	case "mei", "music", "group", "body", "parts":
	default:
		return skip(d.in)
	}
	return d.in.Each(d.visit)
}

func skip(in *xmltree.Scanner) error {
	return in.Each(func(*xmltree.Element) error { return skip(in) })
}

func (d *document) readScore(e *xmltree.Element) error {
	s := newScore(d.in, d.warnings)
	d.warnings = nil
	if err := d.in.Each(s.visit); err != nil {
		return err
	}
	d.scores++
	d.inWork++
	r := melody.Record{Format: format}
	if d.scores > 1 {
		r.Origin = "#" + strconv.Itoa(d.scores)
		r.Line = e.Line
	}
	fields := slices.Clone(d.header.fields)
	title := cmp.Or(d.header.title, d.label, s.pageTitle)
	if d.label != "" && d.label != title {
		title += ": " + d.label
	} else if d.inWork > 1 && title != "" && d.label == "" {
		title += fmt.Sprintf(" (%d)", d.inWork)
	}
	if title != "" {
		fields = slices.Insert(fields, 0, melody.Field{Tag: melody.TagTitle, Text: title})
	}
	r.Tune.Fields = fields
	if d.inWork == 1 { // what the header says of one tune
		r.Tune.Signature = d.header.signature
		s.stated = d.header.key
	}
	err := s.play(&r.Tune, d.options.Staff)
	r.Warnings = s.warnings
	if !d.yield(failed(r, err)) {
		return errStopped
	}
	return nil
}

// visit reads an element of a score outside any measure.
func (s *score) visit(e *xmltree.Element) error {
	switch e.Name {
	case "section", "supplied", "add", "corr", "reg", "orig", "sic", "unclear", "damage", "restore", "lem", "rdg":
		return s.in.Each(s.visit)
	case "app", "choice", "subst":
		taken := false
		return s.in.Each(func(reading *xmltree.Element) error {
			if taken || reading.Name == "del" {
				return skip(s.in)
			}
			taken = true
			return s.visit(reading)
		})
	case "ending":
		s.ending = repeats.ParsePasses(cmp.Or(e.Attribute("n"), e.Attribute("label"))).List()
		defer func() { s.ending = nil }()
		return s.in.Each(s.visit)
	case "scoreDef", "staffDef", "measure", "staff", "phrase", "expansion":
	default:
		return skip(s.in)
	}
	if err := s.in.Fill(e); err != nil {
		return err
	}
	switch e.Name {
	case "measure", "staff":
		return s.readMeasure(e)
	case "phrase":
		s.readControl(e)
	case "expansion":
		names := strings.Fields(e.Attribute("plist"))
		if slices.Sort(names); len(slices.Compact(slices.Clone(names))) < len(names) {
			s.expansionLine = e.Line
		}
	default:
		return s.define(e)
	}
	return nil
}

// readings yields an element's children, with editorial markup resolved to the
// editor's reading.
func readings(e *xmltree.Element) iter.Seq[*xmltree.Element] {
	return func(yield func(*xmltree.Element) bool) { eachReading(e, yield) }
}

func eachReading(e *xmltree.Element, yield func(*xmltree.Element) bool) bool {
	for child := range e.Children("") {
		goOn := true
		switch child.Name {
		case "app", "choice", "subst":
			chosen := cmp.Or(child.Child("lem"), child.Child("corr"), child.Child("reg"), child.Child("expan"), child.Child("add"), child.Child(""))
			goOn = eachReading(chosen, yield)
		case "supplied", "add", "corr", "reg", "orig", "sic", "unclear", "damage", "restore":
			goOn = eachReading(child, yield)
		case "del", "annot":
		default:
			goOn = yield(child)
		}
		if !goOn {
			return false
		}
	}
	return true
}

// oneLine gives all of an element's text, with single spaces.
func oneLine(e *xmltree.Element) string { return strings.Join(strings.Fields(e.AllText()), " ") }

// target gives the id that an attribute points at.
func target(e *xmltree.Element, attribute string) string {
	return strings.TrimPrefix(e.Attribute(attribute), "#")
}
