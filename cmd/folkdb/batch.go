package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/internal/usertext"
	"github.com/folkdb/folkdb/search"
)

// A reply is what one line of a batch prints.
type reply struct {
	text []byte
	line int
	err  error
}

// mostAhead is how many lines may be answered while an earlier one keeps them waiting.
const mostAhead = 64

// runBatch answers the lines of a file on every core, and prints in their order.
func runBatch(c *cli.Context, searcher *search.Searcher, s answer.Settings) error {
	reader, err := newReader(c)
	if err != nil {
		return err
	}
	lines, err := reader.Lines(c.String("batch"))
	if err != nil {
		return err
	}
	replies := make(chan chan reply, mostAhead)
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	asJSON := c.Bool("json")
	ctx, stop := context.WithCancelCause(c.Context)
	defer stop(nil)
	opening, all := withOpening(ctx, lines, stop)
	batch, err := newBatchTable(opening, s)
	if err != nil {
		return fmt.Errorf("%s: %w", c.String("batch"), err)
	}
	go func() {
		defer close(replies)
		for row := range batch.queries(all) {
			if ctx.Err() != nil {
				return
			}
			done := make(chan reply, 1)
			r := reply{line: row.Line}
			replies <- done
			cores <- struct{}{}
			go func() {
				r.text, r.err = answerRow(c, searcher, s, row, asJSON)
				done <- r
				<-cores
			}()
		}
	}()
	for done := range replies {
		r := <-done
		if ctx.Err() != nil {
			continue
		}
		_, unwritten := c.App.Writer.Write(r.text)
		if buffer, ok := c.App.Writer.(*bufio.Writer); ok && len(replies) == 0 {
			unwritten = buffer.Flush() // whoever writes the queries may be waiting for this
		}
		if unwritten != nil {
			stop(unwritten)
		} else if r.err != nil {
			warn("%s:%d: %v", c.String("batch"), r.line, r.err)
			err = errReported
		}
	}
	return cmp.Or(c.Context.Err(), context.Cause(ctx), err)
}

func answerRow(c *cli.Context, searcher *search.Searcher, s answer.Settings, row table.Row, asJSON bool) ([]byte, error) {
	var a answer.Answer
	line := row.Text
	q, err := s.Read(line)
	err = cmp.Or(row.Err, err)
	if err == nil {
		a, _, err = s.Families.Search(c.Context, s, searcher, q)
	}
	var b bytes.Buffer
	switch {
	case err != nil && asJSON:
		printJSON(&b, answer.Failed(line, err))
	case err != nil:
		fmt.Fprintf(&b, "Query: %s\nError: %s\n\n", oneLine(line), usertext.Safe(err.Error()))
	case asJSON:
		err = printJSON(&b, a)
	default:
		printAnswer(&b, q, a)
		b.WriteByte('\n')
	}
	return b.Bytes(), err
}
