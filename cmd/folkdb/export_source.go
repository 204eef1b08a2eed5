package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/soundfile"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// sourceFormat stands for each tune's own file, whatever its format.
const sourceFormat = "source"

// bookEndings are those of the sources that make a file when put one after another.
var bookEndings = []string{".abc", ".sm", ".krn", ".json"}

// fitToSources makes the export's format say what its tunes' sources allow. It
// refuses before anything is written if one has none.
func (e *export) fitToSources() error {
	e.endings = map[int64]string{}
	return eachEntry(e.c.Context, e.d, e.ids, func(t melody.Tune) error {
		if t.Sound != nil {
			e.endings[t.ID] = filepath.Ext(t.File)
			if t.Sound.IsPiece() {
				e.endings[t.ID] = ".wav"
			}
			e.format.OneTune = true
			e.format.Binary = true
			return nil
		}
		source, err := e.d.Source(e.c.Context, t.ID)
		if err != nil {
			return fmt.Errorf("%s: %w", t.Signature, err)
		}
		e.endings[t.ID] = source.Extension
		own, _ := formats.Lookup(source.Extension)
		e.format.Binary = e.format.Binary || own.Binary
		fitsBook := slices.Contains(bookEndings, source.Extension) && source.Extension == e.endings[e.ids[0]] && utf8.Valid(source.Data)
		e.format.OneTune = e.format.OneTune || !fitsBook
		return nil
	})
}

// writeSources writes the sources with an empty line between them.
func (e export) writeSources(out io.Writer) error {
	var gap string
	return e.each(func(t melody.Tune) error {
		if t.Sound != nil {
			return e.writeSound(out, t)
		}
		source, err := e.d.Source(e.c.Context, t.ID)
		if err != nil {
			return err
		}
		if gap != "" {
			source.Data = append([]byte(gap), bytes.TrimPrefix(source.Data, []byte("\ufeff"))...)
		}
		gap = "\n"
		if !bytes.HasSuffix(source.Data, []byte("\n")) {
			gap = "\n\n"
		}
		_, err = out.Write(source.Data)
		return err
	})
}

// writeSound writes a recording's own file if its source is wanted, and otherwise
// its sound as WAV. A piece of a tape has no file of its own.
func (e export) writeSound(out io.Writer, t melody.Tune) error {
	file, err := soundfile.Open(*t.Sound)
	if err != nil {
		return fmt.Errorf("%s: %w", t.Signature, err)
	}
	defer file.Close()
	if e.format.Name == sourceFormat && !t.Sound.IsPiece() {
		_, err := io.Copy(out, file)
		return err
	}
	wav, err := sound.AsWAV(e.c.Context, file, t.Sound.Start, t.Sound.Seconds)
	if err != nil {
		return fmt.Errorf("%s: %w", t.Signature, err)
	}
	_, err = io.Copy(out, wav)
	return cmp.Or(e.c.Context.Err(), errors.Join(err, wav.Close()))
}
