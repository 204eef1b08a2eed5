package leadsheets

import (
	"testing"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// The model has seen these tunes, so this only shows that it is fed as it was
// fitted. The program in ../study holds tunes out.
func TestSuggestionsOnTheTunesThatWereFitted(t *testing.T) {
	reference.Path(t, Folder)
	tunes, err := Nottingham()
	if err != nil {
		t.Fatal(err)
	}
	var given, right melody.Ticks
	for i := 0; i < len(tunes); i += 5 {
		a := encoded.AgreeingChords(tunes[i], analysis.SuggestChords(tunes[i]))
		given += a.Given
		right += a.Triad
	}
	if share := float64(right) / float64(given); !(share > 0.78) {
		t.Errorf("right for %.3f of the time", share)
	}
}
