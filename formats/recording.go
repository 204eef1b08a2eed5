package formats

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"maps"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/internal/prose"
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
	// Split, if not nil, has each sound read as a tape. It gives the track list of a
	// file of which Path, Size and Hash are set, and may open the sound to hear it.
	// The file then yields a record with the Tape, and a recording for each piece.
	Split func(file melody.SoundFile, open func() (*sound.Stream, error)) ([]melody.Stretch, error)
}

func isSound(head []byte) bool { return sound.Sniff(head) != "" }

// records yields those of a sound file, whose bytes are in.
func (l Listening) records(f file, in io.Reader, codePage encoding.Encoding) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		records, err := l.read(f, in, sound.Opener{Encoding: codePage})
		if err != nil {
			records = []melody.Record{*failure(f.name, err).record}
		}
		slices.Values(records)(yield)
	}
}

// listeners has room for a recording on each core. More at a time would be no
// faster, and each takes memory.
var listeners = sync.OnceValue(func() chan struct{} { return make(chan struct{}, runtime.GOMAXPROCS(0)) })

func (l Listening) read(f file, in io.Reader, opener sound.Opener) ([]melody.Record, error) {
	digest := soundfile.NewDigest()
	in = io.TeeReader(in, digest)
	describe := func() (melody.SoundFile, error) {
		_, err := io.Copy(io.Discard, in)
		described := digest.File()
		described.Path = f.origin
		return described, err
	}
	if f.piped && l.Split != nil {
		return nil, errors.New("a tape is played from its file, so save it as one before you split it")
	}
	if f.piped {
		return l.readWhole(opener, in, describe)
	}
	// What can be read twice is hashed first, since it may need no analysis.
	described, err := describe()
	if err != nil {
		return nil, err
	}
	if l.MostSeconds == 0 {
		opener.Again = f.open
	}
	if l.Split != nil {
		return l.readTape(f, opener, described)
	}
	if l.Known != nil && l.Known(described) {
		return []melody.Record{{Tune: melody.Tune{Recording: true, Sound: &described}}}, nil
	}
	again, err := f.open()
	if err != nil {
		return nil, err
	}
	defer again.Close()
	return l.readWhole(opener, again, func() (melody.SoundFile, error) { return described, nil })
}

func (l Listening) context() context.Context { return cmp.Or(l.Context, context.Background()) }

// readWhole listens to a sound as one recording, and afterwards has its file described.
func (l Listening) readWhole(opener sound.Opener, in io.Reader, describe func() (melody.SoundFile, error)) ([]melody.Record, error) {
	listeners() <- struct{}{}
	defer func() { <-listeners() }()
	stream, err := opener.Open(l.context(), in)
	if err != nil {
		return nil, err
	}
	record, err := l.analyse(stream, l.MostSeconds)
	stream.Close()
	if err != nil || record.Tune.Sound == nil {
		return []melody.Record{record}, err
	}
	file, err := describe()
	file.Format = stream.Format
	file.SoundHash = stream.Checksum()
	file.Seconds = record.Tune.Sound.Seconds
	record.Tune.Sound = &file
	record.Tune.Fields = fieldsOf(stream.Tags)
	record.Warnings = warningsOf(stream)
	return []melody.Record{record}, err
}

// leastNotes is what a melody has. Fewer are a hum, a whistle or a stray noise.
const leastNotes = 3

// analyse makes a recording of the rest of a stream, or of so many seconds if that
// is not 0. Of its Sound only Seconds is set. Without a melody it is just a warning.
func (l Listening) analyse(stream *sound.Stream, mostSeconds float64) (melody.Record, error) {
	seconds := 0.0
	fingerprint, err := sound.Listen(stream, sound.StoredChroma, mostSeconds, func(more float64) {
		seconds += more
		if l.Heard != nil {
			l.Heard(more)
		}
	})
	if err != nil {
		return melody.Record{}, err
	}
	t := melody.Tune{Melody: sound.Transcribe(fingerprint.Curve)}
	if len(t.Notes) < leastNotes {
		const why = "no melody was heard in this sound, so there is nothing to find it by; passed over"
		return melody.Record{Warnings: []melody.Warning{{Text: why}}}, nil
	}
	t.Recording = true
	t.Metres = melody.Metres{{}} // free time, since the notes keep the clock's and not the beat's
	t.Estimated.Notes = true
	t.Sound = &melody.SoundFile{Seconds: seconds}
	features := fingerprint.Pack()
	return melody.Record{Tune: t, Format: "sound", Features: &features}, nil
}

func warningsOf(stream *sound.Stream) (warnings []melody.Warning) {
	for _, text := range stream.Warnings() {
		warnings = append(warnings, melody.Warning{Text: text})
	}
	return warnings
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
			fields = append(fields, melody.Field{Tag: cmp.Or(usual[name], prose.Capitalised(name)), Text: tags[name]})
		}
	}
	return fields
}
