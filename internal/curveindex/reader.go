package curveindex

import (
	"context"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/index"
)

// A Reader fetches the pages of one revision of the index as they are needed. It keeps
// a page from the second time on: a program that searches once is quicker without,
// since fresh memory costs more than reading. It is safe for concurrent use.
type Reader struct {
	fetch  index.Fetch
	lastID int64

	mutex sync.Mutex
	pages map[int64]*Page // by number; nil for one that has been read only once
}

// NewReader reads nothing yet of a collection whose highest id is lastID.
func NewReader(fetch index.Fetch, lastID int64) *Reader {
	return &Reader{fetch: fetch, lastID: lastID, pages: map[int64]*Page{}}
}

// A Selection is some of a reader's pages.
type Selection struct {
	reader  *Reader
	numbers []int64
}

// All selects every tune's outline.
func (r *Reader) All() Selection { return Selection{r, idPages(r.lastID)} }

// Unfiled selects the outlines that are in no cell.
func (r *Reader) Unfiled() Selection { return Selection{r, idPages(min(r.lastID, firstFiled-1))} }

// InCells selects the outlines that are in some cells.
func (r *Reader) InCells(cells []int) Selection {
	var numbers []int64
	for segment := range r.lastID/segmentIDs + 1 {
		for _, cell := range cells {
			numbers = append(numbers, cellPage(segment, cell))
		}
	}
	slices.Sort(numbers)
	return Selection{r, numbers}
}

// Each reads the pages that have any tunes, a few at a time, on so many goroutines.
// visit is told the number of its goroutine, and must not change any page.
func (s Selection) Each(ctx context.Context, workers int, visit func(worker int, pages []Page)) error {
	// Fewer than 6 pages do not repay a goroutine, and more than 24 overflow the processor's cache.
	batches := slices.Collect(slices.Chunk(s.numbers, 6*max(1, min(4, len(s.numbers)/100))))
	return cores.Each(ctx, workers, len(batches), func(worker, i int) error {
		pages, err := s.reader.load(ctx, batches[i])
		if err == nil {
			visit(worker, pages)
		}
		return err
	})
}

// IsEmpty reports whether no tune can be read from the pages.
func (s Selection) IsEmpty(ctx context.Context) bool {
	empty := true
	s.Each(ctx, 1, func(_ int, pages []Page) { empty = empty && len(pages) == 0 })
	return empty
}

func (r *Reader) load(ctx context.Context, numbers []int64) (pages []Page, err error) {
	var missing []int64
	r.mutex.Lock()
	for _, number := range numbers {
		if page := r.pages[number]; page != nil {
			pages = append(pages, *page)
		} else {
			missing = append(missing, number)
		}
	}
	r.mutex.Unlock()
	if len(missing) > 0 {
		read := map[int64]Page{}
		err := r.fetch(ctx, missing, func(number int64, data []byte) (err error) {
			read[number], err = Decode(number, data)
			pages = append(pages, read[number])
			return err
		})
		if err != nil {
			return nil, err
		}
		r.remember(missing, read)
	}
	return slices.DeleteFunc(pages, func(p Page) bool { return len(p.Tunes) == 0 }), nil
}

func (r *Reader) remember(numbers []int64, read map[int64]Page) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, number := range numbers {
		if _, again := r.pages[number]; again {
			r.pages[number] = new(read[number])
		} else {
			r.pages[number] = nil
		}
	}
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
