// Fit fits the weights of search by pitch curve to every singer of the suites.
package main

import (
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/curves/training"
)

func main() { study.Fit("search/internal/curves/weights.json", fit) }

func fit() ([]byte, error) {
	essen, err := study.Essen()
	if err != nil {
		return nil, err
	}
	queries, err := training.ReadSuites(index.SketchAll(essen), "sung", "tracks", "poor")
	if err != nil {
		return nil, err
	}
	return neural.Stored(new(training.Fit(queries, essen)))
}
