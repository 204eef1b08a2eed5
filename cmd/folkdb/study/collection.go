package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/melody"
)

// A collection is a folder with files of tunes, a suite of typed queries for them,
// and a database for each program.
type collection struct {
	folder  string
	queries []string
	sound   string   // the folder of the reference data that has real singers
	takes   []string // their files
}

func (c *collection) tunes() string { return filepath.Join(c.folder, "tunes") }
func (c *collection) suite() string { return filepath.Join(c.folder, "typed.tsv") }

func (c *collection) database(program string) string {
	return filepath.Join(c.folder, filepath.Base(program)+".db")
}

const (
	typedQueries = 1000
	tunesPerFile = 20_000
)

// newCollection writes a collection of a size, which may be "essen", unless the folder has it.
func newCollection(folder, size string) (c *collection, err error) {
	c = &collection{folder: folder}
	if c.sound, err = study.Path("sound"); err != nil {
		return nil, err
	}
	if c.takes, _ = filepath.Glob(filepath.Join(c.sound, "sung", "*.wav")); len(c.takes) == 0 {
		return nil, fmt.Errorf("%s has no sung takes", c.sound)
	}
	if _, err := os.Stat(c.suite()); err != nil {
		if err := c.write(size); err != nil {
			return nil, err
		}
	}
	suite, err := study.Text(c.suite())
	for line := range strings.Lines(suite) {
		_, query, _ := strings.Cut(strings.TrimSpace(line), "\t")
		c.queries = append(c.queries, query)
	}
	return c, err
}

func (c *collection) write(size string) error {
	real, err := study.Essen()
	if err != nil {
		return err
	}
	composer := study.NewComposer(real)
	count, tune := len(real), func(n int) melody.Tune { return real[n] }
	if size != "essen" {
		tune = composer.Compose
		if count, err = strconv.Atoi(size); err != nil || count < typedQueries {
			return fmt.Errorf("a size is \"essen\" or a number from %d up, not %q", typedQueries, size)
		}
	}
	if err := os.MkdirAll(c.tunes(), 0o755); err != nil {
		return err
	}
	var text, suite bytes.Buffer
	apart := count / typedQueries
	for n := range count {
		t := tune(n)
		text.WriteString(essen.Format(t))
		if n%apart == 0 && n/apart < typedQueries {
			fmt.Fprintf(&suite, "%s\t%s\n", t.Signature, composer.Query(t))
		}
		if (n+1)%tunesPerFile == 0 || n == count-1 {
			if err := os.WriteFile(filepath.Join(c.tunes(), fmt.Sprintf("%08d.sm", n)), text.Bytes(), 0o644); err != nil {
				return err
			}
			text.Reset()
		}
	}
	return os.WriteFile(c.suite(), suite.Bytes(), 0o644)
}
