package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/term"

	"github.com/folkdb/folkdb/internal/terminal"
	"github.com/folkdb/folkdb/internal/usertext"
)

// warn prints a line on standard error.
func warn(format string, args ...any) {
	fmt.Fprintln(os.Stderr, usertext.Safe(fmt.Sprintf(format, args...)))
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

// printJSON prints each value on a line.
func printJSON[T any](w io.Writer, values ...T) error {
	for _, value := range values {
		encoded, err := json.Marshal(value)
		if err != nil {
			return err
		}
		if _, err := w.Write(append(usertext.JSON(encoded), '\n')); err != nil {
			return err
		}
	}
	return nil
}

func indent(lines string) string { return "  " + strings.ReplaceAll(lines, "\n", "\n  ") }

// count gives a number with commas between its thousands, and a noun that
// takes an s unless the number is 1.
func count(n int, noun string) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if n != 1 && noun != "" {
		noun += "s"
	}
	return strings.TrimSpace(text + " " + noun)
}

// columns is the width of the terminal that results go to, or 0.
var columns = sync.OnceValue(func() int {
	width, _, _ := term.GetSize(int(os.Stdout.Fd()))
	return width
})

// tuneTable aligns a table of tunes, whose lines end in a region, and cuts them
// so that they do not wrap in a terminal.
func tuneTable(align string, rows [][]string) []string {
	lines := terminal.Table(align, rows)
	for i := 0; i < len(lines) && columns() >= 60; i++ {
		lines[i] = usertext.Cut(lines[i], columns())
	}
	return lines
}

// shortTitle leaves room for the columns beside a title.
func shortTitle(title string) string {
	if columns() >= 60 {
		return usertext.Cut(title, min(50, columns()*2/5))
	}
	return usertext.Cut(title, 50)
}

func printTable(w io.Writer, align string, rows [][]string) {
	for _, line := range terminal.Table(align, rows) {
		fmt.Fprintln(w, line)
	}
}
