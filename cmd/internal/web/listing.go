package web

import (
	"cmp"
	"html/template"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/engrave"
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
	Tunes    []listed
	Glyphs   template.HTML
	Tunebook string // its address
}

type listed struct {
	entry
	Credits []string
	Incipit template.HTML // of a score
	Length  string        // of a recording
}

const (
	byTitle = "title"
	// incipitWidth fits a phone, and stands beside the title on a wider screen.
	incipitWidth = 360
)

// newListing gives the page that the request asks for of the tunes that pass a filter.
func newListing(r *request, filter db.Filter) (*listing, error) {
	page, err := r.pageNumber()
	if err != nil {
		return nil, err
	}
	usualOrder := byTitle
	if strings.TrimSpace(filter.Text) != "" {
		usualOrder = "" // those that have the words in their titles come first
	}
	ids, err := r.selection(filter, usualOrder)
	if err != nil {
		return nil, err
	}
	tunes, err := r.db.Tunes(r.ctx, window(ids, (page-1)*pageSize, pageSize))
	if err != nil {
		return nil, err
	}
	list := &listing{pager: newPager(r, "/browse", page, len(ids), pageSize)}
	var engraver engrave.Engraver
	for _, t := range tunes {
		shown := listed{entry: r.entry(t), Credits: credits(t)}
		if t.Sound != nil {
			shown.Length = answer.Clock(t.Sound.Seconds)
		} else {
			svg, _ := engraver.Incipit(t, engrave.Options{Jianpu: r.InJianpu(), Width: incipitWidth, Label: "The opening"})
			shown.Incipit = template.HTML(svg)
			list.Tunebook = r.At("/tunebook", "page", "", "html", "")
		}
		list.Tunes = append(list.Tunes, shown)
	}
	list.Glyphs = template.HTML(engraver.Glyphs())
	return list, nil
}

// selection gives the ids of the tunes that pass a filter, in the order of the
// parameter "sort" or else in a usual one, as db.Sorted takes it. Sorting reads
// them all, so the list is kept for the pages that follow, and must not be changed.
func (r *request) selection(filter db.Filter, usualOrder string) ([]int64, error) {
	revision, err := r.db.Revision(r.ctx)
	if err != nil {
		return nil, err
	}
	key := selectionKey{revision, filter, cmp.Or(r.Get("sort"), usualOrder)}
	return r.knownOrders.get(key, func() ([]int64, error) { return r.db.Sorted(r.ctx, filter, key.order) })
}

// atMost gives the first n of a list, or all of a shorter one.
func atMost[T any](n int, list []T) []T { return list[:min(n, len(list))] }

// window gives up to limit items of a list, after skipping offset of them.
func window[T any](list []T, offset, limit int) []T {
	return atMost(limit, list[min(offset, len(list)):])
}
