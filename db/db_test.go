package db

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/starter"
	"github.com/folkdb/folkdb/melody"
)

var ctx = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func create(t *testing.T) *DB {
	d := must(Create(ctx, filepath.Join(t.TempDir(), "a b?#%.db")))
	t.Cleanup(func() { d.Close() })
	return d
}

func withStarter(t *testing.T) *DB {
	d := create(t)
	must(d.Import(ctx, starter.Records(), ImportOptions{}))
	return d
}

func record(title, signature, notes, format, origin string) melody.Record {
	r := slices.Collect(essen.Parse(fmt.Sprintf("CUT[%s]\nKEY[A 08 C 2/4]\nMEL[%s]", title, notes)))[0]
	r.Tune.Signature, r.Format, r.Origin = signature, format, origin
	return r
}

func records(tunes []melody.Tune) func(func(melody.Record) bool) {
	return func(yield func(melody.Record) bool) {
		for _, t := range tunes {
			if !yield(melody.Record{Tune: t}) {
				return
			}
		}
	}
}

func TestEssenIsStoredWhole(t *testing.T) {
	want, d := reference.Essen(t), create(t)
	if sum := must(d.Import(ctx, records(want), ImportOptions{})); sum != (Summary{Added: 6008}) {
		t.Fatalf("%+v", sum)
	}
	for got, err := range d.All(ctx) {
		w := want[got.ID-1]
		w.ID = got.ID
		if err != nil || !reflect.DeepEqual(got, w) {
			t.Fatalf("%v\n got %+v\nwant %+v", err, got, w)
		}
	}
	before := must(d.Revision(ctx))
	if sum := must(d.Import(ctx, records(want), ImportOptions{})); sum != (Summary{Unchanged: 6008}) || must(d.Revision(ctx)) != before {
		t.Errorf("importing again: %+v", sum)
	}
	var notes int
	d.sql.QueryRow("SELECT count(*) FROM notes").Scan(&notes)
	if notes != 289135 {
		t.Errorf("the view has %d notes", notes)
	}
}

func TestWhatARecordIsToTheStoredTunes(t *testing.T) {
	type records = []melody.Record
	in := func(collection, notes, origin string) melody.Record {
		r := record("T", "A", notes, "esac", origin)
		r.Tune.Collection, r.CollectionChosen = collection, true
		return r
	}
	for name, c := range map[string]struct {
		first, second records
		want          Summary
	}{
		"EsAC changed elsewhere":  {records{record("T", "A", "123", "esac", "a")}, records{record("T", "A", "124", "esac", "b")}, Summary{Updated: 1}},
		"EsAC rewritten in place": {records{record("T", "A", "123", "esac", "a")}, records{record("T", "A", "567", "esac", "a")}, Summary{Updated: 1}},
		"EsAC namesake":           {records{record("T", "A", "123", "esac", "a")}, records{record("T", "A", "567", "esac", "b")}, Summary{Added: 1, Namesakes: 1}},
		"too much text":           {nil, records{record(strings.Repeat("T", 1<<20), "A", "1", "esac", "a")}, Summary{Failed: 1}},
		"another title":           {records{record("T", "A", "123", "esac", "a")}, records{record("U", "A", "123", "esac", "a")}, Summary{Added: 1}},
		"signature's case":        {records{record("T", "Aa", "123", "esac", "a")}, records{record("T", "AA", "123", "esac", "a")}, Summary{Added: 1}},
		"kern edited in place":    {records{record("T", "A", "123", "kern", "a")}, records{record("T", "A", "124", "kern", "a")}, Summary{Updated: 1}},
		"kern namesake":           {records{record("T", "A", "123", "kern", "a")}, records{record("T", "A", "124", "kern", "b")}, Summary{Added: 1, Namesakes: 1}},
		"kern over EsAC":          {records{record("T", "A", "123", "esac", "a")}, records{record("T\n words", "A", "123", "kern", "b")}, Summary{Repeats: 1}},
		"ABC edited in place":     {records{record("T", "", "123", "abc", "a#1")}, records{record("T", "", "124", "abc", "a#1")}, Summary{Updated: 1}},
		"ABC namesake":            {records{record("T", "", "123", "abc", "a#1")}, records{record("T", "", "124", "abc", "b#1")}, Summary{Added: 1}},
		"twice in one import":     {nil, records{record("T", "A", "123", "esac", "a"), record("T", "A", "123", "esac", "a")}, Summary{Added: 1, Repeats: 1}},
		"in another collection":   {records{in("One", "123", "a")}, records{in("Two", "124", "b")}, Summary{Added: 1, Namesakes: 1}},
		"the same in another":     {records{in("One", "123", "")}, records{in("Two", "123", "")}, Summary{Added: 1, Namesakes: 1}},
		"a file's name reused":    {records{in("One", "123", "a")}, records{in("Two", "124", "a")}, Summary{Added: 1, Namesakes: 1}},
		"put in another":          {records{in("One", "123", "a")}, records{in("Two", "123", "a")}, Summary{Updated: 1}},
		"chosen before":           {records{in("One", "123", "a")}, records{record("T", "A", "123", "esac", "a")}, Summary{Unchanged: 1}},
		"chosen before a move":    {records{in("One", "123", "a")}, records{record("T", "A", "123", "esac", "b")}, Summary{Unchanged: 1}},
		"both again": {
			records{in("One", "123", "a"), in("Two", "123", "b")},
			records{record("T", "A", "123", "esac", "b"), in("One", "123", "a")}, Summary{Unchanged: 2},
		},
		"namesakes again": {
			records{record("T", "A", "123", "esac", "a"), record("T", "A", "567", "esac", "a")},
			records{record("T", "A", "567", "esac", "a"), record("T", "A", "123", "esac", "a")}, Summary{Unchanged: 2},
		},
		"one of two namesakes edited": {
			records{record("T", "A", "1234321", "esac", "a"), record("T", "A", "5655165", "esac", "a")},
			records{record("T", "A", "5655166", "esac", "a"), record("T", "A", "1234321", "esac", "a")}, Summary{Updated: 1, Unchanged: 1},
		},
	} {
		d := must(InMemory(ctx))
		must(d.Import(ctx, slices.Values(c.first), ImportOptions{}))
		if got := must(d.Import(ctx, slices.Values(c.second), ImportOptions{})); got != c.want {
			t.Errorf("%s: %+v, want %+v", name, got, c.want)
		}
		d.Close()
	}
}

func TestWords(t *testing.T) {
	d := create(t)
	var all []melody.Record
	for _, title := range []string{"Müller", "MUELLER", "O'Neill's March", "Straße", "Wlazł Søren", "好一朵茉莉花", "AND NOT"} {
		all = append(all, record(title, "A", "123", "esac", ""))
	}
	must(d.Import(ctx, slices.Values(all), ImportOptions{}))
	for words, want := range map[string]string{
		"muller": "[1 2]", "mueller": "[1 2]", "MÜLL": "[1 2]", "O'Neill": "[3]", "neill march": "[3]", "strasse": "[4]",
		"wlazl soren": "[5]", "茉莉": "[6]", "莉茉": "[]", "NOT": "[7]", `"*(:`: "[]", "'; DROP TABLE tunes": "[]",
	} {
		if got, err := d.Select(ctx, Filter{Text: words}); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: %v, %v; want %s", words, got, err, want)
		}
	}
}

func TestCollectionsAreFoundHoweverTheyAreSpelled(t *testing.T) {
	d := create(t)
	var all []melody.Record
	for i, name := range []string{"Böhme", "KINDER", "kinder", "Bar", "Bär", ""} {
		all = append(all, record(fmt.Sprint(i), "A", "123", "esac", ""))
		all[i].Tune.Collection = name
	}
	must(d.Import(ctx, slices.Values(all), ImportOptions{}))
	for name, want := range map[string]string{
		"böhme": "[1]", "BÖHME": "[1]", "BOEHME": "[1]", "bo\u0308hme": "[1]", "Kinder": "[2 3]", "bar": "[4]", "BÄR": "[5]", "böh": "[]", "?": "[]",
	} {
		if got, err := d.Select(ctx, Filter{Collection: name}); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: %v, %v; want %s", name, got, err, want)
		}
	}
}

// dump prints all that is derived.
func dump(d *DB) string {
	var b strings.Builder
	for _, kind := range derivations {
		b.WriteString(dumpKind(d, kind) + "\n")
	}
	return b.String()
}

// dumpKind prints one kind of derived data; for words, what some of them find.
func dumpKind(d *DB, kind derivation) string {
	query := map[string]string{
		"keys":              "SELECT group_concat(tune_id || tonic || mode) FROM keys",
		"chords":            "SELECT group_concat(tune_id || original || strongest || template) FROM chords",
		"words":             "SELECT group_concat(rowid) FROM words WHERE words MATCH 'europe OR new OR twinkle OR __7_major'",
		recordingBands.name: "SELECT coalesce(group_concat(band || ' ' || tune_id), '') FROM recording_bands",
	}[kind.name]
	if kind.index != nil {
		query = strings.Replace(kind.clear, "DELETE", "SELECT group_concat(page || hex(data))", 1)
	}
	var text string
	if err := d.sql.QueryRow(query).Scan(&text); err != nil {
		panic(err)
	}
	return text
}

func TestChangesLeaveWhatARebuildWould(t *testing.T) {
	d := withStarter(t)
	changed := must(d.Tunes(ctx, []int64{5}))[0]
	changed.Melody, changed.Jianpu = changed.Slice(melody.Quarter, changed.Length), ""
	if sum := must(d.Import(ctx, records([]melody.Tune{changed}), ImportOptions{})); sum.Updated != 1 || d.Remove(ctx, 1, 9) != nil {
		t.Fatalf("%+v", sum)
	}
	want := dump(d)
	must(d.sql.Exec("UPDATE state SET derived_version = 0; DELETE FROM chords"))
	for _, readOnly := range []bool{true, false} {
		again := &DB{path: d.path, readOnly: readOnly}
		if err := errors.Join(again.dial(d.path, "mode=rw"), again.ready(ctx, nil)); err != nil || dump(again) != want {
			t.Errorf("read-only %v: the rebuilt data differs (%v)", readOnly, err)
		}
		if _, current, _ := versions(ctx, d.sql, 0); current == readOnly {
			t.Errorf("read-only %v: the file is current: %v", readOnly, current)
		}
		again.Close()
	}
}

func TestImportIsAllOrNothing(t *testing.T) {
	many := func(after func()) func(func(melody.Record) bool) {
		return func(yield func(melody.Record) bool) {
			for i := 0; i < 3000 && yield(record(fmt.Sprint(i), "A", "1234567", "esac", "")); i++ {
			}
			after()
		}
	}
	for name, spoil := range map[string]func(*DB) error{
		"full disk": func(d *DB) error {
			d.sql.SetMaxOpenConns(1)
			must(d.sql.Exec("PRAGMA max_page_count = 1"))
			_, err := d.Import(ctx, many(func() {}), ImportOptions{})
			return err
		},
		"cancelled": func(d *DB) error {
			ctx, cancel := context.WithCancel(ctx)
			_, err := d.Import(ctx, many(cancel), ImportOptions{})
			return err
		},
		"strict": func(d *DB) error {
			_, err := d.Import(ctx, slices.Values([]melody.Record{record("T", "A", "1", "", ""), {}}), ImportOptions{Strict: true})
			return err
		},
		"removing a missing tune": func(d *DB) error { return d.Remove(ctx, 1, 999) },
	} {
		d := withStarter(t)
		before, revision := dump(d), must(d.Revision(ctx))
		if err := spoil(d); err == nil || dump(d) != before || must(d.Revision(ctx)) != revision {
			t.Errorf("%s: error %v, or the database changed", name, err)
		}
	}
}

func TestReadingGoesOnDuringAnImport(t *testing.T) {
	d := withStarter(t)
	before := must(d.Stats(ctx)).Tunes
	must(d.Import(ctx, slices.Values([]melody.Record{record("T", "A", "1", "", "")}), ImportOptions{Report: func(melody.Record, Outcome) {
		other := must(Open(ctx, d.path))
		defer other.Close()
		if got := must(other.Stats(ctx)).Tunes; got != before {
			t.Errorf("a reader sees %d tunes, want %d", got, before)
		}
	}}))
}

func TestOtherFilesAreRefusedUntouched(t *testing.T) {
	for setUp, want := range map[string]error{
		"": ErrNotOurs,
		"PRAGMA journal_mode = WAL; CREATE TABLE tunes (id)": ErrNotOurs,
		"PRAGMA journal_mode = WAL":                          ErrNotOurs,
		fmt.Sprintf("PRAGMA journal_mode = WAL; PRAGMA application_id = %d; PRAGMA user_version = 99", applicationID): ErrNewer,
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "other.db")
		if setUp == "" {
			os.WriteFile(path, bytes.Repeat([]byte("my notes\n"), 100), 0o644)
		} else {
			other := must(sql.Open("sqlite", path))
			must(other.Exec(setUp))
			other.Close()
		}
		before := must(os.ReadFile(path))
		if _, err := Create(ctx, path); !errors.Is(err, want) {
			t.Errorf("%q: %v, want %v", setUp, err, want)
		}
		if !bytes.Equal(must(os.ReadFile(path)), before) || len(must(os.ReadDir(dir))) != 1 {
			t.Errorf("%q: the file or its folder changed", setUp)
		}
	}
}

func TestPagesOutliveTheirRows(t *testing.T) {
	d := withStarter(t)
	pages := must(scanIDs(d.sql.Query("SELECT page FROM search_index")))
	kept, copies := map[int64][]byte{}, map[int64][]byte{}
	err := d.IndexPages(ctx, pages, func(page int64, data []byte) error {
		kept[page], copies[page] = data, bytes.Clone(data)
		return nil
	})
	d.Close()
	if err != nil || len(kept) != len(pages) || !reflect.DeepEqual(kept, copies) {
		t.Errorf("%d of %d pages are read, or they changed afterwards (%v)", len(kept), len(pages), err)
	}
}

func TestFind(t *testing.T) {
	d := create(t)
	must(d.Import(ctx, slices.Values([]melody.Record{
		record("a", "Q1a", "1", "", ""), record("b", "Q1A", "1", "", ""), record("c", "1", "1", "", ""),
	}), ImportOptions{}))
	for name, want := range map[string]string{"Q1a": "a", "q1a": "ab", "2": "b", "1": "ac", "#1": "a", "01": "", "Q": ""} {
		got := ""
		for _, tune := range must(d.Find(ctx, name)) {
			got += tune.Title()
		}
		if got != want {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}

func BenchmarkImport(b *testing.B) {
	tunes := reference.Essen(b)
	b.Run("folkdb", func(b *testing.B) {
		for b.Loop() {
			d := must(Create(ctx, filepath.Join(b.TempDir(), "folk.db")))
			must(d.Import(ctx, records(tunes), ImportOptions{}))
			d.Close()
		}
	})
	b.Run("baseline-text-only", func(b *testing.B) {
		for b.Loop() {
			d := must(sql.Open("sqlite", filepath.Join(b.TempDir(), "plain.db")))
			must(d.Exec("CREATE TABLE t (record)"))
			tx := must(d.Begin())
			insert := must(tx.Prepare("INSERT INTO t VALUES (?)"))
			for _, t := range tunes {
				must(insert.Exec(essen.Format(t)))
			}
			tx.Commit()
			d.Close()
		}
	})
}
