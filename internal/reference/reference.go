// Package reference gives tests the real collections, which may not be
// redistributed and so live outside the repository: in $FOLKDB_TESTDATA, or in
// a folder "shared" beside it. A test that needs them skips where they are
// absent, but fails if CI is set.
package reference

import (
	"flag"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// Path gives the path of a file or folder of the reference data.
func Path(t testing.TB, name string) string {
	t.Helper()
	path, err := study.Path(name)
	if err != nil {
		lack(t, "%v", err)
	}
	return path
}

// lack skips a test for want of something, or fails it where nothing may be missing.
func lack(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Text gives a text file of the reference data, which is in UTF-8 or, as Essen
// is, in code page 437.
func Text(t testing.TB, path string) string {
	t.Helper()
	text, err := study.Text(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// Essen gives the Essen collection. Callers share the tunes and must not change them.
func Essen(t testing.TB) []melody.Tune {
	t.Helper()
	Path(t, "essen")
	tunes, err := study.Essen()
	if err != nil {
		t.Fatal(err)
	}
	return tunes
}

var update = flag.Bool("update", false, "rewrite the golden files")

// Golden compares got with a golden file, or rewrites the file under -update.
func Golden(t testing.TB, file, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(file, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(file)
	if err != nil || strings.ReplaceAll(string(want), "\r\n", "\n") != got {
		t.Errorf("%s differs (%v); if the change is meant, run with -update\ngot:\n%swant:\n%s", file, err, got, want)
	}
}

// Jianpu prints a tune's melody on one line, in eighth notes or shorter, for
// tests to compare.
func Jianpu(t melody.Tune) string {
	symbols := jianpu.Symbols(t.Melody, t.Tonic)
	return jianpu.Line(symbols, jianpu.Unit(symbols, melody.Quarter/2), nil)
}

// Tool gives the path of a program that a test compares with, or skips the test.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		lack(t, "%s is not installed", name)
	}
	return path
}
