package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/mattn/go-isatty"

	"github.com/folkdb/folkdb/internal/terminal"
)

// warn prints a line on standard error.
func warn(format string, args ...any) {
	fmt.Fprintln(os.Stderr, terminal.Safe(fmt.Sprintf(format, args...)))
}

func isTerminal(f *os.File) bool { return isatty.IsTerminal(f.Fd()) && os.Getenv("TERM") != "dumb" }

// printJSON prints a value on one line.
func printJSON[T any](w io.Writer, value T) error { return json.NewEncoder(w).Encode(value) }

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

func printTable(w io.Writer, align string, rows [][]string) {
	for _, line := range terminal.Table(align, rows) {
		fmt.Fprintln(w, line)
	}
}
