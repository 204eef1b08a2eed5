package db

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

// The table tunes holds each tune as corrected, so that every reader, and a user's
// own SQL, sees the corrections. The table uncorrected holds the source's collection
// and fields where those differ. A correction is no more than that difference.

// A revised is a stored tune whose collection and fields may be changing.
type revised struct {
	source, before, after melody.Tune
}

// readRevisable gives those of some tunes that are stored, by id, with no change yet.
func readRevisable(ctx context.Context, q querier, ids []int64) (map[int64]revised, error) {
	tunes := make(map[int64]revised, len(ids))
	for t, err := range tunesByID(ctx, q, ids, withMelody) {
		if err != nil {
			return nil, err
		}
		tunes[t.ID] = revised{t, t, t}
	}
	rows, err := q.QueryContext(context.WithoutCancel(ctx), "SELECT tune_id, collection, fields FROM json_each(?) CROSS JOIN uncorrected ON tune_id = value", jsonList(ids, 1))
	_, err = collect(rows, err, func(id *int64) (err error) {
		var collection, fields string
		if err := rows.Scan(id, &collection, &fields); err != nil {
			return err
		}
		if r, found := tunes[*id]; found {
			r.source.Collection = collection
			r.source.Fields, err = decodeFields(fields)
			tunes[*id] = r
		}
		return err
	})
	return tunes, err
}

func (w *writer) revisable(id int64) (revised, error) {
	tunes, err := readRevisable(w.ctx, w.tx, []int64{id})
	if err == nil && len(tunes) == 0 {
		err = ErrNotFound
	}
	return tunes[id], err
}

// revise stores changes to the text of some tunes, which come by rising id.
func (w *writer) revise(tunes []revised) error {
	// The words are worked out on another core meanwhile.
	oldWords := make([]wordRow, len(tunes))
	newWords := make([]wordRow, len(tunes))
	var folding sync.WaitGroup
	defer folding.Wait()
	folding.Go(func() {
		for i, r := range tunes {
			oldWords[i] = wordsOf(r.before)
			newWords[i] = wordsOf(r.after)
		}
	})
	for _, r := range tunes {
		if err := w.updateText(r); err != nil {
			return err
		}
	}
	folding.Wait()
	// They come last and in one run, which SQLite then merges at once.
	for i, r := range tunes {
		if oldWords[i] == newWords[i] {
			continue
		}
		if err := cmp.Or(w.removeWords(r.before.ID, oldWords[i]), w.putWords(r.after.ID, newWords[i])); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) updateText(r revised) error {
	t := r.after
	if t.Title() != r.before.Title() || t.Collection != r.before.Collection || t.Region() != r.before.Region() {
		// Setting these columns rewrites their indexes, even to the same values.
		err := w.exec("UPDATE OR FAIL tunes SET title = ?, collection = ?, region = ?, edits = edits + 1 WHERE id = ?", t.Title(), t.Collection, t.Region(), t.ID)
		if err != nil {
			return err
		}
	}
	if err := w.exec("UPDATE OR FAIL tunes SET fields = ?, edits = edits + 1 WHERE id = ?", encodeFields(t.Fields), t.ID); err != nil {
		return err
	}
	return w.putUncorrected(t.ID, r.source, t)
}

func (w *writer) putUncorrected(id int64, source, corrected melody.Tune) error {
	if sameText(source, corrected) {
		return w.exec("DELETE FROM uncorrected WHERE tune_id = ?", id)
	}
	return w.exec("INSERT OR REPLACE INTO uncorrected VALUES (?,?,?,?)", id, source.Title(), source.Collection, encodeFields(source.Fields))
}

func sameText(a, b melody.Tune) bool {
	return a.Collection == b.Collection && slices.Equal(a.Fields, b.Fields)
}

// differingFields names the fields in which two states of a tune differ.
func differingFields(a, b melody.Tune) []string {
	var names []string
	if a.Collection != b.Collection {
		names = append(names, "collection")
	}
	// Most fields are the same and in the same order, and need no closer look.
	same := 0
	for same < len(a.Fields) && same < len(b.Fields) && a.Fields[same] == b.Fields[same] {
		same++
	}
	ofA := fieldsByName(a.Fields[same:])
	ofB := fieldsByName(b.Fields[same:])
	for _, f := range slices.Concat(b.Fields[same:], a.Fields[same:]) {
		name := f.Name()
		if !slices.Equal(ofA[name], ofB[name]) {
			names = append(names, name)
		}
		delete(ofA, name) // so that it is named once
		delete(ofB, name)
	}
	return names
}

func changesBetween(before, after melody.Tune) []Change {
	var changes []Change
	for _, name := range differingFields(before, after) {
		changes = append(changes, Change{before.ID, before.Signature, name, before.Value(name), after.Value(name)})
	}
	return changes
}

// copyField gives a tune the fields with a name just as another has them.
func copyField(to *melody.Tune, from melody.Tune, name string) {
	if name == "collection" {
		to.Collection = from.Collection
		return
	}
	isNamed := func(f melody.Field) bool { return f.Name() == name }
	at := slices.IndexFunc(to.Fields, isNamed)
	others := slices.DeleteFunc(slices.Clone(to.Fields), isNamed)
	if at < 0 {
		at = min(max(slices.IndexFunc(from.Fields, isNamed), 0), len(others))
	}
	to.Fields = slices.Insert(others, at, fieldsByName(from.Fields)[name]...)
}

// carryOver gives a tune the corrections of a stored one, but for some fields.
func (r revised) carryOver(to *melody.Tune, except ...string) {
	for _, name := range differingFields(r.source, r.before) {
		if !slices.Contains(except, name) {
			copyField(to, r.before, name)
		}
	}
}

// isQuotedBy reports whether a tune has the text of one of the corrections.
func (r revised) isQuotedBy(t melody.Tune) bool {
	return slices.ContainsFunc(changesBetween(r.source, r.before), func(c Change) bool {
		// Some formats keep a field that they do not know as a comment.
		return c.New != "" && (t.Value(c.Field) == c.New || strings.Contains(t.Value("comment"), ": "+c.New))
	})
}

// changedInSQL reports whether another program has changed any tune's text.
func changedInSQL(ctx context.Context, q querier) (changed bool, err error) {
	err = q.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM before_sql)").Scan(&changed)
	return changed, err
}

// undoSQLChanges puts back the text that other programs have changed, and gives
// the changes for revise to make properly.
func (w *writer) undoSQLChanges() ([]revised, error) {
	if changed, err := changedInSQL(w.ctx, w.tx); !changed {
		return nil, err
	}
	rows, err := w.tx.QueryContext(w.ctx, `SELECT id, t.collection, t.fields, nullif(t.title, b.title), nullif(t.region, b.region)
		FROM before_sql b CROSS JOIN tunes t ON id = tune_id ORDER BY id`)
	wanted, err := collect(rows, err, func(t *melody.Tune) error {
		var fields []byte
		var title, region *string // nil if unchanged
		if err := rows.Scan(&t.ID, &t.Collection, &fields, &title, &region); err != nil {
			return err
		}
		if err := json.Unmarshal(fields, &t.Fields); err != nil {
			return fmt.Errorf("the fields of tune %d, as changed in SQL, are no list of tags and texts: %w", t.ID, err)
		}
		t.Fields = slices.DeleteFunc(t.Fields, func(f melody.Field) bool { return f.Tag == "" || f.Text == "" })
		if title != nil {
			t.SetValue("title", *title)
		}
		if region != nil {
			t.SetValue("region", *region)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	_, err = w.tx.ExecContext(w.ctx, `UPDATE tunes SET (title, collection, region, fields, edits) = (b.title, b.collection, b.region, b.fields, edits + 1)
		FROM before_sql b WHERE id = tune_id; DELETE FROM before_sql`)
	if err != nil {
		return nil, err
	}
	changes := make([]revised, len(wanted))
	for i, t := range wanted {
		changes[i], err = w.revisable(t.ID)
		if err != nil {
			return nil, err
		}
		changes[i].after.Collection = t.Collection
		changes[i].after.Fields = t.Fields
	}
	return changes, nil
}
