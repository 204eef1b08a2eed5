package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/formats/internal/charset"
	"github.com/folkdb/folkdb/melody"
)

// Read yields every tune under the paths, as a [Reader] with no settings does.
func Read(paths ...string) iter.Seq[melody.Record] { return new(Reader).Records(paths...) }

// A Reader reads paths as a user names them: files, folders, zip archives, and
// "-" for Stdin. The zero Reader is ready to use.
type Reader struct {
	Stdin    io.Reader
	Encoding encoding.Encoding // nil to have it detected
	// Track is the track or part that has the melody, from 1; 0 has it chosen.
	Track int
	// AsPlayed keeps the times of MIDI as they are, and does not round them to a grid.
	AsPlayed bool
	// Collection, if not empty, is given to every tune in place of its own.
	Collection string
	// Database is a file that must not be opened, nor its log: closing it
	// would drop the locks that the process holds.
	Database string
	// Listening is how sound is read.
	Listening Listening
	// Context, if not nil, stops the reading soon after it is done. The last record
	// then has its error.
	Context context.Context

	// These tell what has been met so far.
	Files      int // read as music
	PassedOver int // files and hidden folders that are not music
	// SoundPassedOver counts the sound files in folders and archives, unless
	// Listening.Everywhere is set.
	SoundPassedOver int
	// Skipped has the first 1,000 records that are neither tunes nor failures, such
	// as a catalogue entry with no notes. Each has a warning that says why.
	Skipped []melody.Record
}

const mostSkipped = 1000

// Records yields every tune under the paths in order, and a failed record for
// each path or music file that gives none. It reads files on every core.
func (r *Reader) Records(paths ...string) iter.Seq[melody.Record] {
	return r.tally(func(yield func(job) bool) {
		for _, name := range paths {
			if !r.walk(name, yield) || !yield(report(finding{endOf: name})) {
				return
			}
		}
	})
}

// Stream is as Records for one file that is open already, such as an upload.
// The name is for messages.
func (r *Reader) Stream(name string, in io.Reader) iter.Seq[melody.Record] {
	return r.tally(func(yield func(job) bool) {
		if yield(r.read(streamed(name, in))) {
			yield(report(finding{endOf: name}))
		}
	})
}

// A finding is one thing that came of reading. Just one of its fields is set.
type finding struct {
	record     *melody.Record
	music      bool   // a file of music begins
	passedOver bool   // a file or hidden folder is not music
	unheard    bool   // a file of sound was not asked for
	endOf      string // a path that the user named has been read
}

func failure(name string, err error) finding {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // the record names the file already
	}
	return finding{record: &melody.Record{File: name, Err: err}}
}

// tally runs jobs, counts what they find, and yields the records.
func (r *Reader) tally(jobs iter.Seq[job]) iter.Seq[melody.Record] {
	return func(yield func(melody.Record) bool) {
		var inPath struct{ record, sound bool } // what the present path has had
		ctx := cmp.Or(r.Context, context.Background())
		for f := range inOrder(ctx, jobs) {
			switch {
			case f.music:
				r.Files++
			case f.passedOver:
				r.PassedOver++
			case f.unheard:
				r.SoundPassedOver++
				inPath.sound = true
			case f.record != nil:
				inPath.record = true
				if !r.skip(*f.record) && !yield(*f.record) {
					return
				}
			default:
				if !inPath.record && !yield(nothingIn(f.endOf, inPath.sound)) {
					return
				}
				inPath.record = false
				inPath.sound = false
			}
		}
		if err := ctx.Err(); err != nil {
			yield(melody.Record{Err: err})
		}
	}
}

// skip sets a record aside if it is neither a tune nor a failure.
func (r *Reader) skip(record melody.Record) bool {
	if record.Err != nil || len(record.Tune.Notes) > 0 || record.Tune.Sound != nil || record.Tape != nil {
		return false
	}
	if len(r.Skipped) < mostSkipped {
		r.Skipped = append(r.Skipped, record)
	}
	return true
}

func nothingIn(path string, hasSound bool) melody.Record {
	if hasSound {
		return melody.Record{File: path, Err: errors.New("there is only sound in it; add --recordings to import that")}
	}
	return melody.Record{File: path, Err: fmt.Errorf("it holds no tunes in %s", Readable())}
}

// First reads the first tune of a file, and reports whether there are more. If
// the file is plain text in no format, such as typed Jianpu, it gives that too.
func (r *Reader) First(name string) (first melody.Record, more bool, text string) {
	var records []melody.Record
	for record := range r.Records(name) {
		records = append(records, record)
		if len(records) > 1 {
			break
		}
	}
	if len(records) == 0 {
		why := strings.TrimSuffix(r.Skipped[len(r.Skipped)-1].Warnings[0].Text, "; passed over")
		return melody.Record{File: name, Err: errors.New(why)}, false, ""
	}
	other, ok := errors.AsType[*notMusic](records[0].Err)
	if ok && other.looks == plainText && len(other.head) < headSize {
		text, _ = charset.Decode(other.head, r.Encoding)
	}
	return records[0], len(records) > 1, text
}
