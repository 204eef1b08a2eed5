package db

import (
	"fmt"
	"testing"

	"github.com/folkdb/folkdb/internal/starter"
)

func TestFamiliesGoOutOfDate(t *testing.T) {
	ctx := t.Context()
	d, err := InMemory(ctx)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check := func(when string, wantState FamilyState, want string) {
		t.Helper()
		state, err := d.FamilyState(ctx)
		must(err)
		all, err := d.Families(ctx)
		must(err)
		some, err := d.FamiliesOf(ctx, []int64{4, 5, 9})
		must(err)
		first, err := d.Family(ctx, 1)
		must(err)
		if got := fmt.Sprint(all, some, first); state != wantState || got != want {
			t.Errorf("%s: got %d %s, want %d %s", when, state, got, wantState, want)
		}
	}
	_, err = d.Import(ctx, starter.Records(), ImportOptions{})
	must(err)
	check("at first", NoFamilies, "[] [] {0 []}")

	grouped, err := d.Revision(ctx)
	must(err)
	families := []Family{{Number: 1, Tunes: []int64{3, 1, 2}}, {Number: 2, Tunes: []int64{5, 4}}}
	const whole = "[{1 [3 1 2]} {2 [5 4]}] [{2 [5 4]}] {1 [3 1 2]}"
	must(d.SaveFamilies(ctx, families, grouped))
	check("once saved", FamiliesCurrent, whole)

	_, err = d.Import(ctx, starter.Records(), ImportOptions{})
	must(err)
	check("after an import that changes nothing", FamiliesCurrent, whole)

	_, err = d.sql.Exec("UPDATE family_state SET version = version - 1")
	must(err)
	check("by an older method", FamiliesOutOfDate, whole)

	must(d.Remove(ctx, 3, 4))
	must(d.SaveFamilies(ctx, families, grouped))
	check("overtaken by a removal", FamiliesOutOfDate, "[{1 [1 2]}] [] {1 [1 2]}")

	grouped, err = d.Revision(ctx)
	must(err)
	must(d.SaveFamilies(ctx, nil, grouped))
	check("with none found", FamiliesCurrent, "[] [] {0 []}")
}
