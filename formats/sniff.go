package formats

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/formats/internal/mei"
	"github.com/folkdb/folkdb/formats/internal/musicxml"
	"github.com/folkdb/folkdb/formats/internal/tuples"
)

// headSize is how much of a file tells its format.
const headSize = 64 << 10

// A sample is the start of a file.
type sample struct {
	reader *Reader
	name   string
	head   []byte
	text   string // the head, decoded; empty if it is not text
	// expected is set if the file ought to be music. Any other must say plainly
	// that it is.
	expected bool
}

func (r *Reader) sample(f file, head []byte) sample {
	s := sample{reader: r, name: f.name, head: head, expected: f.expected()}
	if signature(head) == "" {
		s.text, _ = charset.Decode(head, r.Encoding)
	}
	if strings.Contains(strings.TrimRight(s.text, "\x00 \t\n"), "\x00") {
		s.text = ""
	}
	return s
}

// byBytes fits a test of a file's first bytes to the table.
func byBytes(is func(head []byte) bool) func(sample) bool {
	return func(s sample) bool { return is(s.head) }
}

// byText fits a test of a file's first lines to the table. Markup may quote
// such lines, and is passed over.
func byText(is func(text string, expected bool) bool) func(sample) bool {
	return func(s sample) bool { return s.text != "" && !isMarkup(s.text) && is(s.text, s.expected) }
}

func isMarkup(text string) bool {
	text = strings.TrimSpace(text)
	return hasPrefixInAnyCase(text, "<?xml") || hasPrefixInAnyCase(text, "<!doctype") || hasPrefixInAnyCase(text, "<html")
}

func hasPrefixInAnyCase(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func isMusicXML(s sample) bool { return musicxml.Is(s.text) }

func isMEI(s sample) bool { return mei.Is(s.text) }

func isMXL(s sample) bool { return musicxml.IsCompressed(s.name, s.head) }

// isEsAC looks for a field that every record has. A melody alone is no record.
func isEsAC(text string, _ bool) bool {
	first := true
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if hasPrefixInAnyCase(line, "KEY[") || hasPrefixInAnyCase(line, "CUT[") || hasPrefixInAnyCase(line, "MEL[") && !first {
			return true
		}
		first = first && line == ""
	}
	return false
}

// What a file that is not music may look like.
const (
	zipArchive = "a zip archive"
	binaryData = "binary data"
	plainText  = "plain text"
)

var signatures = []struct{ start, looks string }{
	{"PK\x03\x04", zipArchive},
	{"PK\x05\x06", zipArchive},
	{"SQLite format 3", "a SQLite database"},
	{"%PDF", "a PDF document"},
	{"\x89PNG", "a picture"},
	{"\xff\xd8\xff", "a picture"},
	{"GIF8", "a picture"},
	{"\x1f\x8b", "a gzip archive"},
	{"Rar!", "a RAR archive"},
	{"7z\xbc\xaf", "a 7-Zip archive"},
	{"{\\rtf", "a word processor's document"},
	{"\xd0\xcf\x11\xe0", "an office document"},
}

// signature says what a file is by its first bytes, or gives "".
func signature(head []byte) string {
	for _, s := range signatures {
		if bytes.HasPrefix(head, []byte(s.start)) {
			return s.looks
		}
	}
	return ""
}

// looks says what a file in no readable format seems to be.
func (s sample) looks() string {
	switch {
	case signature(s.head) != "":
		return signature(s.head)
	case s.text == "" && len(s.head) > len("\ufeff"):
		return binaryData
	case strings.TrimSpace(s.text) == "":
		return "an empty file"
	case isMarkup(s.text):
		return "HTML or XML"
	case tuples.StartsJSON(s.text):
		return "JSON without notes"
	case strings.Contains(s.text, `\relative`) || strings.Contains(s.text, `\version "`):
		return "LilyPond"
	}
	return plainText
}

// notMusic is the error for a file in no format that folkdb reads.
type notMusic struct {
	looks string
	head  []byte
}

func (e *notMusic) Error() string {
	return fmt.Sprintf("this looks like %s; folkdb reads tunes in %s", e.looks, Readable())
}

// PromisesMusic reports whether a name has an ending that only music files have.
func PromisesMusic(name string) bool {
	ending := strings.ToLower(path.Ext(name))
	if slices.Contains([]string{".xml", ".json", ".jsonl", ".csv"}, ending) {
		return false
	}
	return slices.ContainsFunc(Readable(), func(f Format) bool { return slices.Contains(f.Endings, ending) })
}

func namesSound(name string) bool {
	return slices.Contains(soundEndings, strings.ToLower(path.Ext(name)))
}
