package catalogue

import (
	"cmp"

	"github.com/folkdb/folkdb/internal/filters"
)

// A Filter narrows the collection down. Empty parts let everything pass.
type Filter struct {
	Collection string `json:"collection,omitempty"` // its name, in any case and with or without accents
	Region     string `json:"region,omitempty"`     // words that each start a word of the region
	Within     string `json:"within,omitempty"`     // the first parts of the region, exactly: "Europa, Island"
	Metre      string `json:"metre,omitempty"`      // one of the tune's metres: "3/4" or "FREI"
	Text       string `json:"text,omitempty"`       // words that each start a word of some field
	Kind       string `json:"kind,omitempty"`       // melody.KindScore or melody.KindRecording
	Key        string `json:"key,omitempty"`        // a tonic, perhaps with a mode: "G", "Em", "D dorian"
	Mode       string `json:"mode,omitempty"`       // as the source names it, or else major or minor
	// Fields has a condition on each line. NAME=WORDS asks that each of the words starts
	// a word of that field, NAME==TEXT that it has just this text, and NAME== that it is absent.
	Fields string `json:"fields,omitempty"`
}

// Check tells why a filter's key, mode or fields cannot be read, if they cannot.
func (f Filter) Check() error {
	_, _, badKey := filters.Tonality(f.Key, f.Mode)
	_, badFields := filters.Conditions(f.Fields)
	return cmp.Or(badKey, badFields)
}
