package xmltree

import (
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/formats/internal/charset"
)

// declaration matches an XML declaration, and the encoding in it.
var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s(?:[^>]*encoding\s*=\s*["']([^"'>]*))?[^>]*>`)
})

// Decode gives a score's text without its XML declaration, which no longer holds.
func Decode(data []byte, from encoding.Encoding) (string, charset.Doubt) {
	var declared string
	if found := declaration().FindSubmatch(data); found != nil {
		declared = string(found[1])
	}
	text, doubt := charset.DecodeDeclared(data, from, declared)
	if old := declaration().FindString(text); old != "" {
		text = text[len(old):]
		if lines := strings.Count(old, "\n"); lines > 0 {
			text = strings.Repeat("\n", lines) + text
		}
	}
	return text, doubt
}
