package formats

import (
	"cmp"
	"context"
	"io"
	"iter"
	"maps"
	"runtime"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// Listening is how a [Reader] deals with sound. Its functions may be nil, and are
// called from several goroutines at once.
type Listening struct {
	// Everywhere takes sound in folders and archives too, and not only where named.
	Everywhere bool
	// MostSeconds, if not 0, is how much of each sound is analysed, and the most
	// that its length is then said to be. That suits a query, and not an import.
	MostSeconds float64
	// Context, if not nil, ends the analysis of a long recording when it is done.
	Context context.Context
	// Known reports whether a file, of which Path, Size and Hash are set, needs no
	// analysis. Its record then has Tune.Sound, but no notes.
	Known func(melody.SoundFile) bool
	// Heard is told of each further stretch of sound that has been analysed.
	Heard func(seconds float64)
}

func isSound(head []byte) bool { return sound.Sniff(head) != "" }

// records yields the one record of a sound file, whose bytes are in.
func (l Listening) records(f file, in io.Reader, codePage ...encoding.Encoding) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		record, err := l.read(f, in, cmp.Or(codePage...))
		if err != nil {
			record = *failure(f.name, err).record
		}
		yield(record)
	}
}

// listeners has room for a recording on each core. More at a time would be no
// faster, and each takes memory.
var listeners = sync.OnceValue(func() chan struct{} { return make(chan struct{}, runtime.GOMAXPROCS(0)) })

func (l Listening) read(f file, in io.Reader, codePage encoding.Encoding) (melody.Record, error) {
	digest := soundfile.NewDigest()
	in = io.TeeReader(in, digest)
	describe := func() (*melody.SoundFile, error) {
		_, err := io.Copy(io.Discard, in)
		described := digest.File()
		described.Path = f.origin
		return &described, err
	}
	opener := sound.Opener{Encoding: codePage}
	if f.piped {
		return l.analyse(opener, in, describe)
	}
	// What can be read twice is hashed first, since it may need no analysis.
	described, err := describe()
	if err != nil {
		return melody.Record{}, err
	}
	if l.Known != nil && l.Known(*described) {
		return melody.Record{Tune: melody.Tune{Recording: true, Sound: described}}, nil
	}
	again, err := f.open()
	if err != nil {
		return melody.Record{}, err
	}
	defer again.Close()
	if l.MostSeconds == 0 {
		opener.Again = f.open
	}
	return l.analyse(opener, again, func() (*melody.SoundFile, error) { return described, nil })
}

// leastNotes is what a melody has. Fewer are a hum, a whistle or a stray noise.
const leastNotes = 3

// analyse listens to a sound, and afterwards has its file described.
func (l Listening) analyse(opener sound.Opener, in io.Reader, describe func() (*melody.SoundFile, error)) (melody.Record, error) {
	listeners() <- struct{}{}
	defer func() { <-listeners() }()
	stream, err := opener.Open(cmp.Or(l.Context, context.Background()), in)
	if err != nil {
		return melody.Record{}, err
	}
	seconds := 0.0
	fingerprint, err := sound.Listen(stream, sound.StoredChroma, l.MostSeconds, func(more float64) {
		seconds += more
		if l.Heard != nil {
			l.Heard(more)
		}
	})
	stream.Close()
	if err != nil {
		return melody.Record{}, err
	}
	t := melody.Tune{Fields: fieldsOf(stream.Tags), Melody: sound.Transcribe(fingerprint.Curve)}
	if len(t.Notes) < leastNotes {
		const why = "no melody was heard in this sound, so there is nothing to find it by; passed over"
		return melody.Record{Warnings: []melody.Warning{{Text: why}}}, nil
	}
	t.Recording = true
	t.Metres = melody.Metres{{}} // free time, since the notes keep the clock's and not the beat's
	t.Estimated.Notes = true
	t.Sound, err = describe()
	t.Sound.Format = stream.Format
	t.Sound.Seconds = seconds
	t.Sound.SoundHash = stream.Checksum()
	var warnings []melody.Warning
	for _, text := range stream.Warnings() {
		warnings = append(warnings, melody.Warning{Text: text})
	}
	features := fingerprint.Pack()
	return melody.Record{Tune: t, Format: "sound", Features: &features, Warnings: warnings}, err
}

// fieldsOf gives a file's tags as fields, the title first. Those that no usual
// field fits keep their names.
func fieldsOf(tags map[string]string) []melody.Field {
	usual := map[string]string{
		"composer": melody.TagComposer, "comment": melody.TagComment, "lyrics": melody.TagWords, "location": melody.TagRegion,
	}
	var fields []melody.Field
	if tags["title"] != "" {
		fields = append(fields, melody.Field{Tag: melody.TagTitle, Text: tags["title"]})
	}
	for _, name := range slices.Sorted(maps.Keys(tags)) {
		if name != "title" {
			first, size := utf8.DecodeRuneInString(name)
			capitalised := string(unicode.ToUpper(first)) + name[size:]
			fields = append(fields, melody.Field{Tag: cmp.Or(usual[name], capitalised), Text: tags[name]})
		}
	}
	return fields
}
