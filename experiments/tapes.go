package experiments

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/soundfile"
	usertable "github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/tape"
)

// A truePiece is a piece of music as a table of tapes has it.
type truePiece struct {
	start, end float64
	names      string // of its tunes, as in a suite; empty if the collection lacks it
}

// A trueTape is a file with the pieces that are on it.
type trueTape struct {
	path   string
	pieces []truePiece
}

// A verdict is on a true piece, a piece that was found, or the two where they agree.
type verdict struct {
	wanted, found bool
	rightName     bool // which may be none
	wrongName     bool
}

// endTolerance is the seconds by which each end of a piece may be off.
const endTolerance = 4

// Tapes measures how well tapes are cut into pieces and named, among the scores of
// a database. Each row of the text has a file of sound, a start and an end in
// seconds, "speech" or "music", and the tunes of which any is right. Paths start
// from the folder in name. Of the settings, Sample, Seed and Progress apply.
func Tapes(ctx context.Context, d *db.DB, name, text string, s Settings) (*Report, error) {
	tapes, err := parseTapes(name, text)
	if err != nil {
		return nil, err
	}
	c, err := load(ctx, d, Settings{Sample: 1})
	if err != nil {
		return nil, err
	}
	s.Experiments = []string{"tapes"}
	r := &runner{Settings: s, ctx: ctx, searcher: search.New(d), collection: c, name: "tapes"}
	r.report = &Report{Settings: s, Tunes: len(c.ids), Checksum: c.checksum}
	names := r.tuneNames()
	var verdicts []verdict
	for _, t := range sampled(tapes, s.Sample, s.Seed) {
		entries, err := contentsOf(ctx, t.path, r.searcher, tape.Options{Progress: s.Progress})
		if err != nil {
			return nil, err
		}
		verdicts = append(verdicts, r.judgeTape(t, entries, names)...)
	}
	count := func(is bool) float64 {
		if is {
			return 1
		}
		return 0
	}
	f := Figure{Method: "contents", Suite: filepath.Base(name)}
	r.add(f, "f1", ratio(verdicts, 1, func(v verdict) (float64, float64) {
		return 2 * count(v.wanted && v.found), count(v.wanted) + count(v.found)
	}))
	r.add(f, "named", ratio(verdicts, 1, func(v verdict) (float64, float64) { return count(v.rightName), count(v.wanted) }))
	r.add(f, "misnamed", ratio(verdicts, 1, func(v verdict) (float64, float64) { return count(v.wrongName), count(v.wanted) }))
	r.remark(`F1 is of pieces with both ends within %d s; "named" is the share of pieces so cut and rightly named, or rightly left unnamed`, endTolerance)
	return r.report, nil
}

// judgeTape pairs the true pieces with those that were found, and remarks on each fault.
func (r *runner) judgeTape(t trueTape, entries []tape.Entry, names tuneNames) (verdicts []verdict) {
	entries = slices.DeleteFunc(entries, func(e tape.Entry) bool { return !e.Kind.IsMusic() })
	for _, piece := range t.pieces {
		place := fmt.Sprintf("%s at %.0f s", filepath.Base(t.path), piece.start)
		i := slices.IndexFunc(entries, func(e tape.Entry) bool {
			return math.Abs(e.Start-piece.start) <= endTolerance && math.Abs(e.End-piece.end) <= endTolerance
		})
		if i < 0 {
			r.remark("%s is not cut right", place)
			verdicts = append(verdicts, verdict{wanted: true})
			continue
		}
		wanted, e := names.findAny(piece.names), entries[i]
		v := verdict{wanted: true, found: true}
		switch {
		case e.Match == nil && len(wanted) == 0 && piece.names != "":
			r.remark("%s: the collection lacks %s, so no name is right", place, piece.names)
			v.rightName = true
		case e.Match == nil && len(wanted) == 0, e.Match != nil && slices.Contains(wanted, r.place(e.Score)):
			v.rightName = true
		case e.Match == nil:
			r.remark("%s is not named", place)
		default:
			r.remark("%s is named %q, from %s", place, e.Title, e.Match.Tune.File)
			v.wrongName = true
		}
		verdicts = append(verdicts, v)
		entries = slices.Delete(entries, i, i+1)
	}
	return append(verdicts, slices.Repeat([]verdict{{found: true}}, len(entries))...)
}

func parseTapes(name, text string) (tapes []trueTape, err error) {
	folder, _ := filepath.Split(name)
	t := usertable.Read(text, func(cells []string) bool { return usertable.Column(cells, "start") >= 0 })
	columns := []int{0, 1, 2, 3, 4}
	for i, names := range [][]string{{"tape", "file", "path"}, {"start"}, {"end"}, {"kind", "label"}, {"tune", "tunes", "wanted", "files"}} {
		if column := usertable.Column(t.Heading.Cells, names...); column >= 0 {
			columns[i] = column
		}
	}
	for row := range t.Rows() {
		path := pathFrom(folder, row.Cell(columns[0]))
		start, hasStart := usertable.Number(row.Cell(columns[1]))
		end, hasEnd := usertable.Number(row.Cell(columns[2]))
		kind := melody.SoundKind(strings.ToLower(row.Cell(columns[3])))
		isMusic := kind == "music" || kind.IsMusic()
		switch {
		case len(tapes) == 0 && !looksLikeFile(path) && !soundfile.IsSound(path): // a title
			continue
		case !hasStart || !hasEnd || !(start < end) || !isMusic && kind != melody.Speech && kind != melody.OtherSound:
			return nil, fmt.Errorf("%s:%d: a line needs a tape, a start, a later end, and speech or music", name, row.Line)
		case !soundfile.IsSound(path):
			return nil, fmt.Errorf("%s:%d: %s is no file of sound", name, row.Line, path)
		}
		i := slices.IndexFunc(tapes, func(t trueTape) bool { return t.path == path })
		if i < 0 {
			i, tapes = len(tapes), append(tapes, trueTape{path: path})
		}
		names := row.Cell(columns[4])
		if t.Separator == "," && t.Heading.Cells == nil && len(row.Filled()) > len(columns) {
			names = t.Rest(row, columns[4])
		}
		if isMusic {
			tapes[i].pieces = append(tapes[i].pieces, truePiece{start, end, names})
		}
	}
	if len(tapes) == 0 {
		return nil, fmt.Errorf("%s has no line of a tape, a start, an end, and speech or music", name)
	}
	return tapes, nil
}
