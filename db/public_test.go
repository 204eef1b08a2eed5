package db

import (
	"bytes"
	"fmt"
	"os"
	"testing"

	"github.com/folkdb/folkdb/melody"
)

func TestThePublicDatabaseHasNoTraceOfPrivateTunes(t *testing.T) {
	d := withStarter(t)
	take := wholeTake()
	last := must(d.Revision(ctx)).LastID
	hidden := tuneOf(d, 2)
	must(d.Import(ctx, split(take,
		melody.Stretch{End: 30, Title: "Secret"}, melody.Stretch{Start: 30, End: 60, Title: hidden.Title(), Score: 2}, melody.Stretch{Start: 60, End: 90, Title: "Open"}), ImportOptions{}))
	d.SaveFamilies(ctx, []Family{{Number: 1, Tunes: []int64{2, 3, 4}}, {Number: 2, Tunes: []int64{5, last + 1}}}, must(d.Revision(ctx)))
	reopen := func() *DB {
		public := must(must(Open(ctx, d.path)).Public(ctx))
		t.Cleanup(func() { public.Close() })
		if public.Stale() {
			t.Error("stale at once")
		}
		return public
	}
	public := reopen()
	must(d.Edit(ctx, []Edit{{Tune: 2, Field: "private", Text: "yes"}, {Tune: last + 1, Field: "Private", Text: "ask first"}, {Tune: 3, Field: "private", Text: "No"}}))
	must(d.Edit(ctx, []Edit{{Tune: 2, Revert: true}}))
	if !public.Stale() {
		t.Error("not stale after a tune became private")
	}

	public = reopen()
	if got := must(public.Stats(ctx)).Tunes; got != int(last)+1 || must(public.Revision(ctx)).Tunes != got {
		t.Errorf("%d tunes", got)
	}
	if got := fmt.Sprint(must(public.Families(ctx))); got != "[{1 [3 4]}]" || must(public.FamilyState(ctx)) != FamiliesCurrent {
		t.Errorf("families %s", got)
	}
	if got, want := describeTape(public, take), fmt.Sprintf("30-60 #%d, 60-90 #%d Open", last+2, last+3); got != want || !tuneOf(public, last+3).Sound.Withheld {
		t.Errorf("the tape has %s, or is not withheld", got)
	}
	live := t.TempDir() + "/live.db"
	must(public.sql.Exec("VACUUM INTO ?", live))
	for _, secret := range []string{"Secret", hidden.Title(), hidden.Signature} {
		if bytes.Contains(must(os.ReadFile(live)), []byte(secret)) {
			t.Errorf("some table has %q", secret)
		}
	}
	if public.Remove(ctx, 1) == nil || len(must(d.Find(ctx, "#2"))) != 1 {
		t.Error("the copy can be changed, or the original was")
	}

	for name, change := range map[string]func(){
		"an edit":  func() { must(d.Edit(ctx, []Edit{{Tune: 2, Field: "private"}})) },
		"a name":   func() { d.SetAbout(ctx, About{Name: "Mine"}) },
		"families": func() { d.SaveFamilies(ctx, nil, must(d.Revision(ctx))) },
		"SQL":      func() { must(d.sql.Exec("INSERT INTO fields (tune_id, tag, text) VALUES (7, 'private', 'yes')")) },
	} {
		public = reopen()
		if change(); !public.Stale() {
			t.Errorf("not stale after %s", name)
		}
	}
	if public = reopen(); len(must(public.Find(ctx, "#7"))) != 0 || len(must(public.Find(ctx, "#2"))) != 1 || must(public.About(ctx)).Name != "Mine" {
		t.Error("the copy does not follow its original")
	}
}

func TestATapeStaysWithheldWithoutItsPrivatePiece(t *testing.T) {
	take := wholeTake()
	first := melody.Stretch{End: 30, Title: "First"}
	second := melody.Stretch{Start: 30, End: 60, Title: "Second"}
	third := melody.Stretch{Start: 60, End: 90, Title: "Third"}
	recut := func(d *DB, list ...melody.Stretch) { must(d.Import(ctx, split(take, list...), ImportOptions{})) }
	for _, c := range []struct {
		name     string
		change   func(d *DB)
		want     string
		withheld bool
	}{
		{"removed", func(d *DB) { d.Remove(ctx, 1) }, "30-60 #2 Second, 60-90 #3 Third", true},
		{"removed, then cut again", func(d *DB) { d.Remove(ctx, 1); recut(d, second) }, "30-60 #2 Second", true},
		{"left out of a list", func(d *DB) { recut(d, second, third) }, "30-60 #2 Second, 60-90 #3 Third", true},
		{"made public, then removed", func(d *DB) {
			must(d.Edit(ctx, []Edit{{Tune: 1, Field: "private"}}))
			d.Remove(ctx, 1)
		}, "0-30, 30-60 #2 Second, 60-90 #3 Third", false},
		{"cut shorter, then made public", func(d *DB) {
			recut(d, melody.Stretch{End: 10, Title: "Start"}, second)
			must(d.Edit(ctx, []Edit{{Tune: 4, Field: "private"}}))
		}, "0-10 #4 Start, 30-60 #2 Second", false},
	} {
		d := must(InMemory(ctx))
		recut(d, first, second, third)
		must(d.Edit(ctx, []Edit{{Tune: 1, Field: "private", Text: "yes"}}))
		c.change(d)
		public := must(d.Public(ctx))
		withheld := must(public.Tape(ctx, take.Tune.Sound.Hash)).File.Withheld
		if got := describeTape(public, take); got != c.want || withheld != c.withheld {
			t.Errorf("%s: the tape has %s; withheld: %v", c.name, got, withheld)
		}
		public.Close()
	}
}
