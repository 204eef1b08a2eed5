package experiments_test

import (
	"context"
	"fmt"
	"log"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/experiments"
	"github.com/folkdb/folkdb/melody"
)

// tonicOrNot is a detector of one's own: it tells only whether a bar has the tonic.
type tonicOrNot struct{}

func (tonicOrNot) Name() string { return "tonic-or-not" }

func (tonicOrNot) Chord(bar chords.Profile, key melody.Key) chords.Chord {
	if bar[key.Class] > 0 {
		return 0
	}
	return 4
}

func ExampleRun() {
	ctx := context.Background()
	d, err := db.InMemory(ctx) // or db.Open(ctx, "folk.db")
	if err != nil {
		log.Fatal(err)
	}
	defer d.Close()
	_, err = d.Import(ctx, essen.Parse(`
CUT[One]
KEY[A1 08 C 2/4]
MEL[1351  5775  1__ //]
CUT[Two]
KEY[A2 08 G 2/4]
MEL[1161  2442  1__ //]`), db.ImportOptions{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := experiments.Run(ctx, d, experiments.Settings{
		Experiments: []string{"precision"},
		Detectors:   []chords.Detector{chords.Original{}, tonicOrNot{}},
	})
	if err != nil {
		log.Fatal(err)
	}
	// report.Text() gives the tables, and report.Write(folder) the files and plots.
	for _, f := range report.Figures {
		fmt.Println(f.Method, f.Metric, f.Value)
	}
	// Output:
	// original average_precision 1
	// original mean_result_size 1
	// tonic-or-not average_precision 0.5
	// tonic-or-not mean_result_size 2
}
