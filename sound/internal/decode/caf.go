package decode

// ffmpeg gives its samples as CAF: eight bytes of name and version, and then
// chunks, each with a name of four letters and a size of eight bytes. Numbers in
// headers have their high byte first.
//
//	"desc"  the rate as a float, 16 bytes about the coding, the channels
//	"info"  a count, and that many names and values, each ended by a zero
//	"data"  four unused bytes, and samples to the end of the file

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"math"
)

// openCAF reads just the kind of CAF that ffmpeg is asked for.
func openCAF(in *bufio.Reader, found *findings) (source, error) {
	const fileHeaderBytes, headerBytes, channelsAt = 8, 12, 24
	samples := &wavReader{in: in, order: binary.LittleEndian, found: found, coding: codingFloat, sampleBytes: 4}
	in.Discard(fileHeaderBytes)
	for {
		header, err := readPart(in, headerBytes, headerBytes)
		if err != nil {
			return source{}, err
		}
		if fits(header, "data") {
			in.Discard(4)
			if err := checkLayout(samples.rate, samples.channels); err != nil {
				return source{}, err
			}
			return samples.beginData(math.MaxUint32) // which is no size, as in any WAV from a pipe
		}
		body, err := readPart(in, int64(binary.BigEndian.Uint64(header[4:])), maxTagBytes)
		switch {
		case err != nil:
			return source{}, err
		case fits(header, "desc") && len(body) >= channelsAt+4:
			samples.rate = int(math.Float64frombits(binary.BigEndian.Uint64(body)))
			samples.channels = int(binary.BigEndian.Uint32(body[channelsAt:]))
		case fits(header, "info") && len(body) >= 4:
			texts := bytes.Split(body[4:], []byte{0})
			for ; len(texts) >= 2; texts = texts[2:] {
				found.setFreelyNamed(found.text(texts[0]), found.text(texts[1]))
			}
		}
	}
}
