package web

import (
	"errors"
	"mime"
	"net/http"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
)

// downloadLinks offers a tune in every format that folkdb writes, in the key that is shown.
func downloadLinks(r *request, t melody.Tune) ([]choice, error) {
	var links []choice
	hasSource, err := r.db.HasSource(r.ctx, t.ID)
	if hasSource {
		links = append(links, choice{Name: "Its source", Link: r.tunePath(t) + "/source"})
	}
	for _, format := range formats.Writable() {
		link := r.tunePath(t) + "/" + format.Name
		if !isItsSound(t, format) {
			link = address(link, r.only("key", "transpose"))
		}
		links = append(links, choice{Name: format.Title, Link: link})
	}
	return links, err
}

func isItsSound(t melody.Tune, format formats.Format) bool {
	return t.Sound != nil && format.Name == "wav"
}

func download(r *request) (response, error) {
	format, err := formats.Lookup(r.http.PathValue("format"))
	if err == nil && format.Name == "svg" && r.InJianpu() {
		format, err = formats.Lookup("jianpu-svg")
	}
	if err != nil {
		return response{}, statusError{http.StatusNotFound, err}
	}
	t, err := r.transposedTune()
	if err != nil {
		return response{}, err
	}
	name := format.FileName(t.Signature + " " + t.Title())
	// In another key, a recording can only be its notes.
	if isItsSound(t, format) && len(r.only("key", "transpose")) == 0 {
		reply := attachment(name, format.MediaType, nil)
		reply.sound, err = r.openSound(t.Sound, asWAV)
		return reply, err
	}
	body, err := format.MarshalContext(r.ctx, t)
	if r.ctx.Err() != nil {
		return response{}, r.ctx.Err()
	}
	if err != nil { // the tune is more than the format can hold
		return response{}, statusError{http.StatusUnprocessableEntity, err}
	}
	return attachment(name, format.MediaType, body), nil
}

// sourceDownload gives a score as its file had it.
func sourceDownload(r *request) (response, error) {
	if len(r.only("key", "transpose")) > 0 {
		return response{}, badRequest(errors.New("a source is given as it was, and cannot be transposed"))
	}
	t, err := r.tune()
	if err != nil {
		return response{}, err
	}
	source, err := r.db.Source(r.ctx, t.ID)
	if errors.Is(err, db.ErrNoSource) {
		return response{}, statusError{http.StatusNotFound, err}
	}
	if err != nil {
		return response{}, err
	}
	// A source may be in any encoding and say anything, so a browser is to do nothing but save it.
	name := formats.Format{Endings: []string{source.Extension}}.FileName(t.Signature + " " + t.Title())
	return attachment(name, "application/octet-stream", source.Data), nil
}

// attachment is a response that the browser saves as a file.
func attachment(name, mediaType string, body []byte) response {
	return response{
		status:      http.StatusOK,
		mediaType:   mediaType,
		disposition: mime.FormatMediaType("attachment", map[string]string{"filename": name}),
		body:        body,
	}
}
