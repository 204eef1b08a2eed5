package db

import (
	"context"
	"database/sql"
	"errors"
	"slices"

	"github.com/folkdb/folkdb/catalogue"
)

// familiesVersion must rise with any change to how package search groups tunes.
// Families of another version are out of date.
const familiesVersion = 1

// A Family is two or more tunes that are variants of one melody.
type Family = catalogue.Family

// A FamilyState says how the stored families stand to the stored tunes.
type FamilyState int

// Families go out of date with any change to the melodies. They can still be read
// then, but lack the tunes that have since been added or removed.
const (
	NoFamilies FamilyState = iota // none were ever saved
	FamiliesCurrent
	FamiliesOutOfDate
)

// FamilyState reads a single row.
func (d *DB) FamilyState(ctx context.Context) (FamilyState, error) {
	var current bool
	err := d.sql.QueryRowContext(ctx, "SELECT f.revision = s.revision AND f.version = ? FROM family_state f, state s", familiesVersion).Scan(&current)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return NoFamilies, nil
	case err != nil:
		return NoFamilies, explain(err)
	case current:
		return FamiliesCurrent, nil
	}
	return FamiliesOutOfDate, nil
}

// SaveFamilies replaces the stored families by those that were found among all
// the tunes of a revision. It leaves the revision as it is.
func (d *DB) SaveFamilies(ctx context.Context, families []Family, of Revision) error {
	// The statements bypass w.exec, which would count them as a change to the tunes.
	return d.write(ctx, func(w *writer) error {
		if _, err := w.tx.ExecContext(ctx, "DELETE FROM families; DELETE FROM family_state; UPDATE state SET side_revision = side_revision + 1"); err != nil {
			return err
		}
		insert, err := w.prepared("INSERT INTO families SELECT ?, key, value FROM json_each(?)")
		if err != nil {
			return err
		}
		for _, f := range families {
			if _, err := insert.ExecContext(w.ctx, f.Number, jsonList(f.Tunes, 1)); err != nil {
				return err
			}
		}
		_, err = w.tx.ExecContext(ctx, "INSERT INTO family_state VALUES (?, ?)", of.Number, familiesVersion)
		return err
	})
}

// Families gives every stored family, by number.
func (d *DB) Families(ctx context.Context) ([]Family, error) {
	return d.families(ctx, "1")
}

// FamiliesOf gives the stored families that hold any of the tunes, by number.
func (d *DB) FamiliesOf(ctx context.Context, ids []int64) ([]Family, error) {
	return d.families(ctx, "family IN (SELECT family FROM json_each(?) CROSS JOIN families ON tune_id = value)", jsonList(ids, 1))
}

// Family gives the stored family with a number, or the zero Family if there is none.
func (d *DB) Family(ctx context.Context, number int) (Family, error) {
	found, err := d.families(ctx, "family = ?", number)
	if len(found) == 0 {
		return Family{}, err
	}
	return found[0], nil
}

// families leaves out removed tunes, and any family that is left with only one.
func (d *DB) families(ctx context.Context, condition string, args ...any) ([]Family, error) {
	type member struct {
		family int
		id     int64
	}
	rows, err := d.sql.QueryContext(ctx,
		"SELECT family, tune_id FROM families CROSS JOIN tunes ON id = tune_id WHERE "+condition+" ORDER BY family, place", args...)
	members, err := collect(rows, err, func(m *member) error { return rows.Scan(&m.family, &m.id) })
	if err != nil {
		return nil, err
	}
	var families []Family
	for i, m := range members {
		if i == 0 || m.family != members[i-1].family {
			families = append(families, Family{Number: m.family})
		}
		last := &families[len(families)-1]
		last.Tunes = append(last.Tunes, m.id)
	}
	return slices.DeleteFunc(families, func(f Family) bool { return len(f.Tunes) < 2 }), nil
}
