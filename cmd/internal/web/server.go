// Package web serves a database as pages and as a JSON API. It only reads.
//
// A request passes the guards (server.go), waits for a turn (turns.go), and is
// given to a handler, which makes the whole response before any of it is sent.
// The pages are complete as the server renders them (templates); scripts
// (static) add sound and results that follow the typing.
package web

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"log"
	"net"
	"net/http"
	"runtime"
	"time"

	"github.com/folkdb/folkdb/db"
)

//go:embed templates static
var files embed.FS

// Limits on what clients can ask of the server.
const (
	maxRequest     = 1 << 20  // bytes of an address with its headers
	maxPageAddress = 32 << 10 // bytes, but for a search; enough to mark every note of the longest query
	maxResults     = 1000     // of the API; the pages show fewer
	maxWaiting     = 512      // requests in line for a turn
	turnsPerCore   = 2        // so that a core has work while one request waits for the disk

	headerTime   = 5 * time.Second  // to send the headers
	requestTime  = 10 * time.Second // to wait for a turn and be worked on
	responseTime = 30 * time.Second // from the headers until the response is taken
	idleTime     = time.Minute      // between two requests on one connection
	shutdownTime = 3 * time.Second  // for the requests under way at Ctrl-C
)

// contentPolicy lets a page use only this server's scripts, styles, pictures and sound.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"media-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// queryPath is the one address that takes a POST: a file to search with.
const queryPath = "/api/query"

// A Server is an http.Handler for one database.
type Server struct {
	holder  databaseHolder
	routes  *http.ServeMux
	turns   chan struct{} // one for each request that is at work
	line    chan struct{} // one for each that is at work or waiting
	uploads budget
	playing budget
	hosts   hosts
}

// New makes a server of the database that open gives, less its private tunes. It calls open again
// whenever stale says that the database it has is no longer the right one.
func New(open func() (*db.DB, error), stale func(*db.DB) bool) (*Server, error) {
	s := &Server{
		holder:  databaseHolder{open: open, stale: stale},
		routes:  http.NewServeMux(),
		turns:   make(chan struct{}, turnsPerCore*runtime.GOMAXPROCS(0)),
		line:    make(chan struct{}, maxWaiting),
		uploads: budget{limit: uploadMemory},
		playing: budget{limit: playingMemory},
	}
	if err := s.holder.reopen(); err != nil {
		return nil, err
	}
	s.addRoutes()
	return s, nil
}

func (s *Server) addRoutes() {
	page := func(pattern string, h handler) {
		s.routes.Handle(pattern, s.inTurn(onSite(withShortAddress(h)), failPage))
	}
	s.routes.Handle("/{$}", s.inTurn(onSite(searchPage), failPage))
	page("/tune/{tune}", tunePage)
	page("/tune/{tune}/source", sourceDownload)
	page("/tune/{tune}/{format}", download)
	page("/tune/{tune}/figures/{figure}", figure)
	page("/browse", browsePage)
	page("/tunebook", tunebookPage)
	page("/tape/{tape}", tapePage)
	page("/about", aboutPage)
	page("/families", familiesPage)
	page("/family/{family}", familyPage)
	page("/compare", comparePage)
	page("/compare.svg", compareDownload)
	page("/", notFound)

	api := func(pattern string, h handler) { s.routes.Handle(pattern, s.inTurn(h, failJSON)) }
	api(queryPath, apiQuery)
	api("/api/tunes", apiTunes)
	api("/api/tunes/{tune}", apiTune)
	api("/api/tunes/{tune}/similar", apiSimilar)
	api("/api/tunes/{tune}/analysis", apiAnalysis)
	api("/api/tunes/{tune}/sound", apiSound)
	api("/api/tapes/{tape}/sound", apiTapeSound)
	api("/api/families", apiFamilies)
	api("/api/families/{family}", apiFamily)
	api("/api/", notFound)
	s.routes.Handle("POST "+queryPath, s.withUpload(apiQuery))

	s.routes.Handle("/static/{file}", http.FileServerFS(files))
}

// withShortAddress guards a page that repeats its address in dozens of links, and
// that has no use for a long one.
func withShortAddress(h handler) handler {
	return func(r *request) (response, error) {
		if len(r.http.URL.RawQuery) > maxPageAddress {
			return response{}, statusError{http.StatusRequestURITooLong, errors.New("the address passes the limit of 32 KiB")}
		}
		return h(r)
	}
}

// Close releases the database.
func (s *Server) Close() error { return s.holder.close() }

// Serve answers on a listener until the context ends, and then lets the
// requests under way finish.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	s.hosts.isOpen = !isLoopback(l.Addr().String())
	server := &http.Server{
		Handler:           s,
		MaxHeaderBytes:    maxRequest,
		ReadHeaderTimeout: headerTime,
		ReadTimeout:       requestTime,
		WriteTimeout:      responseTime,
		IdleTimeout:       idleTime,
		ErrorLog:          log.New(withoutHandshakes{}, "", 0),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(l) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTime)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close() // browsers hold spare connections that never send a request
}

// withoutHandshakes is the log, less the failed handshakes. A browser that does not
// yet trust the certificate leaves several at each visit.
type withoutHandshakes struct{}

func (withoutHandshakes) Write(line []byte) (int, error) {
	if !bytes.Contains(line, []byte("TLS handshake error")) {
		log.Printf("%s", line)
	}
	return len(line), nil
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	isUpload := r.Method == http.MethodPost && r.URL.Path == queryPath
	switch {
	case !s.hosts.allow(r.Host):
		http.Error(w, "this server answers only to localhost, and to the names that folkdb serve is given with --host", http.StatusForbidden)
	case len(r.RequestURI) > maxRequest || r.ContentLength > maxRequest && !isUpload:
		http.Error(w, "the request passes the limit of 1 MiB", http.StatusRequestEntityTooLarge)
	case r.Method == http.MethodGet || r.Method == http.MethodHead || isUpload:
		s.routes.ServeHTTP(w, r)
	default:
		allowed := "GET, HEAD"
		if r.URL.Path == queryPath {
			allowed += ", POST"
		}
		header.Set("Allow", allowed)
		http.Error(w, "this server is read-only", http.StatusMethodNotAllowed)
	}
}
