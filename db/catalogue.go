package db

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/melody"
)

// A Filter narrows the collection down. Empty parts let everything pass.
type Filter = catalogue.Filter

// where gives the SQL, from FROM on, that selects the tunes that pass a filter.
func (d *DB) where(ctx context.Context, f Filter) (clause string, args []any, err error) {
	collections, err := d.collectionsNamed(ctx, f.Collection)
	if err != nil {
		return "", nil, err
	}
	conditions := []string{"1"}
	add := func(value, condition string, with ...any) {
		if strings.TrimSpace(value) != "" {
			conditions = append(conditions, condition)
			args = append(args, with...)
		}
	}
	const inWords = "id IN (SELECT rowid FROM words WHERE words MATCH ?)"
	add(f.Collection, "collection COLLATE NOCASE IN (SELECT value FROM json_each(?))", collections)
	add(f.Region, inWords, match("region:", f.Region))
	add(f.Within, "instr(region || ',', ?) = 1", f.Within+",")
	add(f.Metre, "instr(' ' || metre || ' ', ?)", " "+f.Metre+" ")
	add(f.Text, inWords, match("", f.Text))
	add(f.Kind, "iif(format = ?, ?, ?) = ?", recordingFormat, melody.KindRecording, melody.KindScore, f.Kind)
	return " FROM tunes WHERE " + strings.Join(conditions, " AND "), args, nil
}

// collectionsNamed gives, as a JSON list, the stored collections that a name may
// mean: those that differ from it only in case, and failing those in accents too.
func (d *DB) collectionsNamed(ctx context.Context, name string) (string, error) {
	if strings.TrimSpace(name) == "" {
		return "[]", nil
	}
	// Each step leaps to the next name in the index, so the cost is that of the
	// collections and not of the tunes.
	rows, err := d.sql.QueryContext(ctx, `WITH RECURSIVE names (name) AS (
		SELECT '' UNION ALL
		SELECT (SELECT collection FROM tunes WHERE collection COLLATE NOCASE > name ORDER BY collection COLLATE NOCASE LIMIT 1)
		FROM names WHERE name IS NOT NULL)
		SELECT name FROM names WHERE name <> ''`)
	stored, err := collect(rows, err, func(one *string) error { return rows.Scan(one) })
	if err != nil {
		return "", err
	}
	var same, alike []string
	for _, one := range stored {
		if strings.EqualFold(norm.NFC.String(one), norm.NFC.String(name)) {
			same = append(same, one)
		} else if fold(name) != "" && foldsAlike(one, name) {
			alike = append(alike, one)
		}
	}
	if len(same) == 0 {
		same = append(alike, name)
	}
	list, err := json.Marshal(same)
	return string(list), err
}

// Select gives the ids of the tunes that pass a filter, in rising order.
func (d *DB) Select(ctx context.Context, f Filter) ([]int64, error) {
	where, args, err := d.where(ctx, f)
	if err != nil {
		return nil, err
	}
	ids, err := scanIDs(d.sql.QueryContext(ctx, "SELECT id"+where, args...))
	slices.Sort(ids)
	return ids, err
}

// A Count is how many tunes share a value.
type Count struct {
	Name  string `json:"name"`
	Tunes int    `json:"tunes"`
}

func (d *DB) counts(ctx context.Context, name, from string, args ...any) ([]Count, error) {
	rows, err := d.sql.QueryContext(ctx, "SELECT "+name+", count(*)"+from+" GROUP BY 1 ORDER BY 2 DESC, 1", args...)
	found, err := collect(rows, err, func(c *Count) error { return rows.Scan(&c.Name, &c.Tunes) })
	return append([]Count{}, found...), err // an empty list, not null, in JSON
}

// Collections counts the tunes that pass a filter by collection, largest first.
func (d *DB) Collections(ctx context.Context, f Filter) ([]Count, error) {
	where, args, err := d.where(ctx, f)
	if err != nil {
		return nil, err
	}
	return d.counts(ctx, "collection", where, args...)
}

// Regions counts the tunes that pass a filter by region, largest first.
func (d *DB) Regions(ctx context.Context, f Filter) ([]Count, error) {
	where, args, err := d.where(ctx, f)
	if err != nil {
		return nil, err
	}
	return d.counts(ctx, "region", where, args...)
}

// Stats describes the whole collection. Its lists put the largest first.
type Stats struct {
	Tunes       int     `json:"tunes"`
	Notes       int     `json:"notes"`
	Collections []Count `json:"collections"`
	Metres      []Count `json:"metres"`
	Keys        []Count `json:"keys"` // as the chord detectors find them
}

// Stats counts the collection.
func (d *DB) Stats(ctx context.Context) (s Stats, err error) {
	if err := d.sql.QueryRowContext(ctx, "SELECT count(*), coalesce(sum(note_count), 0) FROM tunes").Scan(&s.Tunes, &s.Notes); err != nil {
		return s, explain(err)
	}
	s.Collections, err = d.Collections(ctx, Filter{})
	if err != nil {
		return s, err
	}
	s.Metres, err = d.counts(ctx, "metre", " FROM tunes")
	if err != nil {
		return s, err
	}
	s.Keys, err = d.counts(ctx, "tonic || ' ' || mode", " FROM keys")
	return s, err
}
