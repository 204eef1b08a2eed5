package decode

import (
	"bytes"

	"github.com/folkdb/folkdb/sound/internal/mp3"
)

// SniffBytes holds three of the largest MPEG frames with room to spare.
const SniffBytes = 8192

// A Format is a kind of sound file. The zero Format is none.
type Format struct {
	Name    string
	demuxer string // ffmpeg's name for it
	seeks   bool   // its table of contents may follow its sound
}

// pauses tells the formats of telephones. Their coding, AMR, sends frames with no
// sound during a pause. ffmpeg fails on each, and has to be told to keep the time.
func (f Format) pauses() bool { return f.Name == "AMR" || f.Name == "3GP" }

var (
	formatWAV  = Format{Name: "WAV", demuxer: "wav"}
	formatFLAC = Format{Name: "FLAC", demuxer: "flac"}
	formatMP3  = Format{Name: "MP3", demuxer: "mp3"}
)

// signatures are how formats begin, with ? for any byte. The first that fits
// counts. Most include a byte that no text has, so that words are not taken
// for sound.
var signatures = []struct {
	start  string
	format Format
}{
	{"RIFF????WAVE", formatWAV},
	{"RIFX????WAVE", formatWAV},
	{"RF64????WAVE", formatWAV},
	{"BW64????WAVE", formatWAV},
	{"fLaC?\x00", formatFLAC},
	{"ID3\x02", formatMP3},
	{"ID3\x03", formatMP3},
	{"ID3\x04", formatMP3},
	{"\x00???ftypM4A", Format{"M4A", "mov", true}},
	{"\x00???ftyp3g", Format{"3GP", "mov", true}},
	{"\x00???ftypqt", Format{"QuickTime", "mov", true}},
	{"\x00???ftyphei", Format{}}, // photographs share the container
	{"\x00???ftypmif1", Format{}},
	{"\x00???ftypavif", Format{}},
	{"\x00???ftyp", Format{"MP4", "mov", true}},
	{"OggS\x00???????????????????????OpusHead", Format{"Opus", "ogg", false}},
	{"OggS\x00", Format{"Ogg", "ogg", false}},
	{"\x1a\x45\xdf\xa3", Format{"WebM", "matroska", false}},
	{"FORM????AIFF", Format{"AIFF", "aiff", true}},
	{"FORM????AIFC", Format{"AIFF", "aiff", true}},
	{"caff\x00\x01", Format{"CAF", "caf", true}},
	{"#!AMR\n", Format{"AMR", "amr", false}},
	{"#!AMR-WB\n", Format{"AMR", "amr", false}},
	{".snd\x00", Format{"AU", "au", false}},
	{"\x30\x26\xb2\x75\x8e\x66\xcf\x11", Format{"WMA", "asf", false}},
	{"RIFF????AVI ", Format{"AVI", "avi", false}},
	{"riff\x2e\x91\xcf\x11", Format{"Wave64", "w64", false}},
	{"wvpk???\x00", Format{"WavPack", "wv", true}},
}

// Sniff tells a format from a file's first SniffBytes bytes.
func Sniff(head []byte) Format {
	for _, signature := range signatures {
		if fits(head, signature.start) {
			return signature.format
		}
	}
	// Bare frames have no signature, and text in UTF-16 begins as one does, so
	// several must follow one another.
	if startsWithFrames(bytes.TrimLeft(head, "\x00"), mpegFrameSize) {
		return formatMP3
	}
	if startsWithFrames(head, aacFrameSize) {
		return Format{Name: "AAC", demuxer: "aac"}
	}
	if hasFramesAfterJunk(head) {
		return formatMP3
	}
	return Format{}
}

// hasFramesAfterJunk tells an MP3 file that begins in the middle of a frame, as
// one taken from a broadcast does, or with a tag of an unknown kind.
func hasFramesAfterJunk(head []byte) bool {
	const tarMarkAt = 257
	if fits(head, "PK") || fits(head, "MThd") || fits(head[min(len(head), tarMarkAt):], "ustar") {
		return false // an archive may hold an MP3 file as it is
	}
	for at := range head {
		if head[at] == 0xff && startsWithLikeFrames(head[at:]) {
			return true
		}
	}
	return false
}

// startsWithLikeFrames asks more than startsWithFrames, as it is tried at every
// byte: four frames of layer 3, all with one rate and one number of channels.
func startsWithLikeFrames(data []byte) bool {
	const wanted = 4
	first, _ := mp3.ReadHeader(data)
	for range wanted {
		header, ok := mp3.ReadHeader(data)
		if !ok || header.Layer() != 3 || header.Rate() != first.Rate() || header.Channels() != first.Channels() {
			return false
		}
		data = data[min(header.FrameBytes(), len(data)):]
	}
	return true
}

func fits(head []byte, pattern string) bool {
	if len(head) < len(pattern) {
		return false
	}
	for i := range len(pattern) {
		if pattern[i] != '?' && pattern[i] != head[i] {
			return false
		}
	}
	return true
}

// startsWithFrames tells whether data begins with three frames in a row, or
// with two if it ends there. The function size gives 0 where no frame begins.
func startsWithFrames(data []byte, size func([]byte) int) bool {
	const wanted = 3
	for count := range wanted {
		if len(data) == 0 {
			return count == wanted-1
		}
		length := size(data)
		if length == 0 {
			return false
		}
		data = data[min(length, len(data)):]
	}
	return true
}

// aacFrameSize gives the length of the ADTS frame that data begins with, or 0.
func aacFrameSize(data []byte) int {
	const headerBytes = 7
	if len(data) < headerBytes || data[0] != 0xff || data[1]&0xf6 != 0xf0 {
		return 0
	}
	size := int(data[3]&3)<<11 | int(data[4])<<3 | int(data[5])>>5
	if size < headerBytes {
		return 0
	}
	return size
}
