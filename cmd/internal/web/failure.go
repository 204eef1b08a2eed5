package web

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

// A statusError is a fault that the client may be told of.
type statusError struct {
	status int
	error
}

func (e statusError) Unwrap() error { return e.error }

var errBusy = statusError{http.StatusServiceUnavailable, errors.New("the server is busy; try again")}

func badRequest(err error) error {
	if err == nil {
		return nil
	}
	return statusError{http.StatusBadRequest, err}
}

func notFound(*request) (response, error) {
	return response{}, statusError{http.StatusNotFound, errors.New("there is no such page")}
}

// public gives what a client is told of an error. The server's own faults go to
// its log instead, since they may name files.
func public(err error) statusError {
	if known, ok := errors.AsType[statusError](err); ok {
		return known
	}
	switch {
	case errors.Is(err, db.ErrNoField):
		return statusError{http.StatusBadRequest, err}
	case errors.Is(err, db.ErrNotFound):
		return statusError{http.StatusNotFound, db.ErrNotFound}
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return statusError{http.StatusServiceUnavailable, errors.New("the request took too long")}
	}
	log.Printf("folkdb: %q", err)
	return statusError{http.StatusInternalServerError, errors.New("the server failed; its log says why")}
}

// An ambiguousName is a name that several tunes have.
type ambiguousName struct {
	tunes []melody.Tune
}

func (e ambiguousName) Error() string {
	return fmt.Sprintf("several tunes have that name, such as those with the ids %d and %d", e.tunes[0].ID, e.tunes[1].ID)
}

// A failure is an error as a page or the API shows it.
type failure struct {
	status     int
	Heading    string         `json:"-"`
	Error      string         `json:"error"`
	Candidates []answer.Entry `json:"candidates,omitempty"` // the tunes that an ambiguous name may mean
}

func newFailure(err error) failure {
	fault := public(err)
	f := failure{status: fault.status, Heading: http.StatusText(fault.status), Error: fault.Error()}
	if ambiguous, ok := errors.AsType[ambiguousName](err); ok {
		f.Heading = "Which tune?"
		f.Candidates = answer.Entries(atMost(maxResults, ambiguous.tunes))
	}
	return f
}

func failJSON(err error) response {
	f := newFailure(err)
	r, _ := asJSON(f.status, f) // text and numbers always marshal
	return r
}

// failPage is for a request that got no turn, and so knows nothing of the site.
func failPage(err error) response { return errorPage(db.About{}, err) }

func errorPage(s db.About, err error) response {
	f := newFailure(err)
	r, _ := page(s, f.status, "error.html", f.Heading, f) // the status tells enough if even this page fails
	return r
}
