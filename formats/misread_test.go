package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

func TestScoresThatWereOnceMisread(t *testing.T) {
	for name, want := range map[string]string{
		"bar-named-abc.abc":           "62 67 66 67 69 71 72 74 71 72 69 66 67 69 71 67",
		"two-tunes.musicxml":          "67 71 69 67 / 62 66 69 74 73 74 62 66 69 74 73 74",
		"two-tunes-dc.musicxml":       "67 71 69 67 74 72 67 71 69 67 / 62 66 69 74 73 74",
		"dc-words.musicxml":           "60 62 64 65 67 69 71 67 60 62 64 65",
		"bar-repeat.musicxml":         "67 69 67 69 71 72",
		"hidden-voice.musicxml":       "60 62 64 62 60",
		"bare-backup.musicxml":        "64 65 67",
		"lyric-section-name.musicxml": "60 62 64 65 64 60 Morning dew Silver stream",
		"septuplet-forward.musicxml":  "60 60 62 64 65 67 69 71 72",
		"lost-comment-marks.krn":      "67 69 71 doubt",
	} {
		var tunes []string
		for r := range Read(reference.Path(t, "misread/"+name)) {
			var words []string
			for _, n := range r.Tune.Notes {
				words = append(words, fmt.Sprint(n.Pitch))
			}
			text := strings.Join(words, " ") + " " + r.Tune.Field(melody.TagWords) + strings.Repeat("doubt", len(r.Warnings))
			tunes = append(tunes, strings.TrimSpace(text))
			if r.Err != nil || r.Tune.Bars[0]%melody.Quarter != 0 {
				t.Fatalf("%s: %v, with bar lines at %v", name, r.Err, r.Tune.Bars)
			}
		}
		if got := strings.Join(tunes, " / "); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}
