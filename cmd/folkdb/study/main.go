// Study times whole processes of folkdb on Essen and on larger collections that are
// generated from it. The programs take turns at each task, so that one can be the
// baseline of another:
//
//	go build -o /tmp/folkdb ./cmd/folkdb
//	go run ./cmd/folkdb/study -programs /tmp/folkdb,/tmp/released -tunes essen,100000 typed sung
//
// It runs the tasks that are named, or else all; -help lists them.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/folkdb/folkdb/internal/study"
)

var (
	programs = flag.String("programs", "folkdb", "the `programs` to time, with commas between")
	sizes    = flag.String("tunes", "essen,60000", "the `sizes` of the collections, with commas between")
	keep     = flag.String("keep", "", "a `folder` that keeps the collections for later runs")
	runs     = flag.Int("runs", 40, "how often each quick task is run")
)

func main() {
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: study [flags] [task ...]\ntasks:", strings.Join(taskNames(), " "))
		flag.PrintDefaults()
	}
	study.Main(run)
}

func run() (err error) {
	for _, name := range flag.Args() {
		if !slices.Contains(taskNames(), name) {
			return fmt.Errorf("there is no task %q; choose from %v", name, taskNames())
		}
	}
	folder := *keep
	if folder == "" {
		if folder, err = os.MkdirTemp("", "folkdb-study"); err != nil {
			return err
		}
		defer os.RemoveAll(folder)
	}
	for size := range strings.SplitSeq(*sizes, ",") {
		c, err := newCollection(filepath.Join(folder, size), size)
		if err != nil {
			return err
		}
		if err := c.runTasks(strings.Split(*programs, ",")); err != nil {
			return err
		}
	}
	return nil
}

func (c *collection) runTasks(programs []string) error {
	for _, program := range programs {
		if _, err := os.Stat(c.database(program)); err != nil {
			if err := c.measure(importTask, []string{program}); err != nil {
				return err
			}
		}
	}
	for _, t := range tasks {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), t.name) {
			continue
		}
		if err := c.measure(t, programs); err != nil {
			return err
		}
	}
	return nil
}

// measure prints the mean times of a task, and its peak memory.
func (c *collection) measure(t task, programs []string) error {
	n := 1
	if t.quick {
		n = *runs
	}
	usages := make([]struct {
		wall, cpu time.Duration
		megabytes int64
		output    []byte
	}, len(programs))
	for i := range n {
		for p, program := range programs {
			cmd := exec.Command(program, t.args(c, i)...)
			cmd.Env = append(os.Environ(), "FOLKDB_DB="+c.database(program))
			started := time.Now()
			output, err := cmd.Output()
			if failure, ok := err.(*exec.ExitError); ok {
				return fmt.Errorf("%v: %s", cmd, failure.Stderr)
			}
			if err != nil {
				return err
			}
			u := &usages[p]
			u.wall += time.Since(started) / time.Duration(n)
			u.cpu += (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()) / time.Duration(n)
			u.megabytes = max(u.megabytes, peakMegabytes(cmd.ProcessState))
			if t.shown {
				u.output = output
			}
		}
	}
	for p, u := range usages {
		fmt.Printf("%s\t%s\t%s\t%v\t%v of CPU\tat most %d MB\n%s", filepath.Base(c.folder), t.name, filepath.Base(programs[p]),
			u.wall.Round(time.Millisecond), u.cpu.Round(time.Millisecond), u.megabytes, u.output)
	}
	return nil
}
