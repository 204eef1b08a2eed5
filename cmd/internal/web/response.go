package web

import (
	"bytes"
	"encoding/json"
	"html/template"
	"net/http"
	"strconv"
	"sync"
)

// A response is made whole before any of it is sent, unless it is a recording.
type response struct {
	status      int
	mediaType   string
	disposition string
	body        []byte
	sound       *openSound // sent in place of the status and the body, as it is read
}

func (r response) send(w http.ResponseWriter, asked *http.Request) {
	w.Header().Set("Cache-Control", "no-cache")
	if r.disposition != "" {
		w.Header().Set("Content-Disposition", r.disposition)
	}
	if r.sound != nil {
		r.sound.send(w, asked)
		return
	}
	w.Header().Set("Content-Type", r.mediaType)
	w.Header().Set("Content-Length", strconv.Itoa(len(r.body)))
	if r.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	w.WriteHeader(r.status)
	w.Write(r.body)
}

func asJSON[T any](status int, value T) (response, error) {
	body, err := json.Marshal(value)
	return response{status: status, mediaType: "application/json", body: append(body, '\n')}, err
}

var templates = sync.OnceValues(func() (*template.Template, error) { return template.ParseFS(files, "templates/*.html") })

func asHTML[T any](status int, name string, data T) (response, error) {
	var b bytes.Buffer
	t, err := templates()
	if err == nil {
		err = t.ExecuteTemplate(&b, name, data)
	}
	return response{status: status, mediaType: "text/html; charset=utf-8", body: b.Bytes()}, err
}
