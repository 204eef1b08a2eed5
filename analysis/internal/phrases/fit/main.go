// Fit fits the stored model to the phrases of the Essen collection.
package main

import (
	"context"

	"github.com/folkdb/folkdb/analysis/internal/phrases"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/study"
)

func main() {
	study.Fit("analysis/internal/phrases/weights.json", func() ([]byte, error) {
		tunes, err := study.Essen()
		if err != nil {
			return nil, err
		}
		return neural.Stored(phrases.Fit(context.Background(), encoded.With(tunes, encoded.HasPhrases)))
	})
}
