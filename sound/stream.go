package sound

import (
	"errors"
	"fmt"
	"io"

	"github.com/folkdb/folkdb/sound/internal/decode"
	"github.com/folkdb/folkdb/sound/internal/resample"
)

const (
	// MaxSeconds is the length of the longest sound that is read: 3 hours.
	MaxSeconds = 3 * 60 * 60

	// SniffBytes is how much of a file's beginning Sniff can use.
	SniffBytes = decode.SniffBytes
)

var (
	// ErrNotSound is the error of opening a file that is in no known format of sound.
	ErrNotSound = decode.ErrNotSound

	// ErrTooLong is the error of opening or reading more than MaxSeconds of sound.
	ErrTooLong = errors.New("the sound is longer than the limit of 3 hours")
)

// Sniff names the format of sound that a file begins with, such as "WAV",
// "FLAC", "MP3", "M4A" or "Ogg", or gives "" if it is not sound. Give it the
// file's first SniffBytes bytes, or all of a shorter file.
func Sniff(head []byte) (format string) {
	return decode.Sniff(head).Name
}

// A Stream gives a sound's samples in order, with its channels mixed into one.
type Stream struct {
	Rate   int    // samples a second
	Format string // as Sniff names it

	// Seconds is the length that the file claims or is found to have, or else 0.
	Seconds float64

	// Tags has what the file says of itself, under lower-case names such as
	// "title", "artist", "album", "date" and "comment". Some files keep tags
	// after their sound, so the map is complete only once Read has given io.EOF.
	Tags map[string]string

	next   func() ([]float32, error) // gives samples, valid until its next call, or an error
	file   *decode.File              // nil for samples in memory
	unread []float32
	err    error
}

// NewStream gives a stream of samples that are already in memory. It does not
// change them. The rate must be positive.
func NewStream(samples []float32, rate int) *Stream {
	const block = 4096
	s := &Stream{Rate: rate, Seconds: float64(len(samples)) / float64(rate), Tags: map[string]string{}}
	s.next = func() ([]float32, error) {
		if len(samples) == 0 {
			return nil, io.EOF
		}
		first := samples[:min(block, len(samples))]
		samples = samples[len(first):]
		return first, nil
	}
	return s
}

// Read fills samples and says how many it gave. It gives fewer than asked for
// only at the end of the sound or before a fault; the next call then gives 0 and
// io.EOF or the fault. Every sample is finite.
func (s *Stream) Read(samples []float32) (int, error) {
	filled := 0
	for filled < len(samples) {
		block, err := s.take(len(samples) - filled)
		if err != nil && filled == 0 {
			return 0, err
		}
		if err != nil {
			break
		}
		filled += copy(samples[filled:], block)
	}
	return filled, nil
}

// take gives at least one sample and at most limit, or an error.
func (s *Stream) take(limit int) ([]float32, error) {
	for len(s.unread) == 0 {
		if s.err != nil {
			return nil, s.err
		}
		s.unread, s.err = s.next()
	}
	block := s.unread[:min(limit, len(s.unread))]
	s.unread = s.unread[len(block):]
	return block, nil
}

// Close frees what the stream holds. It may be called more than once.
func (s *Stream) Close() error {
	if s.file != nil {
		s.file.Close()
	}
	s.unread = nil
	s.err = io.ErrClosedPipe
	return nil
}

// Resampled gives the rest of the sound at another rate, with no delay. Read
// only from the result afterwards; closing either stream closes the file.
// Frequencies up to 0.4 of the lower rate are kept, and nothing that the new
// rate cannot hold is folded among them.
func (s *Stream) Resampled(rate int) *Stream {
	if rate == s.Rate {
		return s
	}
	result := &Stream{Rate: rate, Format: s.Format, Seconds: s.Seconds, Tags: s.Tags, file: s.file}
	if rate <= 0 {
		result.err = fmt.Errorf("a rate of %d samples a second is impossible", rate)
		return result
	}
	const block = 4096
	converter := resample.New(s.Rate, rate)
	result.next = func() ([]float32, error) {
		samples, err := s.take(block)
		if err != nil {
			return converter.Flush(), err
		}
		return converter.Convert(samples), nil
	}
	return result
}
