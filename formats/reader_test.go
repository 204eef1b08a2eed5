package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"testing/synctest"

	"github.com/folkdb/folkdb/melody"
)

var collection = fstest.MapFS{
	"README.md":       {Data: []byte("X:1\nK:C\nC\n")},
	"help.txt":        {Data: []byte("a\nb\nc\nd\ne\nf\n**kern\n4c\n*-\n")},
	"package.json":    {Data: []byte(`{"notes": "none"}`)},
	".git/a.abc":      {Data: []byte("X:1\nK:C\nC\n")},
	".git/b.abc":      {Data: []byte("X:1\nK:C\nC\n")},
	"deep/er/one.txt": {Data: []byte("**kern\n4c\n*-\n")},
	"reels.krn":       {Data: []byte("X:1\nT:Two\nK:C\nC\n")},
	"three":           {Data: []byte("CUT[Three]\nKEY[A 08 C 2/4]\nMEL[1 //]\n")},
	"wrong.abc":       {Data: []byte("%PDF-1.4")},
}

func TestFoldersAndArchives(t *testing.T) {
	folder, archive := filepath.Join(t.TempDir(), "c"), filepath.Join(t.TempDir(), "c.zip")
	var zipped bytes.Buffer
	w := zip.NewWriter(&zipped)
	if err := fmt.Sprint(w.AddFS(collection), w.Close(), os.CopyFS(folder, collection), os.WriteFile(archive, zipped.Bytes(), 0o644)); strings.Count(err, "<nil>") != 4 {
		t.Fatal(err)
	}
	for _, path := range []string{folder, archive, "-"} {
		r := Reader{Stdin: bytes.NewReader(zipped.Bytes())}
		var got []string
		for record := range r.Records(path) {
			got = append(got, fmt.Sprintf("%s %s %.36v", filepath.Base(record.File), record.Format, record.Err))
		}
		want := []string{"one.txt kern <nil>", "reels.krn abc <nil>", "three esac <nil>", "wrong.abc  this looks like a PDF document; folk"}
		if !slices.Equal(got, want) || r.Files != 3 || r.PassedOver != 4 {
			t.Errorf("%s: %q, %d read, %d passed over", path, got, r.Files, r.PassedOver)
		}
	}
}

func TestAWrongFormatIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "an empty file",
		"Dear all,\n":                 "plain text",
		`<?xml version="1.0"?><svg/>`: "HTML or XML",
		"\x7fELF\x02\x00\x01\x03\x04\x05\x06\x07": "binary data",
		"PK\x03\x04 and no more":                  "zip archive is damaged",
	} {
		r := Reader{Stdin: strings.NewReader(text)}
		if first, _, _ := r.First("-"); first.Err == nil || !strings.Contains(first.Err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, first.Err, want)
		}
	}
}

func TestAZipBombIsRefusedUnread(t *testing.T) {
	var zipped bytes.Buffer
	w := zip.NewWriter(&zipped)
	entry, _ := w.CreateRaw(&zip.FileHeader{Name: "big.abc", UncompressedSize64: maxFile + 1, CompressedSize64: 2 * headSize})
	entry.Write(bytes.Repeat([]byte("X:1\nK:C\n"), headSize/4))
	w.Close()
	r := Reader{Stdin: &zipped}
	if first, _, _ := r.First("-"); first.Err != errTooLarge {
		t.Errorf("got %v", first.Err)
	}
}

func FuzzAnyFile(f *testing.F) {
	for _, file := range collection {
		f.Add(file.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := Reader{Stdin: bytes.NewReader(data)}
		if first, _, _ := r.First("-"); first.Err == nil && first.Tune.Validate() != nil {
			t.Fatal("neither a tune nor an error")
		}
	})
}

func TestFilesThatWereMisread(t *testing.T) {
	const jasmine = "[64 64 67 69 72 72 69 67 67 69 67]"
	const reel = "First Reel 4/4 [62 66 69 66 67 71 69 66 62 66 69 66 67 71 69 66]"
	gbk, _ := LookupEncoding("gbk")
	for name, want := range map[string]string{
		"title.mid":          "茉莉花",
		"names.zip":          "茉莉花",
		"parts.mid":          jasmine,
		"karaoke.kar":        "Jasmine  " + jasmine + " Fair flower",
		"smpte.mid":          jasmine + "  11",
		"charset.abc":        "Łąka śpiewa",
		"hidden-bar.abc":     "[67 69 71 72 74 74 67 69 71 72 74 74]",
		"key-accidental.abc": "[62 66 69 72 74 74]",
		"german-key.abc":     "[71 73 74 78 83 83]",
		"entities.krn":       "Das Glück",
		"table.csv":          reel,
		"table.json":         reel,
		"time-signature.csv": "Trial 3/4",
	} {
		path := filepath.Join("testdata", "cases", name)
		var reader Reader
		if want == "茉莉花" {
			if unaided := firstOf(Read(path)); !strings.Contains(fmt.Sprint(unaided.Warnings), "--encoding") {
				t.Errorf("%s: no warning of its encoding", name)
			}
			reader.Encoding = gbk
		}
		r := firstOf(reader.Records(path))
		tune := r.Tune
		got := fmt.Sprintf("%s %s %v %s %v", tune.Title(), tune.Metres, pitches(tune.Melody), tune.Field(melody.TagWords), tune.Length.Quarters())
		if r.Err != nil || len(r.Warnings) > 0 || !strings.Contains(got, want) {
			t.Errorf("%s: %v %v %s, want %s", name, r.Err, r.Warnings, got, want)
		}
	}
}

func writeFiles(t *testing.T, texts map[string]string) string {
	folder := t.TempDir()
	all := fstest.MapFS{}
	for name, text := range texts {
		all[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(folder, all); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestJSONWhoseNotesComeLate(t *testing.T) {
	padding := `{"comment":"` + strings.Repeat("la ", headSize) + `"`
	var reader Reader
	records := slices.Collect(reader.Records(writeFiles(t, map[string]string{"late.json": padding + `,"notes":[[0,64,1]]}`, "other.json": padding + "}"})))
	if len(records) != 1 || records[0].Err != nil || reader.PassedOver != 1 {
		t.Errorf("%d records, %d passed over", len(records), reader.PassedOver)
	}
}

func TestCollectionsAreNamedAsAUserWould(t *testing.T) {
	const one, two, kern = "X:1\nT:The Jig\nK:C\nC\n", "X:1\nT:The Jig\nK:C\nC\n\nX:2\nK:C\nD\n", "**kern\n4c\n*-\n"
	for path, c := range map[string]struct{ text, want string }{
		"Mammoth/a.abc":             {one, "Mammoth"},
		"Mammoth/reels.abc":         {two, "reels"},
		"Mammoth/Jig, The.abc":      {two, "Mammoth"},
		"Mammoth/0001-0050.abc":     {two, "Mammoth"},
		"Mammoth/ABC files/J/a.abc": {one, "Mammoth"},
		"Mammoth/jig/jig.abc":       {one, "Mammoth"},
		"chorales-main/kern/a.krn":  {kern, "chorales"},
		"1850 tunes/data/krn/a.krn": {kern, "1850 tunes"},
		"Downloads/a.krn":           {kern, ""},
	} {
		if got := firstOf(Read(writeFiles(t, map[string]string{path: c.text}))).Tune.Collection; got != c.want {
			t.Errorf("%s: %q, want %q", path, got, c.want)
		}
	}
}

func TestDotDotMeansWhatItDoesToTheShell(t *testing.T) {
	root, _ := filepath.EvalSymlinks(writeFiles(t, map[string]string{"real/in/.keep": "", "real/book/a.abc": "T:Right\nK:C\nC", "book/a.abc": "T:Wrong\nK:C\nC"}))
	if err := os.Symlink(filepath.Join(root, "real", "in"), filepath.Join(root, "link")); err != nil {
		t.Skip(err)
	}
	t.Chdir(filepath.Join(root, "link"))
	for _, path := range []string{"../book", root + "/link/../book"} {
		if r := firstOf(Read(path)); r.Tune.Title() != "Right" || r.Origin != filepath.Join(root, "real", "book", "a.abc") {
			t.Errorf("%s: %q from %s", path, r.Tune.Title(), r.Origin)
		}
	}
}

func TestRecordsKeepTheirOrderAndMayBeLeftEarly(t *testing.T) {
	texts := map[string]string{}
	for i := range 100 {
		texts[fmt.Sprintf("%03d.abc", i)] = strings.Repeat(fmt.Sprintf("X:1\nT:%03d\nK:C\nC\n\n", i), 1+i%3*findingsAhead)
	}
	folder := writeFiles(t, texts)
	synctest.Test(t, func(t *testing.T) { // fails if a goroutine is left waiting
		var titles []string
		for r := range Read(folder) {
			titles = append(titles, r.Tune.Title())
			if r.Tune.Title() == "070" {
				break
			}
		}
		if !slices.IsSorted(titles) || len(slices.Compact(titles)) != 71 {
			t.Error(titles)
		}
	})
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	n := 0
	for n < len(p) {
		n += copy(p[n:], e)
	}
	return n, nil
}

func TestEndlessInputIsRefusedInLittleMemory(t *testing.T) {
	tunes := endless(strings.Repeat("X:1\nK:C\n", 512))
	for name, read := range map[string]func() error{
		"First": func() error {
			first, _, _ := (&Reader{Stdin: tunes}).First("-")
			return first.Err
		},
		"Text": func() error {
			_, err := (&Reader{Stdin: tunes}).Text("-")
			return err
		},
		"Lines": func() (err error) {
			lines, _ := (&Reader{Stdin: endless("1155665 ")}).Lines("-")
			for _, err = range lines {
			}
			return err
		},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := read()
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.Contains(fmt.Sprint(err), "passes the limit") || used > maxFile/4 {
			t.Errorf("%s: %v, after %d MiB", name, err, used>>20)
		}
	}
}

func TestLongInputOfUnknownSizeIsReadWhole(t *testing.T) {
	text := strings.Repeat("1155665\n", smallFile/4)
	if got, err := (&Reader{Stdin: strings.NewReader(text)}).Text("-"); got != text {
		t.Errorf("%d bytes of %d: %v", len(got), len(text), err)
	}
}

func TestCompressedScoresInsideArchives(t *testing.T) {
	score := marshal(t, "mxl", firstOf(Parse("abc", "T:Inner\nK:C\nC")).Tune)
	var zipped bytes.Buffer
	w := zip.NewWriter(&zipped)
	if err := errors.Join(w.AddFS(fstest.MapFS{"a.mxl": {Data: score}, "unnamed": {Data: score}}), w.Close()); err != nil {
		t.Fatal(err)
	}
	records := slices.Collect(new(Reader).Stream("book.zip", &zipped))
	if len(records) != 2 || records[0].Tune.Title() != "Inner" || records[1].Tune.Title() != "Inner" {
		t.Error(records)
	}
}

func pitches(m melody.Melody) (all []int) {
	for _, n := range m.Notes {
		all = append(all, n.Pitch)
	}
	return all
}
