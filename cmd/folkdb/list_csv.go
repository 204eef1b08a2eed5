package main

import (
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/sheet"
	"github.com/folkdb/folkdb/db"
)

func csvFlag() cli.Flag { return switchFlag("csv", "print CSV, for a spreadsheet") }

// printSheet prints some of the tunes that pass a filter, with every field that those have.
func printSheet(c *cli.Context, d *db.DB, filter db.Filter, ids []int64) error {
	if err := onlyWith(c, false, "output that is not CSV", "json"); err != nil {
		return err
	}
	fields, err := d.Fields(c.Context, filter)
	if err != nil {
		return err
	}
	markForExcel(c.App.Writer)
	w := sheet.NewWriter(c.App.Writer, fields)
	if err := eachTune(c.Context, d, ids, w.Write); err != nil {
		return err
	}
	return w.Close()
}

// markForExcel starts CSV with a byte-order mark if standard output is a new file.
// Without one, Excel shows "Müller" as "MÃ¼ller". A program at the end of a pipe gets none.
func markForExcel(w io.Writer) {
	if info, err := os.Stdout.Stat(); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		io.WriteString(w, byteOrderMark)
	}
}

const byteOrderMark = "\ufeff"
