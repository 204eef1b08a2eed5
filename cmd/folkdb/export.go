package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

func exportCommand() *cli.Command {
	writable := formats.Writable()
	return &cli.Command{
		Name: "export", ArgsUsage: "[TUNE...]",
		Usage: "write tunes for other programs, in their own key or another",
		Description: `Writes ` + writable.String() + `.
Writes every tune if none is named. Where a file holds only one tune, several need --out FOLDER.
--format source gives each tune as it was imported. A recording's WAV is its own sound.

Examples:
  folkdb export --format abc K0001
  folkdb export K0001 --key G --out lullaby.musicxml
  folkdb export --format midi --collection kinder --out midi/`,
		Flags: commonFlags(append(filterFlagsWithKey("in-key"),
			&cli.StringFlag{Name: "format", Usage: "`NAME`: " + strings.Join(writable.Names(), ", ") + ", " + sourceFormat, DefaultText: "by the ending of --out, else json"},
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "write to a file, or to a folder with a file for each tune, at `PATH`"},
			&cli.IntFlag{Name: "transpose", Usage: "move each tune up by `N` semitones, or down if N is below 0"},
			&cli.StringFlag{Name: "key", Usage: "move each tune the shortest way to this `TONIC`, such as G, Bb or F#"},
			switchFlag("jianpu", "engrave SVG in Jianpu, not on a staff"),
		)...),
		Before: checkExportFlags,
		Action: reading(runExport),
	}
}

func checkExportFlags(c *cli.Context) error {
	if c.IsSet("key") && c.IsSet("transpose") {
		return usagef("give --key or --transpose, not both")
	}
	if c.IsSet("key") {
		// A name that neither a major nor a minor tune can take is no key at all.
		var major, minor melody.Tune
		minor.SetMode(-3)
		_, notMajor := major.InKey(c.String("key"))
		_, notMinor := minor.InKey(c.String("key"))
		if notMajor != nil && notMinor != nil {
			return usageError{notMajor}
		}
	}
	return onlyWith(c, !c.Args().Present(), "no named tune", filterNames...)
}

func exportFormat(c *cli.Context) (formats.Format, error) {
	name := c.String("format")
	if name == "" && !c.Bool("json") && !isFolder(c.String("out")) {
		name = filepath.Ext(c.String("out"))
	}
	if strings.EqualFold(name, sourceFormat) {
		return formats.Format{Name: sourceFormat, Title: "This source"}, onlyWith(c, false, "another format than source", "key", "transpose", "json", "jianpu")
	}
	format, err := formats.Lookup(cmp.Or(name, "json"))
	if err != nil {
		return format, usageError{err}
	}
	if format.Name == "svg" && c.Bool("jianpu") {
		format, err = formats.Lookup("jianpu-svg")
	}
	return format, cmp.Or(err,
		onlyWith(c, format.Name == "json", "--format json", "json"),
		onlyWith(c, format.Name == "jianpu-svg", "--format svg", "jianpu"))
}

// isFolder reports whether a path is a folder, or is written as one.
func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}

// An export is some tunes on their way into a format.
type export struct {
	c       *cli.Context
	d       *db.DB
	format  formats.Format
	ids     []int64
	endings map[int64]string // of each tune's source, if that is the format
}

func runExport(c *cli.Context, d *db.DB) error {
	format, err := exportFormat(c)
	if err != nil {
		return err
	}
	ids, err := chosenIDs(c, d)
	if err != nil {
		return err
	}
	e := export{c: c, d: d, format: format, ids: ids}
	if format.Name == sourceFormat {
		if err := e.fitToSources(); err != nil {
			return err
		}
	}
	out := c.String("out")
	switch {
	case out == "":
		return e.toOutput()
	case len(ids) == 0:
		return fmt.Errorf("no tune matches, so nothing was written to %s", out)
	case isFolder(out) || e.format.OneTune && len(ids) > 1:
		return e.toFolder(out)
	}
	return files.Replace(out, e.to)
}

func (e export) toOutput() error {
	if len(e.ids) == 0 {
		warn("No tune matches.")
	}
	switch {
	case e.format.OneTune && len(e.ids) != 1:
		return usagef("a %s file holds one tune; name one, or give --out FOLDER", e.format.Name)
	case !isTerminal(os.Stdout):
		return e.to(e.c.App.Writer)
	case e.format.Binary:
		return usagef("%s is not for a terminal; give --out FILE", e.format.Title)
	}
	return e.to(safeLines{e.c.App.Writer})
}

// to writes all the tunes as one file.
func (e export) to(out io.Writer) error {
	if e.format.Name == sourceFormat {
		return e.writeSources(out)
	}
	w, err := e.format.NewWriter(out)
	if err != nil {
		return err
	}
	return e.each(func(t melody.Tune) error {
		if e.format.Name != "wav" || t.Sound == nil {
			return w.Write(t)
		}
		if e.c.IsSet("key") || e.c.IsSet("transpose") {
			warn("warning: sound cannot be transposed, so %s is written as a tone that plays its notes", t.Signature)
			return w.Write(t)
		}
		return e.writeSound(out, t)
	})
}

func (e export) toFolder(folder string) error {
	paths, err := e.pathsIn(folder)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for i, path := range paths {
		one := e
		one.ids = e.ids[i : i+1]
		if err := files.Replace(path, one.to); err != nil {
			return err
		}
	}
	warn("Wrote %s to %s.", count(len(e.ids), "file"), folder)
	return nil
}

// pathsIn names a file for each tune, and refuses all if one may not be replaced.
func (e export) pathsIn(folder string) (paths []string, err error) {
	taken := map[string]bool{} // in lower case, as some file systems compare names
	err = eachEntry(e.c.Context, e.d, e.ids, func(t melody.Tune) error {
		name := e.format.FileName(t.Signature) + e.endings[t.ID]
		if taken[strings.ToLower(name)] {
			ending := filepath.Ext(name)
			name = fmt.Sprintf("%s_%d%s", strings.TrimSuffix(name, ending), t.ID, ending)
		}
		taken[strings.ToLower(name)] = true
		path := files.Join(folder, name)
		paths = append(paths, path)
		return files.Check(path)
	})
	return paths, err
}

// each calls write with each tune, in the key that was asked for.
func (e export) each(write func(melody.Tune) error) error {
	return eachTune(e.c.Context, e.d, e.ids, func(stored melody.Tune) error {
		t, err := e.inKey(stored)
		if err != nil {
			return fmt.Errorf("%s: %w", stored.Signature, err)
		}
		if e.format.Name == "esac" && !jianpu.Exact(t.Melody) {
			warn("warning: %s has lengths that EsAC cannot write, such as quintuplets; they are rounded", t.Signature)
		}
		return write(t)
	})
}

func (e export) inKey(t melody.Tune) (melody.Tune, error) {
	if e.c.IsSet("key") {
		return t.InKey(e.c.String("key"))
	}
	return t.Transposed(e.c.Int("transpose"))
}

// safeLines keeps exported text from commanding a terminal.
type safeLines struct{ io.Writer }

func (s safeLines) Write(data []byte) (int, error) {
	lines := strings.Split(string(data), "\n")
	for i, line := range lines {
		lines[i] = usertext.Safe(line)
	}
	_, err := io.WriteString(s.Writer, strings.Join(lines, "\n"))
	return len(data), err
}
