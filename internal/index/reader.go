package index

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/folkdb/folkdb/melody"
)

// A Fetch calls found for each of the numbered pages that exists.
type Fetch func(ctx context.Context, pages []int64, found func(page int64, data []byte) error) error

// A Reader fetches the pages of one revision of the index as they are needed,
// and keeps them. It is safe for concurrent use.
type Reader struct {
	fetch    Fetch
	lastID   int64
	sizes    [][]byte // by segment
	blocks   []atomic.Pointer[sketchBlock]
	postings []atomic.Pointer[postings]
}

// Sketches gives the notes of tunes. A *Reader is one.
type Sketches interface {
	Load(ctx context.Context, ids []int64) error
	Sketch(id int64) Sketch // of a tune that has been loaded
}

// A SketchList is Sketches in memory. A tune's id is its place.
type SketchList []Sketch

// SketchAll sketches valid tunes.
func SketchAll(tunes []melody.Tune) SketchList {
	sketches := make(SketchList, len(tunes))
	for id, tune := range tunes {
		sketches[id] = NewSketch(tune.Melody, tune.Tonic)
	}
	return sketches
}

// Load has nothing to do.
func (SketchList) Load(context.Context, []int64) error { return nil }

// Sketch gives that with an id.
func (l SketchList) Sketch(id int64) Sketch { return l[id] }

// NewReader reads the index of a collection whose highest id is lastID.
func NewReader(ctx context.Context, fetch Fetch, lastID int64) (*Reader, error) {
	if lastID < 0 || lastID > 1<<31 {
		return nil, ErrDamaged
	}
	segments := int(lastID/Segment) + 1
	r := &Reader{
		fetch: fetch, lastID: lastID, sizes: make([][]byte, segments),
		blocks:   make([]atomic.Pointer[sketchBlock], lastID/block+1),
		postings: make([]atomic.Pointer[postings], segments*buckets),
	}
	pages := make([]int64, segments)
	for segment := range pages {
		pages[segment] = sizePage(segment)
	}
	return r, fetch(ctx, pages, func(page int64, data []byte) error {
		r.sizes[page>>16] = data[:min(int64(len(data)), Segment, lastID+1-page>>16*Segment)]
		return nil
	})
}

// Sizes gives, segment by segment, the Size of each tune, and 0 for an id not
// in use. The caller must not change them.
func (r *Reader) Sizes() [][]byte { return r.sizes }

// IDs lists the tunes in rising order.
func (r *Reader) IDs() []int64 {
	var ids []int64
	for segment, sizes := range r.sizes {
		for i, size := range sizes {
			if size != 0 {
				ids = append(ids, int64(segment*Segment+i))
			}
		}
	}
	return ids
}

// Lists gives the posting lists of the terms: that of term i in segment s is at
// s*len(terms) + i.
func (r *Reader) Lists(ctx context.Context, terms []Term) ([]List, error) {
	var missing []int64
	for segment := range r.sizes {
		for _, t := range terms {
			if r.postings[segment*buckets+t.bucket()].Load() == nil {
				missing = append(missing, postingPage(segment, t.bucket()))
			}
		}
	}
	slot := func(page int64) *atomic.Pointer[postings] { return &r.postings[page>>16*buckets+page%buckets] }
	if err := load(ctx, r.fetch, missing, slot, decodePostings); err != nil {
		return nil, err
	}
	lists := make([]List, 0, len(r.sizes)*len(terms))
	for segment := range r.sizes {
		for _, t := range terms {
			lists = append(lists, r.postings[segment*buckets+t.bucket()].Load().list(t.rest()))
		}
	}
	return lists, nil
}

// Load fetches the sketches of the tunes, for Sketch to give.
func (r *Reader) Load(ctx context.Context, ids []int64) error {
	var missing []int64
	for _, id := range ids {
		if id >= 0 && id <= r.lastID && r.blocks[id/block].Load() == nil {
			missing = append(missing, sketchPage(id))
		}
	}
	slot := func(page int64) *atomic.Pointer[sketchBlock] {
		return &r.blocks[page>>16*(Segment/block)+page%(Segment/block)]
	}
	return load(ctx, r.fetch, missing, slot, decodeBlock)
}

// Sketch gives a loaded sketch. It has no notes if there is no such tune.
func (r *Reader) Sketch(id int64) Sketch {
	if id >= 0 && id <= r.lastID {
		if b := r.blocks[id/block].Load(); b != nil {
			return view(b[id%block])
		}
	}
	return Sketch{}
}

// load fills the slots of the pages; one that does not exist becomes empty.
func load[T sketchBlock | postings](ctx context.Context, fetch Fetch, pages []int64,
	slot func(int64) *atomic.Pointer[T], decode func([]byte) (*T, error)) error {
	if len(pages) == 0 {
		return nil
	}
	slices.Sort(pages)
	pages = slices.Compact(pages)
	err := fetch(ctx, pages, func(page int64, data []byte) error {
		decoded, err := decode(data)
		if err == nil {
			slot(page).Store(decoded)
		}
		return err
	})
	if err != nil {
		return err
	}
	for _, page := range pages {
		if slot(page).Load() == nil {
			slot(page).Store(new(T))
		}
	}
	return nil
}
