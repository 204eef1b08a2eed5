// Package catalogue holds the types in which a search and its store speak of a
// collection. It has no SQL, so package search builds without a database.
package catalogue

import "errors"

// ErrNotFound is returned for a tune that is not stored.
var ErrNotFound = errors.New("no such tune")

// A Filter narrows the collection down. Empty parts let everything pass.
type Filter struct {
	Collection string `json:"collection,omitempty"` // its name, in any case and with or without accents
	Region     string `json:"region,omitempty"`     // words that each start a word of the region
	Within     string `json:"within,omitempty"`     // the first parts of the region, exactly: "Europa, Island"
	Metre      string `json:"metre,omitempty"`      // one of the tune's metres: "3/4" or "FREI"
	Text       string `json:"text,omitempty"`       // words that each start a word of the title, lyrics or region
	Kind       string `json:"kind,omitempty"`       // melody.KindScore or melody.KindRecording
}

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
