package curveindex

import (
	"context"
	"sync"

	"github.com/folkdb/folkdb/internal/index"
)

// A Reader fetches the pages of one revision of the index as they are needed,
// and keeps them. It is safe for concurrent use.
type Reader struct {
	fetch  index.Fetch
	lastID int64

	mutex sync.Mutex
	pages []Page // nil until they are read
}

// NewReader reads nothing yet of a collection whose highest id is lastID.
func NewReader(fetch index.Fetch, lastID int64) *Reader { return &Reader{fetch: fetch, lastID: lastID} }

// Pages gives every tune's outline. The caller must not change them.
func (r *Reader) Pages(ctx context.Context) ([]Page, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.pages != nil {
		return r.pages, nil
	}
	var pages []Page
	err := r.fetch(ctx, PageNumbers(r.lastID), func(number int64, data []byte) error {
		page, err := Decode(number, data)
		pages = append(pages, page)
		return err
	})
	if err != nil {
		return nil, err
	}
	r.pages = pages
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
	return NewReader(fetch, int64(len(sketches)))
}
