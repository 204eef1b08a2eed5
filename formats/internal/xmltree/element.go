// Package xmltree reads the XML of scores as programs really write it, a small
// tree of elements at a time and within limits. It reads no DTD and fetches
// nothing. It knows the entities of HTML, and leaves any other as it stands.
package xmltree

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

// An Error is a fault at a line of the score.
type Error struct {
	Line int
	text string
}

func (e *Error) Error() string { return e.text }

// An Element is a tag and what it holds. Its methods take nil for an absent
// element, so that they can be chained.
type Element struct {
	Name        string // without its namespace
	Line        int
	attributes  []xml.Attr
	content     []byte
	tail        []byte   // the text between it and its next sibling
	first, last *Element // children
	next        *Element // sibling
}

// Fault makes an error at the element's line.
func (e *Element) Fault(format string, args ...any) error {
	return &Error{e.Line, fmt.Sprintf(format, args...)}
}

// Children yields the children with a name or, for "", all.
func (e *Element) Children(name string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		if e == nil {
			return
		}
		for c := e.first; c != nil; c = c.next {
			if (name == "" || c.Name == name) && !yield(c) {
				return
			}
		}
	}
}

// Child gives the first child with a name, or nil.
func (e *Element) Child(name string) *Element {
	for c := range e.Children(name) {
		return c
	}
	return nil
}

// Has reports whether there is a child with a name.
func (e *Element) Has(name string) bool { return e.Child(name) != nil }

// Text gives what stands before the first child, without spaces around it.
func (e *Element) Text() string {
	if e == nil {
		return ""
	}
	return string(bytes.TrimSpace(e.content))
}

// AllText gives the text of the element and of all inside it, with a line break
// for each <lb/>. It keeps the spaces around it.
func (e *Element) AllText() string { return string(e.appendText(nil)) }

func (e *Element) appendText(text []byte) []byte {
	if e == nil {
		return text
	}
	if e.Name == "lb" {
		text = append(text, '\n')
	}
	text = append(text, e.content...)
	for c := range e.Children("") {
		text = append(c.appendText(text), c.tail...)
	}
	return text
}

// Words is the text on one line.
func (e *Element) Words() string { return strings.Join(strings.Fields(e.Text()), " ") }

// Attribute gives a value by its name in any namespace, or "".
func (e *Element) Attribute(name string) string {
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

// LargestNumber is past any pitch or duration, and keeps sums of them finite.
const LargestNumber = 1e12

// Number reads the text as a decimal. An absent element counts as 0.
func (e *Element) Number() (float64, error) {
	if e == nil {
		return 0, nil
	}
	n, err := strconv.ParseFloat(e.Text(), 64)
	if err != nil || !(math.Abs(n) <= LargestNumber) {
		return 0, e.Fault("<%s> holds %.20q, which is not a number", e.Name, e.Text())
	}
	return n, nil
}

// A Scanner walks through a document, one element at a time.
type Scanner struct {
	ctx         context.Context
	source      *source
	decoder     *xml.Decoder
	open        []string // the names of the elements that it is inside
	hasEntities bool     // the DOCTYPE defines some
	// inner has the elements that Fill makes. Each call uses them anew, which
	// spares much of the garbage that reading would leave.
	inner []*Element
	used  int
}

// NewScanner reads a text that Decode gave. It fails once ctx is done.
func NewScanner(ctx context.Context, text string) *Scanner {
	in := &source{text: text, line: 1}
	decoder := xml.NewDecoder(in)
	decoder.Strict = false          // leaves a bare "&", and an unknown entity, as text
	decoder.Entity = xml.HTMLEntity // the accented letters, which MusicXML's own DTD names too
	return &Scanner{ctx: ctx, source: in, decoder: decoder}
}

// Root enters the outermost element, and gives its tag.
func (s *Scanner) Root() (*Element, error) {
	root := new(Element)
	_, err := s.enter(nil, root)
	return root, err
}

// HasEntities reports whether the DOCTYPE defines entities, which are not expanded.
func (s *Scanner) HasEntities() bool { return s.hasEntities }

func (s *Scanner) line() int { return s.source.line }

// enter goes into the next child of the present element and reads its tag into
// child, or leaves that element and gives false. Text on the way is added to
// parent, unless that is nil.
func (s *Scanner) enter(parent, child *Element) (bool, error) {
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
				return false, &Error{s.line(), "the XML passes the limit of 100 elements inside one another"}
			}
			s.open = append(s.open, token.Name.Local)
			*child = Element{Name: token.Name.Local, Line: s.line(), attributes: token.Attr, content: child.content[:0]}
			return true, nil
		case xml.EndElement:
			return false, s.leave(token.Name.Local)
		case xml.CharData:
			if parent != nil && parent.first == nil {
				parent.content = append(parent.content, token...)
			} else if parent != nil {
				parent.last.tail = append(parent.last.tail, token...)
			}
		case xml.Directive:
			s.hasEntities = s.hasEntities || bytes.Contains(token, []byte("<!ENTITY"))
		}
	}
}

func (s *Scanner) leave(name string) error {
	last := len(s.open) - 1
	if last < 0 {
		return &Error{s.line(), fmt.Sprintf("bad XML: </%.40s> closes nothing", name)}
	}
	if s.open[last] != name {
		return &Error{s.line(), fmt.Sprintf("bad XML: <%.40s> is closed by </%.40s>", s.open[last], name)}
	}
	s.open = s.open[:last]
	return nil
}

func (s *Scanner) explain(err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case err == io.EOF && len(s.open) == 0:
		return errors.New("the XML has no score")
	case err == io.EOF, isSyntax && syntax.Msg == "unexpected EOF":
		return &Error{s.line(), "the file is cut short"}
	case err == errLongToken:
		return &Error{s.line(), err.Error()}
	case isSyntax:
		return &Error{s.line(), fmt.Sprintf("bad XML: %.100s", syntax.Msg)}
	}
	return &Error{s.line(), fmt.Sprintf("bad XML: %.100v", err)}
}

// Each calls visit for each child of the present element, of which it has read
// the tag alone. Visit must read the rest, with Each or Fill, and not keep the child.
func (s *Scanner) Each(visit func(*Element) error) error {
	child := new(Element)
	for {
		if found, err := s.enter(nil, child); !found {
			return err
		}
		if err := visit(child); err != nil {
			return err
		}
	}
}

// Fill reads all that the present element holds, which lasts until the next call.
func (s *Scanner) Fill(e *Element) error {
	s.used = 0
	return s.fillInner(e)
}

func (s *Scanner) fillInner(e *Element) error {
	link := &e.first
	for {
		if s.used == len(s.inner) {
			s.inner = append(s.inner, new(Element))
		}
		child := s.inner[s.used]
		if found, err := s.enter(e, child); !found {
			return err
		}
		s.used++
		if s.used > largestTree {
			return child.Fault("an element passes the limit of 100,000 others inside it")
		}
		*link = child
		e.last = child
		link = &child.next
		if err := s.fillInner(child); err != nil {
			return err
		}
	}
}
