package melody

import (
	"slices"
	"strings"
)

// A Tune is a melody with what a catalogue knows of it.
type Tune struct {
	ID         int64 // given by the database; 0 before it is stored
	Signature  string
	Collection string
	Fields     []Field
	Tonic      Tonic
	Metres     Metres
	Grouping   string // of the beats, as EsAC writes it: "%3+2%"
	Unit       Ticks  // the length of a bare digit in Jianpu
	Jianpu     string // the melody in EsAC's notation, a phrase to a line
	Estimated  Estimated
	Melody
}

// Estimated tells which parts of a tune are folkdb's guess and not its source's.
type Estimated struct {
	Tonic, Bars, Phrases bool
}

// Names lists the estimated parts: "tonic", "bars" and "phrases".
func (e Estimated) Names() []string {
	var names []string
	for i, is := range []bool{e.Tonic, e.Bars, e.Phrases} {
		if is {
			names = append(names, []string{"tonic", "bars", "phrases"}[i])
		}
	}
	return names
}

// EstimatedIn finds the words of Estimated.Names in a text.
func EstimatedIn(text string) Estimated {
	return Estimated{strings.Contains(text, "tonic"), strings.Contains(text, "bars"), strings.Contains(text, "phrases")}
}

// A Field is a text under a tag. Readers of every format use EsAC's tags where
// one fits: CUT for the title, REG for the region, TXT for the words.
type Field struct {
	Tag  string `json:"tag"`
	Text string `json:"text"`
}

// Label names a field in English, or gives its tag where that is not known.
func (f Field) Label() string {
	switch f.Tag {
	case "CUT":
		return "Title"
	case "CNR", "TXT":
		return "Words"
	case "REG":
		return "Region"
	case "SRC", "TRD":
		return "Source"
	case "FCT", "FKT":
		return "Function"
	case "CMT", "BEM":
		return "Comment"
	case "SIG":
		return "Long signature"
	case "COM":
		return "Composer"
	case "ALT":
		return "Other title"
	case modeTag:
		return "Mode"
	case changesTag:
		return "Metre from bar"
	}
	return f.Tag
}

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
	title, _, _ := strings.Cut(t.Field("CUT"), "\n")
	return title
}

// Region is the REG field on one line.
func (t Tune) Region() string { return strings.ReplaceAll(t.Field("REG"), "\n", " ") }
