// Fit fits the weights of search by pitch curve to every singer of the suites.
package main

import (
	"encoding/json"
	"math"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/curves/training"
)

func main() { study.Fit("search/internal/curves/weights.json", fit) }

func fit() ([]byte, error) {
	essen, err := study.Essen()
	if err != nil {
		return nil, err
	}
	queries, err := training.ReadSuites(essen, "sung", "tracks", "poor")
	if err != nil {
		return nil, err
	}
	weights := training.Fit(queries)
	for i, weight := range weights {
		weights[i] = math.Round(weight*1000) / 1000
	}
	data, err := json.Marshal(weights)
	return append(data, '\n'), err
}
