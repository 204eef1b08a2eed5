package web

import (
	"net/http"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

type browseView struct {
	*request
	Listing     *listing
	Collections []choice
	Kinds       []choice  // empty if there are only scores
	Filters     []setting // those that have no row of choices
	Trail       []choice  // the region that is shown, and those that it lies in
	Regions     []choice  // the parts of that region
	Facets      []facet
	Orders      []string // the fields that it can be sorted by
}

// A choice is one of a row of links, such as those that narrow a listing.
type choice struct {
	Name    string
	Tunes   int // how many it leads to; 0 if that is not shown
	Link    string
	Current bool
}

const (
	mostChoices = 60 // of a field's values; the largest are offered
	mostTrail   = 20 // far more parts than a real region has
)

func browsePage(r *request) (response, error) {
	settings, err := r.settings(0, pageSize)
	if err != nil {
		return response{}, err
	}
	filter := settings.Filter
	view := browseView{request: r, Trail: regionTrail(r, filter.Within)}
	view.Filters = filterLinks(r, "/browse", "text", "region", "metre", "key", "mode")
	view.Listing, err = newListing(r, filter)
	if err != nil {
		return response{}, err
	}
	view.Collections, err = collectionLinks(r, filter)
	if err != nil {
		return response{}, err
	}
	view.Kinds, err = kindLinks(r)
	if err != nil {
		return response{}, err
	}
	fields, err := r.fieldsOf(filter)
	if err != nil {
		return response{}, err
	}
	view.Facets = facets(r, fields, view.Listing.Total)
	view.Orders = orders(r, fields)
	regions, err := r.db.Regions(r.ctx, filter)
	if err != nil {
		return response{}, err
	}
	parts := slices.DeleteFunc(partsBelow(filter.Within, regions), func(part db.Count) bool {
		return part.Tunes == 1 && view.Listing.Total > pageSize // a one-off, and as a rule a slip of typing
	})
	for _, part := range atMost(mostChoices, parts) {
		link := r.With("within", part.Name, "page", "")
		view.Regions = append(view.Regions, choice{Name: lastPart(part.Name), Tunes: part.Tunes, Link: link})
	}
	return page(r.site, http.StatusOK, "browse.html", "Browse", view)
}

// collectionLinks offers the collections that have tunes which pass the rest of a filter.
func collectionLinks(r *request, filter db.Filter) ([]choice, error) {
	filter.Collection = ""
	collections, err := r.db.Collections(r.ctx, filter)
	if err != nil {
		return nil, err
	}
	var links []choice
	for _, c := range atMost(mostChoices, collections) {
		if c.Name != "" {
			link := r.With("collection", c.Name, "page", "")
			links = append(links, choice{Name: c.Name, Tunes: c.Tunes, Link: link, Current: r.Is("collection", c.Name)})
		}
	}
	return links, nil
}

func kindLinks(r *request) ([]choice, error) {
	recordings, err := r.db.Select(r.ctx, db.Filter{Kind: melody.KindRecording})
	if err != nil || len(recordings) == 0 && r.Get("kind") == "" {
		return nil, err
	}
	link := func(name, kind string) choice {
		return choice{Name: name, Link: r.With("kind", kind, "page", ""), Current: r.Is("kind", kind)}
	}
	return []choice{link("all", ""), link("scores", melody.KindScore), link("recordings", melody.KindRecording)}, nil
}

// regionTrail has a link for each part of a region: "Europe", then "Europe, France".
func regionTrail(r *request, region string) []choice {
	var trail []choice
	for at, sign := range region + "," {
		if sign == ',' && at > 0 && len(trail) < mostTrail {
			within := region[:at]
			link := r.With("within", within, "page", "")
			trail = append(trail, choice{Name: lastPart(within), Link: link, Current: within == region})
		}
	}
	return trail
}

func lastPart(region string) string {
	return strings.TrimSpace(region[strings.LastIndexByte(region, ',')+1:])
}

// partsBelow sums regions, which run from large to small with commas between,
// up to the part that follows within. The largest comes first.
func partsBelow(within string, regions []db.Count) []db.Count {
	prefix := ""
	if within != "" {
		prefix = within + ","
	}
	sums := map[string]int{}
	for _, region := range regions {
		rest, isBelow := strings.CutPrefix(region.Name, prefix)
		next, _, _ := strings.Cut(rest, ",")
		if isBelow && strings.TrimSpace(next) != "" {
			sums[prefix+next] += region.Tunes
		}
	}
	var parts []db.Count
	for name, tunes := range sums {
		parts = append(parts, db.Count{Name: name, Tunes: tunes})
	}
	slices.SortFunc(parts, largestFirst)
	return parts
}
