package main

import (
	"fmt"
	"path/filepath"
)

// A task is a command line to time.
type task struct {
	name  string
	quick bool // it is run many times
	shown bool // its output is a figure too
	args  func(c *collection, run int) []string
}

func always(args ...string) func(*collection, int) []string {
	return func(*collection, int) []string { return args }
}

// importTask makes each database. The tunes of the real singers come last.
var importTask = task{name: "import", args: func(c *collection, _ int) []string {
	return []string{"import", c.tunes(), filepath.Join(c.sound, "sung-tunes.zip")}
}}

// stride is a prime, so that successive runs take different singers and tunes.
const stride = 37

var tasks = []task{
	{name: "start", quick: true, args: always("--version")},
	{name: "typed", quick: true, args: func(c *collection, run int) []string {
		return []string{"query", "--", c.queries[run*stride%len(c.queries)]}
	}},
	{name: "sung", quick: true, args: func(c *collection, run int) []string {
		return []string{"query", "--file", c.takes[run*stride%len(c.takes)]}
	}},
	{name: "chords", quick: true, args: always("query", "--method=chords", "3_22 | 1_0-5 | 3322 | 1_01 | 4422")},
	{name: "shape", quick: true, args: always("query", "*RURURD")},
	{name: "rhythm", quick: true, args: always("query", "--notation=rhythm", "1 1 1 1 1 1 2")},
	{name: "similar", quick: true, args: func(_ *collection, run int) []string {
		return []string{"similar", fmt.Sprint("#", 1+run*stride%typedQueries)}
	}},
	{name: "batch", args: func(c *collection, _ int) []string { return []string{"query", "--json", "--batch", c.suite()} }},
	{name: "typed-suite", shown: true, args: func(c *collection, _ int) []string {
		return []string{"experiment", "--queries", c.suite()}
	}},
	{name: "sung-suite", shown: true, args: func(c *collection, _ int) []string {
		return []string{"experiment", "--queries", filepath.Join(c.sound, "sung.tsv")}
	}},
	{name: "export", args: always("export")},
	{name: "families", args: always("families", "--json")}, // they are stored, so only a first run tells
}

func taskNames() (names []string) {
	for _, t := range tasks {
		names = append(names, t.name)
	}
	return names
}
