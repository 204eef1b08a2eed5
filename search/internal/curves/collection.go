package curves

import (
	"cmp"
	"context"
	"math"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A Collection is the tunes that a take is searched among.
type Collection struct {
	Outlines *curveindex.Reader
	Sketches Sketches
	Wanted   func(id int64) bool
	Size     int // how many tunes are wanted
}

// Sketches gives the notes of tunes. An *index.Reader is one.
type Sketches interface {
	Load(ctx context.Context, ids []int64) error
	Sketch(id int64) index.Sketch // of a tune that has been loaded
}

// InMemory indexes tunes without a database. A tune's id is its place.
func InMemory(tunes []melody.Tune) Collection {
	sketches := make(sketchList, len(tunes))
	for id, tune := range tunes {
		sketches[id] = index.NewSketch(tune.Melody, tune.Tonic)
	}
	return Collection{curveindex.InMemory(sketches), sketches, func(int64) bool { return true }, len(tunes)}
}

type sketchList []index.Sketch

func (sketchList) Load(context.Context, []int64) error { return nil }
func (l sketchList) Sketch(id int64) index.Sketch      { return l[id] }

const (
	// usualLeads is how many tunes of 6,000 the scan passes on, of which a clear take
	// needs only the first few. It grows as the cube root of the collection's size.
	usualLeads = 300
	// mostLeads bounds a search that has no limit to some seconds.
	mostLeads = 20_000
)

// Search gives at most limit fits, the best first. With a limit of 0 it aligns
// every tune, or the likeliest 20,000, and gives them all.
func (t *Take) Search(ctx context.Context, c Collection, limit int) ([]Fit, error) {
	fits, err := t.align(ctx, c, limit)
	if err == nil {
		err = t.setEvidence(ctx, fits, c.Size)
	}
	if err != nil {
		return nil, err
	}
	return best(fits, limit), nil
}

// align scans the collection, and gives the fit of every lead that it aligns.
func (t *Take) align(ctx context.Context, c Collection, limit int) ([]Fit, error) {
	n := mostLeads
	if limit > 0 {
		growth := math.Cbrt(max(1, float64(c.Size)/6000))
		n = max(int(usualLeads*growth), 2*min(limit, c.Size))
	}
	pages, err := c.Outlines.Pages(ctx)
	if err != nil {
		return nil, err
	}
	if len(pages) == 0 && c.Size > 0 {
		return nil, index.ErrDamaged
	}
	leads := t.Scan(ctx, pages, c.Wanted, n)
	// Sketches are read a few at a time, as rank comes to need them.
	const batch = 24
	sketchOf := func(lead int) index.Sketch {
		if lead%batch == 0 {
			var ids []int64
			for _, l := range leads[lead:min(lead+batch, len(leads))] {
				ids = append(ids, l.ID)
			}
			err = cmp.Or(err, c.Sketches.Load(ctx, ids))
		}
		return c.Sketches.Sketch(leads[lead].ID)
	}
	fits := t.rank(ctx, leads, sketchOf, limit)
	return fits, cmp.Or(err, ctx.Err())
}
