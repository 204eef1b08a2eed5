package formats

import (
	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/melody"
)

// Decode gives the text of a file's bytes, in the reader's encoding or the one
// that they seem to be in, and a warning if that is in doubt.
func (r *Reader) Decode(data []byte) (string, []melody.Warning) {
	text, doubt := charset.Decode(data, r.Encoding)
	if doubt.Line == 0 {
		return text, nil
	}
	return text, []melody.Warning{melody.Warning(doubt)}
}
