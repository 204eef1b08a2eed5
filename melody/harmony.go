package melody

import "encoding/json"

// A Harmony is the chords to play under a tune.
type Harmony struct {
	Estimated bool          // they are folkdb's suggestion, and not the source's
	Chords    []ChordSymbol // in played time
}

// MarshalJSON gives {"estimated":false,"chords":[{"onset":0,"name":"Gm7"}]},
// with onsets in quarter notes.
func (h Harmony) MarshalJSON() ([]byte, error) {
	type chord struct {
		Onset float64 `json:"onset"`
		Name  string  `json:"name"`
	}
	chords := make([]chord, len(h.Chords))
	for i, c := range h.Chords {
		chords[i] = chord{c.At.Quarters(), c.Name()}
	}
	return json.Marshal(struct {
		Estimated bool    `json:"estimated"`
		Chords    []chord `json:"chords"`
	}{h.Estimated, chords})
}
