package db

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
)

func wholeTake() melody.Record {
	r := slices.Collect(new(formats.Reader).Stream("tape", strings.NewReader(string(takeOf(8000, 60, 64, 67, 72)))))[0]
	r.Tune.Sound.Path = "/archive/tape.wav"
	r.Tune.Sound.Seconds = 100
	return r
}

// split gives the records of a tape. A stretch with no title is talk.
func split(take melody.Record, stretches ...melody.Stretch) func(func(melody.Record) bool) {
	tape := &melody.Tape{File: *take.Tune.Sound, Title: "Tape"}
	records := []melody.Record{{Tape: tape}}
	for _, s := range stretches {
		s.Kind = melody.Speech
		if s.Title != "" {
			s.Kind = melody.Solo
			piece, file := take, tape.File
			file.Start, file.End, file.Seconds = s.Start, s.End, s.End-s.Start
			piece.Tune.Sound = &file
			piece.Tune.SetValue("title", s.Title)
			records = append(records, piece)
		}
		tape.Stretches = append(tape.Stretches, s)
	}
	return slices.Values(records)
}

func describeTape(d *DB, take melody.Record) string {
	tape, err := d.Tape(ctx, take.Tune.Sound.Hash)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, s := range tape.Stretches {
		line := fmt.Sprintf("%g-%g", s.Start, s.End)
		if s.Piece != 0 {
			piece := tuneOf(d, s.Piece)
			line = fmt.Sprintf("%g-%g #%d %s %s", piece.Sound.Start, piece.Sound.End, s.Piece, s.Title, piece.Value("singer"))
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	return strings.Join(lines, ", ")
}

func TestATapeIsStoredAsItsPieces(t *testing.T) {
	type stretch = melody.Stretch
	for _, version := range releasedFormats {
		d := must(Open(ctx, releasedFile(t, version)))
		defer d.Close()
		must(d.sql.Exec("UPDATE state SET last_id = 9"))
		take := wholeTake()
		step := func(name string, records func(func(melody.Record) bool), wantSum Summary, want string) {
			t.Helper()
			before := must(d.Revision(ctx))
			sum := must(d.Import(ctx, records, ImportOptions{}))
			if got := describeTape(d, take); sum != wantSum || got != want {
				t.Errorf("%s: %+v: %s\nwant %+v: %s", name, sum, got, wantSum, want)
			}
			if changed := must(d.Revision(ctx)) != before; changed != (sum.Added+sum.Updated+sum.Removed > 0) {
				t.Errorf("%s: changed the database: %v", name, changed)
			}
		}
		step("whole", slices.Values([]melody.Record{take}), Summary{Added: 1}, "no such tune")
		step("all talk", split(take, stretch{End: 100}), Summary{}, "no such tune")
		must(d.Edit(ctx, []Edit{{Tune: 10, Field: "singer", Text: "Rosa"}}))
		list := []stretch{{End: 10}, {Start: 10, End: 40, Title: "A", Score: 1}, {Start: 40, End: 70, Title: "B"}, {Start: 70, End: 100, Title: "C"}}
		step("split", split(take, list...), Summary{Added: 3, Removed: 1}, "0-10, 10-40 #11 A Rosa, 40-70 #12 B Rosa, 70-100 #13 C Rosa")
		must(d.Edit(ctx, []Edit{{Tune: 12, Field: "title", Text: "Bee"}}))
		const stored = "0-10, 10-40 #11 A Rosa, 40-70 #12 Bee Rosa, 70-100 #13 C Rosa"
		list[1].End = 40.01
		step("again", split(take, list...), Summary{Unchanged: 3}, stored)
		step("whole again", slices.Values([]melody.Record{take}), Summary{Unchanged: 1}, stored)
		take.Tune.Sound.Path, take.Tune.Sound.Hash = "/elsewhere/tape.wav", "retagged"
		step("moved and retagged", slices.Values([]melody.Record{take}), Summary{Updated: 1}, stored)
		signature := tuneOf(d, 12).Signature
		list[2].End, list[3] = 75, stretch{Start: 75, End: 100}
		step("corrected", split(take, list...), Summary{Unchanged: 1, Updated: 1, Removed: 1}, "0-10, 10-40 #11 A Rosa, 40-75 #12 Bee Rosa, 75-100")
		if played := must(d.Performances(ctx, 1)); len(played) != 1 || played[0].Sound.Path != "/elsewhere/tape.wav" || tuneOf(d, 12).Signature != signature {
			t.Errorf("performances %v, or the signature changed", played)
		}
		if d.Remove(ctx, 11) != nil || describeTape(d, take) != "0-10, 10-40, 40-75 #12 Bee Rosa, 75-100" || d.Remove(ctx, 12) != nil {
			t.Errorf("after a removal: %s", describeTape(d, take))
		}
		if _, err := d.Tape(ctx, "retagged"); !errors.Is(err, ErrNotFound) {
			t.Errorf("with no piece left: %v", err)
		}
	}
}
