package melody

import (
	"cmp"
	"slices"
	"strings"
)

// A Field is a text under a tag. Readers of every format use the tags below
// where one fits.
type Field struct {
	Tag  string `json:"tag"`
	Text string `json:"text"`
}

// The tags of the usual fields. Most are EsAC's.
const (
	TagTitle         = "CUT"
	TagOtherTitle    = "ALT"
	TagRegion        = "REG"
	TagWords         = "TXT"
	TagComposer      = "COM"
	TagSource        = "SRC"
	TagFunction      = "FCT" // what the tune is for: a dance, a lullaby
	TagComment       = "CMT"
	TagLongSignature = "SIG"
)

// The tags of the fields that say how a tune's source writes it.
const (
	TagMode     = "MODE"     // "dorian"; see Tune.SetMode
	TagMetres   = "METRES"   // "1: 6/8, 3: 3/4"; see Tune.SetMetreChanges
	TagFirstBar = "FIRSTBAR" // "0"; see Tune.SetFirstBar
)

// The tags that the Essen collection's German records have for the same things.
const (
	TagWordsGerman    = "CNR"
	TagSourceGerman   = "TRD"
	TagFunctionGerman = "FKT"
	TagCommentGerman  = "BEM"
)

// labels names the tags that are no words: EsAC's, and the usual ones of kern.
var labels = map[string]string{
	TagTitle: "Title", TagOtherTitle: "Other title", TagRegion: "Region", TagComposer: "Composer",
	TagWords: "Words", TagWordsGerman: "Words",
	TagSource: "Source", TagSourceGerman: "Source",
	TagFunction: "Function", TagFunctionGerman: "Function",
	TagComment: "Comment", TagCommentGerman: "Comment",
	TagLongSignature: "Long signature", TagMode: "Mode", TagMetres: "Metre from bar", TagFirstBar: "First bar's number",
	"LYR": "Lyricist", "MPN": "Performer", "ODT": "Date", "OCY": "Country", "ENC": "Encoder", "YEC": "Copyright",
}

// Label names a field in English, or gives its tag where that is not known.
func (f Field) Label() string { return cmp.Or(labels[f.Tag], f.Tag) }

// Field gives the text of the first field with the tag, or "".
func (t Tune) Field(tag string) string {
	for _, f := range t.Fields {
		if f.Tag == tag {
			return f.Text
		}
	}
	return ""
}

// setField replaces the fields with a tag by one, or by none if text is empty.
func (t *Tune) setField(tag, text string) {
	t.Fields = slices.DeleteFunc(t.Fields, func(f Field) bool { return f.Tag == tag })
	if text != "" {
		t.Fields = append(t.Fields, Field{tag, text})
	}
}

// Title is the first line of the CUT field.
func (t Tune) Title() string {
	title, _, _ := strings.Cut(t.Field(TagTitle), "\n")
	return title
}

// Region is the REG field on one line.
func (t Tune) Region() string { return strings.ReplaceAll(t.Field(TagRegion), "\n", " ") }
