package db

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A writer changes tunes and their derived data together, inside a transaction.
type writer struct {
	ctx             context.Context
	tx              *sql.Tx
	statements      map[string]*sql.Stmt
	indexes         []index.EntryWriter // one for each of the package's indexes
	state           Revision
	changed         bool
	melodiesChanged bool           // and not only what is said of them
	recordings      map[int64]bool // the ids of those with features; nil until needed
}

// write runs f in a transaction, which is kept only if f succeeds.
func (d *DB) write(ctx context.Context, f func(*writer) error) (err error) {
	defer func() { err = explain(err) }()
	if d.readOnly {
		return errors.New(d.path + " is read-only: you may not write to it or to its folder")
	}
	conn, err := d.sql.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if _, err := conn.ExecContext(ctx, d.beforeWriting()); err != nil {
		return err
	}
	tx, err := conn.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	w, err := newWriter(ctx, tx)
	if err == nil {
		err = w.adoptSQLChanges()
	}
	if err == nil {
		err = f(w)
	}
	if err == nil {
		err = w.finish()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return err
	}
	return tx.Commit()
}

func newWriter(ctx context.Context, tx *sql.Tx) (*writer, error) {
	// Watching a context costs a goroutine for each statement, and the
	// transaction ends with its own anyway.
	w := &writer{ctx: context.WithoutCancel(ctx), tx: tx, statements: map[string]*sql.Stmt{}}
	for _, kind := range indexes {
		w.indexes = append(w.indexes, kind.NewWriter(index.Pages{Read: w.readPage, Write: w.writePage}))
	}
	return w, tx.QueryRowContext(ctx, selectRevision).Scan(&w.state.Number, &w.state.Tunes, &w.state.LastID)
}

func (w *writer) prepared(text string) (*sql.Stmt, error) {
	if s := w.statements[text]; s != nil {
		return s, nil
	}
	s, err := w.tx.PrepareContext(w.ctx, text)
	w.statements[text] = s
	return s, err
}

func (w *writer) exec(text string, args ...any) error {
	s, err := w.prepared(text)
	if err == nil {
		_, err = s.ExecContext(w.ctx, args...)
	}
	w.changed = true
	return err
}

func (w *writer) readPage(page int64) (data []byte, err error) {
	s, err := w.prepared("SELECT data FROM search_index WHERE page = ?")
	if err == nil {
		err = s.QueryRowContext(w.ctx, page).Scan(&data)
	}
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return data, err
}

func (w *writer) writePage(page int64, data []byte) error {
	if len(data) == 0 {
		return w.exec("DELETE FROM search_index WHERE page = ?", page)
	}
	return w.exec("INSERT OR REPLACE INTO search_index VALUES (?, ?)", page, data)
}

func (w *writer) adoptSQLChanges() error {
	changes, err := w.undoSQLChanges()
	if err != nil {
		return err
	}
	return w.revise(changes)
}

// insert stores a tune under an id that is not in use. "OR FAIL" spares SQLite
// a savepoint for each statement; any error ends the whole transaction.
func (w *writer) insert(id int64, in *incoming) error {
	t := in.Tune
	r := in.row
	if in.correction != nil {
		t.Collection = in.correction.Collection
		t.Fields = in.correction.Fields
		r.fields = encodeFields(t.Fields)
		in.derived.words = wordsOf(t)
		if err := w.putUncorrected(id, in.Tune, t); err != nil {
			return err
		}
	}
	madeUp := 0
	if in.inherited {
		madeUp = 2
	} else if in.madeUp {
		madeUp = 1
	}
	w.state.Tunes++
	w.state.LastID = max(w.state.LastID, id)
	w.melodiesChanged = true
	err := w.exec("INSERT OR FAIL INTO tunes VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,0)",
		id, t.Signature, t.Title(), t.Collection, t.Region(), string(t.Tonic), t.Metres.String(), t.Grouping,
		int64(melody.Whole/t.Unit), strings.Join(t.Estimated.Names(), " "), len(t.Notes),
		in.Format, in.Origin, madeUp, r.notesHash, r.recordHash,
		r.fields, t.Jianpu, int64(r.grid), int64(t.Length/r.grid), r.notes, r.bars, r.phrases, in.CollectionChosen)
	if err == nil && t.Sound != nil {
		err = w.putRecording(id, *t.Sound, *in.Features)
	}
	if err == nil {
		err = w.putSource(id, in)
	}
	if err != nil {
		return err
	}
	return w.putDerived(id, in.derived, derivations)
}

func (w *writer) tune(id int64) (melody.Tune, error) {
	s, err := w.prepared(selectTunes)
	if err != nil {
		return melody.Tune{}, err
	}
	tunes, err := whole.scan(s.QueryContext(w.ctx, jsonList([]int64{id}, 1)))
	if err == nil && len(tunes) == 0 {
		err = ErrNotFound
	}
	if err != nil {
		return melody.Tune{}, err
	}
	return tunes[0], nil
}

func (w *writer) remove(id int64) error {
	t, err := w.tune(id)
	if err != nil {
		return err
	}
	if err := w.removeDerived(t); err != nil {
		return err
	}
	if t.Sound != nil {
		if err := w.removeRecording(id); err != nil {
			return err
		}
	}
	w.state.Tunes--
	w.melodiesChanged = true
	return errors.Join(
		w.exec("DELETE FROM sources WHERE tune_id = ?", id),
		w.exec("DELETE FROM uncorrected WHERE tune_id = ?", id),
		w.exec("DELETE FROM tunes WHERE id = ?", id))
}

func (w *writer) removeAll(ids []int64) error {
	if err := w.withholdPrivatePieces(ids); err != nil {
		return err
	}
	for _, id := range ids {
		if err := w.remove(id); err != nil {
			return err
		}
	}
	return w.dropEmptyTapes()
}

func (w *writer) finish() error {
	for _, pending := range w.indexes {
		if err := pending.Flush(); err != nil {
			return err
		}
	}
	if !w.changed {
		return nil
	}
	if !w.melodiesChanged { // families that were current stay so
		if err := w.exec("UPDATE family_state SET revision = revision + 1 WHERE revision = ?", w.state.Number); err != nil {
			return err
		}
	}
	return w.exec("UPDATE state SET revision = revision + 1, tunes = ?, last_id = ?", w.state.Tunes, w.state.LastID)
}

// Remove deletes the tunes with the ids: all of them, or none if one is missing. A
// private piece also leaves its tape's list, and the tape's file stays withheld.
func (d *DB) Remove(ctx context.Context, ids ...int64) error {
	return d.write(ctx, func(w *writer) error { return w.removeAll(ids) })
}
