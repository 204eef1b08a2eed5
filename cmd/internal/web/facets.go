package web

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/db"
)

// A facet is a field by whose values a listing can be narrowed.
type facet struct {
	Name    string
	Choices []choice
}

const (
	mostFacets = 12 // the commonest are offered
	// leastSharedPart of the tunes that have a field must share its value with
	// another. With fewer it is a note on each tune, such as a page number.
	leastSharedPart = 0.2
)

// notFacets are running text, or have a row of their own.
var notFacets = []string{"title", "other title", "words", "comment", "long signature", "region", "private"}

// A selectionKey is all that a list of tunes depends on.
type selectionKey struct {
	revision db.Revision
	filter   db.Filter
	order    string
}

// fieldsOf counts the fields of the tunes that pass a filter, with the values worth offering.
func (r *request) fieldsOf(filter db.Filter) ([]db.FieldCount, error) {
	revision, err := r.db.Revision(r.ctx)
	if err != nil {
		return nil, err
	}
	return r.knownFields.get(selectionKey{revision: revision, filter: filter}, func() ([]db.FieldCount, error) {
		fields, err := r.db.Fields(r.ctx, filter)
		if err != nil {
			return nil, err
		}
		// The field is only where a source names a mode, while the filter finds any.
		fields = slices.DeleteFunc(fields, func(field db.FieldCount) bool { return field.Name == "mode" })
		for _, name := range []string{"tonic", "metre"} {
			values, err := r.db.Values(r.ctx, filter, name)
			if err != nil {
				return nil, err
			}
			fields = slices.Insert(fields, 0, countValues(name, values))
		}
		for i := range fields {
			if !isShared(fields[i]) {
				fields[i].Values = nil
			}
			fields[i].Values = slices.Clone(atMost(mostChoices, fields[i].Values)) // and the rest is not kept
		}
		return fields, nil
	})
}

// countValues keeps the values that tunes share.
func countValues(name string, values map[int64]string) db.FieldCount {
	field := db.FieldCount{Name: name, Tunes: len(values)}
	tunes := map[string]int{}
	for _, value := range values {
		tunes[value]++
	}
	for value, count := range tunes {
		if value != "" && count > 1 {
			field.Values = append(field.Values, db.Count{Name: value, Tunes: count})
		}
	}
	slices.SortFunc(field.Values, largestFirst)
	return field
}

func largestFirst(a, b db.Count) int {
	return cmp.Or(cmp.Compare(b.Tunes, a.Tunes), cmp.Compare(a.Name, b.Name))
}

func isShared(field db.FieldCount) bool {
	shared := 0
	for _, value := range field.Values {
		shared += value.Tunes
	}
	return float64(shared) >= leastSharedPart*float64(field.Tunes)
}

// facets offers each value that would narrow a listing of so many tunes.
func facets(r *request, fields []db.FieldCount, tunes int) []facet {
	var all []facet
	for _, field := range fields {
		f := facet{Name: field.Name}
		for _, value := range field.Values {
			if value.Tunes < tunes {
				f.Choices = append(f.Choices, choice{Name: value.Name, Tunes: value.Tunes, Link: r.withCondition(field.Name + "==" + value.Name)})
			}
		}
		if len(f.Choices) > 0 && !slices.Contains(notFacets, field.Name) && !strings.Contains(field.Name, "=") {
			all = append(all, f)
		}
	}
	return atMost(mostFacets, all)
}

// withCondition gives this listing's first page, with one more condition on a field.
func (r *request) withCondition(condition string) string {
	values := maps.Clone(r.values)
	values["field"] = append(slices.Clone(values["field"]), condition)
	values.Del("page")
	return address(r.http.URL.EscapedPath(), values)
}

// orders lists the fields that a listing can be sorted by, with the one asked for.
func orders(r *request, fields []db.FieldCount) []string {
	names := []string{byTitle, "signature", "id"}
	for _, field := range atMost(2*mostFacets, fields) {
		if !slices.Contains([]string{"title", "words", "comment", "private"}, field.Name) {
			names = append(names, field.Name)
		}
	}
	if asked := r.Get("sort"); asked != "" && !slices.Contains(names, asked) {
		names = append(names, asked)
	}
	return names
}
