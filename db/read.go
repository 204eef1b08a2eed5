package db

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// ErrNotFound is returned for a tune that is not stored.
var ErrNotFound = catalogue.ErrNotFound

const (
	selectRevision = "SELECT revision, tunes, last_id FROM state"
	selectTunes    = "SELECT " + string(whole) + fromListed
	fromListed     = " FROM (SELECT value FROM json_each(?)) CROSS JOIN tunes ON id = value"
	selectPages    = "SELECT page, data FROM json_each(?) CROSS JOIN search_index ON page = value"
)

// A Revision is one state of the collection. Reads between two equal revisions
// all saw that state.
type Revision = catalogue.Revision

// Revision gives the present state of the collection.
func (d *DB) Revision(ctx context.Context) (r Revision, err error) {
	err = d.revision.QueryRowContext(context.WithoutCancel(ctx)).Scan(&r.Number, &r.Tunes, &r.LastID)
	return r, explain(err)
}

// collect scans every row of a query's result.
func collect[T any](rows *sql.Rows, err error, scan func(*T) error) ([]T, error) {
	if err != nil {
		return nil, explain(err)
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var one T
		all = append(all, one)
		if err := scan(&all[len(all)-1]); err != nil {
			return nil, err
		}
	}
	return all, explain(rows.Err())
}

func (d depth) scan(rows *sql.Rows, err error) ([]melody.Tune, error) {
	return collect(rows, err, func(t *melody.Tune) (err error) {
		*t, err = scanTune(rows, d)
		return err
	})
}

func scanIDs(rows *sql.Rows, err error) ([]int64, error) {
	return collect(rows, err, func(id *int64) error { return rows.Scan(id) })
}

// Tunes gives the tunes with the ids, in that order, or ErrNotFound.
func (d *DB) Tunes(ctx context.Context, ids []int64) ([]melody.Tune, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	tunes, err := whole.scan(d.tunes.QueryContext(context.WithoutCancel(ctx), jsonList(ids, 1)))
	if err == nil && !slices.EqualFunc(tunes, ids, func(t melody.Tune, id int64) bool { return t.ID == id }) {
		return nil, ErrNotFound
	}
	return tunes, err
}

// All yields every tune by rising id, reading a few hundred at a time.
func (d *DB) All(ctx context.Context) iter.Seq2[melody.Tune, error] {
	return allTunes(ctx, d.sql, whole)
}

// tunesAtOnce bounds the memory of a pass through many tunes.
const tunesAtOnce = 256

// allTunes and tunesByID yield nothing more after an error.
func allTunes(ctx context.Context, q querier, d depth) iter.Seq2[melody.Tune, error] {
	return func(yield func(melody.Tune, error) bool) {
		for after := int64(0); ; {
			tunes, err := d.scan(q.QueryContext(ctx, "SELECT "+string(d)+" FROM tunes WHERE id > ? ORDER BY id LIMIT ?", after, tunesAtOnce))
			if !yieldEach(tunes, err, yield) || len(tunes) == 0 {
				return
			}
			after = tunes[len(tunes)-1].ID
		}
	}
}

// tunesByID passes over the ids that no tune has.
func tunesByID(ctx context.Context, q querier, ids []int64, d depth) iter.Seq2[melody.Tune, error] {
	return func(yield func(melody.Tune, error) bool) {
		for some := range slices.Chunk(ids, tunesAtOnce) {
			// Watching a context costs the driver more for each row than a look at it here.
			tunes, err := d.scan(q.QueryContext(context.WithoutCancel(ctx), "SELECT "+string(d)+fromListed, jsonList(some, 1)))
			if !yieldEach(tunes, cmp.Or(ctx.Err(), err), yield) {
				return
			}
		}
	}
}

// yieldEach yields the error, or else the tunes, and reports whether to go on.
func yieldEach(tunes []melody.Tune, err error, yield func(melody.Tune, error) bool) bool {
	if err != nil {
		yield(melody.Tune{}, err)
		return false
	}
	for _, t := range tunes {
		if !yield(t, nil) {
			return false
		}
	}
	return true
}

// Find gives the tunes that a name may mean: those with just that signature or
// with that id, and failing those, with the signature in another case. "#12"
// means only an id.
func (d *DB) Find(ctx context.Context, name string) ([]melody.Tune, error) {
	id := idIn(name)
	tunes, err := whole.scan(d.sql.QueryContext(ctx,
		"SELECT "+string(whole)+" FROM tunes WHERE id = ? OR signature = ? COLLATE NOCASE ORDER BY id", id, name))
	inexact := func(t melody.Tune) bool { return t.ID != id && t.Signature != name }
	if exact := slices.DeleteFunc(slices.Clone(tunes), inexact); len(exact) > 0 {
		return exact, err
	}
	return tunes, err
}

// idIn gives the id that a name may mean, or 0.
func idIn(name string) int64 {
	digits, marked := strings.CutPrefix(name, "#")
	id, _ := strconv.ParseInt(digits, 10, 64)
	if !marked && strconv.FormatInt(id, 10) != name {
		return 0 // "0012" can only be a signature
	}
	return id
}

// IsUniqueSignature reports whether Find gives just one tune for a signature, which
// has it. A link by such a one outlasts a rebuilt database.
func (d *DB) IsUniqueSignature(ctx context.Context, signature string) (unique bool, err error) {
	err = d.sql.QueryRowContext(context.WithoutCancel(ctx), `SELECT
		(SELECT count(*) FROM (SELECT 1 FROM tunes WHERE signature = ?1 COLLATE NOCASE AND signature = ?1 LIMIT 2)) = 1
		AND NOT EXISTS (SELECT 1 FROM tunes WHERE id = ?2 AND signature <> ?1)`, signature, idIn(signature)).Scan(&unique)
	return unique, explain(err)
}

// ChordStrings calls found with each tune's chord string, by rising id. Those
// of the standard detectors are stored; any other's are worked out.
func (d *DB) ChordStrings(ctx context.Context, detector chords.Detector, found func(id int64, chords string)) error {
	switch detector.(type) {
	case chords.Original, chords.Strongest, chords.Template:
		if _, err := chords.ByName(detector.Name()); err == nil {
			return d.storedChords(ctx, detector.Name(), found)
		}
	}
	for t, err := range d.All(ctx) {
		if err != nil {
			return err
		}
		found(t.ID, chords.OfTune(detector, t))
	}
	return nil
}

// storedChords reads a column of chords as one text, which takes a fraction of
// the time of a row for each tune.
func (d *DB) storedChords(ctx context.Context, column string, found func(id int64, chords string)) error {
	var all sql.NullString
	err := d.sql.QueryRowContext(ctx, fmt.Sprintf("SELECT group_concat(tune_id || ' ' || %s) FROM (SELECT * FROM chords ORDER BY tune_id)", column)).Scan(&all)
	for pair := range strings.SplitSeq(all.String, ",") {
		if number, text, ok := strings.Cut(pair, " "); ok {
			id, _ := strconv.ParseInt(number, 10, 64)
			found(id, text)
		}
	}
	return explain(err)
}

// IndexPages calls found with each of the numbered pages of the search index
// that exists. What pages hold is package search's concern, and may change.
func (d *DB) IndexPages(ctx context.Context, pages []int64, found func(page int64, data []byte) error) error {
	rows, err := d.pages.QueryContext(context.WithoutCancel(ctx), jsonList(pages, 1))
	_, err = collect(rows, err, func(*struct{}) error {
		var page int64
		var data blob
		if err := rows.Scan(&page, &data); err != nil {
			return err
		}
		return found(page, data)
	})
	return err
}

// A blob keeps the bytes that the driver has copied out of SQLite. Scanning into
// a plain []byte would copy them again, which is a sixth of a large query's time.
// TestPagesOutliveTheirRows holds the driver to making that copy.
type blob []byte

func (b *blob) Scan(column any) error {
	data, ok := column.([]byte)
	if !ok {
		return index.ErrDamaged
	}
	*b = data
	return nil
}
