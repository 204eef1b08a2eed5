package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/search"
)

// The flags that several commands share, each beside the function that reads it.

func dbFlag() cli.Flag {
	return &cli.StringFlag{Name: "db", Usage: "the database `FILE`", EnvVars: []string{"FOLKDB_DB"}, DefaultText: defaultDatabase, TakesFile: true}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// commonFlags gives --db and --json after a command's own flags.
func commonFlags(own ...cli.Flag) []cli.Flag {
	return append(own, switchFlag("json", "print JSON"), dbFlag())
}

func limitFlag(usual int) cli.Flag {
	return &cli.IntFlag{Name: "limit", Aliases: []string{"n"}, Value: usual, Usage: "give at most `N` tunes; 0 for all"}
}

// A textList gathers the values of a flag that is given several times. Unlike
// the cli package's own, it does not cut them at commas.
type textList []string

func (l *textList) Set(text string) error {
	*l = append(*l, text)
	return nil
}

func (l *textList) String() string { return strings.Join(*l, "\n") }

func repeatedFlag(name, category, usage string) cli.Flag {
	return &cli.GenericFlag{Name: name, Category: category, Usage: usage + "; may be repeated", Value: new(textList)}
}

func repeated(c *cli.Context, name string) []string {
	if list, ok := c.Generic(name).(*textList); ok {
		return *list
	}
	return nil
}

func filterFlags() []cli.Flag { return filterFlagsWithKey("key", "in-key") }

// filterFlagsWithKey is for a command in which --key means something else.
func filterFlagsWithKey(key string, aliases ...string) []cli.Flag {
	const category = "Filters"
	return []cli.Flag{
		&cli.StringFlag{Name: "collection", Category: category, Usage: "only tunes of the collection `NAME`"},
		&cli.StringFlag{Name: "region", Category: category, Usage: "only tunes whose region has these `WORDS`"},
		&cli.StringFlag{Name: "metre", Aliases: []string{"meter"}, Category: category, Usage: "only tunes in this `METRE`, such as 3/4 or FREI"},
		&cli.StringFlag{Name: "text", Category: category, Usage: "only tunes that have these `WORDS` in any field"},
		&cli.StringFlag{Name: "kind", Category: category, Usage: "only tunes of this `KIND`: score or recording"},
		&cli.StringFlag{Name: key, Aliases: aliases, Category: category, Usage: "only tunes in this `KEY`, such as G, Em or \"D dorian\""},
		&cli.StringFlag{Name: "mode", Category: category, Usage: "only tunes in this `MODE`, such as minor or dorian"},
		repeatedFlag("field", category, "only tunes with these words in a field, as `NAME=WORDS`, or with just that text, as NAME==TEXT"),
	}
}

// filterNames lists the flags of filterFlags.
var filterNames = []string{"collection", "region", "metre", "text", "kind", "in-key", "mode", "field"}

// checkTunesOrFilters is for a command that changes the named tunes, or else those
// that pass the filters.
func checkTunesOrFilters(c *cli.Context) error {
	if c.Args().Present() == slices.ContainsFunc(filterNames, c.IsSet) {
		return usagef("usage: folkdb %s [options] TUNE..., or with filters in place of tunes", c.Command.Name)
	}
	for _, name := range filterNames {
		// An empty filter lets every tune through, and is what an unset shell variable gives.
		if c.IsSet(name) && strings.TrimSpace(c.String(name)) == "" {
			return usagef("--%s is empty", name)
		}
	}
	return nil
}

func readFilter(c *cli.Context) (db.Filter, error) {
	s, err := readSettings(c, "")
	return s.Filter, err
}

func notationFlag() cli.Flag {
	return &cli.StringFlag{Name: "notation", Value: "auto", Usage: "`NAME`: " + strings.Join(answer.Notations, ", ")}
}

// readSettings reads the flags of a search, as far as the command has them.
func readSettings(c *cli.Context, method string) (answer.Settings, error) {
	s := answer.Settings{Notation: c.String("notation"), Method: method, Options: search.Options{
		Limit: c.Int("limit"), Start: c.Bool("start"),
		Filter: db.Filter{
			Collection: c.String("collection"), Region: c.String("region"), Metre: c.String("metre"), Text: c.String("text"),
			Kind: c.String("kind"), Key: c.String("in-key"), Mode: c.String("mode"), Fields: strings.Join(repeated(c, "field"), "\n"),
		},
	}}
	if err := cmp.Or(s.Check(), s.Filter.Check()); err != nil {
		return s, usageError{err}
	}
	return s, nil
}

const templateCategory = "Template detector"

func temperatureFlags() []cli.Flag {
	usual := chords.DefaultTemplate()
	return []cli.Flag{
		&cli.Float64Flag{Name: "key-temperature", Category: templateCategory, Value: usual.KeyTemperature, Usage: "the softmax temperature `T` of the key score"},
		&cli.Float64Flag{Name: "bar-temperature", Category: templateCategory, Value: usual.BarTemperature, Usage: "the softmax temperature `T` of the bar score"},
	}
}

func templateFlags() []cli.Flag {
	return append(temperatureFlags(),
		&cli.Float64Flag{Name: "alpha", Category: templateCategory, Value: chords.DefaultTemplate().Alpha, Usage: "the weight `A` of the key score"})
}

func readTemplate(c *cli.Context) (chords.Template, error) {
	t := chords.Template{Alpha: c.Float64("alpha"), KeyTemperature: c.Float64("key-temperature"), BarTemperature: c.Float64("bar-temperature")}
	if err := t.Validate(); err != nil {
		return t, usageError{err}
	}
	return t, nil
}

func fileFlags() []cli.Flag {
	const category = "Reading files"
	return []cli.Flag{
		&cli.StringFlag{Name: "encoding", Category: category, Usage: "the `NAME` of the text encoding, such as cp437 or windows-1250", DefaultText: "detected"},
		&cli.IntFlag{Name: "track", Category: category, Usage: "the MIDI track or MusicXML part `N` that has the melody, counted from 1", DefaultText: "chosen"},
	}
}

func newReader(c *cli.Context) (r *formats.Reader, err error) {
	r = &formats.Reader{Stdin: c.App.Reader, Database: databasePath(c), Track: c.Int("track")}
	r.Listening.Context = c.Context
	if c.IsSet("track") && r.Track < 1 {
		return nil, usagef("tracks are counted from 1")
	}
	if c.IsSet("encoding") {
		r.Encoding, err = formats.LookupEncoding(c.String("encoding"))
		if err != nil {
			return nil, usageError{err}
		}
	}
	return r, nil
}

// onlyWith refuses flags that would have no effect unless a condition holds.
func onlyWith(c *cli.Context, holds bool, condition string, names ...string) error {
	for _, name := range names {
		if c.IsSet(name) && !holds {
			return usagef("--%s goes only with %s", name, condition)
		}
	}
	return nil
}
