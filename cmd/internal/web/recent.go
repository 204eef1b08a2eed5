package web

import (
	"slices"
	"sync"
)

// mostRecent is how many values a recent keeps: those of the pages that a few
// visitors have open. The largest, a report on sound, takes about a megabyte.
const mostRecent = 16

// A recent remembers the costly values that were made last. The zero recent is empty.
type recent[K comparable, V any] struct {
	mutex   sync.Mutex
	entries []recentEntry[K, V] // the newest first
}

type recentEntry[K comparable, V any] struct {
	key   K
	value V
}

// get gives the value that is kept under a key, or else makes and keeps one.
// Requests that come at the same time may each make it.
func (r *recent[K, V]) get(key K, makeValue func() (V, error)) (V, error) {
	if value, ok := r.find(key); ok {
		return value, nil
	}
	value, err := makeValue()
	if err != nil {
		return value, err
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.entries = slices.Insert(atMost(mostRecent-1, r.entries), 0, recentEntry[K, V]{key, value})
	return value, nil
}

func (r *recent[K, V]) find(key K) (value V, ok bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, entry := range r.entries {
		if entry.key == key {
			return entry.value, true
		}
	}
	return value, false
}
