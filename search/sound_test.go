package search

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/ensemble"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

func rowsOf(t testing.TB, table string) []study.Row {
	reference.Path(t, table)
	rows, err := study.Table(table)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func takeIn(t testing.TB, row study.Row) *sound.Take {
	file, err := new(formats.Reader).Query(ctx, row.Path())
	if err != nil {
		t.Fatal(err)
	}
	return file.Take
}

// imported passes over bad records, of which real collections have a few.
func imported(t testing.TB, names ...string) *db.DB {
	var paths []string
	for _, name := range names {
		paths = append(paths, reference.Path(t, name))
	}
	d, err := db.InMemory(ctx)
	if err == nil {
		_, err = d.Import(ctx, formats.Read(paths...), db.ImportOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { d.Close() })
	return d
}

// A scoreboard counts the ranks of right matches, and the first results that are not weak.
type scoreboard struct {
	ranks              study.Ranks
	sure, sureAndRight int
}

func (s *scoreboard) add(t testing.TB, matches []Match, err error, right func(melody.Tune) bool) {
	if err != nil {
		t.Fatal(err)
	}
	rank := 1 + slices.IndexFunc(matches, func(m Match) bool { return right(m.Tune) })
	s.ranks = append(s.ranks, rank)
	if len(matches) > 0 && !matches[0].Weak {
		s.sure++
		if rank == 1 {
			s.sureAndRight++
		}
	}
}

func (s scoreboard) String() string {
	return fmt.Sprintf("%v; %d not weak, of which %d right", s.ranks, s.sure, s.sureAndRight)
}

func isFrom(files string) func(melody.Tune) bool {
	return func(t melody.Tune) bool { return slices.Contains(strings.Split(files, ","), t.File) }
}

func TestRealMusicFindsItsScores(t *testing.T) {
	t.Parallel()
	var got strings.Builder
	for _, suite := range [][2]string{{"ensemble", "irish"}, {"hymns", "hymns"}, {"songs", "songs"}} {
		s := New(imported(t, "music/"+suite[1]+".zip", "essen"))
		var board scoreboard
		for _, row := range rowsOf(t, "music/"+suite[0]+".tsv") {
			matches, err := s.Sound(ctx, takeIn(t, row), Options{Limit: 10})
			board.add(t, matches, err, isFrom(row.Label))
		}
		fmt.Fprintf(&got, "%s: %v\n", suite[0], board)
	}
	reference.Golden(t, "testdata/music.txt", got.String())
}

// The network that hears a voice has not heard these singers, nor this talk.
func TestSingersAreFoundInAHardRoom(t *testing.T) {
	t.Parallel()
	reference.Tool(t, "sox")
	reference.Tool(t, "ffmpeg")
	var takes []study.Row
	for i, row := range rowsOf(t, "sound/sung.tsv") {
		if i%2 == 0 && !study.SingerTeaches(row.Query) {
			takes = append(takes, row)
		}
	}
	rows, err := study.InHardRoom(t.TempDir(), takes)
	if err != nil {
		t.Fatal(err)
	}
	s := New(imported(t, "sound/sung-tunes.zip", "essen"))
	var bySound, byCurve scoreboard
	for _, row := range rows {
		take := takeIn(t, row)
		matches, err := s.Sound(ctx, take, Options{Limit: 10})
		bySound.add(t, matches, err, isFrom(row.Label))
		matches, err = s.Curve(ctx, take.Curve(), Options{Limit: 10})
		byCurve.add(t, matches, err, isFrom(row.Label))
	}
	t.Logf("by all of the sound: %v\nby its curve alone: %v", bySound, byCurve)
	// The rooms are rendered by whichever sox and ffmpeg there are, so the figures are not golden.
	if bySound.ranks.MeanReciprocal() < max(0.8, byCurve.ranks.MeanReciprocal()) {
		t.Error("the voice is not told from the talk")
	}
}

func TestRealTakesAreFoundBySoundAndByNotes(t *testing.T) {
	t.Parallel()
	const storedTakes, soughtTakes, openingNotes = 150, 40, 12
	rows := rowsOf(t, "sound/sung.tsv")
	takesOf := map[string]string{} // each song's files, parted by commas
	var names []string
	for _, row := range rows[:storedTakes] {
		names = append(names, "sound/"+row.Query)
		takesOf[row.Label] += filepath.Base(row.Query) + ","
	}
	s := New(imported(t, names...))
	var bySound, byNotes scoreboard
	for _, row := range rows[len(rows)-soughtTakes:] { // by other singers
		if takesOf[row.Label] != "" {
			matches, err := s.Sound(ctx, takeIn(t, row), Options{Limit: 10})
			bySound.add(t, matches, err, isFrom(takesOf[row.Label]))
		}
	}
	for r := range formats.Read(reference.Path(t, "sound/sung-tunes.zip")) {
		if files, notes := takesOf[filepath.Base(r.File)], r.Tune.Notes; files != "" {
			opening := melody.Excerpt{Melody: r.Tune.Slice(notes[0].Onset, notes[openingNotes-1].End())}
			matches, err := s.Ranked(ctx, opening, Options{Limit: 10})
			byNotes.add(t, matches, err, isFrom(files))
		}
	}
	reference.Golden(t, "testdata/takes.txt", fmt.Sprintf("by sound: %v\nby 12 notes: %v\n", bySound, byNotes))
}

func TestAStoredBandIsFoundByItsScoreAndFindsIt(t *testing.T) {
	row := rowsOf(t, "music/ensemble.tsv")[0]
	d := imported(t, "music/"+row.Query, "music/hymns/AmazingGrace-1.mp3", "music/songs/better-1.mp3", "music/irish.zip")
	s := New(d)
	scores, err := s.Versions(ctx, 1, ByAll, Options{Limit: 1})
	if err != nil || !isFrom(row.Label)(scores[0].Tune) || scores[0].Weak {
		t.Fatalf("the recording finds %v, %v", scores, err)
	}
	takes, err := s.Versions(ctx, scores[0].Tune.ID, ByAll, Options{Limit: 1, Filter: db.Filter{Kind: melody.KindRecording}})
	if err != nil || takes[0].Tune.ID != 1 {
		t.Errorf("the score finds %v, %v", takes, err)
	}
}

// TestTheIndexLosesLittleAgainstAligningInFull bounds what a comparison with every
// score, which takes a minute a clip, could score. That finds rivals as good as the
// index does, so the most that it can add is a better alignment of the right tune.
func TestTheIndexLosesLittleAgainstAligningInFull(t *testing.T) {
	t.Parallel()
	var tunes []melody.Tune
	var sketches index.SketchList
	for tune := range imported(t, "music/irish.zip", "essen").All(ctx) {
		tunes, sketches = append(tunes, tune), append(sketches, index.NewSketch(tune.Melody, tune.Tonic))
	}
	collection := ensemble.InMemory(sketches)
	var indexed, bound study.Ranks
	for _, row := range rowsOf(t, "music/ensemble.tsv") {
		take := ensemble.NewTake(takeIn(t, row).Strengths())
		found, err := take.Search(ctx, collection, 10)
		if err != nil {
			t.Fatal(err)
		}
		var right index.SketchList
		for id, tune := range tunes {
			if isFrom(row.Label)(tune) {
				right = append(right, sketches[id])
			}
		}
		inFull := take.SearchInFull(right, 1)[0].Gain
		isRight := func(f ensemble.Found) bool { return isFrom(row.Label)(tunes[f.ID]) }
		indexed = append(indexed, 1+slices.IndexFunc(found, isRight))
		bound = append(bound, 1+slices.IndexFunc(found, func(f ensemble.Found) bool { return isRight(f) || f.Gain <= inFull }))
	}
	t.Logf("by the index: %v; in full, at most: %v", indexed, bound)
	if lost := bound.MeanReciprocal() - indexed.MeanReciprocal(); lost > 0.01 {
		t.Errorf("the index may lose %.3f", lost)
	}
}

// BenchmarkEnsemble seeks a clip a round, warm, and by aligning every score in
// full. It compares their times and their mean reciprocal ranks.
func BenchmarkEnsemble(b *testing.B) {
	d := imported(b, "music/irish.zip", "essen")
	var tunes []melody.Tune
	var sketches []index.Sketch
	for t := range d.All(ctx) {
		tunes, sketches = append(tunes, t), append(sketches, index.NewSketch(t.Melody, t.Tonic))
	}
	s, rows := New(d), rowsOf(b, "music/ensemble.tsv")
	var spent [2]time.Duration
	var boards [2]scoreboard
	for round := 0; b.Loop(); round++ {
		row := rows[round*11%len(rows)] // so that a few rounds meet many recordings
		take := takeIn(b, row)
		strengths := take.Strengths()
		start := time.Now()
		matches, err := s.Sound(ctx, take, Options{Limit: 10})
		spent[0] += time.Since(start)
		boards[0].add(b, matches, err, isFrom(row.Label))

		start, matches = time.Now(), nil
		for _, f := range ensemble.NewTake(strengths).SearchInFull(sketches, 10)[:10] {
			matches = append(matches, Match{Tune: tunes[f.ID]})
		}
		spent[1] += time.Since(start)
		boards[1].add(b, matches, nil, isFrom(row.Label))
	}
	for way, name := range []string{"indexed", "full"} {
		b.ReportMetric(1000*spent[way].Seconds()/float64(b.N), name+"-ms")
		b.Log(name, boards[way].ranks)
	}
}
