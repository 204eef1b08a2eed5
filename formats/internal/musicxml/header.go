package musicxml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A header is what a score says of itself before its music.
type header struct {
	workTitle, movementTitle string
	fields                   []melody.Field
	credits                  []credit
	pageTitles               map[int]credit // on the pages after the first
	own                      []melody.Field // the miscellaneous fields that folkdb wrote, less ownPrefix
}

// A credit is a text that is printed on the first page.
type credit struct {
	kind, text string
	size       float64 // of its font
}

// mostTexts bounds the memory of a header.
const mostTexts = 100_000

func (h *header) read(e *xmltree.Element) error {
	switch e.Name {
	case "work":
		h.workTitle = meant(e.Child("work-title").Words())
	case "movement-title":
		h.movementTitle = meant(e.Words())
	case "identification":
		h.readIdentification(e)
	case "credit":
		h.readCredit(e)
	}
	if len(h.fields)+len(h.credits)+len(h.pageTitles)+len(h.own) > mostTexts {
		return e.Fault("the score passes the limit of 100,000 credits and fields")
	}
	return nil
}

// placeholders are what programs write where nobody filled in a form.
var placeholders = []string{"title", "[title]", "untitled", "untitled score", "music21 fragment", "composer", "[composer]", "composer / arranger", "music21", "subtitle"}

// meant gives a text, or "" for a placeholder or the name of a file.
func meant(text string) string {
	lower := strings.ToLower(text)
	if slices.Contains(placeholders, lower) || strings.HasSuffix(lower, "xml") && strings.Contains(lower, ".") || strings.HasSuffix(lower, ".mxl") {
		return ""
	}
	return text
}

const tagRights = "RIGHTS"

func (h *header) readIdentification(identification *xmltree.Element) {
	add := func(tag, text string) {
		if text != "" {
			h.fields = append(h.fields, melody.Field{Tag: tag, Text: text})
		}
	}
	for e := range identification.Children("") {
		switch e.Name {
		case "creator":
			add(creatorTag(e.Attribute("type")), meant(e.Words()))
		case "source":
			add(melody.TagSource, e.Words())
		case "rights":
			add(tagRights, e.Words())
		}
	}
	for e := range identification.Child("miscellaneous").Children("miscellaneous-field") {
		if name, ok := strings.CutPrefix(e.Attribute("name"), ownPrefix); ok {
			h.own = append(h.own, melody.Field{Tag: name, Text: e.Text()})
		}
	}
}

func creatorTag(role string) string {
	switch strings.ToLower(role) {
	case "", "composer":
		return melody.TagComposer
	case "lyricist", "poet":
		return "LYRICIST"
	case "arranger":
		return "ARRANGER"
	}
	return "CREATOR"
}

func (h *header) readCredit(e *xmltree.Element) {
	var lines []string
	for words := range e.Children("credit-words") {
		lines = append(lines, strings.Fields(words.Text())...)
	}
	size, _ := strconv.ParseFloat(e.Child("credit-words").Attribute("font-size"), 64)
	c := credit{kind: e.Child("credit-type").Text(), text: meant(strings.Join(lines, " ")), size: size}
	page, _ := strconv.Atoi(e.Attribute("page"))
	switch {
	case c.text == "":
	case page <= 1:
		h.credits = append(h.credits, c)
	case c.text != h.workTitle && (c.kind == "title" || c.kind == "" && size >= titleSize && size > h.pageTitles[page].size):
		if h.pageTitles == nil {
			h.pageTitles = map[int]credit{}
		}
		h.pageTitles[page] = c
	}
}

// credited gives the first credit of a kind, or "".
func (h *header) credited(kind string) string {
	if i := slices.IndexFunc(h.credits, func(c credit) bool { return c.kind == kind }); i >= 0 {
		return h.credits[i].text
	}
	return ""
}

// titleSize is the smallest font, in points, of a credit that may be the title.
const titleSize = 16

// largestCredit gives the credit of no stated kind that looks like a title, or "".
func (h *header) largestCredit() string {
	var largest credit
	for _, c := range h.credits {
		if c.kind == "" && c.size >= titleSize && c.size > largest.size {
			largest = c
		}
	}
	return largest.text
}

func (h *header) title() string {
	return cmp.Or(h.workTitle, h.movementTitle, h.credited("title"), h.largestCredit())
}

// describe gives a tune's fields.
func (h *header) describe() []melody.Field {
	var fields []melody.Field
	add := func(tag, text string) {
		if text != "" {
			fields = append(fields, melody.Field{Tag: tag, Text: text})
		}
	}
	add(melody.TagTitle, h.title())
	if h.movementTitle != h.title() {
		add(melody.TagOtherTitle, h.movementTitle)
	}
	add(melody.TagOtherTitle, h.credited("subtitle"))
	if !slices.ContainsFunc(h.fields, func(f melody.Field) bool { return f.Tag == melody.TagComposer }) {
		add(melody.TagComposer, h.credited("composer"))
	}
	return append(fields, h.fields...)
}

// The names of the miscellaneous fields in which folkdb's own files keep what
// MusicXML has no element for.
const (
	ownPrefix     = "folkdb:"
	ownSignature  = "signature"
	ownCollection = "collection"
	ownTonic      = "tonic"
	ownMetres     = "metres"
	ownEstimated  = "estimated"
	ownPhrases    = "phrases" // their starts, in ticks
	ownNotes      = "notes"   // see fingerprint
	ownPlaying    = "play"    // a repeats.Playing, if the tune is not played as its signs say
	ownWords      = "words"   // see wordsPrint
	ownField      = "field:"  // and a tag
)

func (h *header) ownText(name string) string { return melody.Tune{Fields: h.own}.Field(name) }

func (h *header) playing() repeats.Playing {
	return cmp.Or(repeats.Playing(h.ownText(ownPlaying)), repeats.WithJumps)
}

// hasTempo is false where folkdb wrote a tempo only for want of one.
func (h *header) hasTempo() bool {
	return !strings.Contains(h.ownText(ownEstimated), notation.EstimatedTempo)
}

// restore takes back what folkdb wrote, if it wrote the file. What has been
// changed in another program since then wins.
func (h *header) restore(t *melody.Tune) {
	if len(h.own) == 0 {
		return
	}
	own := h.ownText
	t.Signature = own(ownSignature)
	t.Collection = own(ownCollection)
	sameNotes := own(ownNotes) == fingerprint(t.Melody)
	if sameNotes {
		t.Tonic, _ = melody.ParseTonic(own(ownTonic))
		t.Metres, _ = melody.ParseMetres(own(ownMetres))
		t.Estimated = melody.EstimatedIn(own(ownEstimated))
		t.Phrases = notation.ParseTimes(own(ownPhrases))
	}
	var kept melody.Tune
	for _, f := range h.own {
		if tag, ok := strings.CutPrefix(f.Tag, ownField); ok && (sameNotes || !isMusical(tag)) {
			kept.Fields = append(kept.Fields, melody.Field{Tag: tag, Text: f.Text})
		}
	}
	for _, f := range t.Fields {
		if f.Tag == melody.TagWords && own(ownWords) == wordsPrint(f.Text) {
			continue // the lyrics are as folkdb wrote them, and the field has more
		}
		if sameNotes && isMusical(f.Tag) || f.Text == oneLine(writtenFrom(kept, f.Tag)) {
			continue
		}
		if i := slices.IndexFunc(kept.Fields, func(old melody.Field) bool { return old.Tag == f.Tag }); i >= 0 {
			kept.Fields[i] = f
		} else {
			kept.Fields = append(kept.Fields, f)
		}
	}
	t.Fields = kept.Fields
}

// wordsPrint changes when the letters under the notes are edited.
func wordsPrint(words string) string {
	var sum uint32
	for _, r := range words {
		if unicode.IsLetter(r) {
			sum += uint32(r) * uint32(r) // in any order, since verses may be read in another
		}
	}
	return strconv.FormatUint(uint64(sum), 16)
}

// isMusical reports whether a field says something that the measures say too.
func isMusical(tag string) bool {
	return tag == melody.TagMode || tag == melody.TagMetres || tag == melody.TagFirstBar
}

// writtenFrom gives the text that Format puts into the element for a tag.
func writtenFrom(t melody.Tune, tag string) string {
	switch tag {
	case melody.TagTitle:
		return t.Title()
	case melody.TagSource:
		return cmp.Or(t.Field(tag), t.Field(melody.TagSourceGerman))
	}
	return t.Field(tag)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
