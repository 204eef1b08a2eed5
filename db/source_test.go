package db

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

func TestWrittenTunesAndSourcesAreStoredWhole(t *testing.T) {
	d := must(InMemory(ctx))
	defer d.Close()
	var added []melody.Record
	must(d.Import(ctx, formats.Read(reference.Path(t, "abc/nottingham"), reference.Path(t, "musicxml")), ImportOptions{Report: func(r melody.Record, o Outcome) {
		if o == Added {
			added = append(added, r)
		}
	}}))
	if len(added) < 600 {
		t.Fatalf("%d tunes", len(added))
	}
	for _, r := range added {
		source := must(d.Source(ctx, r.Tune.ID))
		if !reflect.DeepEqual(tuneOf(d, r.Tune.ID).Written, r.Tune.Written) || !bytes.Equal(source.Data, r.Source.Data) || source.Extension != r.Source.Extension {
			t.Errorf("%s differs", r.Place(r.Line))
		}
	}
}

func TestATuneThatIsNowReadOtherwiseKeepsItsSignature(t *testing.T) {
	d := must(Open(ctx, releasedFile(t, 4)))
	defer d.Close()
	folder := t.TempDir()
	first, moved := filepath.Join(folder, "first.abc"), filepath.Join(folder, "moved.abc")
	must(d.sql.Exec("UPDATE tunes SET origin = ? WHERE id = 2", first+"#2"))
	os.WriteFile(first, []byte("X:2\nT:The Miller\nM:6/8\nK:Edor\nEFG B2e|dBA F2E|\n"), 0o666)
	want := tuneOf(d, 2).Signature
	updated := must(d.Import(ctx, formats.Read(first), ImportOptions{}))
	os.Rename(first, moved)
	again := must(d.Import(ctx, formats.Read(moved), ImportOptions{}))
	if got := tuneOf(d, 2); updated != (Summary{Updated: 1}) || again != (Summary{Unchanged: 1}) || got.Signature != want || len(got.Notes) != 10 {
		t.Errorf("%+v, then %+v: %s with %d notes", updated, again, got.Signature, len(got.Notes))
	}
}

func TestAReleasedTuneGainsItsSource(t *testing.T) {
	d := must(Open(ctx, releasedFile(t, 4)))
	defer d.Close()
	before := tuneOf(d, 1)
	if _, err := d.Source(ctx, 1); !errors.Is(err, ErrNoSource) {
		t.Errorf("before: %v", err)
	}
	path := filepath.Join(t.TempDir(), "moved.abc")
	for _, step := range []struct {
		chord    string
		want     Summary
		replaced bool
	}{{"Em", Summary{Updated: 1}, false}, {"Em", Summary{Unchanged: 1}, false}, {"G", Summary{Updated: 1}, true}} {
		text := "X:1\nT:Müller's Jig\nC:Trad.\nM:6/8\nK:Edor\n|:\"" + step.chord + "\"EFG B2e|\"D\"dBA F2D:|\n"
		os.WriteFile(path, []byte(text), 0o666)
		replaced := false
		sum := must(d.Import(ctx, formats.Read(path), ImportOptions{Replaced: func(melody.Record, melody.Tune) { replaced = true }}))
		after := tuneOf(d, 1)
		if sum != step.want || replaced != step.replaced || string(must(d.Source(ctx, 1)).Data) != text || after.PlayedChords()[0].Name() != step.chord {
			t.Errorf("%s: %+v, replaced %v", step.chord, sum, replaced)
		}
		if after.Signature != before.Signature || after.Collection != "Chosen" || after.File != "moved.abc" || must(d.FamilyState(ctx)) != FamiliesCurrent {
			t.Errorf("%s: now %s in %s from %s", step.chord, after.Signature, after.Collection, after.File)
		}
	}
}
