package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

func similarCommand() *cli.Command {
	return &cli.Command{
		Name: "similar", ArgsUsage: "TUNE",
		Usage: "rank the variants of a whole tune, and the recordings of its song",
		Description: `TUNE is the id, signature or title of a score or a recording. A score of 1 means the
same melody. "Sure" is the chance that a result is the same tune or a variant of it.

Examples:
  folkdb similar K0001
  folkdb similar K0001 --kind recording
  folkdb similar --file take.wav
  folkdb similar --file reel.abc`,
		Flags: commonFlags(slices.Concat([]cli.Flag{
			&cli.StringFlag{
				Name: "method", Value: string(search.ByAll),
				Usage: "`NAME` of the way to compare recordings: combined, curve, intervalgram or interval-matrix",
			},
			limitFlag(10), melodyFileFlag(),
		}, filterFlags(), fileFlags())...),
		Before: func(c *cli.Context) error {
			if c.IsSet("file") && c.Args().Present() {
				return usagef("give a stored tune or --file, not both")
			}
			if !slices.Contains(search.VersionMethods(), versionMethod(c)) {
				return usagef("unknown method %q; choose combined, curve, intervalgram or interval-matrix", c.String("method"))
			}
			if c.IsSet("file") {
				return nil
			}
			return cmp.Or(operands(1, 1)(c), onlyWith(c, false, "--file", "track", "encoding"))
		},
		Action: reading(runSimilar),
	}
}

func versionMethod(c *cli.Context) search.VersionMethod {
	return search.VersionMethod(strings.ToLower(c.String("method")))
}

// A likeness is the tunes that are like something.
type likeness struct {
	to      string // for people
	answer  answer.Answer
	matches []search.Match
}

func runSimilar(c *cli.Context, d *db.DB) error {
	s, err := readSettings(c, "")
	if err != nil {
		return err
	}
	find := likeStored
	if c.IsSet("file") {
		find = likeFile
	}
	found, err := find(c, d, s.Options)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c.App.Writer, found.answer)
	}
	return found.print(c.App.Writer)
}

func likeStored(c *cli.Context, d *db.DB, o search.Options) (likeness, error) {
	name := c.Args().First()
	t, err := findTune(c.Context, d, name)
	if err != nil && formats.PromisesMusic(name) {
		return likeness{}, usagef("to compare a file, write --file %s", name)
	}
	if err != nil {
		return likeness{}, err
	}
	matches, err := search.New(d).Versions(c.Context, t.ID, versionMethod(c), o)
	return likeness{t.Signature + ", " + t.Title(), answer.Similar(t, matches), matches}, err
}

func likeFile(c *cli.Context, d *db.DB, o search.Options) (likeness, error) {
	name := c.String("file")
	reader, err := newReader(c)
	if err != nil {
		return likeness{}, err
	}
	file, err := reader.Query(c.Context, name)
	if err != nil {
		return likeness{}, err
	}
	if file.Text != "" {
		return likeness{}, fmt.Errorf("%s is neither sound nor a file of tunes; to search by a typed melody, use query --file", name)
	}
	warnOfFile(file.Record, file.More && file.Take == nil)
	found := likeness{to: file.Record.File}
	found.matches, err = versionsOfFile(c, search.New(d), file, o)
	found.answer = answer.Similar(melody.Tune{Signature: name}, found.matches)
	if file.Take != nil && file.More {
		found.to = "the first minute of " + found.to
		found.answer.Listened = formats.QuerySeconds
	}
	return found, err
}

func versionsOfFile(c *cli.Context, s *search.Searcher, file formats.Query, o search.Options) ([]search.Match, error) {
	switch {
	case file.Take != nil && versionMethod(c) == search.ByAll:
		return s.Sound(c.Context, file.Take, o)
	case file.Take != nil:
		return s.VersionsOfSound(c.Context, file.Take.Fingerprint(), versionMethod(c), o)
	}
	r := file.Record
	if err := r.Tune.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", r.Place(r.Line), err)
	}
	r.Tune.ID = 0 // an exported tune keeps the id that it had in its database
	analysis.Complete(&r.Tune)
	return s.VersionsOfTune(c.Context, r.Tune, versionMethod(c), o)
}

func (l likeness) print(w io.Writer) error {
	if l.answer.Message != "" {
		_, err := fmt.Fprintln(w, l.answer.Message)
		return err
	}
	anyRecording := slices.ContainsFunc(l.matches, func(m search.Match) bool { return m.Tune.Recording })
	rows := [][]string{{"#", "Score", "Signature", "Title", "Kind", "Sure", "Region"}}
	for i, r := range l.answer.Results {
		rows = append(rows, []string{strconv.Itoa(r.Rank), fmt.Sprintf("%.2f", r.Score), r.Signature, shortTitle(r.Title), kindAndSecond(l.matches[i]), sureness(r), r.Region})
	}
	if !anyRecording {
		for i, row := range rows {
			rows[i] = slices.Delete(row, 4, 5)
		}
	}
	_, err := fmt.Fprintf(w, "Tunes like %s\n\n%s\n", usertext.Safe(l.to), strings.Join(tuneTable("rrl", rows), "\n"))
	return err
}

func kindAndSecond(m search.Match) string {
	if !m.Tune.Recording {
		return melody.KindScore
	}
	return melody.KindRecording + " from " + answer.Clock(m.Tune.Notes[m.First].Onset.RecordedSeconds())
}
