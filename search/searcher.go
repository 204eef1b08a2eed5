// Package search finds tunes by their melody: ranked search for misremembered
// excerpts, chord search, search by shape, and variants of a stored tune.
//
// Ranked search narrows the collection in three steps, each dearer and wiser
// than the last: n-grams in an index (shortlist.go), chains of equal intervals,
// and the likelihood of the query under a model of how people misremember (both
// in internal/notes). docs/measurements.md has the figures.
package search

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/folkdb/folkdb/catalogue"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/melody"
)

// A Store is what searching needs of a database. *db.DB is one.
type Store interface {
	Revision(ctx context.Context) (catalogue.Revision, error)
	Tunes(ctx context.Context, ids []int64) ([]melody.Tune, error)
	Select(ctx context.Context, f catalogue.Filter) ([]int64, error)
	IndexPages(ctx context.Context, pages []int64, found func(page int64, data []byte) error) error
	ChordStrings(ctx context.Context, d chords.Detector, found func(id int64, chords string)) error
}

// Options may be left at their zero values.
type Options struct {
	Limit  int // of matches; 0 for all
	Filter catalogue.Filter
	Start  bool // match only the openings of tunes
}

// A Match is a tune that a search found.
type Match struct {
	Tune melody.Tune
	// Score is from 0 to 1, and never higher than that of the match before. For a
	// melody it is the share of its notes that the passage has as they were given.
	Score float64
	// Confidence is the chance, from 0 to 1, that this tune or a variant is the one.
	Confidence float64
	// Weak is set for a Confidence under 0.85.
	Weak bool
	// First and Last are the indexes in Tune.Notes of the matched passage's ends.
	First, Last int
	// Differing lists the notes of the passage that the query has otherwise or not at all.
	Differing []int
	// Added counts the notes of the query that the passage lacks.
	Added int
	// FirstBar and LastBar number the bars that matched as Tune.BarNumber does:
	// in chord search, those whose chords did.
	FirstBar, LastBar int
	// Notation names the reading that explains the match, for a search by Typed.
	Notation string
	// For notes aligned with sound only: Transposition is the semitones from the take up
	// to the tune, and Times the second of the take at which each note from First to
	// Last starts, and then that at which the last one ends.
	Transposition float64
	Times         []float64
	// ByStrengths is set if they were aligned with its strengths, and not its curve.
	ByStrengths bool
}

// A Searcher answers queries from a store, keeping in memory what it has read
// for as long as the store does not change. It is safe for concurrent use.
type Searcher struct {
	store   Store
	current atomic.Pointer[snapshot]
	loading sync.Mutex
}

// New reads nothing until the first search.
func New(store Store) *Searcher { return &Searcher{store: store} }

// A snapshot is what has been read of one revision of the store.
type snapshot struct {
	store    Store
	revision catalogue.Revision
	index    *index.Reader
	all      func() []int64

	mutex   sync.Mutex
	filters map[catalogue.Filter][]int64
	chords  map[string]*chordIndex
	kept    sync.Map // from a key to its *keptValue; see keep
}

type keptValue[T any] struct {
	mutex  sync.Mutex
	loaded bool
	value  T
}

// keep gives the value that a snapshot holds under key, and calls load for it
// the first time. Callers that ask meanwhile wait. A failure is not remembered,
// so one cancelled search does not spoil the next. A key has one type of value.
func keep[T any](v *snapshot, key string, load func() (T, error)) (T, error) {
	entry, _ := v.kept.LoadOrStore(key, new(keptValue[T]))
	kept := entry.(*keptValue[T])
	kept.mutex.Lock()
	defer kept.mutex.Unlock()
	if kept.loaded {
		return kept.value, nil
	}
	value, err := load()
	if err != nil {
		return value, err
	}
	kept.value = value
	kept.loaded = true
	return value, nil
}

// mostAttempts is how often a search starts again while a writer keeps changing the store.
const mostAttempts = 20

// run searches without holding a lock on the store, and searches again if the
// store turns out to have changed, so that no answer mixes two revisions.
func (s *Searcher) run(ctx context.Context, search func(*snapshot) ([]Match, error)) ([]Match, error) {
	v := s.current.Load()
	for range mostAttempts {
		var matches []Match
		var failure error
		if v != nil {
			matches, failure = search(v)
		}
		revision, err := s.store.Revision(ctx)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if v != nil && v.revision == revision {
			return matches, failure
		}
		v, err = s.load(ctx, revision)
		if err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the database keeps changing; try again")
}

func (s *Searcher) load(ctx context.Context, revision catalogue.Revision) (*snapshot, error) {
	s.loading.Lock()
	defer s.loading.Unlock()
	if v := s.current.Load(); v != nil && v.revision == revision {
		return v, nil
	}
	reader, err := index.NewReader(ctx, s.store.IndexPages, revision.LastID)
	if err != nil {
		return nil, err
	}
	v := &snapshot{
		store: s.store, revision: revision, index: reader, all: sync.OnceValue(reader.IDs),
		filters: map[catalogue.Filter][]int64{}, chords: map[string]*chordIndex{},
	}
	s.current.Store(v)
	return v, nil
}

// A scope is the tunes that a search may return.
type scope struct {
	narrowed bool
	ids      []int64 // rising; only if narrowed
}

func (sc scope) has(id int64) bool {
	_, found := slices.BinarySearch(sc.ids, id)
	return found || !sc.narrowed
}

func (v *snapshot) size(sc scope) int {
	if sc.narrowed {
		return len(sc.ids)
	}
	return v.revision.Tunes
}

// members lists a scope's tunes. The caller must not change the list.
func (v *snapshot) members(sc scope) []int64 {
	if sc.narrowed {
		return sc.ids
	}
	return v.all()
}

// without leaves out one tune.
func (v *snapshot) without(sc scope, id int64) scope {
	return scope{true, slices.DeleteFunc(slices.Clone(v.members(sc)), func(other int64) bool { return other == id })}
}

// keptFilters is how many filters' results a snapshot remembers.
const keptFilters = 16

func (v *snapshot) scope(ctx context.Context, f catalogue.Filter) (scope, error) {
	if f == (catalogue.Filter{}) {
		return scope{}, nil
	}
	v.mutex.Lock()
	ids, known := v.filters[f]
	v.mutex.Unlock()
	if known {
		return scope{true, ids}, nil
	}
	ids, err := v.store.Select(ctx, f)
	if err != nil {
		return scope{}, err
	}
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if len(v.filters) >= keptFilters {
		clear(v.filters)
	}
	v.filters[f] = ids
	return scope{true, ids}, nil
}

// mostMatches bounds the memory of an answer, which holds each tune whole.
const mostMatches = 100_000

var errTooMany = errors.New("the matches pass the limit of 100,000; ask for fewer")

// fillIn replaces the bare id in each match's Tune by the whole tune.
func (v *snapshot) fillIn(ctx context.Context, matches []Match) ([]Match, error) {
	if len(matches) > mostMatches {
		return nil, errTooMany
	}
	ids := make([]int64, len(matches))
	for i, m := range matches {
		ids[i] = m.Tune.ID
	}
	tunes, err := v.store.Tunes(ctx, ids)
	if err != nil {
		return nil, err
	}
	for i, t := range tunes {
		m := &matches[i]
		if m.Last >= len(t.Notes) {
			return nil, index.ErrDamaged
		}
		m.Tune = t
		m.setBars()
	}
	return matches, nil
}

// setBars names the bars of the match's first and last notes.
func (m *Match) setBars() {
	m.FirstBar = m.Tune.BarNumber(m.Tune.Notes[m.First].Onset)
	m.LastBar = m.Tune.BarNumber(m.Tune.Notes[m.Last].Onset)
}

// limited gives the first limit items, or all if limit is 0.
func limited[T any](items []T, limit int) []T {
	if limit > 0 && limit < len(items) {
		return items[:limit]
	}
	return items
}
