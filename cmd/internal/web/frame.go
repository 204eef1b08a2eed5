package web

import (
	"cmp"
	"html/template"
)

// A frame is what every page has around its own part.
type frame struct {
	Title string
	Site  site
	Body  template.HTML
}

// A site is what the collection says of itself.
type site struct {
	Name     string
	HasAbout bool
}

const usualSiteName = "folkdb"

// page renders a template in the frame.
func page[View any](s site, status int, name, title string, view View) (response, error) {
	body, err := asHTML(status, name, view)
	if err != nil {
		return body, err
	}
	s.Name = cmp.Or(s.Name, usualSiteName)
	return asHTML(status, "frame.html", frame{Title: title, Site: s, Body: template.HTML(body.body)})
}
