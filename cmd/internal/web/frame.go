package web

import (
	"cmp"
	"html/template"

	"github.com/folkdb/folkdb/db"
)

// A frame is what every page has around its own part.
type frame struct {
	Title string
	Site  db.About
	Body  template.HTML
}

const usualSiteName = "folkdb"

// page renders a template in the frame.
func page[View any](s db.About, status int, name, title string, view View) (response, error) {
	body, err := asHTML(status, name, view)
	if err != nil {
		return body, err
	}
	s.Name = cmp.Or(s.Name, usualSiteName)
	return asHTML(status, "frame.html", frame{Title: title, Site: s, Body: template.HTML(body.body)})
}

// onSite lets a page, or its error, stand under the collection's own name.
func onSite(h handler) handler {
	return func(r *request) (reply response, err error) {
		r.site, err = r.db.About(r.ctx)
		if err == nil {
			reply, err = h(r)
		}
		if err != nil {
			return errorPage(r.site, err), nil
		}
		return reply, nil
	}
}
