package web

import (
	"context"
	"errors"
	"log"
	"net/http"
	"sync"
	"time"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound/report"
)

// A database is an open database with its searcher, and with what the pages
// remember of it from one request to the next.
type database struct {
	db       *db.DB
	searcher *search.Searcher

	knownCollections recent[db.Revision, []db.Count]
	knownExamples    recent[db.Revision, []example]
	knownOrders      recent[selectionKey, []int64]
	knownFields      recent[selectionKey, []db.FieldCount]
	knownRelatives   recent[relativesKey, []relative]
	reports          recent[melody.SoundFile, *report.Report]
	soundFiles       soundfile.Opener
}

// collections gives all the collections. Every search page lists them, so they
// are counted only once for each revision.
func (d *database) collections(ctx context.Context) ([]db.Count, error) {
	revision, err := d.db.Revision(ctx)
	if err != nil {
		return nil, err
	}
	return d.knownCollections.get(revision, func() ([]db.Count, error) { return d.db.Collections(ctx, db.Filter{}) })
}

// reopenPause keeps a file that will not open from being tried at every request.
const reopenPause = time.Second

// A databaseHolder keeps the database open for the requests. A searcher sees
// imports by itself; the holder sees to the rarer case that the file is new or
// has been replaced, or has private tunes to be left out.
type databaseHolder struct {
	open  func() (*db.DB, error)
	stale func(*db.DB) bool

	mutex   sync.RWMutex // requests hold it for reading
	current *database
	nextTry time.Time // after a failure to reopen
}

var errClosed = statusError{http.StatusServiceUnavailable, errors.New("the database has changed, and cannot be opened again just now")}

// acquire gives a database that stays open until release. A stale one that cannot
// be replaced is not given, since it may show a tune that is private by now.
func (h *databaseHolder) acquire() (*database, error) {
	h.mutex.RLock()
	held := h.current
	if !h.stale(held.db) {
		return held, nil
	}
	h.mutex.RUnlock()
	if err := h.replace(held); err != nil {
		return nil, err
	}
	h.mutex.RLock()
	return h.current, nil
}

func (h *databaseHolder) release() { h.mutex.RUnlock() }

func (h *databaseHolder) replace(stale *database) error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.current != stale && !h.stale(h.current.db) {
		return nil // another request came first
	}
	if time.Now().Before(h.nextTry) {
		return errClosed
	}
	if err := h.reopen(); err != nil {
		log.Printf("folkdb: %q", err)
		h.nextTry = time.Now().Add(reopenPause)
		return errClosed
	}
	return nil
}

func (h *databaseHolder) reopen() error {
	opened, err := h.open()
	if err == nil {
		opened, err = opened.Public(context.Background())
	}
	if err != nil {
		return err
	}
	if h.current != nil {
		h.current.db.Close()
	}
	h.current = &database{db: opened, searcher: search.New(opened)}
	return nil
}

func (h *databaseHolder) close() error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.current.db.Close()
}
