package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/reference"
)

// BenchmarkCatalogue times whole commands on 60,000 generated tunes. The import is
// the baseline of the sheet, and the query that of the others.
func BenchmarkCatalogue(b *testing.B) {
	const size, singers = 60_000, 500
	dir := b.TempDir()
	source, sheet, database := filepath.Join(dir, "tunes.sm"), filepath.Join(dir, "sheet.csv"), filepath.Join(dir, "folk.db")
	b.Setenv("FOLKDB_DB", database)
	var records strings.Builder
	for _, tune := range reference.Generated(size) {
		records.WriteString(essen.Format(tune))
	}
	os.WriteFile(source, []byte(records.String()), 0o666)

	run := func(name string, args func(round int) []string) {
		b.Run(name, func(b *testing.B) {
			var used time.Duration
			for round := 0; b.Loop(); round++ {
				cmd := exec.Command("folkdb", args(round)...)
				if out, err := cmd.CombinedOutput(); err != nil {
					b.Fatalf("%v: %.300s", err, out)
				}
				used += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
			}
			b.ReportMetric(used.Seconds()*1000/float64(b.N), "cpu-ms/op")
		})
	}
	fixed := func(args ...string) func(int) []string { return func(int) []string { return args } }
	const melody = "1 1 5 5 6 6 5 4 4 3 3 2"
	run("baseline-import", func(int) []string {
		os.Remove(database)
		return []string{"import", source}
	})
	run("sheet-for-every-tune", func(round int) []string {
		rows := []string{"id,singer,date"}
		for id := 1; id <= size; id++ {
			rows = append(rows, fmt.Sprintf("%d,Rosa n%dx,%d", id, id%singers, 1900+round))
		}
		os.WriteFile(sheet, []byte(strings.Join(rows, "\n")), 0o666)
		return []string{"edit", "--from", sheet, "--yes"}
	})
	run("baseline-query", fixed("query", melody))
	run("one-edit", func(round int) []string { return []string{"edit", "#30000", fmt.Sprint("--set=title=Title ", round)} })
	run("list-by-rare-field", fixed("list", "--field=singer=n7x"))
	run("list-by-common-field", fixed("list", "--field=singer=rosa", "--limit=50"))
	run("query-by-rare-field", fixed("query", "--field=singer=n7x", melody))
	run("query-by-common-field", fixed("query", "--field=singer=rosa", melody))
	run("list-by-key", fixed("list", "--key=G major", "--limit=50"))
	run("sort-by-title", fixed("list", "--sort=title", "--limit=50"))
}
