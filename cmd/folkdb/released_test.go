package main

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/internal/reference"
)

// The released programs are built by .ci/releases.
func TestADatabaseOfEachReleaseOpensWhole(t *testing.T) {
	for _, format := range []int{1, 4} {
		t.Run(fmt.Sprint("format-", format), func(t *testing.T) { checkRelease(t, format) })
	}
}

func checkRelease(t *testing.T, format int) {
	program, dir := reference.Tool(t, fmt.Sprint("folkdb-format-", format)), t.TempDir()
	database := "--db=" + filepath.Join(dir, "old.db")
	released := func(args ...string) string {
		out, err := exec.Command(program, append(args, database)...).Output()
		if err != nil {
			t.Fatalf("released folkdb %q: %v", args, err)
		}
		return string(out)
	}
	present := func(args ...string) string { return folkdb(t, append(args, database)...) }
	sources := []string{"import", "../../internal/starter/tunes.sm", reference.Path(t, "essen/kinder.sm"), reference.Path(t, "abc/nottingham/jigs.abc")}
	released(sources...)
	released("remove", "S0002")
	commands := [][]string{
		{"export"}, {"stats"}, {"list", "--json", "--region=hessen"}, {"query", "--json", "--method=chords", "3_22 | 1_0-5 | 3322 | 1_01 | 4422"},
	}
	oldTake := filepath.Join(dir, "old.wav")
	if format >= 4 {
		released("export", "S0012", "--out", oldTake)
		released("import", oldTake, "--collection=Takes")
		released("families")
		commands = append(commands, []string{"families", "--json"}, []string{"list", "--json", "--kind=recording"})
	}
	var before []string
	for _, args := range commands {
		before = append(before, released(args...))
	}
	for i, args := range commands {
		if after := present(args...); !saysAsMuch(after, before[i]) {
			t.Errorf("%q gave\n%.500s\nand now gives\n%.500s", args, before[i], after)
		}
	}

	take := filepath.Join(dir, "take.wav")
	present("export", "S0011", "--out", take)
	if found := present("query", "--file", take, "-n1"); !strings.Contains(found, "S0011") {
		t.Errorf("the index of curves was not gained:\n%s", found)
	}
	if format >= 4 {
		sources = append(sources, oldTake)
	}
	present("edit", "K0001", "--set=title=Corrected")
	names := present("list")
	if stored := present(sources...); !strings.Contains(stored, ": 1 added") {
		t.Errorf("only the removed tune is new, but: %s", stored)
	}
	present("remove", "S0002")
	if present("list") != names || !strings.Contains(present("export", "K0001", "--format=source"), "CUT[SCHLAF KINDLEIN SCHLAF]") {
		t.Error("importing again changed ids, signatures, titles or collections, or gained no source")
	}
	if stored := present("import", take); !strings.Contains(stored, "1 added") {
		t.Errorf("a recording was not stored: %s", stored)
	}
}

// saysAsMuch reports whether an output has the lines of an older one, though
// those in JSON may have more fields.
func saysAsMuch(output, older string) bool {
	lines, olderLines := strings.Split(output, "\n"), strings.Split(older, "\n")
	for i := 0; i < len(lines) && i < len(olderLines); i++ {
		var value, olderValue any
		if lines[i] != olderLines[i] && (json.Unmarshal([]byte(lines[i]), &value) != nil ||
			json.Unmarshal([]byte(olderLines[i]), &olderValue) != nil || !hasAllOf(value, olderValue)) {
			return false
		}
	}
	return len(lines) == len(olderLines)
}

func hasAllOf(value, older any) bool {
	switch older := older.(type) {
	case map[string]any:
		fields, _ := value.(map[string]any)
		for name := range older {
			if !hasAllOf(fields[name], older[name]) {
				return false
			}
		}
		return true
	case []any:
		items, _ := value.([]any)
		return slices.EqualFunc(items, older, hasAllOf)
	}
	return reflect.DeepEqual(value, older)
}
