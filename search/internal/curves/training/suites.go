// Package training fits the weights of package curves to real people's singing,
// for the programs in the folders "fit" and "study".
package training

import (
	"context"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/curves"
	"github.com/folkdb/folkdb/sound"
)

// A Query is a real person's take, and the tunes that it is searched among.
type Query struct {
	Suite, Path string
	Curve       sound.Curve
	Among       curves.Collection
	Answers     []int64
}

// Wants reports whether a tune answers the query.
func (q Query) Wants(id int64) bool { return slices.Contains(q.Answers, id) }

// Folds is how many groups the singers are parted into.
const Folds = 4

// Fold is the group of the query's singer.
func (q Query) Fold() int { return int(crc32.ChecksumIEEE([]byte(q.Suite+singerOf(q.Path))) % Folds) }

// singerOf reads a take's name: "01-00001.wav" or "001_003.csv". Names such as
// "query0351.csv" tell no singer, so each hundred is kept together as one.
func singerOf(path string) string {
	name := filepath.Base(path)
	if at := strings.IndexAny(name, "-_"); at >= 0 {
		return name[:at]
	}
	return name[:len("query03")]
}

// tuneFiles names the reference data's file with the tunes of each suite.
var tuneFiles = map[string]string{"sung": "sung-tunes.zip", "poor": "sung-tunes.zip", "tracks": "tracks-tunes.zip"}

// ReadSuites reads any of "sung", "poor" and "tracks". Each suite's tunes are
// searched for among the others given, and have the ids after theirs.
func ReadSuites(others index.SketchList, suites ...string) ([]Query, error) {
	folder, err := study.Path("sound")
	if err != nil {
		return nil, err
	}
	var queries []Query
	for _, suite := range suites {
		more, err := readSuite(folder, suite, others)
		if err != nil {
			return nil, err
		}
		queries = append(queries, more...)
	}
	return queries, cores.All(context.Background(), len(queries), func(i int) error {
		file, err := new(formats.Reader).Query(context.Background(), queries[i].Path)
		if err == nil {
			queries[i].Curve = *file.Curve
		}
		return err
	})
}

// readSuite gives queries that have no curves yet.
func readSuite(folder, suite string, others index.SketchList) (queries []Query, err error) {
	tunes, idOf := slices.Clone(others), map[string]int64{}
	for r := range formats.Read(filepath.Join(folder, tuneFiles[suite])) {
		if r.Err != nil {
			return nil, fmt.Errorf("%s: %w", r.File, r.Err)
		}
		analysis.Complete(&r.Tune)
		idOf[filepath.Base(r.File)] = int64(len(tunes))
		tunes = append(tunes, index.NewSketch(r.Tune.Melody, r.Tune.Tonic))
	}
	among := curves.InMemory(tunes)
	table, err := study.Text(filepath.Join(folder, suite+".tsv"))
	for line := range strings.Lines(table) {
		files, path, _ := strings.Cut(strings.TrimSpace(line), "\t")
		q := Query{Suite: suite, Path: filepath.Join(folder, path), Among: among}
		for file := range strings.SplitSeq(files, ",") {
			if id, ok := idOf[file]; ok {
				q.Answers = append(q.Answers, id)
			}
		}
		queries = append(queries, q)
	}
	return queries, err
}
