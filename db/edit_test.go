package db

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/filters"
	"github.com/folkdb/folkdb/internal/starter"
	"github.com/folkdb/folkdb/internal/words"
	"github.com/folkdb/folkdb/melody"
)

func tuneOf(d *DB, id int64) melody.Tune { return must(d.Tunes(ctx, []int64{id}))[0] }

func TestCorrectionsOutlastImports(t *testing.T) {
	for _, signature := range []string{"A1", ""} {
		d := must(InMemory(ctx))
		defer d.Close()
		load := func(r melody.Record, want Summary) {
			t.Helper()
			if got := must(d.Import(ctx, slices.Values([]melody.Record{r}), ImportOptions{})); got != want {
				t.Errorf("signature %q: %+v, want %+v", signature, got, want)
			}
		}
		load(record("Tyop", signature, "123", "esac", "a"), Summary{Added: 1})
		must(d.Edit(ctx, []Edit{{Tune: 1, Field: "Title", Text: "Typo"}, {Tune: 1, Field: "singer", Text: "Rosa"}, {Tune: 1, Field: "collection", Text: "Mine"}}))
		load(record("Tyop", signature, "123", "esac", "a"), Summary{Unchanged: 1})
		load(melody.Record{Tune: tuneOf(d, 1), Format: "json", Origin: "export"}, Summary{Unchanged: 1})
		load(record("Typo", tuneOf(d, 1).Signature, "123", "esac", "poorer export"), Summary{Repeats: 1})
		changed := record("Tyop", signature, "124", "esac", "a")
		changed.Tune.SetValue("singer", "Anon")
		changed.Tune.SetValue("date", "1954")
		load(changed, Summary{Updated: 1})

		var got []string
		for _, c := range must(d.Corrections(ctx, 1)) {
			got = append(got, c.Field+": "+c.Old+" > "+c.New)
		}
		if want := []string{"collection:  > Mine", "title: Tyop > Typo", "singer: Anon > Rosa"}; !slices.Equal(got, want) {
			t.Errorf("corrections %q, want %q", got, want)
		}
		if found := must(d.Select(ctx, Filter{Text: "typo rosa 1954"})); len(found) != 1 {
			t.Errorf("the words find %v", found)
		}
		must(d.Edit(ctx, []Edit{{Tune: 1, Revert: true}}))
		if got := tuneOf(d, 1); !sameText(got, changed.Tune) {
			t.Errorf("reverted to %v", got.Fields)
		}
	}
}

func TestEditingIsWholeOrNotAtAll(t *testing.T) {
	d := withStarter(t)
	before := must(d.Revision(ctx))
	for _, bad := range []Edit{
		{Tune: 999, Field: "title", Text: "x"}, {Tune: 2, Field: "signature", Text: "x"}, {Tune: 2, Text: "x"}, {Tune: 2, Field: "a=b", Text: "x"},
		{Tune: 2, Field: "words", Text: strings.Repeat("x", 1<<20)}, {Tune: 2, Field: "words", Text: "\xff"},
	} {
		_, err := d.Edit(ctx, []Edit{{Tune: 1, Field: "title", Text: "New"}, bad})
		if fault, ok := errors.AsType[*EditError](err); !ok || fault.Index != 1 || must(d.Revision(ctx)) != before {
			t.Errorf("%.20s: %v", bad.Field, err)
		}
	}
	var same []Edit
	for tune := range d.All(ctx) {
		for _, name := range []string{"id", "title", "region", "key", "mode", "metre", "comment", "singer"} {
			same = append(same, Edit{Tune: tune.ID, Field: name, Text: strings.ReplaceAll(tune.Value(name), "\n", "\r\n") + " "})
		}
	}
	if changes := must(d.Edit(ctx, same)); changes != nil || must(d.Revision(ctx)) != before {
		t.Errorf("the tunes' own values changed %v", changes)
	}
}

func TestFiltersAgreeWithAPlainScanAfterRandomEdits(t *testing.T) {
	d, random := withStarter(t), rand.New(rand.NewPCG(1, 2))
	original := must(d.Tunes(ctx, must(d.Select(ctx, Filter{}))))
	names := []string{"title", "other title", "region", "singer", "place of birth", "collection", "function", "mode"}
	texts := []string{"Rosa", "rosalie müller", "Müller", "dorian", "茉莉花", "?", ""}
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	var all, reverts []Edit
	for range 300 {
		all = append(all, Edit{Tune: original[random.IntN(len(original))].ID, Field: pick(names), Text: pick(texts), Revert: random.IntN(9) == 0})
	}
	for edits := range slices.Chunk(all, 30) {
		if preview := must(d.PreviewEdit(ctx, edits)); !slices.Equal(preview, must(d.Edit(ctx, edits))) {
			t.Fatal("the preview differs")
		}
	}
	check := func(f Filter, passes func(melody.Tune) bool) {
		var want []int64
		for tune := range d.All(ctx) {
			if passes(tune) {
				want = append(want, tune.ID)
			}
		}
		if got := must(d.Select(ctx, f)); !slices.Equal(got, want) {
			t.Errorf("%+v: %v, want %v", f, got, want)
		}
	}
	for _, name := range names {
		for _, text := range texts {
			check(Filter{Fields: name + "==" + text}, func(tune melody.Tune) bool { return oneLine(tune.Value(name)) == text })
			if text != "" {
				check(Filter{Fields: filters.WithWords("", name, text)}, func(tune melody.Tune) bool { return words.Has(tune.Value(name), text) })
			}
		}
	}
	check(Filter{Key: "g"}, func(tune melody.Tune) bool { return tune.Tonic == "G" })
	check(Filter{Key: "Cmaj"}, func(tune melody.Tune) bool { return tune.Value("key") == "C major" })
	check(Filter{Mode: "dor"}, func(tune melody.Tune) bool { return tune.Value("mode") == "dorian" })

	if sum := must(d.Import(ctx, starter.Records(), ImportOptions{})); sum != (Summary{Unchanged: len(original)}) {
		t.Errorf("importing again: %+v", sum)
	}
	for _, tune := range original {
		reverts = append(reverts, Edit{Tune: tune.ID, Revert: true})
	}
	must(d.Edit(ctx, reverts))
	if !reflect.DeepEqual(must(d.Tunes(ctx, must(d.Select(ctx, Filter{})))), original) || must(d.Select(ctx, Filter{Text: "rosa"})) != nil {
		t.Error("reverting did not give back the tunes")
	}
}

func TestChangesInSQLBecomeCorrections(t *testing.T) {
	for statement, field := range map[string]string{
		"UPDATE tunes SET title = 'Rosa' WHERE id = 2":                                       "title",
		"UPDATE tunes SET title = 'Rosa' WHERE id = 2; UPDATE state SET derived_version = 0": "title",
		"UPDATE tunes SET region = 'Rosa' WHERE id = 2":                                      "region",
		"UPDATE tunes SET collection = 'Rosa' WHERE id = 2":                                  "collection",
		"UPDATE tunes SET fields = json_set(fields, '$[0].text', 'Rosa') WHERE id = 2":       "title",
		"UPDATE fields SET text = 'Rosa' WHERE tune_id = 2 AND tag = 'CUT'":                  "title",
		"INSERT INTO fields (tune_id, tag, text) VALUES (2, 'Singer', 'Rosa'), (2, 'Date', 1954);" +
			"DELETE FROM fields WHERE tag = 'Date'": "singer",
	} {
		d := withStarter(t)
		d.SaveFamilies(ctx, []Family{{Number: 1, Tunes: []int64{1, 2}}}, must(d.Revision(ctx)))
		must(d.sql.Exec(statement))
		must(Open(ctx, d.path)).Close()
		sum := must(d.Import(ctx, starter.Records(), ImportOptions{}))
		corrections := must(d.Corrections(ctx, 2))
		found := must(d.Select(ctx, Filter{Fields: field + "=rosa"}))
		if len(corrections) != 1 || corrections[0].Field != field || fmt.Sprint(found) != "[2]" || sum.Added+sum.Updated > 0 || must(d.FamilyState(ctx)) != FamiliesCurrent {
			t.Errorf("%s: corrections %v, found %v, import %+v", statement, corrections, found, sum)
		}
	}
}

func TestSortingAndCountingFields(t *testing.T) {
	d := must(InMemory(ctx))
	defer d.Close()
	const book = "X:1\nT:Reel 10\nC:Rosa\nR:reel\nK:D\nDEF|\n\nX:2\nT:reel 9\nT:Rosa's\nR:reel\nK:Em\nEFG|\n\nX:3\nT:Ännchen und Rosa\nC:Anon\nR:x\nK:Ador\nABc|\n"
	must(d.Import(ctx, formats.Parse("abc", book), ImportOptions{}))
	for by, want := range map[string]string{"": "[3 2 1]", "title": "[3 2 1]", "-Title": "[1 2 3]", "composer": "[3 1 2]", "-composer": "[1 3 2]", "key": "[3 1 2]"} {
		if got := fmt.Sprint(must(d.Sorted(ctx, Filter{Text: "rosa"}, by))); got != want {
			t.Errorf("by %q: %s, want %s", by, got, want)
		}
	}
	if _, err := d.Sorted(ctx, Filter{}, "titel"); !errors.Is(err, ErrNoField) {
		t.Errorf("by an unknown field: %v", err)
	}
	if got := fmt.Sprint(must(d.Fields(ctx, Filter{}))); !strings.HasPrefix(got, "[{function 3 [{reel 2}]}") || !strings.Contains(got, "{composer 2 []}") {
		t.Errorf("fields %s", got)
	}
}

func FuzzFieldsAreReadAsJSONReadsThem(f *testing.F) {
	f.Add("CUT", "a\nb", `[{"tag":"a","text":"b"},{"tag":"c","text":"\\n"}]`)
	f.Add(`"},{"tag":"`, `\n`, `[{"tag":"a","text":"b","more":"c"}]`)
	f.Fuzz(func(t *testing.T, tag, text, stored string) {
		for _, encoded := range []string{stored, encodeFields([]melody.Field{{Tag: tag, Text: text}, {Tag: text, Text: tag}})} {
			var want []melody.Field
			if json.Unmarshal([]byte(encoded), &want) != nil || !utf8.ValidString(encoded) {
				continue
			}
			if got, err := decodeFields(encoded); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: %q, %v", encoded, got, err)
			}
		}
	})
}
