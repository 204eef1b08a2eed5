package decode

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

// PlaysInBrowsers reports whether the usual web browsers all play a file as it is.
// That depends on how its sound is coded, and not only on its format. Unlike the
// rest of this package, it seeks.
func PlaysInBrowsers(file io.ReadSeeker) bool {
	in := bufio.NewReaderSize(file, bufferBytes)
	found := newFindings(nil)
	format, err := readFormat(in, found)
	if err != nil {
		return false
	}
	head, _ := in.Peek(bufferBytes)
	has := func(mark string) bool { return bytes.Contains(head, []byte(mark)) }
	switch format.Name {
	case "WAV":
		return isCommonWAV(head)
	case "MP3", "FLAC":
		_, err := openBuiltIn(in, format, found)
		return err == nil && len(found.warnings) == 0
	case "AAC", "Opus":
		return true
	case "Ogg":
		return has("\x01vorbis")
	case "WebM":
		return has("A_OPUS") || has("A_VORBIS")
	case "M4A", "MP4":
		return holdsAAC(file)
	}
	return false
}

func isCommonWAV(head []byte) bool {
	const bitsAt, subformatAt = 14, 24
	_, chunk, _ := bytes.Cut(head, []byte("fmt "))
	if !fits(head, "RIFF") || len(chunk) < 4+subformatAt+2 {
		return false
	}
	body := chunk[4:]
	coding, bits := binary.LittleEndian.Uint16(body), binary.LittleEndian.Uint16(body[bitsAt:])
	if coding == codingExtensible {
		coding = binary.LittleEndian.Uint16(body[subformatAt:])
	}
	return coding == codingWhole && slices.Contains([]uint16{8, 16, 24}, bits) || coding == codingFloat && bits == 32
}

// holdsAAC looks through the boxes of an MP4 file for its table of contents, and
// in that for the description of a track of AAC.
func holdsAAC(file io.ReadSeeker) bool {
	const mostBoxes, mostContentsBytes = 64, 16 << 20
	at := int64(0)
	for range mostBoxes {
		var header [16]byte
		if _, err := file.Seek(at, io.SeekStart); err != nil {
			return false
		}
		if _, err := io.ReadFull(file, header[:]); err != nil {
			return false
		}
		size := int64(binary.BigEndian.Uint32(header[:]))
		if size == 1 { // a longer size follows the name
			size = int64(binary.BigEndian.Uint64(header[8:]))
		}
		if fits(header[4:], "moov") {
			contents, _ := io.ReadAll(io.LimitReader(file, min(size, mostContentsBytes)))
			return bytes.Contains(contents, []byte("mp4a"))
		}
		at += size
	}
	return false
}
