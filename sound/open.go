package sound

import (
	"bufio"
	"context"
	"io"
	"math"

	"golang.org/x/text/encoding"

	"github.com/folkdb/folkdb/sound/internal/decode"
)

// Open begins to read a sound file. WAV, FLAC and MP3 need nothing else. Other
// formats need the program ffmpeg, and without it the error says so. Reading
// stops with ctx's error once ctx is done. The caller must close the stream,
// which does not close r.
//
// A file that is damaged or cut short is read as a player would play it, with a
// warning. If more than half of its sound is lost, reading ends in an error.
func Open(ctx context.Context, r io.Reader) (*Stream, error) {
	return Opener{}.Open(ctx, r)
}

// OpenBuiltIn is like Open but never starts another program, which suits a
// server that reads what strangers send.
func OpenBuiltIn(ctx context.Context, r io.Reader) (*Stream, error) {
	return Opener{builtInOnly: true}.Open(ctx, r)
}

// An Opener opens sound files with other settings than Open has.
type Opener struct {
	// Encoding is that of tags which are not in Unicode; nil is Windows-1252.
	Encoding encoding.Encoding

	// Again, if not nil, opens the same file once more. A long file that does not
	// state its length is then measured first, so that one past MaxSeconds is refused
	// at once. A reader with ReadAt and Seek, such as an *os.File, needs no Again.
	Again func() (io.ReadCloser, error)

	builtInOnly bool
}

// Open is as the function of that name.
func (o Opener) Open(ctx context.Context, r io.Reader) (*Stream, error) {
	if o.Again == nil {
		o.Again = reopener(r)
	}
	options := decode.Options{BuiltInOnly: o.builtInOnly, CodePage: o.Encoding}
	file, err := decode.Open(ctx, r, options)
	if err != nil {
		return nil, err
	}
	seconds := file.Seconds
	if seconds == 0 && o.Again != nil {
		seconds = measure(ctx, o.Again, options)
	}
	if seconds > MaxSeconds {
		file.Close()
		return nil, ErrTooLong
	}
	allowed := MaxSeconds * int64(file.Rate)
	next := func() ([]float32, error) {
		samples, err := file.Next()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		allowed -= int64(len(samples))
		if allowed < 0 {
			return nil, ErrTooLong
		}
		return samples, err
	}
	return &Stream{Rate: file.Rate, Format: file.Format, Seconds: seconds, Tags: file.Tags, next: next, file: file}, nil
}

// reopener gives nil unless r can be read from its present place without moving it.
func reopener(r io.Reader) func() (io.ReadCloser, error) {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return func() (io.ReadCloser, error) {
		return io.NopCloser(io.NewSectionReader(file, start, math.MaxInt64-start)), nil
	}
}

// measure gives the seconds of a file, or 0 if it is small or cannot be measured.
func measure(ctx context.Context, open func() (io.ReadCloser, error), options decode.Options) float64 {
	// Three hours of silence in Opus or Vorbis take twice this, so a sung query
	// need not wait for ffmpeg to start a second time.
	const smallBytes = 256 << 10
	file, err := open()
	if err != nil {
		return 0
	}
	defer file.Close()
	in := bufio.NewReaderSize(file, smallBytes)
	if _, err := in.Peek(smallBytes); err != nil {
		return 0
	}
	return decode.Measure(ctx, in, options, MaxSeconds)
}

// Warnings tells what was wrong with the file but did not cost most of its sound,
// such as a last frame that is cut short. Ask once reading has ended.
func (s *Stream) Warnings() []string {
	if s.file == nil {
		return nil
	}
	return s.file.Warnings()
}

// Checksum stands for the sound that has been read of a file. Files that differ
// only in their tags have the same one. It is empty for samples in memory.
func (s *Stream) Checksum() string {
	if s.file == nil {
		return ""
	}
	return s.file.Checksum()
}
