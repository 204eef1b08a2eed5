package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
)

// tunesOrFiles gives the tune that each operand names: a stored one, or the
// first in a file. It opens the database only if it must.
func tunesOrFiles(c *cli.Context) ([]melody.Tune, error) {
	names := c.Args().Slice()
	var d *db.DB
	if slices.ContainsFunc(names, func(name string) bool { return !isFileName(name) }) {
		opened, err := openForReading(c)
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		d = opened
	}
	tunes := make([]melody.Tune, len(names))
	for i, name := range names {
		t, err := tuneOrFile(c, d, name)
		if err != nil {
			return nil, err
		}
		tunes[i] = t
	}
	return tunes, nil
}

// isFileName reports whether a name can only mean a file. A file named like a
// signature, such as K0001, must be written ./K0001 if that tune is stored.
func isFileName(name string) bool {
	return name == "-" || strings.ContainsAny(name, `./\`) && exists(name)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func tuneOrFile(c *cli.Context, d *db.DB, name string) (melody.Tune, error) {
	if isFileName(name) {
		return tuneInFile(c, name)
	}
	t, err := findTune(c.Context, d, name)
	if errors.Is(err, db.ErrNotFound) && (exists(name) || formats.PromisesMusic(name)) {
		return tuneInFile(c, name)
	}
	return t, err
}

// tuneInFile reads the first tune of a file, or the melody typed in it, and
// estimates what it lacks as an import would.
func tuneInFile(c *cli.Context, path string) (melody.Tune, error) {
	reader, err := newReader(c)
	if err != nil {
		return melody.Tune{}, err
	}
	r, typed, err := firstInFile(reader, path)
	if err != nil {
		return melody.Tune{}, err
	}
	t := r.Tune
	if typed != "" {
		q, err := answer.Settings{}.Read(typed)
		if err != nil || q.Shape != nil {
			return t, fmt.Errorf("%s: %v", path, cmp.Or(err, errors.New("a shape has no notes to compare")))
		}
		t = q.Tune()
		t.Tonic = q.Excerpt.Tonic
	}
	if err := t.Validate(); err != nil {
		return t, fmt.Errorf("%s: %w", path, err)
	}
	t.ID = 0 // an exported tune may name one
	t.File = filepath.Base(path)
	analysis.Complete(&t)
	return t, nil
}
