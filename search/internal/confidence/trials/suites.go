package trials

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

func (h Half) typed() ([]Trial, error) {
	const perSuite = 400
	c, err := newCollection("essen")
	if err != nil {
		return nil, err
	}
	var queries []query
	for _, suite := range []string{"clean", "faults", "digits", "short"} {
		rows, err := study.Table("queries/" + suite + ".tsv")
		if err != nil {
			return nil, err
		}
		for _, row := range rows[:perSuite] {
			if !h.has(row.Label) || c.byName[row.Label] == nil {
				continue
			}
			queries = append(queries, query{suite, c.named(row.Label), func(ctx context.Context) error {
				typed, err := search.ReadTyped(row.Query, "auto")
				if err != nil {
					return err
				}
				_, err = c.Typed(ctx, typed, search.Options{Limit: listed})
				return err
			}})
		}
	}
	return c.runAll(queries)
}

var soundSuites = []struct {
	table, tunes string
	every        int // of the half's rows, for the sake of time
}{
	{"music/ensemble.tsv", "music/irish.zip", 1}, {"music/hymns.tsv", "music/hymns.zip", 1}, {"music/songs.tsv", "music/songs.zip", 1},
	{"sound/sung.tsv", "sound/sung-tunes.zip", 1}, {"sound/poor.tsv", "sound/sung-tunes.zip", 1},
	{"sound/tracks.tsv", "sound/tracks-tunes.zip", 2}, {"music/field.tsv", "music/irish.zip", 1},
}

// groupOf gives the singer of "01-00001.wav" or "001_003.csv", and the recording of
// "sligo-maid-2.mp3". Names such as "query0351.csv" are kept together by hundreds.
func groupOf(path string) string {
	name := filepath.Base(path)
	if at := strings.LastIndexAny(name, "-_"); at >= 0 {
		return name[:at]
	}
	return name[:len("query03")]
}

// sounds tries some takes also cut short, as the page does while it listens, and
// among a few tunes.
func (h Half) sounds() ([]Trial, error) {
	var all []Trial
	for _, suite := range soundSuites {
		c, err := newCollection(suite.tunes, "essen")
		if err != nil {
			return nil, err
		}
		rows, err := study.Table(suite.table)
		if err != nil {
			return nil, err
		}
		name := strings.TrimSuffix(filepath.Base(suite.table), ".tsv")
		var queries []query
		for i, row := range rows {
			belongs := h.has(groupOf(row.Query))
			if name == "field" {
				belongs = row.Label == "speech" && study.FieldClipTeaches(i) == (h == Fitted)
			}
			if belongs && i%suite.every == 0 {
				queries = append(queries, c.soundQueries(name, row, i)...)
			}
		}
		more, err := c.runAll(queries)
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

func (c *collection) soundQueries(suite string, row study.Row, number int) []query {
	const cutSeconds = 4
	right := c.named(row.Label)
	with := func(suite string, seconds float64, among []int64) query {
		return query{suite, right, func(ctx context.Context) error {
			take, err := readTake(ctx, row.Path(), seconds)
			switch {
			case err != nil:
			case among != nil:
				_, err = c.SoundAmong(ctx, take, among)
			default:
				_, err = c.Sound(ctx, take, search.Options{Limit: listed})
			}
			return err
		}}
	}
	queries := []query{with(suite, formats.QuerySeconds, nil)}
	if suite != "tracks" && number%3 == 0 {
		queries = append(queries, with(suite+", among 30", formats.QuerySeconds, c.few(right, number)))
	}
	if suite != "tracks" && suite != "field" && number%3 == 1 {
		queries = append(queries, with(fmt.Sprintf("%s, %d s", suite, cutSeconds), cutSeconds, nil))
	}
	return queries
}

func readTake(ctx context.Context, path string, seconds float64) (*sound.Take, error) {
	if seconds == formats.QuerySeconds {
		q, err := new(formats.Reader).Query(ctx, path)
		return q.Take, err
	}
	var take *sound.Take
	err := soundfile.Listen(ctx, path, func(stream *sound.Stream) (err error) {
		take, _, err = sound.Hear(stream, seconds)
		return err
	})
	return take, err
}

// rooms tries every third sung take in a hard room with people talking.
func (h Half) rooms() ([]Trial, error) {
	const every = 3
	rows, err := study.Table("sound/sung.tsv")
	if err != nil {
		return nil, err
	}
	var chosen []study.Row
	for i, row := range rows {
		if h.has(groupOf(row.Query)) && i%every == 0 {
			chosen = append(chosen, row)
		}
	}
	folder, err := os.MkdirTemp("", "folkdb-room")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if rows, err = study.InHardRoom(folder, chosen); err != nil {
		return nil, err
	}
	c, err := newCollection("sound/sung-tunes.zip", "essen")
	if err != nil {
		return nil, err
	}
	var queries []query
	for i, row := range rows {
		queries = append(queries, c.soundQueries("room", row, i)[0])
	}
	return c.runAll(queries)
}

// dances stores the clips of ensembles, and seeks each among the others.
func (h Half) dances() ([]Trial, error) {
	c, rows, takesOf, err := h.stored("music/ensemble.tsv")
	if err != nil {
		return nil, err
	}
	return c.runAll(c.versionQueries("takes of dances", rows, takesOf, 1))
}

// stored imports the half's takes of a suite, and gives the ids of each tune's.
func (h Half) stored(table string) (c *collection, rows []study.Row, takesOf map[string]map[int64]bool, err error) {
	if rows, err = study.Table(table); err != nil {
		return nil, nil, nil, err
	}
	rows = slices.DeleteFunc(rows, func(row study.Row) bool { return !h.has(groupOf(row.Query)) })
	var paths []string
	for _, row := range rows {
		path, err := filepath.Abs(row.Path())
		if err != nil {
			return nil, nil, nil, err
		}
		paths = append(paths, path)
	}
	if c, err = newCollection(paths...); err != nil {
		return nil, nil, nil, err
	}
	takesOf = map[string]map[int64]bool{}
	for _, row := range rows {
		if takesOf[row.Label] == nil {
			takesOf[row.Label] = map[int64]bool{}
		}
		maps.Copy(takesOf[row.Label], c.named(filepath.Base(row.Query)))
	}
	return c, rows, takesOf, nil
}

// versionQueries seeks every so many stored takes among the others.
func (c *collection) versionQueries(suite string, rows []study.Row, takesOf map[string]map[int64]bool, every int) (queries []query) {
	for i, row := range rows {
		if own := c.byName[filepath.Base(row.Query)]; i%every == 0 && own != nil && len(takesOf[row.Label]) > 1 {
			queries = append(queries, query{suite, takesOf[row.Label], func(ctx context.Context) error {
				_, err := c.Versions(ctx, own[0], search.ByAll, search.Options{Limit: listed})
				return err
			}})
		}
	}
	return queries
}

// takes stores the sung takes, and seeks them with each other and with their tunes.
func (h Half) takes() ([]Trial, error) {
	const openingNotes, every = 12, 3
	c, rows, takesOf, err := h.stored("sound/sung.tsv")
	if err != nil {
		return nil, err
	}
	scores, err := newCollection("sound/sung-tunes.zip")
	if err != nil {
		return nil, err
	}
	queries, o := c.versionQueries("takes", rows, takesOf, every), search.Options{Limit: listed}
	for _, song := range slices.Sorted(maps.Keys(takesOf)) {
		tune := scores.tunes[scores.byName[song][0]]
		tune.ID = 0
		opening := melody.Excerpt{Melody: tune.Slice(tune.Notes[0].Onset, tune.Notes[min(openingNotes, len(tune.Notes))-1].End())}
		queries = append(queries, query{"takes by 12 notes", takesOf[song], func(ctx context.Context) error {
			_, err := c.Ranked(ctx, opening, o)
			return err
		}}, query{"takes by the score", takesOf[song], func(ctx context.Context) error {
			_, err := c.VersionsOfTune(ctx, tune, search.ByAll, o)
			return err
		}})
	}
	return c.runAll(queries)
}
