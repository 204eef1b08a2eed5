package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/folkdb/folkdb/melody"
)

// An Edit corrects one field of one tune.
type Edit struct {
	Tune  int64
	Field string // a plain name such as "title" or "singer", or "collection"
	Text  string // empty to unset the field
	// Revert takes back the field's correction, and Text is not used. With no
	// Field it takes back all of the tune's, but leaves a private tune private.
	Revert bool
}

// A Change is a field's text before and after. It is empty where there is none.
type Change struct {
	Tune      int64  `json:"id"`
	Signature string `json:"signature"`
	Field     string `json:"field"`
	Old       string `json:"old"`
	New       string `json:"new"`
}

// An EditError tells which of some edits cannot be made.
type EditError struct {
	Index int
	Err   error
}

func (e *EditError) Error() string { return e.Err.Error() }
func (e *EditError) Unwrap() error { return e.Err }

// Edit makes all the edits, in order, or none. It gives what has changed, by
// rising id. Corrections outlast any import, and leave ids, signatures and
// families as they are. A text that a field has already changes nothing; any other
// is refused for a field that melody.IsFixed.
func (d *DB) Edit(ctx context.Context, edits []Edit) (changes []Change, err error) {
	err = d.write(ctx, func(w *writer) error {
		changes, err = workOut(ctx, w.tx, edits, w.revise)
		return err
	})
	if err != nil {
		return nil, err
	}
	return changes, nil
}

// PreviewEdit gives what Edit would, and changes nothing.
func (d *DB) PreviewEdit(ctx context.Context, edits []Edit) ([]Change, error) {
	return workOut(ctx, d.sql, edits, func([]revised) error { return nil })
}

// workOut applies edits to a few hundred tunes at a time, and hands those that
// they change to store.
func workOut(ctx context.Context, q querier, edits []Edit, store func([]revised) error) ([]Change, error) {
	byTune := map[int64][]int{} // gives indexes of edits
	for i, e := range edits {
		byTune[e.Tune] = append(byTune[e.Tune], i)
	}
	var changes []Change
	for ids := range slices.Chunk(slices.Sorted(maps.Keys(byTune)), tunesAtOnce) {
		tunes, err := readRevisable(ctx, q, ids)
		if err != nil {
			return nil, err
		}
		var changed []revised
		for _, id := range ids {
			r, found := tunes[id]
			if !found {
				return nil, &EditError{byTune[id][0], fmt.Errorf("%w: #%d", ErrNotFound, id)}
			}
			for _, i := range byTune[id] {
				if err := r.apply(edits[i]); err != nil {
					return nil, &EditError{i, fmt.Errorf("%s: %w", r.before.Signature, err)}
				}
			}
			if more := changesBetween(r.before, r.after); len(more) > 0 {
				changes = append(changes, more...)
				changed = append(changed, r)
			}
		}
		if err := store(changed); err != nil {
			return nil, err
		}
	}
	return changes, nil
}

func (r *revised) apply(e Edit) error {
	name := melody.FieldName(e.Field)
	if e.Revert {
		r.revert(name)
		return nil
	}
	text := tidyText(e.Text)
	if name == "mode" {
		text = strings.ToLower(text)
	}
	if name != "" && text == tidyText(r.after.Value(name)) {
		return nil
	}
	if err := checkEdit(name, text); err != nil {
		return err
	}
	if text == tidyText(r.source.Value(name)) {
		copyField(&r.after, r.source, name) // which is no correction any more
	} else {
		r.after.SetValue(name, text)
	}
	return checkText(r.after)
}

func (r *revised) revert(name string) {
	if name != "" {
		copyField(&r.after, r.source, name)
		return
	}
	corrected := r.after
	r.after = r.source
	if corrected.Private() {
		copyField(&r.after, corrected, "private")
	}
}

// tidyText takes out what editors and spreadsheets change unasked.
func tidyText(text string) string {
	return strings.TrimSpace(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"))
}

func checkEdit(name, text string) error {
	const longestName = 100
	switch {
	case name == "":
		return errors.New("a field needs a name")
	case len(name) > longestName:
		return fmt.Errorf("the name %.20q… passes the limit of %d bytes", name, longestName)
	case strings.ContainsFunc(name, func(r rune) bool { return r == '=' || r == utf8.RuneError || unicode.IsControl(r) }):
		return fmt.Errorf("%q cannot be a field's name: it has = or a sign that is no text", name)
	case melody.IsFixed(name):
		return fmt.Errorf("the %s cannot be edited, since it identifies the tune or belongs to its melody", name)
	case !utf8.ValidString(text) || strings.Contains(text, "\x00"):
		return fmt.Errorf("the text for %s is not UTF-8", name)
	case name == "collection" && strings.Contains(text, "\n"):
		return errors.New("a collection's name has one line")
	}
	return nil
}

// Corrections gives the fields of a tune that differ from its source's, whose
// texts are the Old ones.
func (d *DB) Corrections(ctx context.Context, id int64) ([]Change, error) {
	tunes, err := readRevisable(ctx, d.sql, []int64{id})
	r, found := tunes[id]
	if !found {
		return nil, cmp.Or(err, ErrNotFound)
	}
	return changesBetween(r.source, r.before), nil
}
