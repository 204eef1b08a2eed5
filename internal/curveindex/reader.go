package curveindex

import (
	"context"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/internal/index"
)

// A Reader fetches the pages of one revision of the index as they are needed,
// and keeps them. It is safe for concurrent use.
type Reader struct {
	fetch  index.Fetch
	lastID int64

	mutex sync.Mutex
	pages map[int64]Page // those that have been read, by number
}

// NewReader reads nothing yet of a collection whose highest id is lastID.
func NewReader(fetch index.Fetch, lastID int64) *Reader {
	return &Reader{fetch: fetch, lastID: lastID, pages: map[int64]Page{}}
}

// Pages gives every tune's outline. The caller must not change any page.
func (r *Reader) Pages(ctx context.Context) ([]Page, error) { return r.load(ctx, idPages(r.lastID)) }

// Unfiled gives the outlines that are in no cell.
func (r *Reader) Unfiled(ctx context.Context) ([]Page, error) {
	return r.load(ctx, idPages(min(r.lastID, firstFiled-1)))
}

// InCells gives the outlines that are in some cells.
func (r *Reader) InCells(ctx context.Context, cells []int) ([]Page, error) {
	var numbers []int64
	for segment := range r.lastID/segmentIDs + 1 {
		for _, cell := range cells {
			numbers = append(numbers, cellPage(segment, cell))
		}
	}
	slices.Sort(numbers)
	return r.load(ctx, numbers)
}

// load gives those of the numbered pages that have any tunes.
func (r *Reader) load(ctx context.Context, numbers []int64) ([]Page, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	missing := slices.DeleteFunc(slices.Clone(numbers), func(number int64) bool {
		_, known := r.pages[number]
		return known
	})
	if len(missing) > 0 {
		err := r.fetch(ctx, missing, func(number int64, data []byte) error {
			page, err := Decode(number, data)
			if err == nil {
				r.pages[number] = page
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	pages := make([]Page, 0, len(numbers))
	for _, number := range numbers {
		if page := r.pages[number]; len(page.Tunes) > 0 {
			pages = append(pages, page)
		} else {
			r.pages[number] = Page{} // so that it is not asked for again
		}
	}
	return pages, nil
}

// InMemory indexes tunes without a database. A tune's id is its place.
func InMemory(sketches []index.Sketch) *Reader {
	stored := map[int64][]byte{}
	w := writer{pages: index.Pages{
		Read:  func(number int64) ([]byte, error) { return stored[number], nil },
		Write: func(number int64, data []byte) error { stored[number] = data; return nil },
	}}
	// The writer fails only where its pages do, and these cannot.
	for id, sketch := range sketches {
		w.Put(int64(id), NewEntry(sketch))
	}
	w.Flush()
	return readerOf(stored, int64(len(sketches)))
}

func readerOf(stored map[int64][]byte, lastID int64) *Reader {
	fetch := func(_ context.Context, numbers []int64, found func(int64, []byte) error) error {
		for _, number := range numbers {
			if len(stored[number]) == 0 {
				continue
			}
			if err := found(number, stored[number]); err != nil {
				return err
			}
		}
		return nil
	}
	return NewReader(fetch, lastID)
}
