// Study measures the ranking and the grouping of variants. Name what it is to measure:
//
//	dutch   ranking and grouping against the experts' families, each held out in turn
//	helps   what phrases, skeletons and query expansion add to the ranking
//	irish   grouping against the titles that two Irish books share, and a list of families
//	chance  how well the confidence of similar tunes tells them from chance
package main

import (
	"context"
	"errors"
	"flag"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search/internal/variant"
)

var studies = map[string]func(context.Context) error{"dutch": dutch, "helps": helps, "irish": irish, "chance": chance}

func main() {
	study.Main(func() error {
		run := studies[flag.Arg(0)]
		if run == nil {
			return errors.New("usage: study dutch|helps|irish|chance")
		}
		return run(context.Background())
	})
}

// read gives the readable tunes of a file of the reference data, completed as an import would.
func read(name string) (tunes []melody.Tune, err error) {
	path, err := study.Path(name)
	if err != nil {
		return nil, err
	}
	for r := range formats.Read(path) {
		if r.Err == nil {
			analysis.Complete(&r.Tune)
			r.Tune.File = r.File
			tunes = append(tunes, r.Tune)
		}
	}
	return tunes, nil
}

// sketchesOf gives as much of each tune as package search compares.
func sketchesOf(tunes []melody.Tune) (sketches []index.Sketch) {
	for _, t := range tunes {
		sketches = append(sketches, variant.Compared(index.NewSketch(t.Melody, t.Tonic)))
	}
	return sketches
}
