package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/tape"
)

func contentsCommand() *cli.Command {
	return &cli.Command{
		Name: "contents", ArgsUsage: "FILE|RECORDING",
		Usage: "list the talk, songs and tunes on a tape",
		Description: `Gives each stretch's times, its kind of sound, and the stored score where a match is sure.
For a piece that import --split has stored, it gives the stored list of its tape.

Examples:
  folkdb contents evening.mp3
  folkdb contents evening.mp3 --out evening.txt     labels, to correct in Audacity
  folkdb contents evening.mp3 --labels evening.txt --out evening.cue
  folkdb import --split evening.mp3 --labels evening.txt`,
		Flags: commonFlags(
			&cli.StringFlag{Name: "format", Aliases: []string{"f"}, Usage: "`NAME`: text, json, labels (Audacity's) or cue", DefaultText: "by the ending of --out, or text"},
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "write the list to `FILE`: .txt for labels, .cue or .json"},
			trackListFlag(),
			&cli.StringFlag{Name: "encoding", Usage: "the `NAME` of the text encoding of --labels, such as windows-1250", DefaultText: "detected"}),
		Before: operands(1, 1),
		Action: reading(runContents),
	}
}

func trackListFlag() cli.Flag {
	return &cli.StringFlag{Name: "labels", Aliases: []string{"cue"}, TakesFile: true, Usage: "take the track list from `FILE`: Audacity's labels or a cue sheet"}
}

// contentsFormat gives the name of the format that the flags ask for.
func contentsFormat(c *cli.Context) (string, error) {
	byName := map[string]string{"text": "text", "json": "json", "jsonl": "json", "labels": "labels", "audacity": "labels", "txt": "labels", "cue": "cue"}
	name := strings.ToLower(c.String("format"))
	switch {
	case name != "" && byName[name] == "":
		return "", usagef("unknown format %q; choose text, json, labels or cue", name)
	case c.Bool("json") && name != "" && byName[name] != "json":
		return "", usagef("--json and --format %s ask for different things", name)
	case c.Bool("json"):
		return "json", nil
	case name != "" || c.String("out") == "" || c.String("out") == "-":
		return cmp.Or(byName[name], "text"), nil
	}
	if format := byName[strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("out")), "."))]; format != "" {
		return format, nil
	}
	return "", usagef("end --out in .txt for labels, .cue or .json, or give --format")
}

func runContents(c *cli.Context, d *db.DB) error {
	format, err := contentsFormat(c)
	if err != nil {
		return err
	}
	var screen stages
	lister, err := newTapeLister(c, d, &screen)
	if err != nil {
		return err
	}
	file, entries, err := lister.listOperand(c)
	screen.stop()
	if err != nil {
		return err
	}
	var text bytes.Buffer
	switch format {
	case "labels":
		err = tape.WriteLabels(&text, entries)
	case "cue":
		file.Path = pathForCueSheet(file.Path, c.String("out"))
		err = tape.WriteCueSheet(&text, file, entries)
	case "json":
		err = printContentsJSON(&text, entries)
	default:
		printContents(&text, entries)
	}
	if err != nil {
		return err
	}
	return writeContents(c, text.Bytes(), format == "labels" || format == "cue")
}

// writeContents spares a list that differs, if it is of a kind that people correct.
func writeContents(c *cli.Context, text []byte, correctable bool) error {
	out := c.String("out")
	if out == "" || out == "-" {
		_, err := c.App.Writer.Write(text)
		return err
	}
	if info, err := os.Stat(out); err == nil && info.Mode().IsRegular() && info.Size() > 0 && correctable && !c.Bool("force") {
		if old, _ := os.ReadFile(out); !bytes.Equal(old, text) {
			return usagef("%s has another list, which may have corrections; write to another file, or add --force to replace it", out)
		}
	}
	return files.Write(out, text)
}

// pathForCueSheet gives the way to a sound from the folder of its sheet.
func pathForCueSheet(sound, sheet string) string {
	target, _ := filepath.Abs(sound)
	folder, _ := filepath.Abs(filepath.Dir(sheet))
	if relative, err := filepath.Rel(folder, target); err == nil && sheet != "" {
		return relative
	}
	return filepath.Base(sound)
}

func printContentsJSON(w io.Writer, entries []tape.Entry) error {
	for _, e := range entries {
		line := struct {
			Start   float64          `json:"start"`
			End     float64          `json:"end"`
			Kind    melody.SoundKind `json:"kind"`
			Tune    *answer.Result   `json:"tune"`
			Title   string           `json:"title,omitempty"`
			Repeats int              `json:"repeats,omitempty"`
			Piece   int64            `json:"piece,omitempty"`
		}{e.Start, e.End, e.Kind, nil, e.Title, e.Repeats, e.Piece}
		if e.Match != nil {
			line.Tune = &answer.New(answer.Query{}, []search.Match{*e.Match}).Results[0]
			if e.Match.Last == 0 { // it was named by a person, or earlier
				line.Tune.Passage = nil
			}
		}
		if err := printJSON(w, line); err != nil {
			return err
		}
	}
	return nil
}

func printContents(w io.Writer, entries []tape.Entry) {
	rows := [][]string{{"#", "Start", "End", "Kind", "Signature", "Title"}}
	for i, e := range entries {
		signature, title := "", shortTitle(e.Title)
		if e.Match != nil {
			signature = e.Match.Tune.Signature
		}
		if e.Repeats > 0 {
			title = strings.TrimSpace(fmt.Sprintf("%s (again: see %d)", title, e.Repeats))
		}
		rows = append(rows, []string{strconv.Itoa(i + 1), answer.Clock(e.Start), answer.Clock(e.End), string(e.Kind), signature, title})
	}
	printTable(w, "rrrlll", rows)
	if !slices.ContainsFunc(entries, func(e tape.Entry) bool { return e.Kind.IsMusic() }) {
		fmt.Fprintln(w, "No music was heard.")
	}
}
