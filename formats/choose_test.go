package formats

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"path"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
)

func TestTheBestSupportedFormatIsChosen(t *testing.T) {
	const waltz = "X:1\nT:Up the Hill\nM:3/4\nL:1/4\nK:G\nD | GFG | ABc\n| d2B | cAF | GAB | G3 |]\n"
	for _, c := range []struct{ text, want string }{
		{waltz, "abc"},
		{strings.Replace(waltz, "G3", "G0", 1), "abc"}, // which has a fault
		{"% title, abc\n" + waltz, "abc"},
		{"K:G\nD | GFG | ABc\n| d2B | cAF | GAB | G3 |]\n", "abc"},
		{"X:1\nT:A\nN:onset,pitch,duration\nK:C\nCDEF|\nW:KEY[x]\n", "abc"},
		{"title,abc\nHill,\"" + waltz + "\"\nDale,\"" + waltz + "\"\n", "abc table"},
		{"abc\n\"" + waltz + "\"\n", "abc table"},
		{"name|key|abc\nHill|G|GFG ABc\n", "abc table"},
		{"!!!OTL: abc\n!! name, abc\n**kern\n4c\n4d\n*-\n", "kern"},
	} {
		for _, name := range []string{"upload", "tunes.txt"} {
			if r := firstOf(new(Reader).Stream(name, strings.NewReader(c.text))); r.Format != c.want {
				t.Errorf("read as %q, not %q:\n%s", r.Format, c.want, c.text)
			}
		}
	}
}

func TestIrishFilesAreReadAsWhatTheyAre(t *testing.T) {
	want := map[string]string{".abc": "abc", ".mid": "midi"}
	for r := range Read(reference.Path(t, "music/irish.zip")) {
		if r.Format != want[path.Ext(r.File)] {
			t.Errorf("%s is read as %q", r.File, r.Format)
		}
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := Reader{Context: ctx}
	read := 0
	var last error
	for record := range r.Stream("book", strings.NewReader(strings.Repeat("X:1\nK:C\nCDE\n\n", 1000))) {
		cancel()
		read++
		last = record.Err
	}
	if read != 2 || !errors.Is(last, context.Canceled) {
		t.Errorf("%d records, the last with %v", read, last)
	}
	silent, _ := io.Pipe()
	defer silent.Close()
	if err := firstOf(r.Stream("pipe", silent)).Err; !errors.Is(err, context.Canceled) {
		t.Errorf("from a silent pipe: %v", err)
	}
	tune := firstOf(Parse("abc", "K:C\nCDE")).Tune
	for _, name := range []string{"musicxml", "kern"} {
		f, _ := Lookup(name)
		if err := firstOf(f.read(ctx, new(Reader), marshal(t, name, tune))).Err; !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTooManyNotesOfJSONAreNotDecoded(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	entry, _ := archive.Create("long.json")
	io.WriteString(entry, `{"notes":[`+strings.Repeat("[0,60,1],", 400_000)+"[0,60,1]]}\n"+`{"notes":[[0,60,1]]}`)
	archive.Close()
	var errs []error
	allocations := testing.AllocsPerRun(1, func() {
		errs = nil
		for r := range new(Reader).Stream("upload.zip", bytes.NewReader(file.Bytes())) {
			errs = append(errs, r.Err)
		}
	})
	if len(errs) != 2 || errs[0] == nil || !strings.Contains(errs[0].Error(), "100,000 notes") || errs[1] != nil || allocations > 400_000 {
		t.Errorf("%v, in %v allocations", errs, allocations)
	}
}
