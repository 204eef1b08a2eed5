package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/internal/files"
)

// outputFlags are those by which any command names what it writes.
var outputFlags = []string{"out", "svg"}

// guardWrites keeps a command from replacing a file that its user could not make
// again. Every write goes through package files, which asks the guard.
func guardWrites(command *cli.Command) {
	if slices.ContainsFunc(command.Flags, isOutputFlag) {
		command.Flags = append(command.Flags, switchFlag("force", "write even over an input, another database, or the file of a stored tune"))
	}
	action := command.Action
	command.Action = func(c *cli.Context) error {
		g := guard{c, sync.OnceValues(func() (*db.Origins, error) { return storedOrigins(c) })}
		files.SetGuard(g.check)
		for _, name := range outputFlags { // refuse now, and not after the work
			if err := files.Check(c.String(name)); err != nil {
				return err
			}
		}
		return action(c)
	}
}

func isOutputFlag(f cli.Flag) bool { return slices.Contains(outputFlags, f.Names()[0]) }

type guard struct {
	c       *cli.Context
	origins func() (*db.Origins, error) // nil if there is no database
}

func (g guard) check(path string) error {
	if path == "" {
		return nil
	}
	if files.IsDatabase(path, databasePath(g.c)) {
		return usagef("%s is the database itself", path)
	}
	if g.c.Bool("force") {
		return nil
	}
	refuse := func(why string) error { return usagef("%s; write to another file, or add --force to replace it", why) }
	if files.IsAnyDatabase(path) {
		return refuse(path + " is a database, or part of one")
	}
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	if slices.ContainsFunc(g.inputs(), func(input fs.FileInfo) bool { return os.SameFile(input, target) }) {
		return refuse(path + " is an input of this command")
	}
	origins, err := g.origins()
	if err != nil {
		return fmt.Errorf("finding out whether %s may be replaced: %w", path, err)
	}
	if origins == nil {
		return nil
	}
	if err := origins.Spare(path); err != nil {
		return refuse(err.Error())
	}
	return nil
}

// inputs gives the files that standard input, the operands and the flags name.
func (g guard) inputs() []fs.FileInfo {
	var names []string
	if !strings.HasPrefix(g.c.Command.ArgsUsage, "[TUNE") { // whose operands are never files
		names = g.c.Args().Slice()
	}
	for _, f := range g.c.Command.Flags {
		if one, ok := f.(*cli.StringFlag); ok && one.TakesFile && !isOutputFlag(f) {
			names = append(names, g.c.String(one.Name))
		}
		if several, ok := f.(*cli.StringSliceFlag); ok && several.TakesFile {
			names = append(names, g.c.StringSlice(several.Name)...)
		}
	}
	var inputs []fs.FileInfo
	if info, err := os.Stdin.Stat(); err == nil {
		inputs = append(inputs, info)
	}
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			inputs = append(inputs, info)
		}
	}
	return inputs
}

func storedOrigins(c *cli.Context) (*db.Origins, error) {
	d, err := openExisting(c)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, db.ErrNotOurs) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	defer d.Close()
	return d.Origins(c.Context)
}
