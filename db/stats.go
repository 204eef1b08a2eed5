package db

import "context"

// StatsOf counts the tunes that pass a filter.
func (d *DB) StatsOf(ctx context.Context, f Filter) (s Stats, err error) {
	selected, err := d.selection(ctx, f)
	if err != nil {
		return s, err
	}
	from, args := selected.from()
	if err := d.sql.QueryRowContext(ctx, "SELECT count(*), coalesce(sum(note_count), 0)"+from, args...).Scan(&s.Tunes, &s.Notes); err != nil {
		return s, explain(err)
	}
	s.Collections, err = d.counts(ctx, "collection", from, args...)
	if err != nil {
		return s, err
	}
	s.Metres, err = d.counts(ctx, "metre", from, args...)
	if err != nil {
		return s, err
	}
	keys := " FROM keys"
	if f != (Filter{}) {
		keys += " WHERE tune_id IN (SELECT id" + from + ")"
	}
	s.Keys, err = d.counts(ctx, "tonic || ' ' || mode", keys, args...)
	return s, err
}
