package musicxml

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
)

// These bound the memory that reading takes. Real scores stay far below them.
const (
	deepest     = 100     // elements inside one another
	largestTree = 100_000 // elements in one note, direction or header
)

// A lineError is a fault at a line of the score.
type lineError struct {
	line int
	text string
}

func (e *lineError) Error() string { return e.text }

// An element is a tag and what it holds. Its methods take nil for an absent
// element, so that they can be chained.
type element struct {
	name       string
	line       int
	attributes []xml.Attr
	content    []byte
	first      *element // child
	next       *element // sibling
}

// fault makes an error at the element's line.
func (e *element) fault(format string, args ...any) error {
	return &lineError{e.line, fmt.Sprintf(format, args...)}
}

// children yields the children with a name or, for "", all.
func (e *element) children(name string) iter.Seq[*element] {
	return func(yield func(*element) bool) {
		if e == nil {
			return
		}
		for c := e.first; c != nil; c = c.next {
			if (name == "" || c.name == name) && !yield(c) {
				return
			}
		}
	}
}

func (e *element) child(name string) *element {
	for c := range e.children(name) {
		return c
	}
	return nil
}

func (e *element) has(name string) bool { return e.child(name) != nil }

func (e *element) text() string {
	if e == nil {
		return ""
	}
	return string(bytes.TrimSpace(e.content))
}

// words is the text on one line.
func (e *element) words() string { return oneLine(e.text()) }

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func (e *element) attribute(name string) string {
	if e == nil {
		return ""
	}
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// largestNumber is past any pitch or duration, and keeps sums of them finite.
const largestNumber = 1e12

// number reads the text as a decimal. An absent element counts as 0.
func (e *element) number() (float64, error) {
	if e == nil {
		return 0, nil
	}
	n, err := strconv.ParseFloat(e.text(), 64)
	if err != nil || !(math.Abs(n) <= largestNumber) {
		return 0, e.fault("<%s> holds %.20q, which is not a number", e.name, e.text())
	}
	return n, nil
}

// A scanner walks through a document, one element at a time.
type scanner struct {
	ctx         context.Context
	source      *source
	decoder     *xml.Decoder
	open        []string // the names of the elements that it is inside
	hasEntities bool     // the DOCTYPE defines some
	// inner has the elements that fill makes. Each call uses them anew, which
	// spares much of the garbage that reading would leave.
	inner []*element
	used  int
}

func newScanner(ctx context.Context, text string) *scanner {
	in := &source{text: text, line: 1}
	decoder := xml.NewDecoder(in)
	decoder.Strict = false          // leaves a bare "&", and an unknown entity, as text
	decoder.Entity = xml.HTMLEntity // the accented letters, which MusicXML's own DTD names too
	return &scanner{ctx: ctx, source: in, decoder: decoder}
}

func (s *scanner) line() int { return s.source.line }

// enter goes into the next child of the present element and reads its tag into
// child, or leaves that element and gives false. Text on the way is added to
// parent, unless that is nil.
func (s *scanner) enter(parent, child *element) (bool, error) {
	for {
		if err := s.ctx.Err(); err != nil {
			return false, err
		}
		token, err := s.decoder.RawToken()
		if err != nil {
			return false, s.explain(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(s.open) == deepest {
				return false, &lineError{s.line(), "the XML passes the limit of 100 elements inside one another"}
			}
			s.open = append(s.open, token.Name.Local)
			*child = element{name: token.Name.Local, line: s.line(), attributes: token.Attr, content: child.content[:0]}
			return true, nil
		case xml.EndElement:
			return false, s.leave(token.Name.Local)
		case xml.CharData:
			if parent != nil && parent.first == nil {
				parent.content = append(parent.content, token...)
			}
		case xml.Directive:
			s.hasEntities = s.hasEntities || bytes.Contains(token, []byte("<!ENTITY"))
		}
	}
}

func (s *scanner) leave(name string) error {
	last := len(s.open) - 1
	if last < 0 {
		return &lineError{s.line(), fmt.Sprintf("bad XML: </%.40s> closes nothing", name)}
	}
	if s.open[last] != name {
		return &lineError{s.line(), fmt.Sprintf("bad XML: <%.40s> is closed by </%.40s>", s.open[last], name)}
	}
	s.open = s.open[:last]
	return nil
}

func (s *scanner) explain(err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case err == io.EOF && len(s.open) == 0:
		return errors.New("the XML has no score")
	case err == io.EOF, isSyntax && syntax.Msg == "unexpected EOF":
		return &lineError{s.line(), "the file is cut short"}
	case err == errLongToken:
		return &lineError{s.line(), err.Error()}
	case isSyntax:
		return &lineError{s.line(), fmt.Sprintf("bad XML: %.100s", syntax.Msg)}
	}
	return &lineError{s.line(), fmt.Sprintf("bad XML: %.100v", err)}
}

// each calls visit for each child of the present element, of which it has read
// the tag alone. Visit must read the rest, with each or fill, and not keep the child.
func (s *scanner) each(visit func(*element) error) error {
	child := new(element)
	for {
		if found, err := s.enter(nil, child); !found {
			return err
		}
		if err := visit(child); err != nil {
			return err
		}
	}
}

// fill reads all that the present element holds, which lasts until the next call.
func (s *scanner) fill(e *element) error {
	s.used = 0
	return s.fillInner(e)
}

func (s *scanner) fillInner(e *element) error {
	link := &e.first
	for {
		if s.used == len(s.inner) {
			s.inner = append(s.inner, new(element))
		}
		child := s.inner[s.used]
		if found, err := s.enter(e, child); !found {
			return err
		}
		s.used++
		if s.used > largestTree {
			return child.fault("an element passes the limit of 100,000 others inside it")
		}
		*link = child
		link = &child.next
		if err := s.fillInner(child); err != nil {
			return err
		}
	}
}
