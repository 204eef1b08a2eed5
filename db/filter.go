package db

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/filters"
	"github.com/folkdb/folkdb/internal/words"
	"github.com/folkdb/folkdb/melody"
)

// A Filter narrows the collection down. Empty parts let everything pass.
type Filter = catalogue.Filter

// A selection is a filter as SQL.
type selection struct {
	matches    []string // full-text queries
	conditions []string // on the table tunes
	args       []any    // of the conditions
}

func (s *selection) add(condition string, args ...any) {
	s.conditions = append(s.conditions, condition)
	s.args = append(s.args, args...)
}

const matchingWords = "SELECT rowid FROM words WHERE words MATCH ?"

func (s selection) match() string { return "(" + strings.Join(s.matches, ") AND (") + ")" }

// from gives the SQL, from FROM on, that selects the tunes.
func (s selection) from() (clause string, args []any) {
	clause = " FROM tunes WHERE " + strings.Join(append([]string{"1"}, s.conditions...), " AND ")
	if len(s.matches) == 0 {
		return clause, s.args
	}
	return clause + " AND id IN (" + matchingWords + ")", append(slices.Clone(s.args), s.match())
}

func (d *DB) selection(ctx context.Context, f Filter) (s selection, err error) {
	isSet := func(part string) bool { return strings.TrimSpace(part) != "" }
	if isSet(f.Collection) {
		collections, err := d.collectionsNamed(ctx, f.Collection)
		if err != nil {
			return s, err
		}
		s.add("collection COLLATE NOCASE IN (SELECT value FROM json_each(?))", collections)
	}
	if isSet(f.Within) {
		s.add("instr(region || ',', ?) = 1", f.Within+",")
	}
	if isSet(f.Metre) {
		s.add("instr(' ' || metre || ' ', ?)", " "+f.Metre+" ")
	}
	if isSet(f.Kind) {
		s.add("iif(format = ?, ?, ?) = ?", recordingFormat, melody.KindRecording, melody.KindScore, f.Kind)
	}
	if isSet(f.Region) {
		s.matches = append(s.matches, matchField("region", f.Region))
	}
	if isSet(f.Text) {
		s.matches = append(s.matches, match("", "", f.Text))
	}
	tonic, mode, err := filters.Tonality(f.Key, f.Mode)
	if err != nil {
		return s, err
	}
	if tonic != "" || mode != "" {
		s.matches = append(s.matches, matchKey(tonic, mode))
	}
	conditions, err := filters.Conditions(f.Fields)
	for _, c := range conditions {
		if err := d.narrow(ctx, &s, c); err != nil {
			return s, err
		}
	}
	return s, err
}

// narrow adds a condition on a field to a selection. Where the table of words
// cannot decide it, the values of the tunes that are left are read.
func (d *DB) narrow(ctx context.Context, s *selection, c filters.Condition) error {
	var asKey Filter
	switch c.Field {
	case "key", "tonic":
		asKey.Key = c.Text
	case "mode":
		asKey.Mode = c.Text
	}
	indexed := true
	if tonic, mode, _ := filters.Tonality(asKey.Key, asKey.Mode); tonic != "" || mode != "" {
		s.matches = append(s.matches, matchKey(tonic, mode))
	} else if !isComputed(c.Field) && words.Fold(c.Text) != "" {
		s.matches = append(s.matches, matchField(c.Field, c.Text))
	} else {
		indexed = false
	}
	if indexed && !c.Exact {
		return nil
	}
	var ids []int64
	err := d.eachValue(ctx, *s, c.Field, func(id int64, value string) {
		if c.Exact && oneLine(value) == c.Text || !c.Exact && words.Has(value, c.Text) {
			ids = append(ids, id)
		}
	})
	s.add("id IN (SELECT value FROM json_each(?))", jsonList(ids, 1))
	return err
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// collectionsNamed gives, as a JSON list, the stored collections that a name may
// mean: those that differ from it only in case, and failing those in accents too.
func (d *DB) collectionsNamed(ctx context.Context, name string) (string, error) {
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
		if sameName(one, name) {
			same = append(same, one)
		} else if words.Fold(name) != "" && foldsAlike(one, name) {
			alike = append(alike, one)
		}
	}
	if len(same) == 0 {
		same = append(alike, name)
	}
	list, err := json.Marshal(same)
	return string(list), err
}

func sameName(a, b string) bool { return strings.EqualFold(norm.NFC.String(a), norm.NFC.String(b)) }

// Select gives the ids of the tunes that pass a filter, in rising order.
func (d *DB) Select(ctx context.Context, f Filter) ([]int64, error) {
	s, err := d.selection(ctx, f)
	if err != nil {
		return nil, err
	}
	return d.selected(ctx, s)
}

func (d *DB) selected(ctx context.Context, s selection) ([]int64, error) {
	// One text is several times faster than a row for each tune.
	from, args := s.from()
	query := "SELECT coalesce(group_concat(id), '')" + from
	if len(s.conditions) == 0 && len(s.matches) > 0 { // the tunes themselves need not be read
		query = "SELECT coalesce(group_concat(rowid), '') FROM words WHERE words MATCH ?"
	}
	var list string
	err := d.sql.QueryRowContext(ctx, query, args...).Scan(&list)
	ids := integers(nil, list)
	slices.Sort(ids)
	return ids, explain(err)
}
