package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/sheet"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/internal/xlsx"
	"github.com/folkdb/folkdb/melody"
)

func sheetFlags() []cli.Flag {
	const category = "Spreadsheets"
	return []cli.Flag{
		&cli.StringFlag{Name: "from", Category: category, TakesFile: true,
			Usage: "take the changes from a `FILE` of CSV or .xlsx, with a column id, signature or file, and one for each field"},
		&cli.StringFlag{Name: "encoding", Category: category, Usage: "the `NAME` of its text encoding, such as windows-1250", DefaultText: "detected"},
	}
}

// runSheet edits the tunes that a sheet names. A row that names none costs no other.
func runSheet(c *cli.Context) error {
	if c.Args().Present() || slices.ContainsFunc(append([]string{"set", "unset", "revert", "revert-field"}, filterNames...), c.IsSet) {
		return usagef("--from takes the tunes and the changes from the sheet; give no others")
	}
	d, err := openExisting(c)
	if err != nil {
		return err
	}
	defer d.Close()
	file := melody.Record{File: c.String("from")}
	reading, err := readSheet(c, d, file.File)
	if fault, ok := errors.AsType[*sheet.LineError](err); ok {
		return fmt.Errorf("%s: %w; nothing was changed", file.Place(fault.Line), err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.File, err)
	}
	for _, w := range reading.Warnings {
		warn("%s: warning: %s", file.Place(w.Line), w.Text)
	}
	for _, w := range reading.LeftOut {
		warn("%s: %s", file.Place(w.Line), w.Text)
	}
	err = applyEdits(c, d, reading.Edits, c.Bool("yes"))
	if fault, ok := errors.AsType[*db.EditError](err); ok {
		return fmt.Errorf("%s: %w", file.Place(reading.Lines[fault.Index]), err)
	}
	if err == nil && len(reading.LeftOut) > 0 {
		return fmt.Errorf("%s of %s could not be used", count(len(reading.LeftOut), "line"), file.File)
	}
	return err
}

func readSheet(c *cli.Context, d *db.DB, name string) (sheet.Reading, error) {
	reader, err := newReader(c)
	if err != nil {
		return sheet.Reading{}, err
	}
	data, err := readSheetFile(c, name)
	switch {
	case err != nil:
		return sheet.Reading{}, err
	case xlsx.Is(data):
		return sheet.ReadWorkbook(c.Context, d, data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return sheet.Reading{}, errors.New("this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV")
	}
	text, doubts := reader.Decode(data)
	if at := strings.IndexByte(text, 0); at >= 0 {
		return sheet.Reading{}, &sheet.LineError{Line: 1 + strings.Count(text[:at], "\n"), Err: errors.New("this is binary data, not CSV or .xlsx")}
	}
	if len(doubts) > 0 && c.Bool("yes") { // without it, the user sees how the text was read
		return sheet.Reading{}, &sheet.LineError{Line: doubts[0].Line, Err: errors.New(doubts[0].Text)}
	}
	reading, err := sheet.ReadText(c.Context, d, text)
	reading.Warnings = append(doubts, reading.Warnings...)
	return reading, err
}

func readSheetFile(c *cli.Context, name string) ([]byte, error) {
	const mostBytes = 256 << 20
	tooLarge := errors.New("the sheet passes the limit of 256 MiB")
	in := c.App.Reader
	if name != "-" {
		if files.IsDatabase(name, databasePath(c)) { // closing it would drop our locks
			return nil, errors.New("this is the database itself")
		}
		f, err := os.Open(name)
		if err != nil {
			return nil, errors.Unwrap(err) // the caller names the file
		}
		defer f.Close()
		if info, err := f.Stat(); err == nil && info.Size() > mostBytes {
			return nil, tooLarge
		}
		in = f
	}
	data, err := io.ReadAll(io.LimitReader(in, mostBytes+1))
	if len(data) > mostBytes {
		return nil, tooLarge
	}
	return data, err
}
