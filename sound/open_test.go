package sound_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/sound"
)

const fileRate = sound.FeatureRate

func riffChunk(name, body string) string {
	size := binary.LittleEndian.AppendUint32(nil, uint32(len(body)))
	return name + string(size) + body + strings.Repeat("\x00", len(body)%2)
}

func fmtChunk(coding, channels, bits int, more string) string {
	frame := uint16(channels * bits / 8)
	body, _ := binary.Append(nil, binary.LittleEndian, []uint16{uint16(coding), uint16(channels), fileRate, 0, 0, 0, frame, uint16(bits)})
	return riffChunk("fmt ", string(body)+more)
}

func wavFile(chunks ...string) []byte {
	return []byte(riffChunk("RIFF", "WAVE"+strings.Join(chunks, "")))
}

// floatWAV has the given channels at fileRate.
func floatWAV(channels ...[]float32) []byte {
	var data []byte
	for i := range channels[0] {
		for _, channel := range channels {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(channel[i]))
		}
	}
	return wavFile(fmtChunk(3, len(channels), 32, ""), riffChunk("data", string(data)))
}

func scaled(samples []float32, gain float32) []float32 {
	result := slices.Clone(samples)
	for i := range result {
		result[i] *= gain
	}
	return result
}

// strayDecibels is how far below want the difference of got from it is.
func strayDecibels(got, want []float32) float64 {
	var stray, power float64
	for i := range min(len(got), len(want)) {
		stray += math.Pow(float64(got[i]-want[i]), 2)
		power += math.Pow(float64(want[i]), 2)
	}
	return 10 * math.Log10(power/stray)
}

func TestWAVCodings(t *testing.T) {
	mono16 := fmtChunk(1, 1, 16, "")
	const samples16 = "\x00\x40\x00\xe0"
	for name, file := range map[string][]byte{
		"8 bits":           wavFile(fmtChunk(1, 1, 8, ""), riffChunk("data", "\xc0\x60")),
		"16 bits":          wavFile(mono16, riffChunk("data", samples16)),
		"24 bits":          wavFile(fmtChunk(1, 1, 24, ""), riffChunk("data", "\x00\x00\x40\x00\x00\xe0")),
		"32 bits":          wavFile(fmtChunk(1, 1, 32, ""), riffChunk("data", "\x00\x00\x00\x40\x00\x00\x00\xe0")),
		"64 bits":          wavFile(fmtChunk(1, 1, 64, ""), riffChunk("data", "\x00\x00\x00\x00\x00\x00\x00\x40\x00\x00\x00\x00\x00\x00\x00\xe0")),
		"float":            floatWAV([]float32{0.5, -0.25}),
		"double":           wavFile(fmtChunk(3, 1, 64, ""), riffChunk("data", "\x00\x00\x00\x00\x00\x00\xe0\x3f\x00\x00\x00\x00\x00\x00\xd0\xbf")),
		"A-law":            wavFile(fmtChunk(6, 1, 8, ""), riffChunk("data", "\xa5\x35")),
		"µ-law":            wavFile(fmtChunk(7, 1, 8, ""), riffChunk("data", "\x8f\x1f")),
		"extensible":       wavFile(fmtChunk(0xfffe, 1, 16, "\x16\x00\x10\x00\x04\x00\x00\x00\x01\x00fourteen bytes"), riffChunk("data", samples16)),
		"an odd chunk":     wavFile(riffChunk("JUNK", "odd"), mono16, riffChunk("data", samples16), riffChunk("more", "after")),
		"no padding":       wavFile("JUNK\x03\x00\x00\x00odd", mono16, riffChunk("data", samples16)),
		"no length":        wavFile(mono16, "data\xff\xff\xff\xff"+samples16),
		"sox's no length":  wavFile(mono16, "data\x00\xf0\xff\x7f"+samples16),
		"never finished":   append(wavFile(mono16, "data\x00\x00\x00\x00"+samples16), 1),
		"RF64":             []byte("RF64\xff\xff\xff\xffWAVE" + riffChunk("ds64", "ignored!\x04\x00\x00\x00\x00\x00\x00\x00") + mono16 + "data\xff\xff\xff\xff" + samples16 + "rest"),
		"high bytes first": []byte("RIFX....WAVEfmt \x00\x00\x00\x10\x00\x01\x00\x01\x00\x00\x2b\x11....\x00\x02\x00\x10data\x00\x00\x00\x04\x40\x00\xe0\x00"),
	} {
		got, err := decodeAt(file, fileRate)
		if err != nil || len(got) != 2 || math.Abs(float64(got[0])-0.5) > 0.02 || math.Abs(float64(got[1])+0.25) > 0.01 {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestSamplesAreFinite(t *testing.T) {
	got := mustDecode(t, floatWAV([]float32{float32(math.NaN()), float32(math.Inf(-1)), 3e38, 2}), fileRate)
	if !slices.Equal(got, []float32{0, 0, 0, 2}) {
		t.Error(got)
	}
}

func TestMixingLosesNoVoice(t *testing.T) {
	voice := slices.Concat(make([]float32, 5000), sinesAt(2, 0.5, 60))
	silence := scaled(voice, 0)
	for name, c := range map[string]struct {
		channels [][]float32
		gain     float32
	}{
		"the same":       {[][]float32{voice, voice}, 1},
		"left silent":    {[][]float32{silence, voice}, 0.5},
		"right silent":   {[][]float32{voice, silence}, 0.5},
		"opposite phase": {[][]float32{voice, scaled(voice, -1)}, 1},
		"four":           {[][]float32{silence, voice, scaled(voice, -1), silence}, 0.5},
	} {
		if stray := strayDecibels(mustDecode(t, floatWAV(c.channels...), fileRate), scaled(voice, c.gain)); stray < 60 {
			t.Errorf("%s: the fault is only %.0f dB down", name, stray)
		}
	}
}

// converted gives what ffmpeg makes of a file, in the format of the name's ending.
func converted(t testing.TB, file []byte, name, settings string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	command := exec.Command(reference.Tool(t, "ffmpeg"), append(strings.Fields("-v error -i pipe:0 "+settings), path)...)
	command.Stdin = bytes.NewReader(file)
	if said, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	result, _ := os.ReadFile(path)
	return result
}

func TestFormatsAreReadWholeAndCutsAreNoticed(t *testing.T) {
	take := sinesAt(3, 0.2, 57, 64, 73)
	for _, c := range []struct{ name, settings, format string }{
		{"a.flac", "-ar 24000 -ac 2", "FLAC"},
		{"a.mp3", "-ar 8000 -q:a 0", "MP3"},
		{"stereo.mp3", "-ar 44100 -ac 2 -q:a 0 -id3v2_version 3", "MP3"},
		{"a.m4a", "-b:a 64k", "M4A"},
		{"a.ogg", "-q:a 8", "Ogg"},
		{"a.webm", "", "WebM"},
		{"a.aiff", "", "AIFF"},
		{"adpcm.wav", "-codec:a adpcm_ms", "WAV"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			file := converted(t, floatWAV(take), c.name, "-metadata title=Muiñeira "+c.settings)
			stream, err := sound.Open(t.Context(), iotest.HalfReader(bytes.NewReader(file)))
			if err != nil {
				t.Fatal(err)
			}
			got, err := drain(stream.Resampled(fileRate))
			if err != nil || sound.Sniff(file) != c.format || stream.Tags["title"] != "Muiñeira" {
				t.Errorf("%s, %v, %v", sound.Sniff(file), stream.Tags, err)
			}
			if stray := strayDecibels(got, take); !(stray > 9) || len(got) < len(take)-10 || len(got) > len(take)+fileRate/4 {
				t.Errorf("%d samples for %d, with the fault %.0f dB down", len(got), len(take), stray)
			}
			if _, said := complaint(file[:len(file)*7/8]); !strings.Contains(said, "cut short") {
				t.Errorf("when cut: %s", said)
			}
		})
	}
}

func TestFLACIsLossless(t *testing.T) {
	left := slices.Concat(sinesAt(0.5, 0.2, 57, 64), make([]float32, 5000), scaled(hiss(0.5, 1), 2), clicksAt(200, 1))
	right := slices.Concat(scaled(left[:len(left)/2], 0.9), hiss(2, 2))
	for _, settings := range []string{
		"-sample_fmt s16 -ch_mode left_side -lpc_type fixed",
		"-sample_fmt s16 -ch_mode right_side -lpc_type none -frame_size 100",
		"-sample_fmt s32 -ch_mode mid_side -compression_level 12",
		"-af aformat=u8,aformat=s32 -ac 8 -frame_size 16384", // unused low bits, and frames larger than the buffer
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			file := converted(t, floatWAV(left, right), "a.flac", settings)
			plain := converted(t, file, "a.wav", "-codec:a pcm_f32le")
			if got, want := mustDecode(t, file, fileRate), mustDecode(t, plain, fileRate); len(got) != len(left) || !slices.Equal(got, want) {
				t.Errorf("%d samples, with the fault %.0f dB down", len(got), strayDecibels(got, want))
			}
			file[len(file)-50] ^= 1
			if _, said := complaint(file); said == "" {
				t.Error("a wrong bit goes unnoticed")
			}
		})
	}
}

// silentMP3 has frames of 72 ms at 8 kHz.
func silentMP3(frames int) string {
	return strings.Repeat("\xff\xe3\x18\xc0"+strings.Repeat("\x00", 68), frames)
}

// flacHeader claims a number of samples, in four bytes, at 8 kHz.
func flacHeader(length, comments string) string {
	info := "\x00\xc0\x00\xc0\x00\x00\x00\x00\x00\x00\x01\xf4\x00\xf0" + length + strings.Repeat("\x00", 16)
	return "fLaC\x00\x00\x00\x22" + info + "\x84\x00\x00" + string([]byte{byte(len(comments))}) + comments
}

func id3Tag(version byte, frames ...string) string {
	var body string
	for _, frame := range frames {
		code, text, _ := strings.Cut(frame, "=")
		size := string([]byte{0, 0, byte(len(text))})
		if version > 2 {
			size = "\x00" + size + "\x00\x00"
		}
		body += code + size + text
	}
	return "ID3" + string([]byte{version, 0, 0, 0, 0, 0, byte(len(body) + 4)}) + body + "\x00\x00\x00\x00"
}

func apeTag(withHeader bool, items ...string) string {
	var body []byte
	for _, item := range items {
		name, value, _ := strings.Cut(item, "=")
		body = append(binary.LittleEndian.AppendUint64(body, uint64(len(value))), name+"\x00"+value...)
	}
	footer := "APETAGEX\xd0\x07\x00\x00" + string(binary.LittleEndian.AppendUint32(nil, uint32(len(body)+32))) + strings.Repeat("\x00", 16)
	if withHeader {
		return footer + string(body) + footer
	}
	return string(body) + footer
}

var taggedFiles = map[string]string{
	"INFO after the sound": string(wavFile(fmtChunk(1, 1, 8, ""), riffChunk("data", "odd"),
		riffChunk("LIST", "INFO"+riffChunk("INAM", "Al\xe1l\xe1\x00")+riffChunk("ICMT", "slow\x00")))),
	"ID3 in WAV":             string(wavFile(fmtChunk(1, 1, 8, ""), riffChunk("id3 ", id3Tag(4, "TIT2=\x03Alálá", "COMM=\x03eng\x00slow")), riffChunk("data", "ab"))),
	"ID3v2.2":                id3Tag(2, "TT2=\x00Al\xe1l\xe1", "COM=\x00engiTunNORM\x00 0001", "COM=\x00eng\x00slow") + silentMP3(3),
	"ID3v2.3":                id3Tag(3, "APIC=picture", "TIT2=\x01\xff\xfeA\x00l\x00\xe1\x00l\x00\xe1\x00", "COMM=\x01eng\xfe\xff\x00\x00\xfe\xff\x00s\x00l\x00o\x00w") + "junk" + silentMP3(3),
	"ID3v1":                  silentMP3(3) + fmt.Sprintf("TAG%-94s%-31s", "Al\xe1l\xe1", "slow"),
	"APE before ID3v1":       silentMP3(3) + apeTag(true, "MP3GAIN_MINMAX=1,2", "Comment=slow") + fmt.Sprintf("TAG%-125s", "Al\xe1l\xe1"),
	"APE alone":              silentMP3(3) + apeTag(false, "Title=Alálá", "Comment=slow"),
	"Lyrics3":                silentMP3(3) + "LYRICSBEGININF00004slow000023LYRICS200" + fmt.Sprintf("TAG%-125s", "Al\xe1l\xe1"),
	"TAG in a title's place": silentMP3(3) + apeTag(true, "Title=Alálá") + fmt.Sprintf("TAG%-94s%-31s", "TAG Al", "slow"),
	"ID3v1 after WAV":        string(wavFile(fmtChunk(1, 1, 8, ""), riffChunk("data", "ab"))) + fmt.Sprintf("TAG%-94s%-31s", "Al\xe1l\xe1", "slow"),
	"FLAC":                   flacHeader("\x00\x00\x00\x00", "\x01\x00\x00\x00x\x02\x00\x00\x00\x0d\x00\x00\x00TITLE=Alálá\x0c\x00\x00\x00Comment=slow"),
}

func TestTags(t *testing.T) {
	for name, file := range taggedFiles {
		stream, err := sound.OpenBuiltIn(t.Context(), strings.NewReader(file))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if _, err := drain(stream); err != nil || len(stream.Warnings()) > strings.Count(file, "junk") || !maps.Equal(stream.Tags, map[string]string{"title": "Alálá", "comment": "slow"}) {
			t.Errorf("%s: %q, %v", name, stream.Tags, err)
		}
	}
}

func TestTextIsNotSound(t *testing.T) {
	for _, text := range []string{"", "1 1 5 5", "ID3 is a tag", "OggS and bacon", "the ftyp box", "fLaC notes", "MThd\x00\x00\x00\x06", "\xff\xfe" + strings.Repeat("1\x00 \x00", 3000)} {
		if _, err := decodeAt([]byte(text), fileRate); sound.Sniff([]byte(text)) != "" || !errors.Is(err, sound.ErrNotSound) {
			t.Errorf("%.20q: %v", text, err)
		}
	}
}

func TestFaultsHaveTheirCauseAndCostLittle(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	mono8 := fmtChunk(1, 1, 8, "")
	for _, c := range []struct{ file, want string }{
		{string(floatWAV(hiss(3, 1))[:4*fileRate]), "cannot read this WAV file past 1.0 s of its 3.0 s: it is cut short"},
		{"RIFF....WAVEfmt ", "cut short"},
		{string(wavFile("LIST\x00\x00\x00\xf0INFO")), "cut short"},
		{string(wavFile(riffChunk("data", "ab"))), "nothing before its sound describes"},
		{string(wavFile(fmtChunk(1, 0, 8, ""))), "0 channels"},
		{string(wavFile(fmtChunk(3, 1, 16, ""))), "samples of 16 bits"},
		{string(wavFile(mono8, "\x01\x02\x03\x04\x05\x06\x07\x08")), "header is damaged"},
		{"RIFF\x24\x00\x00\x60WAVE" + mono8 + "data\x00\x00\x00\x60", "limit of 3 hours"},
		{string(wavFile(fmtChunk(2, 1, 4, ""))), "compressed WAV (coding 0x0002) sound needs the program ffmpeg"},
		{flacHeader("\x00\x00\x10\x00", ""), "cut short"},
		{flacHeader("\xff\x00\x00\x00", ""), "limit of 3 hours"},
		{flacHeader("\x00\x00\x10\x00", "") + "not a frame", "damaged"},
		{silentMP3(5) + strings.Repeat("scratch!", 100) + silentMP3(5), "800 bytes are not sound"},
		{"ID3\x04\x00\x00\x7f\x7f\x7f\x7f", "cut short"},
		{id3Tag(3), "no sound follows its tag"},
		{"\x00\x00\x00\x18ftypM4A ", "M4A sound needs the program ffmpeg, which is not installed; install it"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decodeAt([]byte(c.file), fileRate)
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), c.want) || spent > 2<<20 {
			t.Errorf("%.30q: got %v in %d bytes, want %s", c.file, err, spent, c.want)
		}
	}
}

func TestBuiltInStartsNoProgram(t *testing.T) {
	_, err := sound.OpenBuiltIn(t.Context(), strings.NewReader("OggS\x00"))
	if err == nil || !strings.Contains(err.Error(), "Ogg sound is not read here") {
		t.Error(err)
	}
}

// endlessZeros stands for a recorder that is never stopped.
type endlessZeros struct{}

func (endlessZeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestEndlessSoundStops(t *testing.T) {
	slowest := bytes.Replace(wavFile(fmtChunk(1, 1, 8, ""), "data\xff\xff\xff\xff"), []byte("\x11\x2b"), []byte("\xe8\x03"), 1)
	for _, want := range []error{sound.ErrTooLong, context.Canceled} {
		ctx, cancel := context.WithCancel(t.Context())
		stream, err := sound.Open(ctx, io.MultiReader(bytes.NewReader(slowest), endlessZeros{}))
		if want == context.Canceled {
			cancel()
		}
		for block := make([]float32, 1<<16); err == nil; {
			_, err = stream.Read(block)
		}
		cancel()
		if err != want {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestResamplingKeepsTimeAndTuneAndFoldsNothing(t *testing.T) {
	sine := func(hertz float64, rate int) []float32 {
		samples := make([]float32, rate/2)
		for i := range samples {
			samples[i] = float32(math.Sin(2 * math.Pi * hertz * float64(i) / float64(rate)))
		}
		return samples
	}
	for _, from := range []int{8000, 11026, 22050, 44100, 48000, 192_002} {
		for _, to := range []int{8000, 11026, 16000} {
			const edge = 100 // samples where the sine begins and ends abruptly
			hertz := 0.39 * float64(min(from, to))
			got, _ := drain(sound.NewStream(sine(hertz, from), from).Resampled(to))
			if stray := strayDecibels(got[edge:len(got)-edge], sine(hertz, to)[edge:]); len(got) != to/2 || stray < 50 {
				t.Errorf("%d to %d: %d samples, with the fault %.0f dB down", from, to, len(got), stray)
			}
			if tooHigh := 0.61 * float64(to); tooHigh < float64(from)/2 {
				got, _ = drain(sound.NewStream(sine(tooHigh, from), from).Resampled(to))
				if peak := slices.Max(got[edge : len(got)-edge]); peak > 0.001 {
					t.Errorf("%d to %d: %g Hz is folded in at %g", from, to, tooHigh, peak)
				}
			}
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, file := range taggedFiles {
		f.Add([]byte(file))
	}
	f.Add(floatWAV([]float32{1, 2}, []float32{-1, -2}))
	f.Fuzz(func(t *testing.T, file []byte) {
		stream, err := sound.OpenBuiltIn(t.Context(), bytes.NewReader(file))
		var samples []float32
		if err == nil {
			samples, err = drain(stream.Resampled(8000))
		}
		if err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Fatal(err)
		}
		if slices.ContainsFunc(samples, func(sample float32) bool { return sample-sample != 0 }) {
			t.Fatal("a sample is not finite")
		}
	})
}

// BenchmarkOpen reads 8 s of stereo at 44.1 kHz, at the tracker's rate.
func BenchmarkOpen(b *testing.B) {
	take := floatWAV(sinesAt(8, 0.2, 57, 64, 73), hiss(8, 1))
	for _, name := range []string{"a.wav", "a.flac", "a.mp3"} {
		file := converted(b, take, name, "-ar 44100 -af aformat=s16")
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustDecode(b, file, sound.TrackerRate)
			}
		})
	}
}
