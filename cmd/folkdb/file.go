package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/melody"
)

// readFile gives the first tune of the file that --file names or, if that is
// plain text, the text as a typed melody.
func readFile(c *cli.Context, asPlayed bool) (r melody.Record, typed string, err error) {
	reader, err := newReader(c)
	if err != nil {
		return r, "", err
	}
	reader.MIDI.AsPlayed = asPlayed
	r, more, text := reader.First(c.String("file"))
	for _, w := range r.Warnings {
		warn("%s: warning: %s", r.Place(w.Line), w.Text)
	}
	switch {
	case text != "":
		return r, strings.TrimSpace(text), nil
	case r.Err != nil:
		return r, "", fmt.Errorf("%s: %w", r.Place(r.Line), r.Err)
	case more:
		warn("%s holds several tunes; this is about the first.", c.String("file"))
	}
	return r, "", nil
}
