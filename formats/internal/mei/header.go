package mei

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

// A header is what a file says of its music.
type header struct {
	title, signature string
	fields           []melody.Field // all but the title
	key              key
}

// placeholders are what encoders write where nothing is known.
var placeholders = []string{"no title", "untitled", "title", "unknown", "anonymous", "anon.", "sin título", "sem título", "none"}

func meant(text string) string {
	if slices.Contains(placeholders, strings.ToLower(text)) {
		return ""
	}
	return text
}

func (h *header) add(tag, text string) {
	isKnown := func(f melody.Field) bool { return f.Tag == tag && alike(f.Text, text) }
	const mostFields = 200 // far more than any catalogue has
	if meant(text) != "" && len(h.fields) < mostFields && !slices.ContainsFunc(h.fields, isKnown) {
		h.fields = append(h.fields, melody.Field{Tag: tag, Text: text})
	}
}

// alike reports whether texts differ only in case or in a full stop.
func alike(a, b string) bool {
	return strings.EqualFold(strings.TrimRight(a, "."), strings.TrimRight(b, "."))
}

// inside yields the elements with a name at any depth.
func inside(e *xmltree.Element, name string) iter.Seq[*xmltree.Element] {
	return func(yield func(*xmltree.Element) bool) {
		for child := range e.Children("") {
			if child.Name == name && !yield(child) {
				return
			}
			for found := range inside(child, name) {
				if !yield(found) {
					return
				}
			}
		}
	}
}

func first(e *xmltree.Element, name string) *xmltree.Element {
	for found := range inside(e, name) {
		return found
	}
	return nil
}

func readHeader(head *xmltree.Element) header {
	var h header
	file := head.Child("fileDesc")
	work := first(head, "work")
	h.readTitles(file.Child("titleStmt"), work.Child("titleStmt"), work)
	h.title = cmp.Or(h.title, meant(oneLine(first(work, "incipText"))))
	h.signature = cmp.Or(oneLine(work.Child("identifier")), oneLine(head.Child("altId")), h.signature)
	if strings.Contains(h.signature, "/") { // an address on the web
		h.signature = ""
	}
	h.readTerms(work, first(file.Child("titleStmt"), "geogName"))
	for _, e := range []*xmltree.Element{file.Child("titleStmt"), work.Child("titleStmt"), work} {
		h.readPeople(e)
	}
	date := work.Child("creation").Child("date")
	h.add("Date", cmp.Or(oneLine(date), date.Attribute("isodate")))
	for language := range inside(work, "language") {
		h.add("Language", cmp.Or(oneLine(language), language.Attribute("lang")))
	}
	h.add(melody.TagSource, citation(first(file.Child("sourceDesc"), "source")))
	for note := range work.Child("notesStmt").Children("annot") {
		h.add(melody.TagComment, oneLine(note))
	}
	h.add("Rights", oneLine(first(file.Child("pubStmt"), "availability")))
	h.key = statedKey(work.Child("key"))
	return h
}

// catalogueNumber matches an id that a cataloguer chose, such as "ES-1948-CB-119", and none that a program made up.
var catalogueNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Z]{2,}[-_]?\d[-\w.]*$`) })

// readTitles takes the first title, and keeps others that differ from it.
func (h *header) readTitles(statements ...*xmltree.Element) {
	for _, statement := range statements {
		for e := range statement.Children("title") {
			if id := e.Attribute("id"); h.signature == "" && catalogueNumber().MatchString(id) {
				h.signature = id
			}
			text := oneLine(e)
			if e.Has("titlePart") && e.Words() != "" {
				text = e.Words()
			}
			if h.title == "" {
				h.title = meant(text)
			} else if !alike(text, h.title) {
				h.add(melody.TagOtherTitle, text)
			}
		}
	}
}

// roleTags has the roles whose tag is not simply their name.
var roleTags = map[string]string{
	"composer": melody.TagComposer, "creator": melody.TagComposer, "informer": "Informant", "poet": "Lyricist", "": "Creator",
}

func (h *header) addPerson(role, name string) {
	role = strings.ToLower(role)
	h.add(cmp.Or(roleTags[role], prose.Capitalised(role)), name)
}

func (h *header) readPeople(statement *xmltree.Element) {
	role := "" // as the last <resp> gives it
	for e := range statement.Children("") {
		switch e.Name {
		case "respStmt", "contributor":
			h.readPeople(e)
		case "resp":
			role = strings.TrimRight(oneLine(e), ":")
		case "persName", "corpName", "name":
			name := oneLine(e)
			if e.Has("geogName") {
				name = e.Words()
			}
			h.addPerson(cmp.Or(e.Attribute("role"), role), name)
		case "composer", "lyricist", "arranger", "author", "editor":
			h.addPerson(cmp.Or(e.Attribute("type"), e.Name), oneLine(e))
		}
	}
}

// readTerms reads the genre and the places. The region lists those from the widest down.
func (h *header) readTerms(work, place *xmltree.Element) {
	terms := map[string]string{}
	for classification := range work.Children("classification") {
		for term := range inside(classification, "term") {
			kind := strings.ToLower(cmp.Or(term.Attribute("type"), term.Attribute("label")))
			if kind == "genre" || kind == "" {
				h.add(melody.TagFunction, oneLine(term))
			}
			terms[kind] = cmp.Or(terms[kind], meant(oneLine(term)))
		}
	}
	places := []string{terms["country"], terms["region"], terms["district"], terms["city"]}
	places = slices.Compact(slices.DeleteFunc(places, func(name string) bool { return name == "" }))
	named := cmp.Or(oneLine(place), oneLine(first(work.Child("creation"), "geogName")))
	h.add(melody.TagRegion, cmp.Or(strings.Join(places, ", "), named))
	for _, kind := range []string{"country", "district", "city"} {
		h.add(prose.Capitalised(kind), terms[kind])
	}
	if len(places) > 0 {
		h.add("Place", named)
	}
}

// citation names the book or manuscript that a tune was taken from.
func citation(source *xmltree.Element) string {
	var parts []string
	for _, name := range []string{"title", "persName", "pubPlace", "repository", "identifier", "date"} {
		if text := oneLine(first(source, name)); text != "" {
			parts = append(parts, text)
		}
	}
	return cmp.Or(strings.Join(parts, ", "), oneLine(source))
}
