package decode

// A WAV file is "RIFF", a size, "WAVE", and then chunks: a name of four letters,
// a size of four bytes, and that many bytes, with one more if the size is odd.
//
//	"fmt "  coding, channels, rate, bytes a second, bytes a frame, bits a sample
//	"data"  the frames: a sample of each channel in turn
//	"LIST"  "INFO" and chunks of text; "id3 " and "bext" hold tags too
//	"ds64"  in an RF64 file, the sizes that do not fit in four bytes
//
// Numbers have their low byte first, except after "RIFX".

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	chunkHeaderBytes = 8
	blockFrames      = 4096
	unknownSize      = -1
)

type wavReader struct {
	in    *bufio.Reader
	order binary.ByteOrder
	found *findings

	coding      int
	channels    int
	rate        int
	sampleBytes int
	largeSize   int64 // of the data, from "ds64"
	riffLeft    int64 // bytes that the size of the whole file leaves room for
	left        int64 // bytes of data, or unknownSize
	odd         bool  // a byte of padding follows the data

	raw     []byte
	samples []float32
}

func openWAV(in *bufio.Reader, found *findings) (source, error) {
	const riffBytes = 12
	w := &wavReader{in: in, order: binary.LittleEndian, found: found}
	if startsWith(in, "RIFX") {
		w.order = binary.BigEndian
	}
	riff, err := readPart(in, riffBytes, riffBytes)
	if err != nil {
		return source{}, err
	}
	w.riffLeft = int64(w.order.Uint32(riff[4:])) - int64(len("WAVE"))
	for {
		name, size, err := w.chunkHeader()
		if err != nil {
			return source{}, err
		}
		w.riffLeft -= chunkHeaderBytes
		if name == "data" {
			return w.beginData(size)
		}
		body, err := w.chunkBody(size)
		if err != nil {
			return source{}, err
		}
		w.riffLeft -= size + size%2
		switch {
		case name == "fmt ":
			err = w.readFormat(riff, body)
		case name == "ds64" && len(body) >= 16:
			w.largeSize = int64(w.order.Uint64(body[8:]) & math.MaxInt64)
		default:
			w.readTags(name, body)
		}
		if err != nil {
			return source{}, err
		}
	}
}

func (w *wavReader) chunkHeader() (name string, size int64, err error) {
	var header [chunkHeaderBytes]byte
	if _, err := io.ReadFull(w.in, header[:]); err != nil {
		return "", 0, err
	}
	if !isChunkName(header[:4]) {
		return "", 0, errors.New("its header is damaged, so its sound cannot be found")
	}
	return string(header[:4]), int64(w.order.Uint32(header[4:])), nil
}

func isChunkName(name []byte) bool {
	return !slices.ContainsFunc(name, func(b byte) bool { return b < ' ' || b > '~' })
}

func (w *wavReader) chunkBody(size int64) ([]byte, error) {
	body, err := readPart(w.in, size, maxTagBytes)
	if size%2 == 1 {
		w.skipPadding()
	}
	return body, err
}

// skipPadding passes the byte after a chunk of odd size, which some writers omit.
func (w *wavReader) skipPadding() {
	next, _ := w.in.Peek(1)
	if len(next) == 1 && (next[0] <= ' ' || next[0] > '~') {
		w.in.Discard(1)
	}
}

func (w *wavReader) readFormat(riff, body []byte) error {
	const plainBytes, subformatAt = 14, 24
	if len(body) < plainBytes {
		return errors.New("the chunk that describes its samples is too short")
	}
	w.coding = int(w.order.Uint16(body))
	if w.coding == codingExtensible && len(body) >= subformatAt+2 {
		w.coding = int(w.order.Uint16(body[subformatAt:]))
	}
	w.channels = int(w.order.Uint16(body[2:]))
	w.rate = int(w.order.Uint32(body[4:]))
	if err := checkLayout(w.rate, w.channels); err != nil {
		return err
	}
	if w.coding == codingMP3 {
		return nil
	}
	if !isPlainCoding(w.coding) {
		return &otherCoding{name: fmt.Sprintf("compressed WAV (coding %#04x)", w.coding), format: formatWAV, consumed: w.headerAgain(riff, body)}
	}

	// A sample may sit in more bytes than its bits need, so the frame's size
	// decides. Some writers leave that at 0, or give it for one channel.
	frameBytes := int(w.order.Uint16(body[12:]))
	w.sampleBytes = frameBytes / w.channels
	if len(body) >= plainBytes+2 {
		bits := int(w.order.Uint16(body[plainBytes:]))
		w.sampleBytes = max(w.sampleBytes, (bits+7)/8)
	}
	if !isSampleSize(w.coding, w.sampleBytes) {
		return fmt.Errorf("its header gives samples of %d bits, which their coding cannot have", 8*w.sampleBytes)
	}
	return nil
}

// headerAgain rebuilds as much of the file's beginning as ffmpeg needs.
func (w *wavReader) headerAgain(riff, format []byte) []byte {
	size := make([]byte, 4)
	w.order.PutUint32(size, uint32(len(format)))
	padding := make([]byte, len(format)%2)
	return slices.Concat(riff, []byte("fmt "), size, format, padding)
}

func (w *wavReader) beginData(size int64) (source, error) {
	if w.channels == 0 {
		return source{}, errors.New("nothing before its sound describes its samples")
	}
	switch {
	case w.largeSize > 0 && size == math.MaxUint32:
		w.left = w.largeSize
	case isPlaceholder(size) && !(size == 0 && w.tagsFollow()):
		w.left = unknownSize
	default:
		w.left = size
	}
	w.odd = w.left > 0 && w.left%2 == 1
	if w.coding == codingMP3 {
		return w.beginMP3()
	}
	// Of two sizes that disagree, the smaller is all that can be missed.
	promised := max(w.left, 0)
	if w.riffLeft > 0 && w.largeSize == 0 {
		promised = min(promised, w.riffLeft)
	}
	frameBytes := w.channels * w.sampleBytes
	w.raw = make([]byte, blockFrames*frameBytes)
	w.samples = make([]float32, blockFrames*w.channels)
	return source{rate: w.rate, channels: w.channels, length: promised / int64(frameBytes), next: w.next, skip: w.skip}, nil
}

// beginMP3 reads sound that is MP3, as broadcasters and old recorders save it.
func (w *wavReader) beginMP3() (source, error) {
	if w.left == unknownSize {
		return openMP3(w.in, w.found)
	}
	src, err := openMP3(bufio.NewReaderSize(io.LimitReader(w.in, w.left), bufferBytes), w.found)
	w.left = 0
	decoded := src.next
	src.next = func() ([]float32, error) {
		samples, err := decoded()
		if err == io.EOF {
			w.readTrailer()
		}
		return samples, err
	}
	return src, err
}

func (w *wavReader) skip(frames int64) int64 {
	frameBytes := int64(w.channels * w.sampleBytes)
	if w.left != unknownSize {
		frames = min(frames, w.left/frameBytes)
	}
	passed, _ := io.CopyN(io.Discard, w.in, frames*frameBytes) // a fault shows at the next read
	if w.left != unknownSize {
		w.left -= passed
	}
	return passed / frameBytes
}

// isPlaceholder tells the sizes that programs write when they cannot know the
// true one, as into a pipe: 0, or nearly 2 or 4 GiB.
func isPlaceholder(size int64) bool {
	const near = 1 << 16
	return size == 0 || size > math.MaxUint32-near || size > math.MaxInt32-near && size < math.MaxInt32+near
}

func (w *wavReader) tagsFollow() bool {
	return startsWith(w.in, "LIST") || startsWith(w.in, "id3 ")
}

func (w *wavReader) next() ([]float32, error) {
	frameBytes := w.channels * w.sampleBytes
	wanted := len(w.raw)
	if w.left != unknownSize {
		if w.left < int64(frameBytes) {
			w.readTrailer()
			return nil, io.EOF
		}
		wanted = int(min(int64(wanted), w.left-w.left%int64(frameBytes)))
	}
	got, err := io.ReadFull(w.in, w.raw[:wanted])
	ended := err == io.EOF || err == io.ErrUnexpectedEOF
	switch {
	case err != nil && !ended:
		return nil, err
	case got < frameBytes && w.left == unknownSize:
		return nil, io.EOF
	case got < frameBytes:
		return nil, errCut
	}
	got -= got % frameBytes
	if w.left != unknownSize {
		w.left -= int64(got)
	}
	w.found.sound.add(w.raw[:got])
	samples := w.samples[:got/w.sampleBytes]
	if w.order == binary.BigEndian {
		for sample := range slices.Chunk(w.raw[:got], w.sampleBytes) {
			slices.Reverse(sample)
		}
	}
	convert(samples, w.raw[:got], w.coding, w.sampleBytes)
	return samples, nil
}

// readTrailer reads tags after the sound. The sound is whole by now, so a fault
// here loses only tags and is no error.
func (w *wavReader) readTrailer() {
	w.in.Discard(int(w.left))
	if w.odd {
		w.skipPadding()
	}
	for {
		if !w.chunkFollows() {
			const padding = 4096 // recorders fill their last block of the disk
			if junk := readEndTags(w.in, w.found); junk > padding {
				w.found.warn("%d bytes follow the end that its header gives to the sound, and are not read", junk)
			}
			return
		}
		name, size, err := w.chunkHeader()
		if err != nil {
			return
		}
		body, err := w.chunkBody(size)
		if err != nil {
			return
		}
		w.readTags(name, body)
	}
}

// chunkFollows tells a chunk from sound, and from the tags that are joined on to files of any format.
func (w *wavReader) chunkFollows() bool {
	const largest = 64 << 20 // room for a picture
	header, _ := w.in.Peek(chunkHeaderBytes)
	return len(header) == chunkHeaderBytes && isChunkName(header[:4]) && w.order.Uint32(header[4:]) < largest && !fits(header, "TAG")
}

func (w *wavReader) readTags(chunk string, body []byte) {
	const descriptionBytes, dateAt, dateBytes = 256, 320, 10 // in "bext"
	switch {
	case chunk == "LIST" && bytes.HasPrefix(body, []byte("INFO")):
		w.readInfo(body[4:])
	case chunk == "id3 " || chunk == "ID3 ":
		readID3v2(bufio.NewReader(bytes.NewReader(body)), w.found)
	case chunk == "bext" && len(body) >= dateAt+dateBytes:
		w.found.set("description", w.found.text(body[:descriptionBytes]))
		w.found.set("recorded", w.found.text(body[dateAt:dateAt+dateBytes]))
	}
}

func (w *wavReader) readInfo(list []byte) {
	for len(list) >= chunkHeaderBytes {
		name := string(list[:4])
		size := int64(w.order.Uint32(list[4:]))
		list = list[chunkHeaderBytes:]
		if size > int64(len(list)) {
			return
		}
		w.found.set(commonName(name), w.found.text(list[:size]))
		list = bytes.TrimLeft(list[size:], "\x00")
	}
}
