package db

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/migrations"
)

// upgrade applies the missing migrations, rebuilds outdated derived data and adopts
// changes that were made in SQL, in one transaction.
// A read-only file is upgraded in a temporary copy.
func (d *DB) upgrade(ctx context.Context, progress func(done, total int)) error {
	steps, err := migrations.Steps()
	if err != nil {
		return err
	}
	version, current, err := versions(ctx, d.sql, len(steps))
	if err != nil || current {
		return err
	}
	if d.readOnly {
		if err := d.useCopy(ctx); err != nil {
			return err
		}
	}
	if version == 0 {
		if _, err := d.sql.ExecContext(ctx, "PRAGMA page_size = 8192"); err != nil {
			return err
		}
	}
	tx, err := d.sql.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	// Another process may have done the work while this one waited for the lock.
	version, current, err = versions(ctx, tx, len(steps))
	if err != nil || current {
		return err
	}
	stamp := fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(steps))
	for _, step := range slices.Concat(steps[version:], []string{stamp}) {
		if _, err := tx.ExecContext(ctx, step); err != nil {
			return err
		}
	}
	if err := rebuild(ctx, tx, progress); err != nil {
		return err
	}
	return tx.Commit()
}

// versions gives the schema version, and whether nothing needs upgrading.
func versions(ctx context.Context, q querier, latest int) (version int, current bool, err error) {
	version, err = schemaVersion(ctx, q)
	if err != nil || version < latest {
		return version, false, err
	}
	stale, err := outdated(ctx, q)
	if err != nil || len(stale) > 0 {
		return version, false, err
	}
	changed, err := changedInSQL(ctx, q)
	return version, !changed, err
}

// outdated lists the kinds of derived data that are missing or of another
// version. Setting state.derived_version to 0 outdates them all.
func outdated(ctx context.Context, q querier) ([]derivation, error) {
	var stored sql.NullString
	err := q.QueryRowContext(ctx, "SELECT group_concat(kind || ' ' || version) FROM derived, state WHERE derived_version <> 0").Scan(&stored)
	current := strings.Split(stored.String, ",")
	return slices.DeleteFunc(slices.Clone(derivations), func(kind derivation) bool {
		return slices.Contains(current, fmt.Sprintf("%s %d", kind.name, kind.version))
	}), err
}

func (d *DB) useCopy(ctx context.Context) (err error) {
	d.scratch, err = os.MkdirTemp("", "folkdb")
	if err != nil {
		return err
	}
	d.frozen, _ = os.Stat(d.path) // the copy will not follow it
	path := filepath.Join(d.scratch, "copy.db")
	if _, err := d.sql.ExecContext(ctx, "VACUUM INTO ?", path); err != nil {
		return err
	}
	return d.dial(path, "mode=rw")
}

// rebuild works the outdated kinds of derived data out afresh from the stored
// tunes, and then makes the changes from SQL as corrections. progress may be nil.
func rebuild(ctx context.Context, tx *sql.Tx, progress func(done, total int)) error {
	stale, err := outdated(ctx, tx)
	if err != nil {
		return err
	}
	var askedFor bool
	if err := tx.QueryRowContext(ctx, "SELECT derived_version = 0 FROM state").Scan(&askedFor); err != nil {
		return err
	}
	if err := clearDerived(ctx, tx, stale); err != nil {
		return err
	}
	w, err := newWriter(ctx, tx)
	if err != nil {
		return err
	}
	changes, err := w.undoSQLChanges()
	if err != nil {
		return err
	}
	w.melodiesChanged = askedFor && len(changes) == 0 // or why was it asked for?
	if err := w.putAllDerived(ctx, stale, progress); err != nil {
		return err
	}
	if err := w.revise(changes); err != nil {
		return err
	}
	return w.finish()
}

func (w *writer) putAllDerived(ctx context.Context, kinds []derivation, progress func(done, total int)) error {
	if len(kinds) == 0 {
		return nil
	}
	done := 0
	for t, err := range allTunes(ctx, w.tx, withMelody) {
		if err != nil {
			return err
		}
		if err := w.putDerived(t.ID, derive(t, kinds), kinds); err != nil {
			return err
		}
		done++
		if progress != nil {
			progress(done, w.state.Tunes)
		}
	}
	return nil
}

// clearDerived empties some kinds of derived data, and stamps them with their
// present versions. It also counts the tunes again, in case they were changed by hand.
func clearDerived(ctx context.Context, tx *sql.Tx, kinds []derivation) error {
	for _, kind := range kinds {
		if _, err := tx.ExecContext(ctx, kind.clear); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, "INSERT OR REPLACE INTO derived VALUES (?, ?)", kind.name, kind.version); err != nil {
			return err
		}
	}
	_, err := tx.ExecContext(ctx, `UPDATE state SET tunes = (SELECT count(*) FROM tunes), derived_version = 1,
		last_id = max(last_id, (SELECT coalesce(max(id), 0) FROM tunes))`)
	return err
}
