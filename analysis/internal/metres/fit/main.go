// Fit fits the stored model to the metres of the Essen collection.
package main

import (
	"context"

	"github.com/folkdb/folkdb/analysis/internal/metres"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/study"
)

func main() {
	study.Fit("analysis/internal/metres/weights.json", func() ([]byte, error) {
		tunes, err := study.Essen()
		if err != nil {
			return nil, err
		}
		return neural.Stored(metres.Fit(context.Background(), encoded.With(tunes, encoded.HasMetre)))
	})
}
