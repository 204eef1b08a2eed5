package search

import (
	"context"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/variant"
)

// FamilyOptions may be left at their zero values.
type FamilyOptions struct {
	Filter catalogue.Filter // of the tunes to group; unless it names a Kind, they are scores
	// Progress, if set, hears how far the work has come. Calls do not overlap.
	Progress func(done, total int)
}

// Families groups the tunes into families of variants, the largest first, and
// gives the revision that it read. A tune with no variant is in no family. It
// uses every core, for a millisecond or so a tune, and stores nothing;
// [db.DB.SaveFamilies] does that.
func (s *Searcher) Families(ctx context.Context, o FamilyOptions) ([]catalogue.Family, catalogue.Revision, error) {
	if o.Filter.Kind == "" {
		o.Filter.Kind = melody.KindScore // a recording's notes are too rough a guess
	}
	ids, sketches, revision, err := s.wholeTunes(ctx, o.Filter)
	if err != nil {
		return nil, catalogue.Revision{}, err
	}
	groups, err := variant.Families(ctx, sketches, o.Progress)
	if err != nil {
		return nil, catalogue.Revision{}, err
	}
	families := make([]catalogue.Family, len(groups))
	for i, group := range groups {
		families[i].Number = i + 1
		for _, tune := range group {
			families[i].Tunes = append(families[i].Tunes, ids[tune])
		}
	}
	return families, revision, nil
}

// wholeTunes reads what is compared of each tune that passes a filter. Only this
// short step starts again if the store changes meanwhile.
func (s *Searcher) wholeTunes(ctx context.Context, f catalogue.Filter) (ids []int64, sketches []index.Sketch, revision catalogue.Revision, err error) {
	_, err = s.run(ctx, func(v *snapshot) ([]Match, error) {
		sc, err := v.scope(ctx, f)
		if err != nil {
			return nil, err
		}
		revision = v.revision
		ids = v.members(sc)
		if err := v.index.Load(ctx, ids); err != nil {
			return nil, err
		}
		sketches = make([]index.Sketch, len(ids))
		for i, id := range ids {
			sketches[i] = variant.Compared(v.index.Sketch(id))
			if sketches[i].Len() == 0 {
				return nil, index.ErrDamaged
			}
		}
		return nil, nil
	})
	return ids, sketches, revision, err
}
