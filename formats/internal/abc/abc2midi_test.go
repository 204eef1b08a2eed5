package abc

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/formats/internal/midi"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// abc2midi plays a text, without chords or grace notes, into dir/t<number>.mid,
// and gives what it had to say.
func abc2midi(t *testing.T, dir, text string) string {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, "t.abc"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(reference.Tool(t, "abc2midi"), "t.abc", "-NGUI", "-NGRA", "-NFER")
	cmd.Dir = dir
	said, _ := cmd.CombinedOutput()
	return string(said)
}

func pitches(notes []melody.Note) []int {
	var all []int
	for _, n := range notes {
		all = append(all, n.Pitch)
	}
	return all
}

func played(dir string, number int) []int {
	data, _ := os.ReadFile(filepath.Join(dir, fmt.Sprintf("t%d.mid", number)))
	r := midi.Parse(data, midi.Options{Track: 1})
	if r.Err != nil {
		r = midi.Parse(data, midi.Options{Track: 2})
	}
	return pitches(r.Tune.Notes)
}

func TestAbc2midiPlaysWhatWeWrite(t *testing.T) {
	tunes, dir := reference.Essen(t), t.TempDir()
	var text strings.Builder
	for i, u := range tunes {
		file, _ := Format(t.Context(), u, int64(i+1))
		text.Write(file)
	}
	if said := abc2midi(t, dir, text.String()); strings.Contains(said, "Error") {
		t.Errorf("abc2midi: %.300s", said[strings.Index(said, "Error"):])
	}
	for i, u := range tunes {
		if !slices.Equal(played(dir, i+1), pitches(u.Notes)) {
			t.Errorf("other pitches for\n%s", format(u))
		}
	}
}

// ornaments matches rolls and trills, which abc2midi plays out, outside chord symbols.
var ornaments = regexp.MustCompile(`(?m)^[A-Za-z]:.*$|"[^"\n]*"|!(?:trill|roll)!|[~TR]`)

func TestAgreementWithAbc2midi(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(reference.Path(t, "abc"), "*", "*.abc"))
	type tally struct{ tunes, agree int }
	tallies, differing := map[string]*tally{"no complaint": {}, "warnings": {}, "errors": {}}, ""
	for _, file := range files {
		for _, text := range strings.Split("\n"+reference.Text(t, file), "\nX:")[1:] {
			text = ornaments.ReplaceAllStringFunc("X:"+text+"\n", func(found string) string {
				if len(found) == 1 || found[0] == '!' {
					return ""
				}
				return found
			})
			r, dir := slices.Collect(Parse(text))[0], t.TempDir()
			if r.Err != nil {
				t.Errorf("%s%s: %v", file, r.Origin, r.Err)
			}
			said, class := abc2midi(t, dir, text), "no complaint"
			if strings.Contains(said, "Error") {
				class = "errors"
			} else if strings.Contains(said, "Warning") {
				class = "warnings"
			}
			number, _ := strconv.Atoi(r.Origin[1:])
			tallies[class].tunes++
			if slices.Equal(played(dir, number), pitches(r.Tune.Notes)) {
				tallies[class].agree++
			} else {
				differing += fmt.Sprintf("%s%s (%s): %d notes, abc2midi %d\n", filepath.Base(file), r.Origin, class, len(r.Tune.Notes), len(played(dir, number)))
			}
		}
	}
	t.Logf("tunes and agreements: without complaint %v, with warnings %v, with errors %v\n%s", *tallies["no complaint"], *tallies["warnings"], *tallies["errors"], differing)
	if clean := tallies["no complaint"]; clean.tunes < 300 || 100*clean.agree < 98*clean.tunes {
		t.Errorf("only %d of %d agree", clean.agree, clean.tunes)
	}
}

func TestAbc2midiFollowsOurRepeats(t *testing.T) {
	var tunes []melody.Tune
	var text strings.Builder
	for r := range Parse(reference.Text(t, reference.Path(t, "abc/nottingham/jigs.abc"))) {
		if r.Err == nil && r.Tune.Written != nil {
			r.Tune.Written.Chords, r.Tune.Written.Graces, r.Tune.Written.Ornaments = nil, nil, nil // which it would play
			tunes = append(tunes, r.Tune)
			file, _ := Format(t.Context(), r.Tune, int64(len(tunes)))
			text.Write(file)
		}
	}
	dir := t.TempDir()
	abc2midi(t, dir, text.String())
	agreed := 0
	for i, u := range tunes {
		if slices.Equal(played(dir, i+1), pitches(u.Notes)) {
			agreed++
		} else {
			t.Logf("other pitches for\n%s", format(u))
		}
	}
	t.Logf("%d of %d agree", agreed, len(tunes))
	if agreed < len(tunes)*97/100 || agreed == 0 {
		t.Error("too few agree")
	}
}
