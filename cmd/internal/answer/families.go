package answer

import (
	"context"
	"slices"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// A Family is the JSON form of a family.
type Family struct {
	Number int     `json:"family"`
	Tunes  []Entry `json:"tunes"` // the most typical first
}

// NewFamily lists the tunes of a family.
func NewFamily(number int, tunes []melody.Tune) Family { return Family{number, Entries(tunes)} }

// Families are a collection's tune families, for answers to draw on.
type Families struct {
	// Unsaved is why FindFamilies could not store them, if it could not. They are
	// then held in memory.
	Unsaved   error
	source    familySource
	outOfDate bool
}

// A familySource is a database, or families in memory.
type familySource interface {
	Families(ctx context.Context) ([]db.Family, error)
	FamiliesOf(ctx context.Context, ids []int64) ([]db.Family, error)
	Family(ctx context.Context, number int) (db.Family, error)
}

// StoredFamilies gives the families in a database, even if they are out of date,
// or nil if it has none.
func StoredFamilies(ctx context.Context, d *db.DB) (*Families, error) {
	state, err := d.FamilyState(ctx)
	if err != nil || state == db.NoFamilies {
		return nil, err
	}
	return &Families{source: d, outOfDate: state == db.FamiliesOutOfDate}, nil
}

// FindFamilies gives the stored families if they are current, and otherwise
// groups the tunes afresh and stores that. progress may be nil.
func FindFamilies(ctx context.Context, d *db.DB, progress func(done, total int)) (*Families, error) {
	stored, err := StoredFamilies(ctx, d)
	if err != nil || stored != nil && !stored.outOfDate {
		return stored, err
	}
	families, revision, err := search.New(d).Families(ctx, search.FamilyOptions{Progress: progress})
	if err != nil {
		return nil, err
	}
	if err := d.SaveFamilies(ctx, families, revision); err != nil {
		return &Families{source: newHeldFamilies(families), Unsaved: err}, ctx.Err()
	}
	return StoredFamilies(ctx, d) // which tells if an import has overtaken them
}

// Notice is what every answer that uses the families must say, if anything.
func (f *Families) Notice() string {
	if f == nil || !f.outOfDate {
		return ""
	}
	return "The families are out of date, as the collection has changed; folkdb families finds them again."
}

// All gives every family, by number.
func (f *Families) All(ctx context.Context) ([]db.Family, error) { return f.source.Families(ctx) }

// Numbered gives the family with a number, or the zero Family.
func (f *Families) Numbered(ctx context.Context, number int) (db.Family, error) {
	return f.source.Family(ctx, number)
}

// Of gives a tune's family, or the zero Family.
func (f *Families) Of(ctx context.Context, id int64) (db.Family, error) {
	found, err := f.source.FamiliesOf(ctx, []int64{id})
	if len(found) == 0 {
		return db.Family{}, err
	}
	return found[0], nil
}

// Search answers a query with only the best match of each family, and gives
// those matches too. If f is nil, it answers with every match.
func (f *Families) Search(ctx context.Context, s Settings, searcher *search.Searcher, q Query) (Answer, []search.Match, error) {
	find := func(o search.Options) ([]search.Match, error) {
		s.Options = o
		return s.Search(ctx, searcher, q)
	}
	var matches []search.Match
	var families []db.Family
	var err error
	if f == nil {
		matches, err = find(s.Options)
	} else {
		matches, families, err = search.ByFamily(ctx, f.source.FamiliesOf, s.Options, find)
	}
	if err != nil {
		return Answer{}, nil, err
	}
	a := New(q, matches)
	a.Notice = f.Notice()
	for i, family := range families {
		a.Results[i].Family = family.Number
		a.Results[i].Variants = max(0, len(family.Tunes)-1)
	}
	return a, matches, nil
}

// AndVariants gives "and 7 variants" for a result that stands for its family, and otherwise "".
func (r Result) AndVariants() string {
	if r.Variants == 0 {
		return ""
	}
	return "and " + prose.Counted(r.Variants, "variant")
}

// heldFamilies stands in for a database that could not be written.
type heldFamilies struct {
	all []db.Family // numbered from 1
	of  map[int64]db.Family
}

func newHeldFamilies(all []db.Family) heldFamilies {
	of := map[int64]db.Family{}
	for _, family := range all {
		for _, id := range family.Tunes {
			of[id] = family
		}
	}
	return heldFamilies{all, of}
}

func (h heldFamilies) Families(context.Context) ([]db.Family, error) { return slices.Clone(h.all), nil }

func (h heldFamilies) Family(_ context.Context, number int) (db.Family, error) {
	if number < 1 || number > len(h.all) {
		return db.Family{}, nil
	}
	return h.all[number-1], nil
}

func (h heldFamilies) FamiliesOf(_ context.Context, ids []int64) ([]db.Family, error) {
	var found []db.Family
	seen := map[int]bool{}
	for _, id := range ids {
		if family, ok := h.of[id]; ok && !seen[family.Number] {
			seen[family.Number] = true
			found = append(found, family)
		}
	}
	return found, nil
}
