package sound

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/folkdb/folkdb/sound/internal/decode"
)

// PlaysInBrowsers reports whether the usual web browsers all play a sound file as
// it is. They do not play AIFF, CAF, WMA, AMR, ALAC or compressed WAV, for example.
// It reads the file from its start, and leaves it there.
func PlaysInBrowsers(file io.ReadSeeker) bool {
	file.Seek(0, io.SeekStart)
	defer file.Seek(0, io.SeekStart)
	return decode.PlaysInBrowsers(file)
}

// AsWAV gives so many seconds of a sound file, from a start, as a WAV file of 16
// bits. It has the source's rate, and is stereo if the source is. Its size is
// known at once, and it decodes only what is read, so it suits http.ServeContent.
// If the source ends early, silence follows. Closing it does not close the source.
func AsWAV(ctx context.Context, file io.ReadSeeker, start, seconds float64) (io.ReadSeekCloser, error) {
	w := &wavView{ctx: ctx, file: file, start: start}
	if err := w.decodeFrom(0); err != nil {
		return nil, err
	}
	w.rate = w.source.Rate
	w.channels = 1
	if w.source.Channels == 2 {
		w.channels = 2
	}
	dataBytes := int64(math.Round(seconds*float64(w.rate))) * w.frameBytes()
	w.header = wavHeader(w.rate, w.channels, dataBytes)
	w.size = int64(len(w.header)) + dataBytes
	return w, nil
}

const wavSampleBytes = 2

func wavHeader(rate, channels int, dataBytes int64) []byte {
	const wholeNumbers, formatBytes, restBytes = 1, 16, 36
	order := binary.LittleEndian
	// Players take the largest size to mean "up to the end of the file".
	header := order.AppendUint32([]byte("RIFF"), uint32(min(restBytes+dataBytes, math.MaxUint32)))
	header = order.AppendUint32(append(header, "WAVEfmt "...), formatBytes)
	header = order.AppendUint16(header, wholeNumbers)
	header = order.AppendUint16(header, uint16(channels))
	header = order.AppendUint32(header, uint32(rate))
	header = order.AppendUint32(header, uint32(rate*channels*wavSampleBytes))
	header = order.AppendUint16(header, uint16(channels*wavSampleBytes))
	header = order.AppendUint16(header, 8*wavSampleBytes)
	return order.AppendUint32(append(header, "data"...), uint32(min(dataBytes, math.MaxUint32)))
}

// A wavView is what AsWAV gives. Its places are in bytes.
type wavView struct {
	ctx            context.Context
	file           io.ReadSeeker
	start          float64
	rate, channels int
	header         []byte
	size, at       int64

	source  *decode.File
	ended   bool   // the source has
	block   []byte // the samples last decoded
	blockAt int64  // their place, counted from the end of the header
}

func (w *wavView) frameBytes() int64 { return int64(w.channels * wavSampleBytes) }

// decodeFrom starts again, at so many samples of each channel past the start.
func (w *wavView) decodeFrom(frame int64) error {
	w.Close()
	if _, err := w.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	from := w.start + float64(frame)/float64(max(w.rate, 1))
	source, err := decode.Open(w.ctx, w.file, decode.Options{From: from})
	w.source = source
	w.ended = false
	w.block = w.block[:0]
	w.blockAt = frame * w.frameBytes()
	return err
}

func (w *wavView) Read(p []byte) (int, error) {
	if w.at >= w.size {
		return 0, io.EOF
	}
	rest := w.header[min(w.at, int64(len(w.header))):]
	if len(rest) == 0 {
		var err error
		if rest, err = w.samplesAt(w.at - int64(len(w.header))); err != nil {
			return 0, err
		}
	}
	n := copy(p[:min(int64(len(p)), w.size-w.at)], rest)
	w.at += int64(n)
	return n, nil
}

// samplesAt gives at least one byte, from a place past the header.
func (w *wavView) samplesAt(place int64) ([]byte, error) {
	const nearSeconds = 30 // take less time to decode than a fresh start does
	far := w.blockAt + int64(len(w.block)) + nearSeconds*int64(w.rate)*w.frameBytes()
	if w.source == nil || place < w.blockAt || place > far {
		if err := w.decodeFrom(place / w.frameBytes()); err != nil {
			return nil, err
		}
	}
	for place >= w.blockAt+int64(len(w.block)) {
		samples, err := w.nextSamples()
		if err != nil {
			return nil, err
		}
		w.blockAt += int64(len(w.block))
		w.block = w.block[:0]
		for _, sample := range samples {
			level := min(max(math.RoundToEven(float64(sample)*(1<<15)), math.MinInt16), math.MaxInt16)
			w.block = binary.LittleEndian.AppendUint16(w.block, uint16(int16(level)))
		}
	}
	return w.block[place-w.blockAt:], nil
}

func (w *wavView) nextSamples() (samples []float32, err error) {
	switch {
	case w.ctx.Err() != nil:
		return nil, w.ctx.Err()
	case w.ended:
		return make([]float32, w.rate*w.channels), nil
	case w.channels == w.source.Channels:
		samples, err = w.source.NextInterleaved()
	default:
		samples, err = w.source.Next()
	}
	if err == io.EOF {
		w.ended = true
		return nil, nil
	}
	return samples, err
}

func (w *wavView) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += w.at
	case io.SeekEnd:
		offset += w.size
	}
	if offset < 0 {
		return w.at, errors.New("a seek to before the start of the sound")
	}
	w.at = offset
	return w.at, nil
}

func (w *wavView) Close() error {
	if w.source != nil {
		w.source.Close()
		w.source = nil
	}
	return nil
}
