package web

import (
	"strconv"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

const pageSize = 50

// A pager is the place of one page in a long list.
type pager struct {
	Total, Page, Pages int
	Previous, Next     string // addresses, or empty
}

// pageNumber gives the page that the request asks for, counted from 1.
func (r *request) pageNumber() (int, error) {
	page, err := r.number("page", 1)
	return max(page, 1), err
}

// newPager places a page among those of a list, whose address is path.
func newPager(r *request, path string, page, total, size int) pager {
	p := pager{Total: total, Page: page, Pages: (total + size - 1) / size}
	link := func(page int) string { return r.At(path, "page", strconv.Itoa(page), "html", "") }
	if page > 1 {
		last := max(p.Pages, 1)
		p.Previous = link(min(page-1, last))
	}
	if page < p.Pages {
		p.Next = link(page + 1)
	}
	return p
}

// A listing is one page of the catalogue.
type listing struct {
	pager
	Tunes []entry
}

// newListing gives the page that the request asks for of the tunes that pass a filter.
func newListing(r *request, filter db.Filter) (*listing, error) {
	page, err := r.pageNumber()
	if err != nil {
		return nil, err
	}
	tunes, total, err := r.catalogue(filter, (page-1)*pageSize, pageSize)
	if err != nil {
		return nil, err
	}
	list := &listing{pager: newPager(r, "/browse", page, total, pageSize)}
	for _, t := range tunes {
		list.Tunes = append(list.Tunes, r.entry(t))
	}
	return list, nil
}

// catalogue gives some of the tunes that pass a filter, and how many do.
func (r *request) catalogue(filter db.Filter, offset, limit int) (tunes []melody.Tune, total int, err error) {
	ids, err := r.db.Select(r.ctx, filter)
	if err != nil {
		return nil, 0, err
	}
	tunes, err = r.db.Tunes(r.ctx, window(ids, offset, limit))
	return tunes, len(ids), err
}

// atMost gives the first n of a list, or all of a shorter one.
func atMost[T any](n int, list []T) []T { return list[:min(n, len(list))] }

// window gives up to limit items of a list, after skipping offset of them.
func window[T any](list []T, offset, limit int) []T {
	return atMost(limit, list[min(offset, len(list)):])
}
