package db

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
)

// Public gives the database as strangers may see it: without the tunes that are
// melody.Tune.Private, and without the sources of those whose text was corrected.
// It takes d over, so close only what it returns.
//
// If any tune is private, that is a read-only temporary copy from which they have
// been removed, so that no method and no search can tell of them. Ask Stale before
// each use, and if it says so, open the file and call Public again.
func (d *DB) Public(ctx context.Context) (*DB, error) {
	state, err := d.publicState(ctx)
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	if !state.anyPrivate && !state.changedInSQL {
		d.public = true
		return d, nil
	}
	copied := &DB{original: d, copiedAt: state, draft: true}
	if err := copied.copyWithoutPrivate(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("leaving out the private tunes: %w", explain(err)), copied.Close())
	}
	return copied, nil
}

func (d *DB) isPublic() bool { return d.public || d.original != nil }

// errSourceWithheld is an ErrNoSource that gives a stranger no advice.
type errSourceWithheld struct{}

func (errSourceWithheld) Error() string { return "its source is not given out" }
func (errSourceWithheld) Unwrap() error { return ErrNoSource }

// checkSourceIsPublic refuses a source that has a text which the keeper took away,
// from this tune or from another that shares its file.
func (d *DB) checkSourceIsPublic(ctx context.Context, id int64) error {
	corrected, err := scanIDs(d.sql.QueryContext(ctx, `SELECT tune_id FROM uncorrected CROSS JOIN sources USING (tune_id)
		WHERE source_hash = (SELECT source_hash FROM sources WHERE tune_id = ? AND size > 0)`, id))
	if err != nil {
		return err
	}
	hidden, err := d.anyHidesText(ctx, corrected)
	if hidden {
		return errSourceWithheld{}
	}
	return err
}

// anyHidesText reports whether one of some tunes has a field of its source changed
// or unset. An added field hides nothing, and nor does a move to another collection.
func (d *DB) anyHidesText(ctx context.Context, ids []int64) (bool, error) {
	tunes, err := readRevisable(ctx, d.sql, ids)
	for _, r := range tunes {
		for _, f := range r.source.Fields {
			if f.Text != "" && !slices.Contains(r.before.Fields, f) {
				return true, err
			}
		}
	}
	return false, err
}

// A publicState is all that decides whether what Public gave still holds.
type publicState struct {
	revision, sideRevision   int64
	anyPrivate, changedInSQL bool
}

const selectPublicState = "SELECT revision, side_revision, EXISTS (" + matchingWords + "), derived_version = 0 OR EXISTS (SELECT 1 FROM before_sql) FROM state"

func (d *DB) publicState(ctx context.Context) (s publicState, err error) {
	err = d.state.QueryRowContext(ctx, privateWord).Scan(&s.revision, &s.sideRevision, &s.anyPrivate, &s.changedInSQL)
	return s, explain(err)
}

// outOfDate is the part of Stale for what Public gave. If in doubt, it says yes.
func (d *DB) outOfDate() bool {
	switch {
	case d.original != nil:
		state, err := d.original.publicState(context.Background())
		return err != nil || state != d.copiedAt || d.original.Stale()
	case d.public:
		state, err := d.publicState(context.Background())
		return err != nil || state.anyPrivate || state.changedInSQL
	}
	return false
}

func (d *DB) copyWithoutPrivate(ctx context.Context) (err error) {
	d.scratch, err = os.MkdirTemp("", "folkdb")
	if err != nil {
		return err
	}
	d.path = filepath.Join(d.scratch, "public.db")
	if _, err := d.original.sql.ExecContext(ctx, "VACUUM INTO ?", d.path); err != nil {
		return err
	}
	if err := errors.Join(d.connect(ctx), d.ready(ctx, nil)); err != nil {
		return err
	}
	err = d.write(ctx, (*writer).removePrivate)
	d.readOnly = true
	return err
}

func (w *writer) removePrivate() error {
	ids, err := scanIDs(w.tx.QueryContext(w.ctx, matchingWords, privateWord))
	if err != nil {
		return err
	}
	if err := w.unnamePerformances(ids); err != nil {
		return err
	}
	// A file that cannot be cut into its tunes is the source of each.
	err = w.exec(`UPDATE sources SET size = 0, source = NULL
		WHERE source_hash IN (SELECT source_hash FROM json_each(?) CROSS JOIN sources ON tune_id = value)`, jsonList(ids, 1))
	if err != nil {
		return err
	}
	if err := w.removeAll(ids); err != nil {
		return err
	}
	w.melodiesChanged = false // families simply lack them, and are not out of date
	return nil
}

// unnamePerformances takes from the pieces of tapes each field that quotes the
// title or the signature of one of some scores, which they were named after.
func (w *writer) unnamePerformances(scores []int64) error {
	const performing = "score_id IN (SELECT value FROM json_each(?))"
	type performance struct{ piece, score int64 }
	rows, err := w.tx.QueryContext(w.ctx, "SELECT piece_id, score_id FROM stretches CROSS JOIN tunes ON id = piece_id WHERE "+performing, jsonList(scores, 1))
	performances, err := collect(rows, err, func(p *performance) error { return rows.Scan(&p.piece, &p.score) })
	if err != nil {
		return err
	}
	for _, p := range performances {
		piece, badPiece := w.revisable(p.piece)
		score, badScore := w.revisable(p.score)
		if err := errors.Join(badPiece, badScore); err != nil {
			return err
		}
		names := []string{score.source.Title(), score.before.Title(), score.before.Signature, piece.source.Title()}
		piece.after.Fields = slices.DeleteFunc(slices.Clone(piece.after.Fields), func(f melody.Field) bool {
			return slices.ContainsFunc(names, func(name string) bool { return name != "" && strings.Contains(f.Text, name) })
		})
		piece.source = piece.after
		if err := w.revise([]revised{piece}); err != nil {
			return err
		}
	}
	return w.exec("UPDATE stretches SET title = '', score_id = 0, confidence = 0 WHERE "+performing, jsonList(scores, 1))
}
