// Package soundfile opens files of sound. It finds the file of a recording again,
// and tells whether it is still the one that was imported.
package soundfile

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"

	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// Errors of Open. They do not tell the path, so a server may pass them on.
var (
	ErrMissing  = errors.New("the recording's file is no longer where it was imported from")
	ErrChanged  = errors.New("the recording's file has changed since it was imported")
	ErrNoPath   = errors.New("the recording was imported from a stream, and has no file")
	ErrTooLarge = errors.New("the recording is compressed in an archive and passes the limit of 256 MiB; unpack it and import it again")
)

// A Digest is written a file's bytes, and describes the file.
type Digest struct {
	size int64
	sum  hash.Hash
}

// NewDigest starts on an empty file.
func NewDigest() *Digest { return &Digest{sum: sha256.New()} }

func (d *Digest) Write(data []byte) (int, error) {
	d.size += int64(len(data))
	return d.sum.Write(data)
}

// File has the Size and the Hash of what has been written.
func (d *Digest) File() melody.SoundFile {
	return melody.SoundFile{Size: d.size, Hash: hex.EncodeToString(d.sum.Sum(nil))}
}

// Open gives a recording's file, on disk or in a zip archive, if every byte is as
// it was. It reads the whole file to be sure, at about a gigabyte a second.
func Open(s melody.SoundFile) (io.ReadSeekCloser, error) {
	return new(Opener).Open(context.Background(), s)
}

// Check is Open for those who want only its verdict.
func Check(s melody.SoundFile) error {
	file, err := Open(s)
	if err != nil {
		return err
	}
	return file.Close()
}

// IsSound reports whether a path leads to a plain file that starts as sound does.
func IsSound(path string) bool { return sound.Sniff(files.Head(path, sound.SniffBytes)) != "" }

// Listen gives the sound in a file to a function, and closes it afterwards. An
// error names the file.
func Listen(ctx context.Context, path string, listen func(*sound.Stream) error) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	stream, err := sound.Open(ctx, file)
	if err == nil {
		defer stream.Close()
		err = listen(stream)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Opening gives the first so many samples of a file's sound, at a rate.
func Opening(ctx context.Context, path string, rate, count int) ([]float32, error) {
	samples := make([]float32, count)
	err := Listen(ctx, path, func(stream *sound.Stream) (err error) {
		count, err = stream.Resampled(rate).Read(samples)
		return err
	})
	return samples[:count], err
}
