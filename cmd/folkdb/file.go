package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
)

// interruptible lets Ctrl-C end a wait for input.
type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	var n int
	own, done := make([]byte, min(len(p), 64<<10)), make(chan error, 1)
	go func() {
		var err error
		n, err = r.Reader.Read(own)
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, own[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

// readText reads a file in the encoding that it seems to have; "-" is standard input.
func readText(c *cli.Context, name string) (string, error) {
	return (&formats.Reader{Stdin: c.App.Reader}).Text(name)
}

func melodyFileFlag() cli.Flag {
	return &cli.StringFlag{Name: "file", TakesFile: true, Usage: "take the melody from a `FILE` of sound, or in any other format that import reads"}
}

// firstInFile gives the first tune of a file or, if that is plain text, the text
// as a typed melody.
func firstInFile(reader *formats.Reader, path string) (r melody.Record, typed string, err error) {
	r, more, text := reader.First(path)
	warnOfFile(r, more && r.Err == nil)
	if text == "" && r.Err != nil {
		return r, "", fmt.Errorf("%s: %w", r.Place(r.Line), r.Err)
	}
	return r, strings.TrimSpace(text), nil
}

// warnOfFile prints the doubts about a file's first tune, and says if more follow it.
func warnOfFile(first melody.Record, more bool) {
	for _, w := range first.Warnings {
		warn("%s: warning: %s", first.Place(w.Line), w.Text)
	}
	if more {
		warn("%s holds several tunes; this is about the first.", first.File)
	}
}
