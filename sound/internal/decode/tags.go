package decode

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Tags past these limits are dropped or shortened, so that cover pictures and
// lying headers cost little memory.
const (
	maxTagBytes   = 1 << 20 // of one block of tags
	maxTags       = 64
	maxNameBytes  = 64
	maxValueBytes = 4096
)

// set keeps the first value that a tag is given, unless its name or value is empty.
func (f *findings) set(name, value string) {
	value = strings.TrimSpace(strings.ToValidUTF8(value[:min(len(value), maxValueBytes)], ""))
	if name != "" && len(name) <= maxNameBytes && value != "" && f.tags[name] == "" && len(f.tags) < maxTags {
		f.tags[name] = strings.Clone(value)
	}
}

// commonName gives our name for a code of RIFF INFO or ID3, or "".
func commonName(code string) string {
	switch code {
	case "INAM", "TIT2", "TT2":
		return "title"
	case "IART", "TPE1", "TP1":
		return "artist"
	case "IPRD", "TALB", "TAL":
		return "album"
	case "ICRD", "TDRC", "TYER", "TYE":
		return "date"
	case "ICMT", "COMM", "COM":
		return "comment"
	case "IGNR", "TCON", "TCO":
		return "genre"
	case "ICOP", "TCOP", "TCR":
		return "copyright"
	case "IPRT", "ITRK", "TRCK", "TRK":
		return "track"
	case "TCOM", "TCM":
		return "composer"
	case "ILNG", "TLAN", "TLA":
		return "language"
	case "USLT", "ULT":
		return "lyrics"
	case "ISBJ":
		return "subject"
	case "IKEY":
		return "keywords"
	}
	return ""
}

// text reads a tag up to its first zero byte. Whatever their standards say, files
// have UTF-8 or the code page of the computer that tagged them. That is taken to
// be the Western one of Windows, unless the user has named another.
func (f *findings) text(tag []byte) string {
	tag, _, _ = bytes.Cut(tag, []byte{0})
	if utf8.Valid(tag) {
		return string(tag)
	}
	if f.codePage != nil {
		decoded, _ := f.codePage.NewDecoder().Bytes(tag)
		return strings.TrimRight(string(decoded), "\ufffd") // a field of fixed width may end in half a letter
	}
	if whole := bytes.ToValidUTF8(tag, nil); bytes.HasPrefix(tag, whole) && utf8.RuneCount(whole) < len(whole) {
		return string(whole) // UTF-8 that is cut so
	}
	f.foreignTags = f.foreignTags || isForeign(tag)
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(tag)
	return string(decoded)
}

// isForeign reports whether a text has more bytes past ASCII in a row than
// Western languages have accented letters.
func isForeign(text []byte) bool {
	const mostAccented = 2
	run := 0
	for _, b := range text {
		if b < utf8.RuneSelf {
			run = 0
		} else if run++; run > mostAccented {
			return true
		}
	}
	return false
}

// readVorbisComments reads the tags of FLAC: the writer's name, a count, and
// that many of NAME=value, each text after four bytes of length.
func readVorbisComments(block []byte, found *findings) {
	_, block, ok := cutCounted(block)
	if !ok || len(block) < 4 {
		return
	}
	block = block[4:]
	for {
		comment, rest, ok := cutCounted(block)
		if !ok {
			return
		}
		block = rest
		name, value, _ := strings.Cut(found.text(comment), "=")
		found.setFreelyNamed(name, value)
	}
}

// setFreelyNamed keeps a tag whose name the file spells out.
func (f *findings) setFreelyNamed(name, value string) {
	name = strings.ToLower(strings.TrimSpace(name))
	switch {
	case name == "description":
		f.set("comment", value)
	case name == "tracknumber":
		f.set("track", value)
	case name == "year":
		f.set("date", value)
	case name == "unsyncedlyrics", name == "uslt", strings.HasPrefix(name, "lyrics-"): // with a language
		f.set("lyrics", value)
	case !isForPlayers(name):
		f.set(name, value)
	}
}

// isForPlayers tells the names of tags that are meant for programs, not for people.
func isForPlayers(name string) bool {
	starts := []string{
		"encoder", "metadata_block_picture", "coverart", "replaygain_", "mp3gain_", "r128_", "waveformatextensible_",
		"major_brand", "minor_version", "compatible_brands", "itun", "com.", "id3v2_priv", "gapless_playback",
		"wmfsdk", "isvbr", "deviceconformance", "voice-memo-uuid", "location-", "handler_name", "vendor_id",
	}
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(name, start) })
}

func cutCounted(data []byte) (text, rest []byte, ok bool) {
	if len(data) < 4 {
		return nil, nil, false
	}
	size := int64(binary.LittleEndian.Uint32(data))
	data = data[4:]
	if size > int64(len(data)) {
		return nil, nil, false
	}
	return data[:size], data[size:], true
}
