package abc

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

// tags gives EsAC's tag, or one like it, for the fields that hold text.
var tags = map[byte]string{
	'A': melody.TagRegion,
	'B': melody.TagSource,
	'C': melody.TagComposer,
	'D': "RECORDING",
	'F': "URL",
	'G': "GROUP",
	'H': melody.TagComment,
	'N': melody.TagComment,
	'O': melody.TagRegion,
	'R': melody.TagFunction,
	'S': melody.TagSource,
	'T': melody.TagOtherTitle, // but the first
	'Z': "TRANSCRIPTION",
}

// longestRegion, in bytes, is where the joining of O: and A: lines into one
// region stops. Further ones stay fields of their own.
const longestRegion = 1000

// signatureNote matches the N: lines in which folkdb and the Essen edition in
// ABC give a tune's signature.
var signatureNote = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:Signature: (.+)|([A-Z]\d{4}[A-Za-z]?\.?))$`)
})

// describe keeps a field that holds text.
func (s *scanner) describe(field byte, text string) {
	t := &s.record.Tune
	f := melody.Field{Tag: tags[field], Text: unescape(text)}
	if tag, text, ok := strings.Cut(f.Text, ": "); ok && field == 'N' && s.tagged {
		t.Fields = append(t.Fields, melody.Field{Tag: tag, Text: text})
		s.tagged = false
		return
	}
	if field == 'N' && t.Signature == "" {
		if found := signatureNote().FindStringSubmatch(f.Text); found != nil {
			t.Signature = found[1] + found[2]
			return
		}
	}
	switch {
	case field == 'W': // an empty one parts two verses
		s.words = append(s.words, f.Text)
	case f.Text == "":
	case field == 'T' && !s.titled:
		t.Fields = slices.Insert(t.Fields, 0, melody.Field{Tag: melody.TagTitle, Text: f.Text})
		s.titled = true
	case f.Tag == melody.TagRegion && s.region != "" && len(s.region) < longestRegion:
		i := slices.IndexFunc(t.Fields, func(f melody.Field) bool { return f.Tag == melody.TagRegion })
		s.region += ", " + f.Text
		t.Fields[i].Text = s.region
	case f.Tag != "":
		t.Fields = append(t.Fields, f)
		if f.Tag == melody.TagRegion && s.region == "" {
			s.region = f.Text
		}
	}
}
