package decode

// A FLAC file is "fLaC", blocks that describe it, and frames of sound. A block
// begins with its kind and three bytes of size.

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/folkdb/folkdb/sound/internal/flac"
)

// mostFrameBytes is twice what the largest frame takes uncompressed.
const mostFrameBytes = 4 << 20

type flacReader struct {
	in      *bufio.Reader
	found   *findings
	decoder *flac.Decoder
	ahead   int // bytes that have been enough for a frame so far
	given   int64
	read    int64 // bytes of whole frames
}

func openFLAC(in *bufio.Reader, found *findings) (source, error) {
	const (
		streamInfo, comments = 0, 4 // kinds of block
		lastBlock            = 0x80
	)
	var decoder *flac.Decoder
	in.Discard(len("fLaC"))
	for last := false; !last; {
		header, err := readPart(in, 4, 4)
		if err != nil {
			return source{}, err
		}
		last = header[0]&lastBlock != 0
		block, err := readPart(in, int64(binary.BigEndian.Uint32(header)&0xffffff), maxTagBytes)
		if err != nil {
			return source{}, err
		}
		switch kind := header[0] &^ lastBlock; {
		case kind == streamInfo && len(block) == flac.InfoBytes:
			decoder = flac.NewDecoder([flac.InfoBytes]byte(block))
		case kind == comments:
			readVorbisComments(block, found)
		}
	}
	if decoder == nil {
		return source{}, errors.New("its header does not describe its samples")
	}
	f := &flacReader{in: in, found: found, decoder: decoder, ahead: bufferBytes / 2}
	src := source{rate: decoder.Rate, channels: decoder.Channels, length: decoder.Length, next: f.next}
	return src, checkLayout(src.rate, src.channels)
}

func (f *flacReader) next() ([]float32, error) {
	length := f.decoder.Length
	if length > 0 && f.given >= length {
		readEndTags(f.in, f.found)
		return nil, io.EOF
	}
	junk := 0
	for junk <= mostJunkBytes {
		samples, err := f.frame()
		switch {
		case err == nil && junk > 0:
			f.found.lose(float64(junk)*float64(f.given)/float64(f.read), fmt.Errorf("it is damaged: %d bytes are not sound", junk))
			return samples, nil
		case err == nil:
			return samples, nil
		}
		rest, _ := f.in.Peek(f.ahead)
		if len(rest) < f.ahead && len(cutEndTags(rest, f.found)) == 0 {
			return nil, f.end(junk)
		}
		junk += f.findFrame(rest)
	}
	return nil, errEndlessJunk
}

// end gives the error at the end of the file, which so many bytes of junk came before.
func (f *flacReader) end(junk int) error {
	switch {
	case f.given == 0 && junk > 0:
		return errors.New("it is damaged: no frame of sound is whole")
	case f.decoder.Length > 0 || junk > 0:
		return errCut
	}
	return io.EOF
}

// findFrame passes at least one of the bytes that come next, and stops where a frame may begin.
func (f *flacReader) findFrame(next []byte) (passed int) {
	passed = len(next)
	if at := bytes.IndexByte(next[1:], 0xff); at >= 0 {
		passed = 1 + at
	}
	f.in.Discard(passed)
	return passed
}

// frame decodes the frame that comes next, or reads nothing.
func (f *flacReader) frame() ([]float32, error) {
	// A frame does not say how long it is, so look further ahead until it fits.
	for ahead := f.ahead; ahead <= mostFrameBytes; ahead *= 2 {
		f.in = bufio.NewReaderSize(f.in, 2*ahead) // the same reader, if that is large enough
		data, readErr := f.in.Peek(ahead)
		samples, size, err := f.decoder.Decode(data)
		if err == io.ErrUnexpectedEOF && readErr == nil {
			continue
		}
		if err != nil {
			return nil, err
		}
		f.found.sound.add(data[:size])
		f.in.Discard(size)
		f.ahead = ahead
		f.read += int64(size)
		f.given += int64(len(samples) / f.decoder.Channels)
		return samples, nil
	}
	return nil, errors.New("a frame has no end")
}
