package search

import (
	"context"

	"github.com/folkdb/folkdb/catalogue"
)

// matchesPerFamily is how many matches are asked for to give one family, and by
// how much that grows when they turn out too few.
const matchesPerFamily = 4

// ByFamily runs a search and keeps only the best match of each family, up to
// o.Limit of them. It gives the family of each, which is the zero Family for a tune
// in none. The search may run several times, with a rising limit.
//
// familiesOf gives the families that hold any of some tunes, as [db.DB.FamiliesOf] does.
func ByFamily(ctx context.Context, familiesOf func(context.Context, []int64) ([]catalogue.Family, error),
	o Options, search func(Options) ([]Match, error)) ([]Match, []catalogue.Family, error) {
	wanted := o.Limit
	for {
		o.Limit = max(o.Limit, o.Limit*matchesPerFamily) // unless that overflows
		matches, err := search(o)
		if err != nil {
			return nil, nil, err
		}
		ids := make([]int64, len(matches))
		for i, m := range matches {
			ids[i] = m.Tune.ID
		}
		all, err := familiesOf(ctx, ids)
		if err != nil {
			return nil, nil, err
		}
		kept, families := firstOfEach(matches, all)
		if len(kept) >= wanted || len(matches) != o.Limit {
			return limited(kept, wanted), limited(families, wanted), nil
		}
	}
}

// firstOfEach keeps the first match of each family, and those of none. It gives
// the family of each.
func firstOfEach(matches []Match, all []catalogue.Family) (kept []Match, families []catalogue.Family) {
	familyOf := map[int64]catalogue.Family{}
	for _, family := range all {
		for _, id := range family.Tunes {
			familyOf[id] = family
		}
	}
	shown := map[int]bool{}
	for _, m := range matches {
		family := familyOf[m.Tune.ID]
		if family.Number == 0 || !shown[family.Number] {
			shown[family.Number] = true
			kept = append(kept, m)
			families = append(families, family)
		}
	}
	return kept, families
}
