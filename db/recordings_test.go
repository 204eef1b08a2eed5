package db

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/soundfile"
)

// takeOf gives a WAV file of some pitches, in which 0 is silence.
func takeOf(loudness float64, pitches ...float64) []byte {
	const rate, noteSamples = 8000, 2400
	data := []byte("RIFF\xff\xff\xff\xffWAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00data")
	data = binary.LittleEndian.AppendUint32(data, uint32(2*noteSamples*len(pitches)))
	for _, pitch := range pitches {
		for i := range noteSamples {
			wave := math.Sin(2 * math.Pi * 440 * math.Exp2((pitch-69)/12) * float64(i) / rate)
			data = binary.LittleEndian.AppendUint16(data, uint16(int16(min(pitch, 1)*loudness*wave)))
		}
	}
	return data
}

// tagged gives a take a title of three letters.
func tagged(take []byte, title string) []byte {
	return slices.Concat(take[:12], []byte("LIST\x10\x00\x00\x00INFOINAM\x04\x00\x00\x00"+title+"\x00"), take[12:])
}

func writeTakes(t *testing.T, folder string, takes map[string][]byte) {
	for name, data := range takes {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// importTakes describes an import, and the recordings that are stored after it.
func importTakes(d *DB, folder string) string {
	var known KnownSounds
	var analysed atomic.Int64 // each of these short takes is one stretch
	reader := formats.Reader{Listening: formats.Listening{Everywhere: true, Known: known.Has, Heard: func(float64) { analysed.Add(1) }}}
	sum := must(d.Import(ctx, reader.Records(folder), ImportOptions{Known: &known}))
	text := fmt.Sprintf("+%d ~%d =%d, %d repeats, %d skipped, %d analysed:", sum.Added, sum.Updated, sum.Unchanged, sum.Repeats, len(reader.Skipped), analysed.Load())
	for _, tune := range must(d.Tunes(ctx, must(d.Select(ctx, Filter{Kind: "recording"})))) {
		text += fmt.Sprintf(" %s %d", tune.File, tune.Notes[0].Pitch)
	}
	return text
}

func TestRecordingsAreKnownByTheirSound(t *testing.T) {
	d := must(InMemory(ctx))
	defer d.Close()
	folder := t.TempDir()
	low, louder, high := takeOf(8000, 60, 64, 67, 72), takeOf(9000, 60, 64, 67, 72), takeOf(8000, 74, 71, 67, 62)
	step := func(name string, takes map[string][]byte, want string) {
		t.Helper()
		writeTakes(t, folder, takes)
		if got := importTakes(d, folder); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
	step("two takes of the same notes", map[string][]byte{"a.wav": low, "b.wav": louder}, "+2 ~0 =0, 0 repeats, 0 skipped, 2 analysed: a.wav 60 b.wav 60")
	before := must(d.Revision(ctx))
	step("again, with a copy", map[string][]byte{"c.wav": low}, "+0 ~0 =2, 1 repeats, 0 skipped, 0 analysed: a.wav 60 b.wav 60")
	if must(d.Revision(ctx)) != before {
		t.Error("a second import changed the database")
	}
	step("a new take under an old name", map[string][]byte{"a.wav": high}, "+1 ~1 =1, 0 repeats, 0 skipped, 1 analysed: c.wav 60 b.wav 60 a.wav 74")
	os.Rename(filepath.Join(folder, "b.wav"), filepath.Join(folder, "d.wav"))
	const all = "c.wav 60 d.wav 60 a.wav 74"
	step("a move", nil, "+0 ~1 =2, 0 repeats, 0 skipped, 0 analysed: "+all)
	must(d.sql.Exec("UPDATE recordings SET version = 0 WHERE tune_id = 1"))
	step("old features", nil, "+0 ~1 =2, 0 repeats, 0 skipped, 1 analysed: "+all)
	step("other tags", map[string][]byte{"a.wav": tagged(high, "One")}, "+0 ~1 =2, 0 repeats, 0 skipped, 1 analysed: "+all)
	must(d.sql.Exec("UPDATE recordings SET sound_hash = ''; UPDATE tunes SET signature = 'OLD' WHERE id = 3"))
	step("other tags, in a released database", map[string][]byte{"a.wav": tagged(high, "Two")}, "+0 ~1 =2, 0 repeats, 0 skipped, 1 analysed: "+all)
	if tunes := must(d.Find(ctx, "OLD")); len(tunes) != 1 || tunes[0].Title() != "Two" {
		t.Errorf("the signature now finds %v", tunes)
	}
	step("silence", map[string][]byte{"e.wav": takeOf(0, 0, 0)}, "+0 ~0 =3, 0 repeats, 1 skipped, 1 analysed: "+all)

	if err := d.Remove(ctx, 1, 2, 3); err != nil {
		t.Fatal(err)
	}
	for _, table := range []string{"recordings", "recording_features", "recording_bands"} {
		if left := must(scanIDs(d.sql.Query("SELECT tune_id FROM " + table))); len(left) > 0 {
			t.Errorf("%d rows are left in %s", len(left), table)
		}
	}
}

func TestAReleasedDatabaseTakesRecordings(t *testing.T) {
	path, folder := releasedFile(t, 1), t.TempDir()
	d := must(Open(ctx, path))
	defer d.Close()
	scores := must(d.Select(ctx, Filter{}))
	writeTakes(t, folder, map[string][]byte{"a.wav": takeOf(8000, 60, 64, 67, 72)})
	if got := importTakes(d, folder); !strings.HasSuffix(got, ": a.wav 60") || !slices.Equal(must(d.Select(ctx, Filter{Kind: "score"})), scores) {
		t.Errorf("got %s", got)
	}

	// The bands can be made again without the sound.
	storedBands := func() []int64 { return must(scanIDs(d.sql.Query("SELECT band FROM recording_bands"))) }
	want := storedBands()
	os.RemoveAll(folder)
	must(d.sql.Exec("DELETE FROM recording_bands; UPDATE state SET derived_version = 0"))
	must(Open(ctx, path)).Close()
	if got := storedBands(); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("%d bands were rebuilt as %d", len(want), len(got))
	}
}

func TestOnlyTheImportedFileIsOpened(t *testing.T) {
	d := must(InMemory(ctx))
	defer d.Close()
	folder := t.TempDir()
	contents := func(loudness float64) map[string][]byte {
		var archive bytes.Buffer
		w := zip.NewWriter(&archive)
		must(must(w.Create(`tape\b.wav`)).Write(takeOf(loudness, 62, 64, 67)))
		must(must(w.CreateHeader(&zip.FileHeader{Name: "c.wav", Method: zip.Store})).Write(takeOf(loudness, 65, 64, 67)))
		w.Close()
		return map[string][]byte{"a.wav": takeOf(loudness, 60, 64, 67), "tapes.zip": archive.Bytes()}
	}
	writeTakes(t, folder, contents(8000))
	importTakes(d, folder)
	check := func(want error) {
		t.Helper()
		for _, tune := range must(d.Tunes(ctx, []int64{1, 2, 3})) {
			if err := soundfile.Check(*tune.Sound); !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", tune.File, err, want)
			}
		}
	}
	check(nil)
	writeTakes(t, folder, contents(8001))
	check(soundfile.ErrChanged)
	os.RemoveAll(folder)
	check(soundfile.ErrMissing)
}
