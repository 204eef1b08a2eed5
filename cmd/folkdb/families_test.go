//go:build linux

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAReadOnlyDatabaseHasFamilies(t *testing.T) {
	const twins = "CUT[One]\nKEY[A 08 C 2/4]\nMEL[5654  345_  234_  1__ //]\n\nCUT[Two]\nKEY[B 08 G 2/4]\nMEL[5654  345_  232_  1__ //]\n"
	file := filepath.Join(t.TempDir(), "twins.sm")
	if err := os.WriteFile(file, []byte(twins), 0o644); err != nil {
		t.Fatal(err)
	}
	run := readOnlyFolder(t, file)
	for args, want := range map[string]string{"families": "Family 1, 2 tunes", "families B": "Family 1", "query --families 5654345": "and 1 variant"} {
		out, err := run(args)
		if err != nil || !strings.Contains(string(out), want) || !strings.Contains(string(out), "could not be stored") {
			t.Errorf("%s: %v: %s", args, err, out)
		}
	}
}
