package curveindex

import (
	"maps"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// changes holds outlines by page and then by id, with nil for one that is removed.
type changes map[int64]map[int64]index.Entry

func (c changes) put(page, id int64, outline index.Entry) {
	if c[page] == nil {
		c[page] = map[int64]index.Entry{}
	}
	c[page][id] = outline
}

// A writer gathers changes, and rewrites each page that they touch once.
type writer struct {
	pages   index.Pages
	pending changes
	bytes   int
}

// mostPending bounds the outlines that are held back. It is about a segment's, so
// that an import seldom writes a cell's page more than twice.
const mostPending = 8 << 20

func (w *writer) Put(id int64, outline index.Entry) error {
	if w.bytes > mostPending {
		if err := w.Flush(); err != nil {
			return err
		}
	}
	if w.pending == nil {
		w.pending = changes{}
	}
	w.pending.put(idPage(id), id, outline)
	w.bytes += len(outline)
	return nil
}

func (w *writer) Flush() error {
	inCells := changes{}
	err := w.merge(w.pending, func(id int64, old, outline index.Entry) {
		if id < firstFiled {
			return
		}
		if old != nil {
			inCells.put(cellPage(id/segmentIDs, cellOf(old)), id, nil)
		}
		if outline != nil {
			inCells.put(cellPage(id/segmentIDs, cellOf(outline)), id, outline)
		}
	})
	if err != nil {
		return err
	}
	w.pending = nil
	w.bytes = 0
	return w.merge(inCells, func(int64, index.Entry, index.Entry) {})
}

// merge rewrites pages, and tells of each outline that it replaces, adds or removes.
func (w *writer) merge(c changes, changed func(id int64, old, outline index.Entry)) error {
	for _, number := range slices.Sorted(maps.Keys(c)) {
		data, err := w.pages.Read(number)
		if err != nil {
			return err
		}
		page, err := Decode(number, data)
		if err != nil {
			return err
		}
		outlines := make(map[int64]index.Entry, len(page.Tunes)+len(c[number]))
		for _, t := range page.Tunes {
			outlines[t.ID] = page.outline(t)
		}
		for id, outline := range c[number] {
			changed(id, outlines[id], outline)
			outlines[id] = outline
		}
		if err := w.pages.Write(number, encode(number, outlines)); err != nil {
			return err
		}
	}
	return nil
}
