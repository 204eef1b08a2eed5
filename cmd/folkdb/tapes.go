package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/tape"
)

// A tapeLister makes the track lists of one command.
type tapeLister struct {
	ctx       context.Context
	d         *db.DB // nil if there is none
	searcher  *search.Searcher
	corrected *tape.List // nil unless the user gave one
	screen    *stages
}

func newTapeLister(c *cli.Context, d *db.DB, screen *stages) (*tapeLister, error) {
	l := &tapeLister{ctx: c.Context, d: d, screen: screen}
	if d != nil {
		l.searcher = search.New(d)
	}
	if !c.IsSet("labels") {
		return l, nil
	}
	list, err := readTrackList(c, c.String("labels"))
	l.corrected = &list
	return l, err
}

func readTrackList(c *cli.Context, path string) (tape.List, error) {
	reader, err := newReader(c)
	if err != nil {
		return tape.List{}, err
	}
	text, err := reader.Text(path)
	if err != nil {
		return tape.List{}, err
	}
	if reader.Encoding == nil && isInCodePage(path) {
		warn("%s: warning: this is not in Unicode, so its encoding was guessed; if titles look wrong, name it with --encoding", path)
	}
	return tape.ParseList(path, text)
}

// isInCodePage reports whether a plain file is neither in UTF-8 nor, with its zeros, in UTF-16.
func isInCodePage(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, _ := os.ReadFile(path)
	return !utf8.Valid(data) && !slices.Contains(data, 0)
}

func (l *tapeLister) list(stream *sound.Stream) ([]tape.Entry, error) {
	options := tape.Options{Progress: l.screen.report}
	if l.corrected != nil {
		return tape.Corrected(l.ctx, stream, *l.corrected, l.searcher, l.d, options)
	}
	return tape.Contents(l.ctx, stream, l.searcher, options)
}

// listOperand lists the file or the stored recording that the command names.
func (l *tapeLister) listOperand(c *cli.Context) (melody.SoundFile, []tape.Entry, error) {
	name := c.Args().First()
	if name == "-" {
		return l.listFile("standard input", c.App.Reader)
	}
	if exists(name) || strings.ContainsAny(name, `/\`) || filepath.Ext(name) != "" && !strings.Contains(name, " ") {
		in, err := os.Open(name)
		if err != nil {
			return melody.SoundFile{}, nil, err
		}
		defer in.Close()
		return l.listFile(name, in)
	}
	t, err := findTune(l.ctx, l.d, name)
	switch {
	case errors.Is(err, db.ErrNotFound):
		return melody.SoundFile{}, nil, fmt.Errorf("there is no file %q, and %w", name, err)
	case err != nil:
		return melody.SoundFile{}, nil, err
	case t.Sound == nil:
		return melody.SoundFile{}, nil, fmt.Errorf("#%d %q is a score, and contents lists a recording or a file of sound", t.ID, t.Title())
	case t.Sound.IsPiece() && l.corrected == nil:
		return l.storedList(t.Sound.Hash)
	}
	in, err := soundfile.Open(*t.Sound)
	if err != nil {
		return melody.SoundFile{}, nil, err
	}
	defer in.Close()
	return l.listFile(t.Sound.Path, in)
}

func (l *tapeLister) listFile(path string, in io.Reader) (file melody.SoundFile, entries []tape.Entry, err error) {
	stream, err := sound.Open(l.ctx, in)
	if err == nil {
		defer stream.Close()
		entries, err = l.list(stream)
	}
	if err != nil {
		return file, nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, warning := range stream.Warnings() {
		l.screen.warn("%s: warning: %s", path, warning)
	}
	return melody.SoundFile{Path: path, Format: stream.Format}, entries, nil
}

func (l *tapeLister) storedList(hash string) (melody.SoundFile, []tape.Entry, error) {
	stored, err := l.d.Tape(l.ctx, hash)
	entries := make([]tape.Entry, len(stored.Stretches))
	for i, stretch := range stored.Stretches {
		entries[i].Stretch = stretch
		if stretch.Score != 0 && err == nil {
			var tunes []melody.Tune
			if tunes, err = l.d.Tunes(l.ctx, []int64{stretch.Score}); len(tunes) > 0 {
				entries[i].Match = &search.Match{Tune: tunes[0], Confidence: stretch.Confidence}
			}
		}
	}
	return stored.File, entries, err
}
