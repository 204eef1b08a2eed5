package web

import (
	"net/http"
	"regexp"
	"sync"
)

// aboutPage shows what the collection says of itself and of its rights.
func aboutPage(r *request) (response, error) {
	if r.site.Text == "" {
		return notFound(r)
	}
	var view struct {
		Name       string
		Paragraphs [][]span
	}
	view.Name = r.site.Name
	for _, paragraph := range paragraphs(r.site.Text) {
		view.Paragraphs = append(view.Paragraphs, withLinks(paragraph))
	}
	return page(r.site, http.StatusOK, "about.html", "About", view)
}

// A span is plain text, or a web address such as a licence's.
type span struct {
	Text   string
	IsLink bool
}

// webAddress leaves out the punctuation that a sentence puts after one.
var webAddress = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`https?://[^\s<>"]*[^\s<>".,;:!?)]`) })

func withLinks(text string) []span {
	var spans []span
	done := 0
	for _, link := range webAddress().FindAllStringIndex(text, -1) {
		spans = append(spans, span{Text: text[done:link[0]]}, span{Text: text[link[0]:link[1]], IsLink: true})
		done = link[1]
	}
	return append(spans, span{Text: text[done:]})
}
