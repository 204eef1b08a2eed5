package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name: "import", ArgsUsage: "PATH...",
		Usage: "store the tunes in files, folders and zip archives",
		Description: "Reads " + formats.Readable().String() + `, told apart by content.
"-" is standard input. Importing again changes nothing, and a changed record updates its tune.
Corrections and a chosen collection stay. Each tune that is replaced is named.

Examples:
  folkdb import essen/
  folkdb import --strict reels.abc songs.zip
  folkdb import --recordings --collection "Field tapes" tapes/
  folkdb import --split evening.mp3`,
		Flags: commonFlags(append(append(fileFlags(), splitFlags()...),
			&cli.StringFlag{Name: "collection", Usage: "put the tunes into the collection `NAME`", DefaultText: "as the files say, or after their folder"},
			switchFlag("recordings", "also store the sound files in folders and archives"),
			switchFlag("strict", "store nothing if any record is bad"),
			switchFlag("verbose", "list every warning and repeat, not just the first few"))...),
		Before: operands(1, many),
		Action: runImport,
	}
}

func runImport(c *cli.Context) error {
	reader, err := newReader(c)
	if err != nil {
		return err
	}
	log := &importLog{verbose: c.Bool("verbose"), screen: new(stages), said: map[string]int{}}
	var known db.KnownSounds
	reader.Collection = strings.TrimSpace(c.String("collection"))
	reader.Listening = formats.Listening{Everywhere: c.Bool("recordings"), Context: c.Context, Known: known.Has, Heard: log.screen.hear}
	options := db.ImportOptions{Strict: c.Bool("strict"), Report: log.record, Replaced: log.replace, Known: &known}
	records, err := recordsToImport(c, reader, log.screen)
	if err != nil {
		log.finish()
		return err
	}
	sum, err := db.ImportInto(c.Context, databasePath(c), records, options, log.screen.reporter(upgradeStage))
	if c.Context.Err() == nil { // else the reader may still be at work
		for _, r := range reader.Skipped {
			log.warnings(r)
		}
	}
	log.finish()
	switch {
	case errors.Is(err, db.ErrStrict):
		return err
	case err != nil:
		warn("Nothing was stored.")
		return err
	case c.Bool("json"):
		err = printJSON(c.App.Writer, struct {
			db.Summary
			Files           int            `json:"files"`
			PassedOver      int            `json:"passed_over"`
			SoundPassedOver int            `json:"sound_passed_over"`
			Replaced        []answer.Entry `json:"replaced,omitempty"`
		}{sum, reader.Files, reader.PassedOver + reader.SoundPassedOver, reader.SoundPassedOver, log.replaced})
	default:
		fmt.Fprintln(c.App.Writer, describeImport(sum, reader.Files, reader.PassedOver))
	}
	if reader.SoundPassedOver > 0 {
		warn("Passed over %s of sound; add --recordings to store sound too.", count(reader.SoundPassedOver, "file"))
	}
	if err == nil && sum.Failed > 0 {
		return errReported
	}
	return err
}

func describeImport(sum db.Summary, files, passedOver int) string {
	lines := []string{fmt.Sprintf("Read %s from %s: %s added, %s updated, %s unchanged, %s failed.",
		count(sum.Added+sum.Updated+sum.Unchanged+sum.Repeats, "tune"), count(files, "file"),
		count(sum.Added, ""), count(sum.Updated, ""), count(sum.Unchanged, ""), count(sum.Failed, ""))}
	if sum.Namesakes > 0 {
		lines = append(lines, fmt.Sprintf("Kept %s with the title and signature of another that has other notes or is in another collection.", count(sum.Namesakes, "tune")))
	}
	if sum.Repeats > 0 {
		lines = append(lines, fmt.Sprintf("Left out %s with the title, signature and notes of a stored tune.", count(sum.Repeats, "repeat")))
	}
	if sum.Removed > 0 {
		lines = append(lines, fmt.Sprintf("Removed %s that the new track list does not have.", count(sum.Removed, "recording")))
	}
	if passedOver > 0 {
		lines = append(lines, fmt.Sprintf("Passed over %s without music.", strings.Replace(count(passedOver, "file"), "files", "files or folders", 1)))
	}
	return strings.Join(lines, "\n")
}

// An importLog prints every failure and replacement, and the first few remarks of each kind.
type importLog struct {
	verbose  bool
	screen   *stages
	said     map[string]int
	replaced []answer.Entry // as they were
}

const fewRemarks = 10

func (l *importLog) record(r melody.Record, outcome db.Outcome) {
	l.screen.countTune()
	l.warnings(r)
	switch outcome {
	case db.Failed:
		l.screen.warn("%s: %v", r.Place(r.Line), r.Err)
	case db.Namesake:
		l.remark("namesake", "%s: another tune is also %s %q; both are kept", r.Place(r.Line), r.Tune.Signature, r.Tune.Title())
	case db.Repeat:
		if r.Tune.Recording {
			l.remark("repeat", "%s: is a copy of recording #%d; left out", r.Place(r.Line), r.Tune.ID)
			return
		}
		l.remark("repeat", "%s: %s %q repeats tune #%d; left out", r.Place(r.Line), r.Tune.Signature, r.Tune.Title(), r.Tune.ID)
	}
}

func (l *importLog) replace(by melody.Record, old melody.Tune) {
	l.replaced = append(l.replaced, answer.NewEntry(old))
	verb := "replaces"
	if by.Tune.ID == 0 {
		verb = "removes"
	}
	tune := fmt.Sprintf("#%d, %s %q", old.ID, old.Signature, old.Title())
	if old.Collection != "" {
		tune += " of " + old.Collection
	}
	l.screen.warn("%s: %s %s", by.Place(by.Line), verb, tune)
}

func (l *importLog) warnings(r melody.Record) {
	for _, w := range r.Warnings {
		l.remark("warning", "%s: warning: %s", r.Place(w.Line), w.Text)
	}
}

func (l *importLog) remark(kind, format string, args ...any) {
	l.said[kind]++
	if l.verbose || l.said[kind] <= fewRemarks {
		l.screen.warn(format, args...)
	}
}

func (l *importLog) finish() {
	l.screen.stop()
	for _, kind := range []string{"warning", "namesake", "repeat"} {
		if more := l.said[kind] - fewRemarks; more > 0 && !l.verbose {
			warn("… and %s; --verbose lists them all.", count(more, "more "+kind))
		}
	}
}
