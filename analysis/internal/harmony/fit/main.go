// Fit fits the stored model to the chords of the Nottingham tunes. The model builds
// on that of phrases, so fit it again after that.
package main

import (
	"context"

	"github.com/folkdb/folkdb/analysis/internal/harmony"
	"github.com/folkdb/folkdb/analysis/internal/harmony/leadsheets"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/study"
)

func main() {
	study.Fit("analysis/internal/harmony/weights.json", func() ([]byte, error) {
		tunes, err := leadsheets.Nottingham()
		if err != nil {
			return nil, err
		}
		return neural.Stored(harmony.Fit(context.Background(), tunes))
	})
}
