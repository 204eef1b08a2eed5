package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/filters"
	"github.com/folkdb/folkdb/internal/words"
	"github.com/folkdb/folkdb/melody"
)

// Entries yields the tunes with some ids, in that order, without their melodies, which
// makes it several times quicker than Tunes. It passes over the ids that no tune has.
func (d *DB) Entries(ctx context.Context, ids []int64) iter.Seq2[melody.Tune, error] {
	return tunesByID(ctx, d.sql, ids, textOnly)
}

// Values gives, by id, the melody.Tune.Value of each tune that passes a filter.
func (d *DB) Values(ctx context.Context, f Filter, field string) (map[int64]string, error) {
	s, err := d.selection(ctx, f)
	if err != nil {
		return nil, err
	}
	values := map[int64]string{}
	return values, d.eachValue(ctx, s, melody.FieldName(field), func(id int64, value string) { values[id] = value })
}

// eachValue calls found with a value of each selected tune, in any order. It reads
// no more of the tunes than it must.
func (d *DB) eachValue(ctx context.Context, s selection, field string, found func(id int64, value string)) error {
	depth := textOnly
	switch field {
	case "id", "signature", "title", "collection", "tonic", "metre": // each has a column of that name
		from, args := s.from()
		rows, err := d.sql.QueryContext(ctx, "SELECT id, "+field+from, args...)
		var id int64
		var value string
		_, err = collect(rows, err, func(*struct{}) error {
			err := rows.Scan(&id, &value)
			found(id, value)
			return err
		})
		return err
	case "key", "mode":
		depth = withMelody
	}
	ids, err := d.selected(ctx, s)
	if err != nil {
		return err
	}
	for t, err := range tunesByID(ctx, d.sql, ids, depth) {
		if err != nil {
			return err
		}
		found(t.ID, t.Value(field))
	}
	return nil
}

// ErrNoField is wrapped by the error of sorting by a field that no tune has.
var ErrNoField = errors.New("no tune has this field")

// Sorted gives the ids of the tunes that pass a filter in the order of a field,
// or in falling order if a minus stands before its name. Case and accents do not
// count, numbers go by their size, and tunes that lack the field come last.
//
// With no field it goes by id, but those tunes come first whose title has the
// words of the filter's Text, and next those that have them in another title.
func (d *DB) Sorted(ctx context.Context, f Filter, by string) ([]int64, error) {
	field, falling := strings.CutPrefix(strings.TrimSpace(by), "-")
	if field == "" {
		return d.titlesFirst(ctx, f)
	}
	values, err := d.Values(ctx, f, field)
	if err != nil {
		return nil, err
	}
	type keyed struct {
		key string
		id  int64
	}
	var having []keyed
	var lacking []int64
	for id, value := range values {
		if value == "" {
			lacking = append(lacking, id)
		} else {
			having = append(having, keyed{words.SortKey(value), id})
		}
	}
	if len(having) == 0 && len(lacking) > 0 {
		if err := d.checkField(ctx, melody.FieldName(field)); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(having, func(a, b keyed) int {
		order := strings.Compare(a.key, b.key)
		if falling {
			order = -order
		}
		return cmp.Or(order, cmp.Compare(a.id, b.id))
	})
	slices.Sort(lacking)
	ids := make([]int64, 0, len(values))
	for _, one := range having {
		ids = append(ids, one.id)
	}
	return append(ids, lacking...), nil
}

// checkField refuses a name that is neither a usual one nor that of any tune's field.
func (d *DB) checkField(ctx context.Context, name string) error {
	if isComputed(name) || slices.Contains(wordFields[:], name) {
		return nil
	}
	ids, err := scanIDs(d.sql.QueryContext(ctx, matchingWords+" LIMIT 1", `"`+fieldMark(name)+`"*`))
	if err == nil && len(ids) == 0 {
		return fmt.Errorf("%w: %.40q", ErrNoField, name)
	}
	return err
}

func (d *DB) titlesFirst(ctx context.Context, f Filter) ([]int64, error) {
	rest, err := d.Select(ctx, f)
	if err != nil || strings.TrimSpace(f.Text) == "" {
		return rest, err
	}
	var first []int64
	for _, field := range []string{"title", "other title"} {
		titled, err := d.Select(ctx, Filter{Fields: filters.WithWords("", field, f.Text)})
		if err != nil {
			return nil, err
		}
		rest = slices.DeleteFunc(rest, func(id int64) bool {
			_, found := slices.BinarySearch(titled, id)
			if found {
				first = append(first, id)
			}
			return found
		})
	}
	return append(first, rest...), nil
}

// A FieldCount tells how a field is used.
type FieldCount struct {
	Name  string `json:"name"`
	Tunes int    `json:"tunes"` // that have it
	// Values has those that are worth offering as a choice, the commonest first:
	// each is short, has a word, and is shared by two tunes or more.
	Values []Count `json:"values"`
}

// longestChoice, in bytes, is room for a name or a place, but not for a remark.
const longestChoice = 80

// Fields counts the fields that the tunes which pass a filter have, the commonest
// first. It reads each of those tunes.
func (d *DB) Fields(ctx context.Context, f Filter) ([]FieldCount, error) {
	ids, err := d.Select(ctx, f)
	if err != nil {
		return nil, err
	}
	counts := map[string]map[string]int{} // by name and then by value, with "" for all long ones
	for t, err := range d.Entries(ctx, ids) {
		if err != nil {
			return nil, err
		}
		for name, fields := range fieldsByName(t.Fields) {
			if name == "" || name != "mode" && isComputed(name) {
				continue
			}
			value := oneLine(melody.Tune{Fields: fields}.Value(name))
			if len(value) > longestChoice {
				value = ""
			}
			if counts[name] == nil {
				counts[name] = map[string]int{}
			}
			counts[name][value]++
		}
	}
	fields := []FieldCount{}
	for name, values := range counts {
		fields = append(fields, newFieldCount(name, values))
	}
	slices.SortFunc(fields, func(a, b FieldCount) int { return largestFirst(Count{a.Name, a.Tunes}, Count{b.Name, b.Tunes}) })
	return fields, nil
}

func newFieldCount(name string, values map[string]int) FieldCount {
	field := FieldCount{Name: name, Values: []Count{}}
	for value, tunes := range values {
		field.Tunes += tunes
		if tunes > 1 && words.Fold(value) != "" {
			field.Values = append(field.Values, Count{value, tunes})
		}
	}
	slices.SortFunc(field.Values, largestFirst)
	return field
}

func largestFirst(a, b Count) int {
	return cmp.Or(cmp.Compare(b.Tunes, a.Tunes), cmp.Compare(a.Name, b.Name))
}

func fieldsByName(fields []melody.Field) map[string][]melody.Field {
	named := make(map[string][]melody.Field, len(fields))
	for _, f := range fields {
		name := f.Name()
		named[name] = append(named[name], f)
	}
	return named
}
