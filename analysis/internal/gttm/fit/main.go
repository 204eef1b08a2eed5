// Fit fits the stored model to the GTTM database. The model builds on those of
// keys and phrases, so fit it again after either.
package main

import (
	"github.com/folkdb/folkdb/analysis/internal/gttm"
	"github.com/folkdb/folkdb/analysis/internal/gttm/experts"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/study"
)

func main() {
	study.Fit("analysis/internal/gttm/weights.json", func() ([]byte, error) {
		pieces, err := experts.Pieces()
		if err != nil {
			return nil, err
		}
		return neural.Stored(gttm.Fit(pieces))
	})
}
