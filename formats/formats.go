// Package formats reads tunes from files, folders, zip archives and streams, and
// writes them for other programs.
//
// [Read] finds the tunes under some paths, telling formats apart by content. A
// [Reader] does the same with settings. [Lookup] gives a [Format] to write in.
package formats

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/formats/internal/abc"
	"github.com/folkdb/folkdb/formats/internal/abctable"
	"github.com/folkdb/folkdb/formats/internal/kern"
	"github.com/folkdb/folkdb/formats/internal/midi"
	"github.com/folkdb/folkdb/formats/internal/musicxml"
	"github.com/folkdb/folkdb/formats/internal/tuples"
	"github.com/folkdb/folkdb/formats/internal/wav"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// A Format is a kind of file that folkdb reads, writes or both.
type Format struct {
	Name      string   // as it is typed, in lower case: "esac"
	Title     string   // as it is printed: "EsAC"
	Endings   []string // of its files' names; the first is the one to write
	MediaType string
	OneTune   bool // a file holds no more
	Binary    bool // its files are not text

	// sniff reports whether the start of a file may be in this format.
	sniff func(sample) bool
	// read yields the tunes of a whole file.
	read readFunc
	// stream stands in for read where files are too large to be held whole.
	stream  func(ctx context.Context, r *Reader, f file, in io.Reader) iter.Seq[melody.Record]
	heading string // what a written file starts with
	write   writeFunc
}

// A readFunc may stop early once ctx is done. It need not where the limits keep
// its work on one tune to a fraction of a second.
type readFunc func(ctx context.Context, r *Reader, data []byte) iter.Seq[melody.Record]

// A writeFunc gives one tune's part of a file. It may stop early as a readFunc may.
type writeFunc func(context.Context, melody.Tune) ([]byte, error)

// table lists every format. Of those that a file supports equally, the first is chosen.
func table() []Format {
	const plain = "text/plain; charset=utf-8"
	return []Format{
		{
			Name: "midi", Title: "MIDI", Endings: []string{".mid", ".midi", ".kar"}, MediaType: "audio/midi", OneTune: true, Binary: true,
			sniff: byBytes(midi.Is), read: readMIDI, write: atOnce(midi.Format),
		},
		{
			Name: "musicxml", Title: "MusicXML", Endings: []string{".musicxml", ".xml"}, MediaType: "application/vnd.recordare.musicxml+xml", OneTune: true,
			sniff: isMusicXML, read: readMusicXML, write: musicxml.Format,
		},
		{
			Name: "mxl", Title: "MXL", Endings: []string{".mxl"}, MediaType: musicxml.CompressedType, OneTune: true, Binary: true,
			sniff: isMXL, read: readMusicXML, write: musicxml.FormatCompressed,
		},
		{
			Name: "mei", Title: "MEI", Endings: []string{".mei"}, MediaType: "application/mei+xml", OneTune: true,
			sniff: isMEI, read: readMEI,
		},
		{
			Name: "json", Title: "JSON", Endings: []string{".json", ".jsonl"}, MediaType: "application/json",
			sniff: byText(tuples.IsJSON), read: fromText(tuples.ParseJSON), write: atOnce(tuples.FormatJSON),
		},
		{
			Name: "csv", Title: "CSV", Endings: []string{".csv"}, MediaType: "text/csv; charset=utf-8",
			sniff: byText(tuples.IsCSV), read: fromText(tuples.ParseCSV), heading: tuples.CSVHeading, write: atOnce(tuples.FormatCSV),
		},
		{
			Name: "abc-table", Title: "ABC in a table",
			sniff: byText(abctable.Is), read: fromText(abctable.Parse),
		},
		{
			Name: "esac", Title: "EsAC", Endings: []string{".sm", ".esac"}, MediaType: plain,
			sniff: byText(isEsAC), read: fromText(essen.Parse), write: writeEsAC,
		},
		{
			Name: "kern", Title: "kern", Endings: []string{".krn", ".kern"}, MediaType: plain,
			sniff: byText(kern.Is), read: readKern, write: kern.Format,
		},
		{
			Name: "abc", Title: "ABC", Endings: []string{".abc"}, MediaType: "text/vnd.abc; charset=utf-8",
			sniff: byText(abc.Is), read: readABC, heading: abc.Heading, write: writeABC,
		},
		{
			Name: "sound", Title: "sound", Endings: soundEndings, OneTune: true, Binary: true,
			sniff: byBytes(isSound), stream: readSound,
		},
		{
			Name: "wav", Title: "WAV", Endings: []string{".wav"}, MediaType: "audio/wav", OneTune: true, Binary: true,
			write: atOnce(wav.Format),
		},
		{
			Name: "svg", Title: "SVG", Endings: []string{".svg"}, MediaType: "image/svg+xml", OneTune: true,
			write: drawn(engrave.Options{}),
		},
		{
			Name: "jianpu-svg", Title: "Jianpu SVG", Endings: []string{".svg"}, MediaType: "image/svg+xml", OneTune: true,
			write: drawn(engrave.Options{Jianpu: true}),
		},
	}
}

var soundEndings = []string{".wav", ".flac", ".mp3", ".m4a", ".ogg", ".opus", ".aif", ".aiff"}

// A List is some of the formats.
type List []Format

// Readable lists the formats that a [Reader] reads.
func Readable() List {
	return slices.DeleteFunc(table(), func(f Format) bool { return f.sniff == nil })
}

// Writable lists the formats that tunes can be written in.
func Writable() List {
	return slices.DeleteFunc(table(), func(f Format) bool { return f.write == nil })
}

// Names gives each format's Name.
func (l List) Names() []string {
	names := make([]string, len(l))
	for i, f := range l {
		names[i] = f.Name
	}
	return names
}

// String gives the formats' titles for a sentence: "MIDI, EsAC or ABC".
func (l List) String() string {
	titles := make([]string, len(l))
	for i, f := range l {
		titles[i] = f.Title
	}
	return oneOf(titles)
}

func oneOf(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// find picks a format by its name or its files' ending, in any case.
func (l List) find(name string) (Format, error) {
	name = strings.TrimPrefix(strings.ToLower(name), ".")
	for _, f := range l {
		if f.Name == name || slices.Contains(f.Endings, "."+name) {
			return f, nil
		}
	}
	return Format{}, fmt.Errorf("unknown format %q; choose %s", name, oneOf(l.Names()))
}

// Lookup finds a writable format by its name or its files' ending.
func Lookup(name string) (Format, error) { return Writable().find(name) }

// Parse yields each tune of a text in the named format, such as "abc", whether
// good or bad.
func Parse(format, text string) iter.Seq[melody.Record] {
	f, err := Readable().find(format)
	switch {
	case err != nil:
		return only(melody.Record{Err: err})
	case f.stream != nil:
		in := strings.NewReader(text)
		return f.stream(context.Background(), new(Reader), streamed("", in), in)
	}
	return f.read(context.Background(), new(Reader), []byte(text))
}

func only(r melody.Record) iter.Seq[melody.Record] { return slices.Values([]melody.Record{r}) }
