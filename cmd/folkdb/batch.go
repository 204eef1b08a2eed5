package main

import (
	"bytes"
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/internal/answer"
	"github.com/folkdb/folkdb/internal/terminal"
	"github.com/folkdb/folkdb/search"
)

// A reply is what one line of a batch prints.
type reply struct {
	text []byte
	line int
	err  error
}

// runBatch answers the lines of a file on every core, and prints in their order.
func runBatch(c *cli.Context, searcher *search.Searcher, s answer.Settings) error {
	reader, err := newReader(c)
	if err != nil {
		return err
	}
	text, err := reader.Text(c.String("batch"))
	if err != nil {
		return err
	}
	replies, cores, asJSON := make(chan chan reply, 64), make(chan struct{}, runtime.GOMAXPROCS(0)), c.Bool("json")
	go func() {
		defer close(replies)
		number := 0
		for line := range strings.Lines(text) {
			if number++; c.Context.Err() != nil {
				return
			}
			if line = queryIn(line); line == "" {
				continue
			}
			done, r := make(chan reply, 1), reply{line: number}
			replies <- done
			cores <- struct{}{}
			go func() {
				r.text, r.err = answerLine(c, searcher, s, line, asJSON)
				done <- r
				<-cores
			}()
		}
	}()
	for done := range replies {
		r := <-done
		if c.Context.Err() != nil {
			continue
		}
		if c.App.Writer.Write(r.text); r.err != nil {
			warn("%s:%d: %v", c.String("batch"), r.line, r.err)
			err = errReported
		}
	}
	return cmp.Or(c.Context.Err(), err)
}

// queryIn gives a line's query: nothing for a comment, and what follows the tab
// in a line of a query suite, which starts with a signature.
func queryIn(line string) string {
	line = strings.TrimSpace(line)
	if first, rest, ok := strings.Cut(line, "\t"); ok && len(first) > 3 && first[0] >= 'A' && first[0] <= 'Z' && !strings.Contains(first, " ") {
		return rest
	}
	if strings.HasPrefix(line, "# ") {
		return ""
	}
	return line
}

func answerLine(c *cli.Context, searcher *search.Searcher, s answer.Settings, line string, asJSON bool) ([]byte, error) {
	var matches []search.Match
	q, err := s.Read(line)
	if err == nil {
		matches, err = s.Search(c.Context, searcher, q)
	}
	var b bytes.Buffer
	switch {
	case err != nil && asJSON:
		printJSON(&b, answer.Failed(line, err))
	case err != nil:
		fmt.Fprintf(&b, "Query: %s\nError: %s\n\n", terminal.Cut(terminal.Safe(line), 200), terminal.Safe(err.Error()))
	case asJSON:
		err = printJSON(&b, answer.New(q, matches))
	default:
		printAnswer(&b, q, answer.New(q, matches))
		b.WriteByte('\n')
	}
	return b.Bytes(), err
}
