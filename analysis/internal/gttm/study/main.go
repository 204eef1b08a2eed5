// Study scores the analyses against the GTTM database, each piece by a model that
// was fitted without it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/folkdb/folkdb/analysis/internal/gttm"
	"github.com/folkdb/folkdb/analysis/internal/gttm/experts"
	"github.com/folkdb/folkdb/internal/study"
)

var folds = flag.Int("folds", 6, "deal the pieces into so many parts")

func main() { study.Main(crossValidate) }

func crossValidate() error {
	if *folds < 2 {
		return errors.New("it takes at least 2 folds to hold pieces out")
	}
	pieces, err := experts.Pieces()
	if err != nil {
		return err
	}
	analyses := make([]gttm.Analysis, len(pieces))
	for fold := range *folds {
		var others []gttm.Piece
		for i, p := range pieces {
			if i%*folds != fold {
				others = append(others, p)
			}
		}
		model := gttm.Fit(others)
		for i := fold; i < len(pieces); i += *folds {
			if analyses[i], err = model.Analyze(context.Background(), pieces[i].Tune, nil); err != nil {
				return err
			}
		}
	}
	fmt.Print(experts.Scores(pieces, analyses))
	return nil
}
