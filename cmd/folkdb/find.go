package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
)

// findTune gives the one tune that an id, a signature or a title names. If there
// are several, it lists them.
func findTune(ctx context.Context, d *db.DB, name string) (melody.Tune, error) {
	t, err := findExactTune(ctx, d, name)
	if !errors.Is(err, db.ErrNotFound) {
		return t, err
	}
	tunes, err := d.FindByTitle(ctx, name)
	if err != nil {
		return melody.Tune{}, err
	}
	if len(tunes) == 0 || looksLikeID(name) {
		return melody.Tune{}, fmt.Errorf("%w: %q is no id, signature or title here; folkdb list finds tunes by their words", db.ErrNotFound, name)
	}
	return onlyTune(name, tunes)
}

// looksLikeID tells "#12" and "12", which must not be taken for part of "Reel No. 120".
func looksLikeID(name string) bool {
	digits := strings.TrimPrefix(name, "#")
	return digits != "" && digits[0] != '0' && strings.Trim(digits, "0123456789") == ""
}

// findExactTune is findTune for an id or a signature alone.
func findExactTune(ctx context.Context, d *db.DB, name string) (melody.Tune, error) {
	tunes, err := d.Find(ctx, name)
	if err != nil {
		return melody.Tune{}, err
	}
	if len(tunes) == 0 {
		return melody.Tune{}, fmt.Errorf("%w: %q is no id or signature here; folkdb list finds tunes by their words", db.ErrNotFound, name)
	}
	return onlyTune(name, tunes)
}

// onlyTune gives the one tune of some that a name may mean, or lists them.
func onlyTune(name string, tunes []melody.Tune) (melody.Tune, error) {
	const mostListed = 20
	if len(tunes) == 1 {
		return tunes[0], nil
	}
	warn("folkdb: %q is ambiguous; name one of these by its id:", name)
	for _, t := range tunes[:min(len(tunes), mostListed)] {
		warn("  #%d  %s  %s  (%s)", t.ID, t.Signature, t.Title(), t.Collection)
	}
	if len(tunes) > mostListed {
		warn("  … and more; folkdb list shows all that have these words.")
	}
	return melody.Tune{}, errReported
}

// findEach gives the tunes that the operands name, each once.
func findEach(c *cli.Context, d *db.DB, find func(context.Context, *db.DB, string) (melody.Tune, error)) ([]melody.Tune, error) {
	var tunes []melody.Tune
	seen := map[int64]bool{}
	for _, name := range c.Args().Slice() {
		t, err := find(c.Context, d, name)
		if err != nil {
			return nil, err
		}
		if !seen[t.ID] {
			tunes = append(tunes, t)
		}
		seen[t.ID] = true
	}
	return tunes, nil
}

// chosenIDs gives the ids of the tunes that the operands name or, if there are
// none, of those that pass the filters.
func chosenIDs(c *cli.Context, d *db.DB) ([]int64, error) {
	filter, err := readFilter(c)
	if err != nil {
		return nil, err
	}
	if !c.Args().Present() {
		return d.Select(c.Context, filter)
	}
	tunes, err := findEach(c, d, findTune)
	var ids []int64
	for _, t := range tunes {
		ids = append(ids, t.ID)
	}
	return ids, err
}

// eachTune calls f with the tunes that have the ids, reading a few at a time.
func eachTune(ctx context.Context, d *db.DB, ids []int64, f func(melody.Tune) error) error {
	const atOnce = 256
	for some := range slices.Chunk(ids, atOnce) {
		tunes, err := d.Tunes(ctx, some)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for _, t := range tunes {
			if err := f(t); err != nil {
				return err
			}
		}
	}
	return nil
}

// eachEntry is eachTune without the melodies.
func eachEntry(ctx context.Context, d *db.DB, ids []int64, f func(melody.Tune) error) error {
	for t, err := range d.Entries(ctx, ids) {
		if err == nil {
			err = f(t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
