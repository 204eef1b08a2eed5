package web

import (
	"context"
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
// has been replaced.
type databaseHolder struct {
	open  func() (*db.DB, error)
	stale func(*db.DB) bool

	mutex   sync.RWMutex // requests hold it for reading
	current *database
	nextTry time.Time // after a failure to reopen
}

// acquire gives a database that stays open until release. If a stale one cannot
// be replaced yet, it goes on serving.
func (h *databaseHolder) acquire() *database {
	h.mutex.RLock()
	if h.shouldReopen() {
		h.mutex.RUnlock()
		h.replaceStale()
		h.mutex.RLock()
	}
	return h.current
}

func (h *databaseHolder) release() { h.mutex.RUnlock() }

func (h *databaseHolder) shouldReopen() bool {
	return h.stale(h.current.db) && time.Now().After(h.nextTry)
}

func (h *databaseHolder) replaceStale() {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if !h.shouldReopen() {
		return // another request came first
	}
	if err := h.reopen(); err != nil {
		h.nextTry = time.Now().Add(reopenPause)
	}
}

func (h *databaseHolder) reopen() error {
	opened, err := h.open()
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
