// Package catalogue holds the types in which a search and its store speak of a
// collection. It has no SQL, so package search builds without a database.
package catalogue

import "errors"

// ErrNotFound is returned for a tune that is not stored.
var ErrNotFound = errors.New("no such tune")

// A Revision is one state of the collection. Reads between two equal revisions
// all saw that state.
type Revision struct {
	Number int64
	Tunes  int
	LastID int64
}

// A Family is two or more tunes that are variants of one melody.
type Family struct {
	Number int     // from 1; it lasts only until the tunes are grouped again
	Tunes  []int64 // the most typical first
}

// A Recording is what search knows of one before it reads its features.
type Recording struct {
	ID      int64
	Seconds float64
}
