package formats

import (
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/formats/internal/abctable"
	"github.com/folkdb/folkdb/melody"
)

// withNames gives the records of a file the titles and collections that they lack.
func (r *Reader) withNames(f file, records iter.Seq[melody.Record]) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		var collection string
		isFirst := true
		for record, isAlone := range withAloneness(records) {
			switch {
			case isAlone && record.Format != abctable.Format:
				collection = folderName(f.origin)
			case isFirst:
				collection = bookName(f.origin, record.Tune.Title())
			}
			isFirst = false
			r.name(&record, f, collection)
			if !yield(record) {
				return
			}
		}
	}
}

// name gives an untitled tune its file's name, and one with no collection the
// collection that its place suggests.
func (r *Reader) name(record *melody.Record, f file, collection string) {
	t := &record.Tune
	if r.Collection != "" {
		t.Collection = r.Collection
		record.CollectionChosen = true
	}
	if f.origin == "" || record.Format == "esac" {
		return
	}
	if t.Field(melody.TagTitle) == "" && (t.Signature == "" || record.Format == "kern") {
		t.Fields = slices.Insert(t.Fields, 0, melody.Field{Tag: melody.TagTitle, Text: stem(f.origin)})
	}
	// Note tuples have a place to say that a tune is in no collection.
	if t.Collection == "" && record.Format != "json" && record.Format != "csv" {
		t.Collection = collection
	}
}

func stem(path string) string {
	name := filepath.Base(path)
	return strings.ToValidUTF8(strings.TrimSuffix(name, filepath.Ext(name)), "\ufffd")
}

// bookName names the collection of a file with several tunes. That is the file's
// name, unless it says nothing, or is that of a tune given in several settings.
func bookName(origin, firstTitle string) string {
	name := stem(origin)
	if letters(name) == letters(firstTitle) || namesFileType(name) {
		return folderName(origin)
	}
	return name
}

// folderName names the collection of a tune with a file to itself: the nearest
// folder or archive that is named for what it holds. It gives "" for a tune that
// merely lies somewhere, as among downloads.
func folderName(origin string) string {
	for folder := filepath.Dir(origin); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		name := strings.ToValidUTF8(filepath.Base(folder), "\ufffd")
		if strings.EqualFold(filepath.Ext(name), ".zip") {
			name = stem(name)
		}
		// GitHub's archives add the branch to a repository's name.
		name = strings.TrimSuffix(strings.TrimSuffix(name, "-master"), "-main")
		switch {
		case isPlace(folder):
			return ""
		case namesFileType(name), len(name) == 1: // also the A to Z of an index
		case name == stem(origin) && folder == filepath.Dir(origin): // a folder for each tune
		default:
			return name
		}
	}
	return ""
}

// isPlace reports whether a folder is one in which a system puts anything.
func isPlace(folder string) bool {
	homes := []string{"home", "Users"}
	places := []string{"downloads", "desktop", "documents", "tmp", "temp", "root"}
	return slices.Contains(homes, filepath.Base(filepath.Dir(folder))) || slices.Contains(places, strings.ToLower(filepath.Base(folder)))
}

// namesFileType reports whether a name says no more than what kind of files these
// are, as "kern", "MIDI files" and "data" do, or has no letter at all.
func namesFileType(name string) bool {
	vague := []string{"data", "file", "src", "source", "score", "audio", "recording", "humdrum", "txt", "export", "output", "out"}
	readable := Readable()
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) }) {
		word = strings.TrimSuffix(word, "s")
		if _, err := readable.find(word); err != nil && !slices.Contains(vague, word) {
			return false
		}
	}
	return true
}

// letters keeps what a title and a file name for it have in common.
func letters(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	return strings.TrimSuffix(strings.TrimPrefix(name, "the"), "the")
}
