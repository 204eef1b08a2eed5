package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/search"
)

func queryCommand() *cli.Command {
	return &cli.Command{
		Name: "query", ArgsUsage: "MELODY",
		Usage: "find tunes by a few notes, typed, sung or played, in any key and from any place",
		Description: `Type the notes as degrees of the scale, 1 to 7. Optional marks: + or - before a note
for the octave, # or b after it, _ to double its length, . to dot it; 0 is a rest, | a bar line.
Note names, ABC and the words of a title work too. With --file, give a recording of any
singing or playing, alone or together, a pitch track, or a file of notes; "-" is standard input.

Examples:
  folkdb query "1 1 5 5 6 6 5"
  folkdb query "-5_ | 1_. 1 1_ 3_ | 2_. 1 2_" --start
  folkdb query "sol mi mi fa re re" --metre 2/4
  folkdb query --method chords "3_22 | 1_0-5 | 3322 | 1_01 | 4422"
  folkdb query --notation parsons "*RURURD"
  folkdb query --exact --degrees "5 6 5 3"
  folkdb query --file hum.wav`,
		Flags: commonFlags(slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "method", Value: answer.Ranked, Usage: "`NAME`: ranked, or chords for tunes with the same chords, best with bar lines typed"},
			&cli.StringFlag{Name: "detector", Usage: "`NAME` for the method chords: original, strongest or template", DefaultText: "original"},
			notationFlag(), limitFlag(10), melodyFileFlag(),
			&cli.StringFlag{Name: "batch", TakesFile: true, Usage: "answer each line of a `FILE`; - is standard input"},
			switchFlag("start", "match only the openings of tunes"),
			familiesFlag(),
		}, exactFlags(), filterFlags(), templateFlags(), fileFlags())...),
		Before: func(c *cli.Context) error {
			ways := slices.DeleteFunc([]bool{c.Args().Present(), c.IsSet("file"), c.IsSet("batch")}, func(set bool) bool { return !set })
			if len(ways) != 1 {
				return usagef(`give one of a melody, --file or --batch, as in: folkdb query "1 1 5 5 6 6 5"`)
			}
			return cmp.Or(onlyWith(c, queryFile(c) != "", "--file", "track"), onlyWith(c, queryFile(c) != "" || c.IsSet("batch"), "--file or --batch", "encoding"))
		},
		Action: reading(runQuery),
	}
}

// readDetector reads the flags that choose a chord detector and set it up.
func readDetector(c *cli.Context, method string) (chords.Detector, error) {
	settings := []string{"alpha", "key-temperature", "bar-temperature"}
	if err := onlyWith(c, method == answer.Chords, "--method chords", append(settings, "detector")...); err != nil {
		return nil, err
	}
	name := strings.ToLower(c.String("detector"))
	if name == "template" || name == "" && slices.ContainsFunc(settings, c.IsSet) {
		return readTemplate(c)
	}
	d, err := chords.ByName(cmp.Or(name, "original"))
	if err != nil {
		return nil, usageError{err}
	}
	return d, onlyWith(c, false, "--detector template", settings...)
}

func runQuery(c *cli.Context, d *db.DB) error {
	s, err := readSettings(c, c.String("method"))
	if err == nil {
		s.Detector, err = readDetector(c, s.Method)
	}
	if err != nil {
		return err
	}
	if wantsExact(c) {
		return runExact(c, d, s)
	}
	s.Families, err = familiesForQuery(c, d)
	if err != nil {
		return err
	}
	if c.IsSet("batch") {
		return runBatch(c, search.New(d), s)
	}
	_, err = answerQuery(c, d, s, func(q answer.Query) (answer.Answer, error) {
		a, _, err := s.Families.Search(c.Context, s, search.New(d), q)
		return a, err
	})
	return err
}

// answerQuery reads the query, and prints what find makes of it.
func answerQuery(c *cli.Context, d *db.DB, s answer.Settings, find func(answer.Query) (answer.Answer, error)) (a answer.Answer, err error) {
	q, err := readQuery(c, d, s)
	if err == nil {
		a, err = find(q)
	}
	switch {
	case err != nil && c.Bool("json"):
		return a, errors.Join(err, printJSON(c.App.Writer, answer.Failed(q.Text, err)))
	case err != nil:
		return a, err
	case c.Bool("json"):
		return a, printJSON(c.App.Writer, a)
	}
	printAnswer(c.App.Writer, q, a)
	return a, nil
}

// readQuery reads the melody in the operands or in a file.
func readQuery(c *cli.Context, d *db.DB, s answer.Settings) (answer.Query, error) {
	name := queryFile(c)
	if name == "" {
		text := strings.Join(c.Args().Slice(), " ")
		if namesFile(text) {
			return answer.Query{Text: text}, usagef("to search for the melody in a file, write --file %s", text)
		}
		if looksLikeSignature(text) && !c.IsSet("notation") {
			if tunes, _ := d.Find(c.Context, text); len(tunes) > 0 {
				return answer.Query{Text: text}, fmt.Errorf("%s is a tune's signature, not a melody; try folkdb show or folkdb similar", text)
			}
		}
		return s.Read(text)
	}
	reader, err := newReader(c)
	if err != nil {
		return answer.Query{Text: name}, err
	}
	reader.AsPlayed = s.Method == answer.Ranked
	file, err := reader.Query(c.Context, name)
	if err != nil {
		return answer.Query{Text: name}, err
	}
	if file.Text == "" {
		warnOfFile(file.Record, file.More && file.Curve == nil)
		hasTracks := file.Curve == nil || file.Record.Format == "midi"
		if err := cmp.Or(onlyWith(c, false, "a typed melody", "notation"), onlyWith(c, hasTracks, "a file of notes", "track")); err != nil {
			return answer.Query{Text: name}, err
		}
	}
	return s.FromFile(file)
}

// queryFile gives the file that holds the query, or "". A lone "-" is standard input.
func queryFile(c *cli.Context) string {
	if c.NArg() == 1 && c.Args().First() == "-" && c.String("notation") != search.Contour {
		return "-"
	}
	return c.String("file")
}

// namesFile reports whether a query is a file's name, given without --file.
func namesFile(text string) bool {
	ending := filepath.Ext(text)
	info, err := os.Stat(text)
	return formats.PromisesMusic(text) || err == nil && info.Mode().IsRegular() && strings.ContainsFunc(ending, unicode.IsLetter)
}
