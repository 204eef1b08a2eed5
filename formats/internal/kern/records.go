package kern

import (
	"html"
	"regexp"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/melody"
)

// A heading is what a piece's reference records and comments say.
type heading struct {
	tune   melody.Tune // without its melody
	titled bool
	// What folkdb's own records say:
	phrases        []melody.Ticks
	parts          string
	estimatedTempo bool

	continued []byte // the lines that go on with the last field
}

// tags gives EsAC's tag for the reference records that have one.
var tags = map[string]string{
	"OTL": melody.TagTitle,
	"OTA": melody.TagOtherTitle,
	"OTP": melody.TagOtherTitle,
	"ARE": melody.TagRegion,
	"AGN": melody.TagFunction,
	"YOR": melody.TagSource,
}

// The records in which folkdb's own files keep what kern has no record for.
const (
	ownPrefix     = "FOLKDB-"
	ownSignature  = ownPrefix + "SIGNATURE"
	ownCollection = ownPrefix + "COLLECTION"
	ownEstimated  = ownPrefix + "ESTIMATED"
	ownPhrases    = ownPrefix + "PHRASES" // in played time, where braces cannot show them
	ownParts      = ownPrefix + "PARTS"
	ownField      = ownPrefix + "FIELD" // a tag that is no key, a colon and a text
	ownMetres     = ownPrefix + "METRES"
)

// comment keeps a reference record or a global comment as a field. An indented
// comment goes on with the field before it.
func (h *heading) comment(line string) {
	key, value, hasColon := strings.Cut(strings.TrimPrefix(line, "!!!"), ":")
	key, _, _ = strings.Cut(strings.ToUpper(strings.TrimSpace(key)), "@") // a language may follow
	isRecord := hasColon && strings.HasPrefix(line, "!!!") && key != "" && !strings.Contains(key, " ")
	switch {
	case strings.HasPrefix(line, "!!!!"), strings.HasPrefix(line, "!!LO:"), strings.Contains(value, "@{") && tags[key] == "":
		// These are instructions for other programs.
	case strings.HasPrefix(line, "!!  ") && len(h.tune.Fields) > 0:
		h.continued = append(h.continued, "\n"+unescape(strings.TrimSpace(line[2:]))...)
	case isRecord:
		h.record(key, unescape(strings.TrimSpace(value)))
	default:
		h.add(melody.TagComment, unescape(strings.TrimSpace(strings.TrimLeft(line, "!"))))
	}
}

func (h *heading) record(key, text string) {
	t := &h.tune
	switch {
	case key == ownSignature, key == "SCT" && t.Signature == "" && !strings.Contains(text, " "):
		t.Signature = text
	case key == ownCollection:
		t.Collection = text
	case key == ownEstimated:
		t.Estimated = melody.EstimatedIn(text)
		h.estimatedTempo = strings.Contains(text, notation.EstimatedTempo)
	case key == ownPhrases:
		h.phrases = notation.ParseTimes(text)
	case key == ownParts:
		h.parts = text
	case key == ownField:
		tag, text, _ := strings.Cut(text, ": ")
		h.add(tag, text)
	case key == ownMetres:
		t.Metres, _ = melody.ParseMetres(text)
	case tags[key] == melody.TagTitle && h.titled:
		h.add(melody.TagOtherTitle, text)
	case tags[key] != "":
		h.add(tags[key], text)
	default:
		h.add(key, text)
	}
}

func (h *heading) add(tag, text string) {
	if text == "" {
		return
	}
	h.closeField()
	h.tune.Fields = append(h.tune.Fields, melody.Field{Tag: tag, Text: text})
	h.titled = h.titled || tag == melody.TagTitle
}

// closeField gives the last field the lines that continue it.
func (h *heading) closeField() {
	if len(h.continued) > 0 {
		h.tune.Fields[len(h.tune.Fields)-1].Text += string(h.continued)
		h.continued = h.continued[:0]
	}
}

// finish gives the tune without its melody.
func (h *heading) finish() melody.Tune {
	h.closeField()
	if h.tune.Collection == "" {
		h.tune.Collection = essenCollection(h.tune)
	}
	return h.tune
}

// essenCollection names the part of the Essen collection that a tune of its kern
// edition is from, or gives "" for any other tune.
func essenCollection(t melody.Tune) string {
	for _, f := range t.Fields {
		if f.Tag != "ONB" || !strings.HasPrefix(f.Text, "ESAC") {
			continue
		}
		// Some names run on with the tune's own number, as CHINA_011 does.
		_, name, _ := strings.Cut(f.Text, "Database:")
		if words := strings.Fields(strings.ReplaceAll(name, "_", " ")); len(words) > 0 {
			return words[0]
		}
	}
	// Some hundreds of tunes name no part, and lie all over the edition's folders.
	switch {
	case t.Field("EED") != "Helmut Schaffrath":
		return ""
	case strings.HasPrefix(t.Region(), "Asia, China"):
		return "CHINA"
	}
	return "ESSEN"
}

var entity = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#?\w{1,10};`) })

// unescape resolves the HTML entities in which Humdrum writes accented letters.
func unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return entity().ReplaceAllStringFunc(text, html.UnescapeString)
}
