package web

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A setting is a link that gives one field of the search form another value.
// With scripts it changes the form in place, so that a sung take is kept.
type setting struct {
	Label, Field, Value, Link string
}

func newSetting(r *request, label, field, value string) setting {
	return newSettingAt(r, "/", label, field, value)
}

func newSettingAt(r *request, path, label, field, value string) setting {
	link := r.At(path, field, value, "html", "", "name", "", "page", "")
	return setting{Label: label, Field: field, Value: value, Link: link}
}

// filterLinks has a link that takes off each of the named filters that is set,
// and each condition on a field.
func filterLinks(r *request, path string, fields ...string) []setting {
	labels := map[string]string{"text": "words", "within": "region"}
	var links []setting
	for _, field := range fields {
		if value := strings.TrimSpace(r.Get(field)); value != "" {
			links = append(links, newSettingAt(r, path, cmp.Or(labels[field], field)+": "+value, field, ""))
		}
	}
	for i, condition := range r.values["field"] {
		others := maps.Clone(r.values)
		others["field"] = slices.Delete(slices.Clone(others["field"]), i, i+1)
		for _, passing := range []string{"html", "name", "page"} {
			others.Del(passing)
		}
		name, words, _ := strings.Cut(condition, "=")
		if strings.TrimSpace(condition) != "" {
			links = append(links, setting{Label: name + ": " + strings.TrimPrefix(words, "="), Field: "field", Link: address(path, others)})
		}
	}
	return links
}

// filtersInForce has a link that takes off each setting that narrows a search.
// The form's fields are folded away, and would otherwise hide tunes unseen.
func filtersInForce(r *request) []setting {
	links := filterLinks(r, "/", "text", "region", "within", "collection", "metre", "kind", "key", "mode")
	if notation := r.Get("notation"); notation != "" && notation != "auto" {
		links = append(links, newSetting(r, "read as "+notation, "notation", ""))
	}
	if r.On("start") {
		links = append(links, newSetting(r, "openings", "start", ""))
	}
	if r.Is("method", "chords") {
		links = append(links, newSetting(r, "the same chords", "method", ""))
	}
	return links
}
