package db

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"

	"github.com/folkdb/folkdb/migrations"
)

// derivedVersion must rise with any change to what is derived from a tune: its
// key, chord strings, folded words or index entry. A database with another
// version has them all rebuilt when it is opened.
const derivedVersion = 1

// upgrade applies the missing migrations and rebuilds outdated derived data, in
// one transaction. A read-only file is upgraded in a temporary copy.
func (d *DB) upgrade(ctx context.Context) error {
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
	if version, current, err = versions(ctx, tx, len(steps)); err != nil || current {
		return err
	}
	for _, step := range steps[version:] {
		if _, err := tx.ExecContext(ctx, step); err != nil {
			return err
		}
	}
	if _, err := tx.ExecContext(ctx, fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(steps))); err != nil {
		return err
	}
	if err := rebuild(ctx, tx); err != nil {
		return err
	}
	return tx.Commit()
}

// versions gives the schema version, and whether nothing needs upgrading.
func versions(ctx context.Context, q querier, latest int) (version int, current bool, err error) {
	if version, err = schemaVersion(ctx, q); err != nil || version < latest {
		return version, false, err
	}
	var derived int
	err = q.QueryRowContext(ctx, "SELECT derived_version FROM state").Scan(&derived)
	return version, derived == derivedVersion, err
}

func (d *DB) useCopy(ctx context.Context) (err error) {
	if d.scratch, err = os.MkdirTemp("", "folkdb"); err != nil {
		return err
	}
	path := filepath.Join(d.scratch, "copy.db")
	if _, err := d.sql.ExecContext(ctx, "VACUUM INTO ?", path); err != nil {
		return err
	}
	return d.dial(path, "mode=rw")
}

// rebuild derives everything afresh from the stored tunes.
func rebuild(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, `DELETE FROM keys; DELETE FROM chords; DELETE FROM search_index;
		INSERT INTO words (words) VALUES ('delete-all');
		UPDATE state SET tunes = (SELECT count(*) FROM tunes), derived_version = ?,
			last_id = max(last_id, (SELECT coalesce(max(id), 0) FROM tunes))`, derivedVersion)
	if err != nil {
		return err
	}
	w, err := newWriter(ctx, tx)
	if err != nil {
		return err
	}
	for t, err := range allTunes(ctx, tx) {
		if err == nil {
			err = w.putDerived(t.ID, derive(t))
		}
		if err != nil {
			return err
		}
	}
	return w.finish()
}
