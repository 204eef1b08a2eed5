package decode

// An ID3v2 tag is "ID3", two bytes of version, flags, a size, and frames: a code
// such as "TIT2", a size, flags, and a body whose first byte names an encoding.

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

const (
	id3HeaderBytes = 10

	// Flags of a whole tag.
	id3Unsynchronised = 0x80 // a zero byte was put after each 0xff
	id3Extended       = 0x40
	id3HasFooter      = 0x10
)

// readID3v2 reads past any tags that come next, and tells whether there were any.
func readID3v2(in *bufio.Reader, found *findings) (tagged bool, err error) {
	for {
		if ahead, _ := in.Peek(id3HeaderBytes); !isID3v2(ahead) {
			return tagged, nil
		}
		tagged = true
		header, err := readPart(in, id3HeaderBytes, id3HeaderBytes)
		if err != nil {
			return tagged, err
		}
		version, flags := header[3], header[5]
		size := sevenBitNumber(header[6:])
		if version == 4 && flags&id3HasFooter != 0 {
			size += id3HeaderBytes
		}
		body := &io.LimitedReader{R: in, N: size}
		readID3Frames(body, version, flags, found)
		if _, err := readPart(in, body.N, 0); err != nil {
			return tagged, err
		}
	}
}

func isID3v2(data []byte) bool {
	return fits(data, "ID3\x02") || fits(data, "ID3\x03") || fits(data, "ID3\x04")
}

// sevenBitNumber reads four bytes that leave their top bits clear.
func sevenBitNumber(b []byte) int64 {
	return int64(b[0]&0x7f)<<21 | int64(b[1]&0x7f)<<14 | int64(b[2]&0x7f)<<7 | int64(b[3]&0x7f)
}

func resynchronise(data []byte) []byte {
	return bytes.ReplaceAll(data, []byte{0xff, 0}, []byte{0xff})
}

// readID3Frames stops quietly at a fault, since the sound may still be whole.
func readID3Frames(body io.Reader, version, flags byte, found *findings) {
	if flags&id3Unsynchronised != 0 && version < 4 {
		start, _ := io.ReadAll(io.LimitReader(body, maxTagBytes))
		body = bytes.NewReader(resynchronise(start))
	}
	if flags&id3Extended != 0 {
		skipExtendedHeader(body, version)
	}
	for {
		code, size, frameFlags, ok := readID3FrameHeader(body, version)
		if !ok {
			return
		}
		frame, err := readPart(body, size, 2*maxValueBytes)
		if err != nil {
			return
		}
		readID3Frame(code, plainID3Frame(frame, version, frameFlags), found)
	}
}

func skipExtendedHeader(body io.Reader, version byte) {
	header, err := readPart(body, 4, 4)
	if err != nil {
		return
	}
	size := int64(binary.BigEndian.Uint32(header))
	if version == 4 {
		size = max(sevenBitNumber(header)-4, 0)
	}
	io.CopyN(io.Discard, body, size)
}

func readID3FrameHeader(body io.Reader, version byte) (code string, size int64, flags byte, ok bool) {
	header := make([]byte, id3HeaderBytes)
	if version == 2 {
		header = header[:6]
	}
	if _, err := io.ReadFull(body, header); err != nil || header[0] == 0 {
		return "", 0, 0, false
	}
	switch version {
	case 2:
		return string(header[:3]), int64(binary.BigEndian.Uint32(header[2:]) & 0xffffff), 0, true
	case 3:
		return string(header[:4]), int64(binary.BigEndian.Uint32(header[4:])), header[9], true
	}
	return string(header[:4]), sevenBitNumber(header[4:]), header[9], true
}

// plainID3Frame undoes what a frame's flags say was done to it, or gives nil.
func plainID3Frame(frame []byte, version, flags byte) []byte {
	const unsynchronised, hasLength = 0x02, 0x01 // in version 4
	if version == 4 && flags&unsynchronised != 0 {
		frame = resynchronise(frame)
		flags &^= unsynchronised
	}
	if version == 4 && flags&hasLength != 0 && len(frame) >= 4 {
		frame = frame[4:]
		flags &^= hasLength
	}
	if flags != 0 { // compressed, encrypted or grouped
		return nil
	}
	return frame
}

func readID3Frame(code string, frame []byte, found *findings) {
	const languageBytes = 3
	if len(frame) < 2 {
		return
	}
	encoding, text := frame[0], frame[1:]
	name := commonName(code)
	switch {
	case code == "TXXX" || code == "TXX":
		texts := id3Texts(found, encoding, text)
		found.setFreelyNamed(texts[0], strings.Join(texts[1:], "; "))
	case name == "comment" || name == "lyrics":
		texts := id3Texts(found, encoding, text[min(languageBytes, len(text)):])
		if !strings.HasPrefix(texts[0], "iTun") { // iTunes keeps its own numbers there
			found.set(name, strings.Join(texts[1:], "; "))
		}
	case name != "":
		found.set(name, strings.Join(id3Texts(found, encoding, text), "; "))
	}
}

// id3Texts decodes texts parted by zeros. It gives at least one.
func id3Texts(found *findings, encoding byte, data []byte) []string {
	const markedUTF16, bigEndianUTF16 = 1, 2
	if encoding == markedUTF16 || encoding == bigEndianUTF16 {
		order := unicode.BigEndian
		if encoding == markedUTF16 && !bytes.Contains(data, []byte{0xfe, 0xff}) {
			order = unicode.LittleEndian
		}
		data, _ = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data[:len(data)&^1])
		data = bytes.ReplaceAll(data, []byte("\ufeff"), nil)
	}
	var texts []string
	for text := range bytes.SplitSeq(bytes.TrimRight(data, "\x00"), []byte{0}) {
		texts = append(texts, found.text(text))
	}
	return texts
}
