package formats

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/abc"
	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/formats/internal/kern"
	"github.com/folkdb/folkdb/formats/internal/mei"
	"github.com/folkdb/folkdb/formats/internal/midi"
	"github.com/folkdb/folkdb/formats/internal/musicxml"
	"github.com/folkdb/folkdb/formats/internal/tuples"
	"github.com/folkdb/folkdb/melody"
)

const (
	// maxFile is the size past which a file of notes is refused, also once unzipped.
	maxFile = 256 << 20
	// smallFile is the size up to which many files may be in memory at a time.
	smallFile = 4 << 20
)

var errTooLarge = errors.New("the file passes the limit of 256 MiB")

// read makes the job of reading a file.
func (r *Reader) read(f file) job {
	return func(out *outbox) {
		if f.piped && !out.awaitTurn() {
			return
		}
		if err := r.load(f, out); err != nil {
			out.send(failure(f.name, err))
		}
	}
}

// load reads a file's head, and the rest too if it is worth reading.
func (r *Reader) load(f file, out *outbox) error {
	in, err := f.open()
	if err != nil {
		return err
	}
	defer in.Close()
	head, err := readUpTo(in, headSize, f.size)
	if err != nil {
		return err
	}
	whole := io.MultiReader(bytes.NewReader(head), cancellable{out.ctx, in})
	start := r.sample(f, head)
	format, known := start.format()
	if !known && strings.EqualFold(path.Ext(f.name), ".mp3") && start.looks() == binaryData {
		format, _ = Readable().find("sound") // its frames may start after any amount of junk
		known = true
	}
	isArchive := !known && start.looks() == zipArchive && !f.zipped
	// The notes of JSON may come after any amount of other text.
	undecided := !known && len(head) == headSize && tuples.StartsJSON(start.text) && f.size <= maxFile
	disk, seekable := in.(*os.File)
	switch {
	case (format.Name == "sound" || !known && namesSound(f.name)) && !f.named && !r.Listening.Everywhere:
		out.send(finding{unheard: true})
		return nil
	case format.stream != nil:
		r.sendRecords(f, format, format.stream(out.ctx, r, f, whole), out)
		return nil
	case isArchive && seekable && !f.piped:
		if out.awaitTurn() { // its own files will keep every core busy
			r.readArchive(f, disk, f.size, out)
		}
		return nil
	case f.size > maxFile && (known || f.expected()):
		return errTooLarge
	case !known && !isArchive && !undecided:
		return passOver(f, start, out)
	case f.size > smallFile && !out.awaitTurn():
		return nil
	}
	data := head
	if len(head) == headSize {
		data, err = readWhole(whole, f.size)
		if err != nil {
			return err
		}
	}
	if isArchive {
		r.readArchive(f, bytes.NewReader(data), int64(len(data)), out)
		return nil
	}
	if undecided {
		format, known = r.sample(f, data).format()
	}
	if !known || format.read == nil {
		return passOver(f, start, out)
	}
	r.sendRecords(f, format, withSources(format.read(out.ctx, r, data), format, f.name, data), out)
	return nil
}

// passOver deals with a file that is not music.
func passOver(f file, start sample, out *outbox) error {
	if f.expected() {
		return &notMusic{start.looks(), start.head}
	}
	out.send(finding{passedOver: true})
	return nil
}

// sendRecords tells each record of a music file where it came from, and sends it.
func (r *Reader) sendRecords(f file, format Format, records iter.Seq[melody.Record], out *outbox) {
	out.send(finding{music: true})
	found := false
	for record := range r.withNames(f, records) {
		if f.doubt != "" && !found {
			record.Warnings = append(record.Warnings, melody.Warning{Text: "in the file's name, " + f.doubt})
		}
		found = true
		record.File = f.name
		if f.origin == "" {
			record.Origin = ""
		} else {
			record.Origin = f.origin + record.Origin
		}
		if !out.send(finding{record: &record}) {
			return
		}
	}
	if !found {
		out.send(failure(f.name, fmt.Errorf("this looks like %s, but holds no tune", format.Title)))
	}
}

// A cancellable reader fails once its context is done.
type cancellable struct {
	ctx context.Context
	in  io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.in.Read(p)
}

// readUpTo reads at most limit bytes of something that is likely to have size.
func readUpTo(in io.Reader, limit, size int64) ([]byte, error) {
	var data bytes.Buffer
	data.Grow(int(min(size, limit)) + bytes.MinRead)
	_, err := data.ReadFrom(io.LimitReader(in, limit))
	return data.Bytes(), err
}

// readWhole reads a file that may not pass maxFile. If it is large and its size
// is unknown, as a pipe's is, it waits on disk until it is known to fit.
func readWhole(in io.Reader, size int64) ([]byte, error) {
	trusted := max(size, smallFile)
	data, err := readUpTo(in, trusted+1, size)
	if err != nil || int64(len(data)) <= trusted {
		return data, err
	}
	in = io.LimitReader(io.MultiReader(bytes.NewReader(data), in), maxFile+1)
	spool, err := os.CreateTemp("", "folkdb-")
	if err == nil {
		// Where an open file can be removed, not even a crash leaves it behind.
		if os.Remove(spool.Name()) != nil {
			defer os.Remove(spool.Name())
		}
		defer spool.Close()
		size, err = io.Copy(spool, in)
		if err != nil {
			return nil, fmt.Errorf("keeping the input in %s: %v", os.TempDir(), err)
		}
		if size > maxFile {
			return nil, errTooLarge
		}
		in = io.NewSectionReader(spool, 0, size)
	}
	data, err = readUpTo(in, maxFile+1, size)
	if len(data) > maxFile {
		return nil, errTooLarge
	}
	return data, err
}

// fromText fits a parser of text to the table.
func fromText(parse func(string) iter.Seq[melody.Record]) readFunc {
	return func(_ context.Context, r *Reader, data []byte) iter.Seq[melody.Record] {
		text, doubt := charset.Decode(data, r.Encoding)
		return withDoubt(parse(text), doubt)
	}
}

// withDoubt puts a doubt about a file's encoding on its first record.
func withDoubt(records iter.Seq[melody.Record], doubt charset.Doubt) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		untold := doubt.Line > 0
		for record := range records {
			if untold {
				record.Warnings = append(record.Warnings, melody.Warning(doubt))
				untold = false
			}
			if !yield(record) {
				return
			}
		}
	}
}

func readABC(_ context.Context, r *Reader, data []byte) iter.Seq[melody.Record] {
	text, doubt := charset.DecodeDeclared(data, r.Encoding, abc.Charset(data))
	return withDoubt(abc.Parse(text), doubt)
}

func readKern(ctx context.Context, r *Reader, data []byte) iter.Seq[melody.Record] {
	text, doubt := charset.Decode(data, r.Encoding)
	return withDoubt(kern.Parse(ctx, text), doubt)
}

func readMIDI(_ context.Context, r *Reader, data []byte) iter.Seq[melody.Record] {
	return only(midi.Parse(data, midi.Options{Track: r.Track, AsPlayed: r.AsPlayed, Encoding: r.Encoding}))
}

func readMusicXML(ctx context.Context, r *Reader, data []byte) iter.Seq[melody.Record] {
	return musicxml.Parse(ctx, data, musicxml.Options{Part: r.Track, Encoding: r.Encoding})
}

func readMEI(ctx context.Context, r *Reader, data []byte) iter.Seq[melody.Record] {
	return mei.Parse(ctx, data, mei.Options{Staff: r.Track, Encoding: r.Encoding})
}

func readSound(ctx context.Context, r *Reader, f file, in io.Reader) iter.Seq[melody.Record] {
	l := r.Listening
	l.Context = cmp.Or(l.Context, ctx)
	return l.records(f, in, r.Encoding)
}
