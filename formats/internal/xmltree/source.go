package xmltree

import (
	"errors"
	"io"
)

// longestToken, in bytes from one "<" to the next, bounds the decoder's memory.
const longestToken = 1 << 20

var errLongToken = errors.New("a tag or text passes the limit of 1 MiB")

// A source feeds a text to the XML decoder, and counts its lines. It leaves out
// the indentation between tags, which would be half of all tokens, and control
// characters, which XML forbids but programs copy from titles and words.
type source struct {
	text    string
	at      int
	line    int
	lastTag int // where the last "<" stands
}

func (s *source) ReadByte() (byte, error) {
	for s.at < len(s.text) {
		c := s.text[s.at]
		s.at++
		switch {
		case c == '<':
			s.lastTag = s.at
			return c, nil
		case s.at-s.lastTag > longestToken:
			return 0, errLongToken
		case c >= ' ' || c == '\t':
			return c, nil
		case c == '\n':
			s.line++
			if !s.skipIndent() {
				return c, nil
			}
		}
	}
	return 0, io.EOF
}

// skipIndent passes over the start of a line, if it lies between two tags.
func (s *source) skipIndent() bool {
	if s.at < 2 || s.text[s.at-2] != '>' {
		return false
	}
	end := s.at
	for end < len(s.text) && (s.text[end] == ' ' || s.text[end] == '\t') {
		end++
	}
	if end == len(s.text) || s.text[end] != '<' {
		return false
	}
	s.at = end
	return true
}

// Read makes a source an io.Reader. The decoder calls only ReadByte.
func (s *source) Read(p []byte) (int, error) {
	for n := range p {
		c, err := s.ReadByte()
		if err != nil {
			return n, err
		}
		p[n] = c
	}
	return len(p), nil
}
