package decode

// Taggers join tags on to the end of a file of any format, and each is found
// from its own end. They usually come in this order:
//
//	APE      perhaps a header, then items, then "APETAGEX", version, size, count, flags
//	Lyrics3  "LYRICSBEGIN", fields, six digits of size, "LYRICS200"
//	ID3v1    128 bytes: "TAG" and fields of fixed width; "TAG+" before it has longer ones

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"strconv"
	"strings"
)

const (
	id3v1Bytes     = 128
	id3v1PlusBytes = 227
	apeFooterBytes = 32
	lyricsEndBytes = 15
)

// endTags is written the bytes that follow some sound, and keeps the last of them.
type endTags struct {
	last    []byte
	dropped int
}

func (e *endTags) Write(data []byte) (int, error) {
	if len(e.last) > 2*maxTagBytes {
		e.dropped += len(e.last) - maxTagBytes
		e.last = slices.Delete(e.last, 0, len(e.last)-maxTagBytes)
	}
	e.last = append(e.last, data...)
	return len(data), nil
}

// finish reads the tags, and counts the bytes that are neither tags nor padding.
func (e *endTags) finish(found *findings) (junk int) {
	rest := cutEndTags(e.last, found)
	if len(bytes.Trim(rest, "\x00")) == 0 {
		return 0
	}
	return e.dropped + len(rest)
}

// readEndTags reads the rest of a file, whose sound has ended.
func readEndTags(in io.Reader, found *findings) (junk int) {
	var rest endTags
	io.CopyN(&rest, in, mostJunkBytes) // a fault here loses only tags
	return rest.finish(found)
}

// cutEndTags reads the tags that data ends in, and gives what is before them.
func cutEndTags(data []byte, found *findings) []byte {
	var id3v1 []byte
	for before := -1; len(data) != before; {
		before = len(data)
		data = cutLyrics3(cutAPE(data, found), found)
		if tag := lastBytes(data, id3v1Bytes); id3v1 == nil && len(data) == before && fits(tag, "TAG") {
			id3v1 = tag
			if longer := lastBytes(data, id3v1PlusBytes+id3v1Bytes); fits(longer, "TAG+") {
				id3v1 = longer
			}
			data = data[:len(data)-len(id3v1)]
		}
	}
	if id3v1 != nil { // last, since its fields may be cut short
		readID3v1(id3v1, found)
	}
	return data
}

// lastBytes gives nil if there are not so many.
func lastBytes(data []byte, count int) []byte {
	if count > len(data) {
		return nil
	}
	return data[len(data)-count:]
}

func readID3v1(tags []byte, found *findings) {
	const width, moreWidth = 30, 60
	tag := lastBytes(tags, id3v1Bytes)
	for i, name := range []string{"title", "artist", "album"} {
		field := tag[len("TAG")+i*width:][:width]
		if len(tags) > id3v1Bytes {
			field = slices.Concat(field, tags[len("TAG+")+i*moreWidth:][:moreWidth])
		}
		found.set(name, found.text(field))
	}
	found.set("date", found.text(tag[93:97]))
	found.set("comment", found.text(tag[97:127]))
}

func cutAPE(data []byte, found *findings) []byte {
	footer := lastBytes(data, apeFooterBytes)
	if !fits(footer, "APETAGEX") {
		return data
	}
	size := int64(binary.LittleEndian.Uint32(footer[12:])) // of the items and the footer
	if size < apeFooterBytes || size > int64(len(data)) {
		return nil // its beginning has not been kept
	}
	start := len(data) - int(size)
	readAPEItems(data[start:len(data)-apeFooterBytes], found)
	if fits(lastBytes(data[:start], apeFooterBytes), "APETAGEX") {
		start -= apeFooterBytes
	}
	return data[:start]
}

// readAPEItems reads items, each of a size, flags, a name that ends in a zero, and a value.
func readAPEItems(items []byte, found *findings) {
	const fixedBytes, notText = 8, 0b110
	for len(items) > fixedBytes {
		size, flags := int64(binary.LittleEndian.Uint32(items)), items[4]
		name, rest, _ := bytes.Cut(items[fixedBytes:], []byte{0})
		if size > int64(len(rest)) {
			return
		}
		if flags&notText == 0 {
			values := bytes.ReplaceAll(bytes.TrimRight(rest[:size], "\x00"), []byte{0}, []byte("; "))
			found.setFreelyNamed(found.text(name), found.text(values))
		}
		items = rest[size:]
	}
}

// cutLyrics3 reads fields, each of a code of three letters, five digits of size, and a text.
func cutLyrics3(data []byte, found *findings) []byte {
	const begin, fixedBytes = "LYRICSBEGIN", 8
	end := lastBytes(data, lyricsEndBytes)
	start := -1
	if fits(end, "??????LYRICS200") || fits(end, "??????LYRICSEND") {
		start = bytes.LastIndex(data[:len(data)-len("LYRICS200")], []byte(begin))
	}
	if start < 0 {
		return data
	}
	fields := data[start+len(begin) : len(data)-len("LYRICS200")]
	if fits(end, "??????LYRICSEND") { // the first version has only the words
		found.set("lyrics", found.text(fields))
		return data[:start]
	}
	names := map[string]string{"LYR": "lyrics", "ETT": "title", "EAR": "artist", "EAL": "album", "INF": "comment"}
	for len(fields) > fixedBytes {
		size, err := strconv.Atoi(string(fields[3:fixedBytes]))
		if err != nil || size < 0 || size > len(fields)-fixedBytes {
			break
		}
		text := found.text(fields[fixedBytes:][:size])
		found.set(names[string(fields[:3])], strings.ReplaceAll(text, "\r\n", "\n"))
		fields = fields[fixedBytes+size:]
	}
	return data[:start]
}
