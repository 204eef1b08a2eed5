package main

import (
	"errors"
	"io/fs"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

func splitFlags() []cli.Flag {
	return []cli.Flag{switchFlag("split", "store each piece of a tape as a recording, as contents lists them"), trackListFlag()}
}

// recordsToImport gives what the operands hold. Tapes are read before the import
// begins, as naming their pieces searches the database.
func recordsToImport(c *cli.Context, reader *formats.Reader, screen *stages) (iter.Seq[melody.Record], error) {
	paths := c.Args().Slice()
	if !c.Bool("split") {
		return reader.Records(paths...), onlyWith(c, false, "--split", "labels")
	}
	d, err := openExisting(c)
	if err == nil {
		defer d.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	lister, err := newTapeLister(c, d, screen)
	if err != nil {
		return nil, err
	}
	if paths, err = takeTrackList(c, lister, paths); err != nil {
		return nil, err
	}
	if lister.corrected != nil && (len(paths) != 1 || exists(paths[0]) && !soundfile.IsSound(paths[0])) {
		return nil, usagef("a track list is for one file of sound")
	}
	reader.Listening.Everywhere = true
	var oneTape sync.Mutex // which keeps every core busy
	reader.Listening.Split = func(file melody.SoundFile, open func() (*sound.Stream, error)) ([]melody.Stretch, error) {
		oneTape.Lock()
		defer oneTape.Unlock()
		return lister.split(file, open)
	}
	records := slices.Collect(reader.Records(paths...))
	for i := range records {
		if r := &records[i]; r.Tape != nil { // an import reports only on tunes
			for _, w := range r.Warnings {
				screen.warn("%s: warning: %s", r.File, w.Text)
			}
			r.Warnings = nil
		}
	}
	return slices.Values(records), c.Context.Err()
}

// takeTrackList reads a list that stands among the operands, and gives the others.
// A cue sheet alone stands for the file that it names too.
func takeTrackList(c *cli.Context, lister *tapeLister, paths []string) ([]string, error) {
	at := slices.IndexFunc(paths, func(path string) bool {
		ending := strings.ToLower(filepath.Ext(path))
		return ending == ".cue" || ending == ".txt" && len(paths) == 2
	})
	if at < 0 || lister.corrected != nil {
		return paths, nil
	}
	list, err := readTrackList(c, paths[at])
	lister.corrected = &list
	if len(paths) > 1 || err != nil {
		return slices.Delete(slices.Clone(paths), at, at+1), err
	}
	named := filepath.FromSlash(strings.ReplaceAll(list.Sound, `\`, "/"))
	folder, _ := filepath.Split(paths[at])
	for _, path := range []string{files.Join(folder, named), named, files.Join(folder, filepath.Base(named))} {
		if soundfile.IsSound(path) {
			return []string{path}, nil
		}
	}
	return nil, usagef("%s is for %q, which is not here; name the file of sound too", paths[at], list.Sound)
}

// split gives the list by which a tape is stored. One that is stored already keeps
// its list, which may have been corrected, unless another is given.
func (l *tapeLister) split(file melody.SoundFile, open func() (*sound.Stream, error)) ([]melody.Stretch, error) {
	if l.d != nil && l.corrected == nil {
		if stored, err := l.d.Tape(l.ctx, file.Hash); !errors.Is(err, db.ErrNotFound) {
			return stored.Stretches, err
		}
	}
	stream, err := open()
	if err != nil {
		return nil, err
	}
	entries, err := l.list(stream)
	stretches := make([]melody.Stretch, len(entries))
	for i, e := range entries {
		stretches[i] = e.Stretch
	}
	return stretches, err
}
