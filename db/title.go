package db

import (
	"context"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/words"
	"github.com/folkdb/folkdb/melody"
)

// mostTitled bounds the tunes that FindByTitle reads. Words that more titles have name none.
const mostTitled = 2000

// FindByTitle gives the tunes that have just this title, in any case and with or
// without accents. Failing those, it gives the tunes in whose titles each of the
// words starts a word.
func (d *DB) FindByTitle(ctx context.Context, title string) ([]melody.Tune, error) {
	var found []melody.Tune
	// Titles that start with the words are read first, in case there are too many others.
	for _, query := range []string{`title:^"` + words.Fold(title) + `"`, match("{title other_title}:", "", title)} {
		ids, err := scanIDs(d.sql.QueryContext(ctx, matchingWords+" ORDER BY rowid LIMIT ?", query, mostTitled))
		if err != nil {
			return nil, err
		}
		found, err = d.Tunes(ctx, ids)
		if err != nil {
			return nil, err
		}
		for _, same := range []func(a, b string) bool{strings.EqualFold, foldsAlike} {
			exact := slices.DeleteFunc(slices.Clone(found), func(t melody.Tune) bool { return !same(t.Title(), title) })
			if len(exact) > 0 {
				return exact, nil
			}
		}
	}
	return found, nil
}

func foldsAlike(a, b string) bool { return words.Fold(a) == words.Fold(b) }
