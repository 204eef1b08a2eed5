// Folkdb is a folksong database that finds a tune from a few half-remembered notes.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/folkdb/folkdb/jianpu"
)

// Exit statuses.
const (
	failed      = 1
	wrongUsage  = 2
	interrupted = 130
	brokenPipe  = 141
)

// A usageError is a fault in how the program was called.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a command whose faults have been printed already.
var errReported = errors.New("already reported")

func main() { os.Exit(run(os.Args)) }

func run(args []string) int {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		// Most runs are short and small, so memory is cheaper than collecting it.
		// The limit makes the rare large run, such as a million tunes, collect sooner.
		debug.SetGCPercent(300)
		debug.SetMemoryLimit(1200 << 20)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)   // a second Ctrl-C kills
	signal.Ignore(syscall.SIGPIPE) // so that the database is closed when a reader such as head leaves

	out := bufio.NewWriterSize(os.Stdout, 64<<10)
	app := newApp()
	app.Reader = interruptible{ctx, os.Stdin}
	app.Writer = out
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, args)
	}
	if unwritten := out.Flush(); err == nil {
		err = unwritten
	}
	return report(err)
}

func newApp() *cli.App {
	app := &cli.App{
		Name:    "folkdb",
		Usage:   "find a folk tune from a few half-remembered notes",
		Version: version(),
		Description: `Examples:
  folkdb query "1 1 5 5 6 6 5"
  folkdb query --file hum.wav
  folkdb import essen/
  folkdb show K0001`,
		Commands: []*cli.Command{
			importCommand(), contentsCommand(), queryCommand(), similarCommand(), familiesCommand(), compareCommand(), listCommand(), showCommand(), statsCommand(),
			editCommand(), removeCommand(), aboutCommand(), exportCommand(), analyzeCommand(), experimentCommand(), serveCommand(), completionCommand(),
		},
		EnableBashCompletion: true,
		ExitErrHandler:       func(*cli.Context, error) {}, // run chooses the status
		OnUsageError:         func(_ *cli.Context, err error, _ bool) error { return usagef("%v; see folkdb --help", err) },
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return usagef("unknown command %q; see folkdb --help", c.Args().First())
			}
			return cli.ShowAppHelp(c)
		},
	}
	for _, command := range app.Commands {
		guardWrites(command)
		command.HideHelpCommand = true // or the note h would ask for help
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error {
			return usagef("%v; see folkdb %s --help", err, command.Name)
		}
	}
	return app
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// report prints an error and gives the exit status for it.
func report(err error) int {
	switch fault, isFault := errors.AsType[*jianpu.Error](err); {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		warn("folkdb: interrupted")
		return interrupted
	case errors.Is(err, syscall.EPIPE):
		return brokenPipe
	case isFault:
		warn("folkdb: %s", fault.Cause)
		fmt.Fprintln(os.Stderr, indent(fault.Caret()))
		if fault.Hint != "" {
			warn("hint: %s", fault.Hint)
		}
	case !errors.Is(err, errReported):
		warn("folkdb: %v", err)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		return wrongUsage
	}
	if _, ok := errors.AsType[cli.ExitCoder](err); ok { // help on no such command
		return wrongUsage
	}
	return failed
}
