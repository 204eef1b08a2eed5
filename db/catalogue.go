package db

import "context"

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

func (d *DB) filteredCounts(ctx context.Context, column string, f Filter) ([]Count, error) {
	s, err := d.selection(ctx, f)
	if err != nil {
		return nil, err
	}
	from, args := s.from()
	return d.counts(ctx, column, from, args...)
}

// Collections counts the tunes that pass a filter by collection, largest first.
func (d *DB) Collections(ctx context.Context, f Filter) ([]Count, error) {
	return d.filteredCounts(ctx, "collection", f)
}

// Regions counts the tunes that pass a filter by region, largest first.
func (d *DB) Regions(ctx context.Context, f Filter) ([]Count, error) {
	return d.filteredCounts(ctx, "region", f)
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
func (d *DB) Stats(ctx context.Context) (s Stats, err error) { return d.StatsOf(ctx, Filter{}) }
