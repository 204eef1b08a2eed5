package sound_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/sound"
)

// complaint reads a file, and gives its seconds and its error or warnings.
func complaint(file []byte) (seconds float64, said string) {
	stream, err := sound.Open(context.Background(), bytes.NewReader(file))
	if err != nil {
		return 0, "error: " + err.Error()
	}
	samples, err := drain(stream)
	if err != nil {
		return 0, "error: " + err.Error()
	}
	return float64(len(samples)) / float64(stream.Rate), strings.Join(stream.Warnings(), "\n")
}

func TestDamageWarnsUnlessMostIsLost(t *testing.T) {
	take := floatWAV(hiss(12, 1))
	junk := floatWAV(hiss(0.02, 2))[50:]
	for name, settings := range map[string]string{
		"a.wav": "", "a.flac": "", "a.mp3": "", "mp3.wav": "-codec:a libmp3lame", "a.m4a": "-movflags faststart", "a.aiff": "",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := converted(t, take, name, settings)
			if seconds, said := complaint(file); said != "" || math.Abs(seconds-12) > 0.3 {
				t.Errorf("whole: %.1f s, %s", seconds, said)
			}
			scratched := slices.Clone(file)
			copy(scratched[len(file)/3:], junk)
			for what, damaged := range map[string][]byte{"cut": file[:len(file)-301], "scratched": scratched} {
				if seconds, said := complaint(damaged); seconds < 11 {
					t.Errorf("%s: %.1f s, %s", what, seconds, said)
				}
			}
			if _, said := complaint(file[:len(file)/4]); !strings.HasPrefix(said, "error") && name != "mp3.wav" {
				t.Errorf("a quarter: %s", said)
			}
		})
	}
}

func TestFilesThatEveryPlayerPlays(t *testing.T) {
	reference.Tool(t, "ffmpeg")
	for name, want := range map[string]struct {
		seconds float64
		said    string
	}{
		"size-overstated.wav": {6, "cut short"},
		"last-frame-cut.mp3":  {6, "cut short"},
		"junk-first.mp3":      {6, "first"},
		"junk-inside.mp3":     {6, "37 bytes"},
		"mp3gain.mp3":         {7.5, ""},
		"mp3in.wav":           {7.5, ""},
		"dtx.amr":             {6.66, ""}, // with the pauses before its last sound
		"v1gbk.mp3":           {7.5, "--encoding"},
	} {
		file, err := os.ReadFile(reference.Path(t, "misread/"+name))
		if err != nil {
			t.Fatal(err)
		}
		seconds, said := complaint(file)
		if math.Abs(seconds-want.seconds) > 0.1 || !strings.Contains(said, want.said) || want.said == "" && said != "" || sound.Sniff(file) == "" {
			t.Errorf("%s: %.2f s, %s", name, seconds, said)
		}
	}
}

func TestAFailureToReadIsNotDamage(t *testing.T) {
	failure := errors.New("the disk is gone")
	for _, file := range [][]byte{floatWAV(hiss(9, 1)), []byte(silentMP3(3000))} {
		stream, err := sound.Open(t.Context(), io.MultiReader(bytes.NewReader(file[:len(file)-9]), iotest.ErrReader(failure)))
		if err == nil {
			_, err = drain(stream)
		}
		if !errors.Is(err, failure) {
			t.Errorf("%.4q: %v", file, err)
		}
	}
}

func TestTagsInALocalCodePage(t *testing.T) {
	const jasmine = "\xdc\xd4\xc0\xf2\xbb\xa8"
	for name, file := range map[string]string{
		"ID3v1": silentMP3(3) + fmt.Sprintf("TAG%s\x00%118s", jasmine, ""),
		"ID3v2": id3Tag(3, "TIT2=\x00"+jasmine) + silentMP3(3),
		"INFO":  string(wavFile(fmtChunk(1, 1, 8, ""), riffChunk("LIST", "INFO"+riffChunk("INAM", jasmine+"\xdc")), riffChunk("data", "ab"))),
	} {
		stream, err := sound.Opener{Encoding: simplifiedchinese.GBK}.Open(t.Context(), strings.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		if drain(stream); stream.Tags["title"] != "茉莉花" {
			t.Errorf("%s: %q", name, stream.Tags)
		}
	}
}

func TestTagsPassThroughFFmpegAndLeaveTheChecksum(t *testing.T) {
	want := map[string]string{"composer": "Anon", "lyrics": "Lalá", "title": "Air"}
	for _, name := range []string{"a.m4a", "a.ogg", "a.opus", "a.mp3", "a.flac", "a.wma", "a.mka"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			read := func(pitch float64, settings string) *sound.Stream {
				file := converted(t, floatWAV(sinesAt(1, 0.2, pitch)), name, "-ar 48000 "+settings)
				stream, err := sound.Open(t.Context(), bytes.NewReader(file))
				if err != nil {
					t.Fatal(err)
				}
				drain(stream)
				return stream
			}
			plain, other := read(60, ""), read(61, "")
			tagged := read(60, "-metadata composer=Anon -metadata lyrics=Lalá -metadata title=Air")
			if !maps.Equal(tagged.Tags, want) || len(plain.Tags) > 0 {
				t.Errorf("tags %q and %q", tagged.Tags, plain.Tags)
			}
			if plain.Checksum() != tagged.Checksum() || plain.Checksum() == other.Checksum() {
				t.Errorf("checksums %s, tagged %s, of other sound %s", plain.Checksum(), tagged.Checksum(), other.Checksum())
			}
		})
	}
}

func TestTooLongIsRefusedOnOpening(t *testing.T) {
	const frames = sound.MaxSeconds*1000/72 + 1000
	long := []byte(silentMP3(frames))
	for name, file := range map[string][]byte{"MP3": long, "Matroska": converted(t, long, "a.mka", "-codec:a copy")} {
		if _, err := sound.Open(t.Context(), bytes.NewReader(file)); err != sound.ErrTooLong {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAsWAVIsTheSoundFromAnyPlace(t *testing.T) {
	take := floatWAV(hiss(50, 1), hiss(50, 2))
	for name, c := range map[string]struct {
		settings string
		plays    bool
	}{
		"a.wav": {"", true}, "a.mp3": {"", true}, "a.flac": {"-sample_fmt s16", true},
		"a.aiff": {"", false}, "alac.m4a": {"-codec:a alac", false}, "adpcm.wav": {"-codec:a adpcm_ms", false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := converted(t, take, name, c.settings)
			source := bytes.NewReader(file)
			if sound.PlaysInBrowsers(source) != c.plays {
				t.Errorf("whether browsers play it is not %v", c.plays)
			}
			view, err := sound.AsWAV(t.Context(), source, 4, 40)
			if err != nil {
				t.Fatal(err)
			}
			defer view.Close()
			whole, _ := io.ReadAll(view)
			got, want := mustDecode(t, whole, fileRate), mustDecode(t, file, fileRate)[4*fileRate:44*fileRate]
			if stray := strayDecibels(got, want); len(got) != len(want) || stray < 60 {
				t.Errorf("%d samples for %d, with the fault %.0f dB down", len(got), len(want), stray)
			}
			for _, at := range []int{3, len(whole) - 1001, 4*10*fileRate + 45} {
				part := make([]byte, 1000)
				view.Seek(int64(at), io.SeekStart)
				if _, err := io.ReadFull(view, part); err != nil || !bytes.Equal(part, whole[at:at+1000]) {
					t.Errorf("the bytes at %d differ; %v", at, err)
				}
			}
		})
	}
}
