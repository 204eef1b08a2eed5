// Package db keeps tunes in a SQLite file, together with their sources, their
// corrections, and what is derived from them: keys, chord strings, searchable words
// and the indexes of search.
//
// The file is in write-ahead mode, so reading goes on during an import, and
// every change is one transaction. docs/database.md describes the tables.
package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	sqlite3 "modernc.org/sqlite/lib"

	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/migrations"
)

// applicationID is "folk" in ASCII.
const applicationID = 0x666f6c6b

// writerWait is how long one writer waits for another.
const writerWait = 30 * time.Second

// A DB is an open database. It is safe for concurrent use.
type DB struct {
	sql      *sql.DB
	frozen   fs.FileInfo // of a file that is read without locks, and so must not change
	opened   fs.FileInfo
	path     string
	readOnly bool
	scratch  string // a folder to remove on Close

	draft bool // it is new, and nobody else sees it yet; see create.go

	// These are for what Public gives.
	public   bool // it had no private tune
	original *DB  // that it is a copy of
	copiedAt publicState

	revision, state, tunes, pages *sql.Stmt
}

// Open opens the database in a file, which may be read-only.
func Open(ctx context.Context, path string) (*DB, error) { return OpenWithProgress(ctx, path, nil) }

// OpenWithProgress is Open. If the database is from an earlier folkdb and needs
// a new index, upgrading hears how many of its tunes are done. It may be nil.
func OpenWithProgress(ctx context.Context, path string, upgrading func(done, total int)) (*DB, error) {
	return open(ctx, &DB{path: path}, upgrading)
}

// InMemory makes an empty database that lasts until Close.
func InMemory(ctx context.Context) (*DB, error) {
	pool, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	pool.SetMaxOpenConns(1) // another connection would be another database
	d := &DB{sql: pool}
	if err := d.ready(ctx, nil); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// open connects d to the file at its path. upgrading is as for OpenWithProgress.
func open(ctx context.Context, d *DB, upgrading func(done, total int)) (*DB, error) {
	err := d.connect(ctx)
	if err == nil {
		err = d.ready(ctx, upgrading)
	}
	if err != nil {
		d.Close()
		// A transaction that Ctrl-C has ended fails in several ways, which all mean that.
		return nil, fmt.Errorf("%s: %w", d.path, cmp.Or(ctx.Err(), explain(err)))
	}
	d.opened, _ = os.Stat(d.path)
	return d, nil
}

// smallestFile is SQLite's smallest page.
const smallestFile = 512

func (d *DB) connect(ctx context.Context) error {
	if d.draft {
		return d.dial(d.path, "mode=rwc")
	}
	info, err := os.Stat(d.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fs.ErrNotExist
	case err != nil:
		return err
	case !info.Mode().IsRegular() || info.Size() < smallestFile:
		return ErrNotOurs
	}
	target, err := files.Target(d.path)
	if err != nil {
		return err
	}
	if err := probe(ctx, target); err != nil {
		return err
	}
	d.readOnly = !files.Writable(target) || !files.Writable(filepath.Dir(target))
	if !d.readOnly {
		return d.dial(target, "mode=rw")
	}
	if _, err := os.Stat(target + "-wal"); err == nil {
		return d.dial(target, "mode=ro")
	}
	// With no log to read and no right to make one, only this mode works.
	d.frozen = info
	return d.dial(target, "immutable=1")
}

// dial replaces the pool of connections. Pragmas go in the name so that every
// connection has them. The page cache is small because searches keep what they
// read anyway, and filling fresh memory costs a one-off query a quarter of its time.
func (d *DB) dial(path, mode string) (err error) {
	if d.sql != nil {
		d.sql.Close()
	}
	options := fmt.Sprintf("%s&_txlock=immediate&_pragma=busy_timeout(%d)&_pragma=cache_size(24)", mode, writerWait.Milliseconds())
	d.sql, err = sql.Open("sqlite", uri(path, options))
	if err != nil {
		return err
	}
	connections := runtime.GOMAXPROCS(0) + 2 // a search on every core, a writer, and one to spare
	d.sql.SetMaxOpenConns(connections)
	d.sql.SetMaxIdleConns(connections)
	return nil
}

func uri(path, query string) string {
	if abs, err := files.Abs(path); err == nil {
		path = "/" + strings.TrimPrefix(filepath.ToSlash(abs), "/")
	}
	return (&url.URL{Scheme: "file", Path: path, RawQuery: query}).String()
}

// A draft's page cache starts small, since filling fresh memory would cost an
// import of a few thousand tunes a tenth of its time. It grows once the indexes
// of the table tunes no longer fit.
const (
	smallCache      = "PRAGMA cache_size = -3000"
	largeCache      = "PRAGMA cache_size = -16000"
	largeCacheTunes = 10_000
)

// beforeWriting gives the pragmas for a connection that is about to change tunes.
func (d *DB) beforeWriting() string {
	if d.draft { // a draft that fails is thrown away, so it needs no log on the disk
		return "PRAGMA journal_mode = MEMORY; " + smallCache
	}
	return "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 0; " + largeCache
}

// probe reads a file's header in a mode that takes no lock and writes nothing,
// not even beside the file.
func probe(ctx context.Context, path string) error {
	pool, err := sql.Open("sqlite", uri(path, "immutable=1"))
	if err != nil {
		return err
	}
	defer pool.Close()
	version, err := schemaVersion(ctx, pool)
	if code(err) == sqlite3.SQLITE_CORRUPT {
		return nil // or just being written; a proper connection will tell
	}
	if _, journal := os.Stat(path + "-journal"); err == nil && version == 0 && journal != nil {
		return ErrNotOurs // another program's, though empty so far
	}
	return err
}

// A querier is a pool or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// schemaVersion gives the last migration applied, which is 0 for a new file.
func schemaVersion(ctx context.Context, q querier) (int, error) {
	var id, version, changes int
	for pragma, into := range map[string]*int{"application_id": &id, "user_version": &version, "schema_version": &changes} {
		if err := q.QueryRowContext(ctx, "PRAGMA "+pragma).Scan(into); err != nil {
			return 0, err
		}
	}
	steps, err := migrations.Steps()
	switch {
	case id != applicationID && (id != 0 || version != 0 || changes != 0), version < 0:
		return 0, ErrNotOurs
	case version > len(steps):
		return 0, ErrNewer
	}
	return version, err
}

// ready brings the file up to date and prepares the statements of a search.
func (d *DB) ready(ctx context.Context, upgrading func(done, total int)) (err error) {
	if err := d.upgrade(ctx, upgrading); err != nil {
		return err
	}
	for statement, text := range map[**sql.Stmt]string{&d.revision: selectRevision, &d.state: selectPublicState, &d.tunes: selectTunes, &d.pages: selectPages} {
		*statement, err = d.sql.PrepareContext(ctx, text)
		if err != nil {
			return err
		}
	}
	return nil
}

// Stale reports whether the file must be opened again to show what it now
// holds: because another file took its name, because it is read-only here and
// someone else has written to it, or because Public would now give another.
func (d *DB) Stale() bool {
	if d.outOfDate() {
		return true
	}
	if d.opened == nil {
		return false
	}
	now, err := os.Stat(d.path)
	return err == nil && (!os.SameFile(now, d.opened) || d.frozen != nil && !now.ModTime().Equal(d.frozen.ModTime()))
}

// Close releases the database.
func (d *DB) Close() (err error) {
	if d.sql != nil {
		err = d.sql.Close()
	}
	if d.scratch != "" {
		err = errors.Join(err, os.RemoveAll(d.scratch))
	}
	if d.original != nil {
		err = errors.Join(err, d.original.Close())
	}
	return err
}
