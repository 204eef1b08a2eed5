// Package decode reads sound files as blocks of samples.
//
// It reads WAV, FLAC and MP3 itself and hands other formats to ffmpeg. It never
// seeks, so a pipe is as good as a file, and it allocates only what it has read
// or a fixed amount, whatever a header claims.
//
// Like a player, it reads past damage and takes a file that is cut short. That
// gives a warning, or an error if more than half of the sound is lost.
package decode

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding"
)

const (
	// A rate outside these is a damaged header, and would make resampling costly.
	minRate = 1000
	maxRate = 768_000

	maxChannels = 64

	// bufferBytes is how far a decoder can look ahead.
	bufferBytes = 64 << 10

	// mostJunkBytes leaves room for a tag of an unknown kind, with a picture.
	mostJunkBytes = 16 << 20
)

// ErrNotSound is the error of opening a file that is in no known format of sound.
var ErrNotSound = errors.New("not a sound file of a known format, such as WAV, FLAC or MP3")

var (
	errCut         = errors.New("it is cut short")
	errEndlessJunk = errors.New("it is damaged: what follows is not sound")
)

// Options say how a file is read.
type Options struct {
	BuiltInOnly bool              // no other program may be started
	CodePage    encoding.Encoding // of tags that are not in Unicode, or nil
	From        float64           // seconds to pass over
}

// A source is a decoder that has read its file's header.
type source struct {
	rate     int
	channels int
	length   int64 // the samples in each channel that the header claims, or 0

	// next gives samples with the channels interleaved, or an error, which is
	// io.EOF at the end. The caller may change them, until its next call.
	next func() ([]float32, error)
	// skip, which may be nil, quickly passes at most so many samples of each
	// channel, and says how many it did.
	skip  func(samples int64) int64
	close func() // may be nil
}

// A File is a sound file that is being read.
type File struct {
	Format   string
	Rate     int
	Channels int
	Seconds  float64           // as the header claims, or 0
	Tags     map[string]string // complete once Next has given io.EOF

	in       *faultKeeper
	source   source
	found    *findings
	mixer    mixer
	unwanted int64 // samples of each channel that lie before Options.From
}

// Open tells a file's format and reads its header.
func Open(ctx context.Context, r io.Reader, o Options) (*File, error) {
	f := &File{in: &faultKeeper{Reader: r}, found: newFindings(o.CodePage)}
	in := bufio.NewReaderSize(f.in, bufferBytes)
	format, err := readFormat(in, f.found)
	if err != nil {
		return nil, err
	}
	src, err := openBuiltIn(in, format, f.found)
	if other, ok := errors.AsType[*otherCoding](err); ok {
		src, err = openWithFFmpeg(ctx, other, in, f.found, o)
	}
	var missing *helpError
	switch {
	case ctx.Err() != nil && err != nil:
		return nil, ctx.Err()
	case errors.As(err, &missing):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("cannot read this %s file: %w", format.Name, cmp.Or(f.in.fault, cutIfEnded(err)))
	}
	f.Format = format.Name
	f.Rate = src.rate
	f.Channels = src.channels
	f.Seconds = float64(src.length) / float64(src.rate)
	f.Tags = f.found.tags
	f.source = src
	f.mixer = newMixer(src.channels, src.rate)
	f.unwanted = int64(math.Round(o.From * float64(src.rate)))
	if f.unwanted > 0 && src.skip != nil {
		f.found.given = src.skip(f.unwanted)
		f.unwanted -= f.found.given
	}
	return f, nil
}

// readFormat reads past the tags that a file begins with, and tells its format.
func readFormat(in *bufio.Reader, found *findings) (Format, error) {
	hadID3, err := readID3v2(in, found)
	if err != nil {
		return Format{}, fmt.Errorf("cannot read the ID3 tag before the sound: %w", cutIfEnded(err))
	}
	head, err := in.Peek(SniffBytes)
	if err != nil && err != io.EOF {
		return Format{}, err
	}
	if format := Sniff(head); format.Name != "" {
		return format, nil
	}
	if more, _ := in.Peek(bufferBytes); hadID3 || hasFramesAfterJunk(more) {
		return formatMP3, nil
	}
	return Format{}, ErrNotSound
}

// openBuiltIn fails with an *otherCoding if the sound needs ffmpeg.
func openBuiltIn(in *bufio.Reader, format Format, found *findings) (src source, err error) {
	defer panicToError(&err)
	switch format {
	case formatWAV:
		return openWAV(in, found)
	case formatFLAC:
		return openFLAC(in, found)
	case formatMP3:
		return openMP3(in, found)
	}
	return source{}, &otherCoding{name: format.Name, format: format}
}

// Next gives the next samples with the channels mixed into one. They are valid
// until its next call. The error is io.EOF at the end.
func (f *File) Next() ([]float32, error) {
	samples, err := f.NextInterleaved()
	return f.mixer.mix(samples), err
}

// NextInterleaved is Next with a sample of each channel in turn.
func (f *File) NextInterleaved() ([]float32, error) {
	samples, err := f.decode()
	if err != nil {
		return nil, f.end(err)
	}
	count := int64(len(samples) / f.Channels)
	f.found.given += count
	dropped := min(count, f.unwanted)
	f.unwanted -= dropped
	return samples[int(dropped)*f.Channels:], nil
}

func (f *File) decode() (samples []float32, err error) {
	defer panicToError(&err)
	return f.source.next()
}

// end takes what stopped the decoder, and gives io.EOF if enough of the sound was read.
func (f *File) end(stop error) error {
	f.Close()
	found := f.found
	if stop != io.EOF {
		found.lose(0, cutIfEnded(stop))
	}
	if found.damage == nil && f.in.fault == nil {
		return io.EOF
	}
	claimed := max(f.Seconds, found.claimed)
	heard := (float64(found.given) - found.filled) / float64(f.Rate)
	whole := max(claimed, (float64(found.given)+found.lost)/float64(f.Rate))
	place := fmt.Sprintf("%.1f s", float64(found.damageAt)/float64(f.Rate))
	if claimed > 0 {
		place += fmt.Sprintf(" of its %.1f s", claimed)
	}
	if f.in.fault != nil || heard <= whole/2 {
		return fmt.Errorf("cannot read this %s file past %s: %w", f.Format, place, cmp.Or(f.in.fault, found.damage))
	}
	found.warn("at %s, %v; %.1f s of sound could be read", place, found.damage, heard)
	return io.EOF
}

// Warnings tells what was wrong with the file but did not cost its sound.
func (f *File) Warnings() []string {
	if f.found.foreignTags {
		f.found.warn("the encoding of its tags is unclear and was taken as Windows-1252; name the right one with --encoding")
		f.found.foreignTags = false
	}
	return f.found.warnings
}

// Checksum stands for the sound that has been read, whatever tags the file has.
func (f *File) Checksum() string { return f.found.sound.String() }

// Close stops any program that decodes the file. It may be called again.
func (f *File) Close() {
	if f.source.close != nil {
		f.source.close()
	}
}

// A faultKeeper remembers a failure to read, so that it is not taken for damage.
type faultKeeper struct {
	io.Reader
	fault error
}

func (k *faultKeeper) Read(p []byte) (int, error) {
	n, err := k.Reader.Read(p)
	if err != nil && err != io.EOF {
		k.fault = err
	}
	return n, err
}

// panicToError is the last guard against a damaged file that a decoder does not foresee.
func panicToError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("it is damaged (%v)", cause)
	}
}

// cutIfEnded puts an untimely end of the file in plain words.
func cutIfEnded(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCut
	}
	return err
}

func checkLayout(rate, channels int) error {
	if rate < minRate || rate > maxRate {
		return fmt.Errorf("its header gives %d samples a second, and only %d to %d are read", rate, minRate, maxRate)
	}
	if channels < 1 || channels > maxChannels {
		return fmt.Errorf("its header gives %d channels, and only 1 to %d are read", channels, maxChannels)
	}
	return nil
}

// readPart reads past size bytes and gives the first limit of them.
func readPart(in io.Reader, size, limit int64) ([]byte, error) {
	part, err := io.ReadAll(io.LimitReader(in, min(size, limit)))
	if err != nil {
		return nil, err
	}
	_, err = io.CopyN(io.Discard, in, size-int64(len(part)))
	return part, cutIfEnded(err)
}

// startsWith tells whether the next bytes are these, without reading past them.
func startsWith(in *bufio.Reader, prefix string) bool {
	next, _ := in.Peek(len(prefix))
	return string(next) == prefix
}
