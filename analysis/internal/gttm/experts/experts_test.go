package experts

import (
	"testing"

	"github.com/folkdb/folkdb/analysis/internal/gttm"
	"github.com/folkdb/folkdb/internal/reference"
)

// These figures flatter, since the model has seen the pieces. They show a change
// quickly; the program in ../study gives the ones to quote.
func TestOnThePiecesThatWereFitted(t *testing.T) {
	reference.Path(t, File)
	pieces, err := Pieces()
	if err != nil {
		t.Fatal(err)
	}
	analyses := make([]gttm.Analysis, len(pieces))
	for i, p := range pieces {
		analyses[i], _ = gttm.Shipped().Analyze(t.Context(), p.Tune, nil)
	}
	reference.Golden(t, "testdata/fitted.tsv", Scores(pieces, analyses))
}
