package melody

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// People know a field by a plain name in lower case, such as "title" or "singer",
// whatever tag its source gave it.

// synonyms gives the usual name for others that people type.
var synonyms = map[string]string{"lyrics": "words", "type": "function", "tune type": "function", "meter": "metre"}

// usualTags gives the tag for each name that has one.
var usualTags = map[string]string{
	"title": TagTitle, "other title": TagOtherTitle, "region": TagRegion, "words": TagWords, "composer": TagComposer,
	"source": TagSource, "function": TagFunction, "comment": TagComment, "long signature": TagLongSignature,
	"mode": TagMode, "metre from bar": TagMetres, "first bar's number": TagFirstBar,
}

// tagNames gives the name for each tag that has a label.
var tagNames = func() map[string]string {
	names := map[string]string{}
	for tag, label := range labels {
		names[tag] = strings.ToLower(label)
	}
	return names
}()

// FieldName gives the plain name for a tag, or for a name as somebody typed it:
// "other title" for "ALT", "Other_Title" and "other-title".
func FieldName(typed string) string {
	if name, isTag := tagNames[typed]; isTag {
		return name
	}
	name := strings.ToLower(typed)
	isGap := func(r rune) bool { return unicode.IsSpace(r) || r == '_' || r == '-' }
	if strings.ContainsFunc(name, isGap) {
		name = strings.Join(strings.FieldsFunc(name, isGap), " ")
	}
	return cmp.Or(synonyms[name], name)
}

// Name is the field's plain name.
func (f Field) Name() string { return FieldName(f.Tag) }

// IsFixed reports whether a name is that of a value which cannot be edited,
// since it identifies the tune or belongs to its melody.
func IsFixed(name string) bool {
	switch FieldName(name) {
	case "id", "signature", "file", "kind", "key", "tonic", "metre", "metre from bar", "first bar's number":
		return true
	}
	return false
}

// Value gives the texts of the fields with a name, a line or more for each, or "".
// It also knows id, signature, collection, file, kind, key ("E dorian"), tonic,
// mode and metre. The title is that of Title.
func (t Tune) Value(name string) string {
	switch name = FieldName(name); name {
	case "id":
		return strconv.FormatInt(t.ID, 10)
	case "signature":
		return t.Signature
	case "title":
		return t.Title()
	case "collection":
		return t.Collection
	case "file":
		return t.File
	case "kind":
		return t.Kind()
	case "key":
		return string(t.Tonic) + " " + t.Value("mode")
	case "tonic":
		return string(t.Tonic)
	case "mode":
		if named := t.Field(TagMode); named != "" {
			return strings.ToLower(named)
		}
		return t.Mode().String()
	case "metre":
		return t.Metres.String()
	}
	var texts []string
	for _, f := range t.Fields {
		if f.Text != "" && f.Name() == name {
			texts = append(texts, f.Text)
		}
	}
	return strings.Join(texts, "\n")
}

// SetValue puts one field in the place of all those with a name, or none if the
// text is empty. It also sets the collection. A title of one line keeps the lines
// that follow the old one. Copies of the tune keep their fields.
func (t *Tune) SetValue(name, text string) {
	name = FieldName(name)
	if name == "collection" {
		t.Collection = text
		return
	}
	if _, rest, found := strings.Cut(t.Field(TagTitle), "\n"); found && name == "title" && text != "" && !strings.Contains(text, "\n") {
		text += "\n" + rest
	}
	first, size := utf8.DecodeRuneInString(name)
	field := Field{Tag: cmp.Or(usualTags[name], string(unicode.ToUpper(first))+name[size:]), Text: text}
	if field.Name() != name { // its capital is another letter's too
		field.Tag = name
	}
	isNamed := func(f Field) bool { return f.Name() == name }
	at := slices.IndexFunc(t.Fields, isNamed)
	switch {
	case name == "title":
		at = max(at, 0)
	case at < 0:
		at = len(t.Fields)
	case name != "mode" && name != "region": // these are looked up by their usual tags
		field.Tag = t.Fields[at].Tag
	}
	t.Fields = slices.DeleteFunc(slices.Clone(t.Fields), isNamed)
	if text != "" {
		t.Fields = slices.Insert(t.Fields, at, field)
	}
}

// Private reports whether the field "private" says anything but no. A server
// does not show such a tune.
func (t Tune) Private() bool {
	switch strings.ToLower(strings.TrimSpace(t.Value("private"))) {
	case "", "no", "n", "false", "0":
		return false
	}
	return true
}
