package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/usertext"
)

func removeCommand() *cli.Command {
	return &cli.Command{
		Name: "remove", ArgsUsage: "[TUNE...]",
		Usage: "delete tunes from the database",
		Description: `TUNE is an id or a signature. If one is not found, none is deleted.
With filters in place of tunes, it says how many would go, and deletes them only with --yes.

Examples:
  folkdb remove K0001 17
  folkdb remove --collection kinder --yes`,
		Flags:  append(filterFlags(), switchFlag("yes", "really delete the tunes that pass the filters"), dbFlag()),
		Before: checkTunesOrFilters,
		Action: runRemove,
	}
}

func runRemove(c *cli.Context) error {
	d, err := openExisting(c)
	if err != nil {
		return err
	}
	defer d.Close()
	if !c.Args().Present() {
		return removeFiltered(c, d)
	}
	tunes, err := findEach(c, d, findExactTune)
	if errors.Is(err, db.ErrNotFound) {
		return fmt.Errorf("%w, and remove takes no title", err)
	}
	if err != nil {
		return err
	}
	ids := make([]int64, len(tunes))
	for i, t := range tunes {
		ids[i] = t.ID
	}
	if err := d.Remove(c.Context, ids...); err != nil {
		return err
	}
	for _, t := range tunes {
		fmt.Fprintf(c.App.Writer, "Removed #%d, %s\n", t.ID, usertext.Safe(t.Signature+", "+t.Title()))
	}
	return nil
}

func removeFiltered(c *cli.Context, d *db.DB) error {
	ids, err := chosenIDs(c, d)
	switch {
	case err != nil:
		return err
	case len(ids) == 0:
		warn("No tune matches, so none was removed.")
		return nil
	case !c.Bool("yes"):
		return usagef("this would remove %s; add --yes to do so, or see them with folkdb list and the same filters", count(len(ids), "tune"))
	}
	if err := d.Remove(c.Context, ids...); err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.App.Writer, "Removed %s.\n", count(len(ids), "tune"))
	return err
}
