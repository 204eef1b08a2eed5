package db

import (
	"crypto/sha256"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/migrations"
)

func TestEveryFormatOpens(t *testing.T) {
	steps := must(migrations.Steps())
	for version := 1; version <= len(steps); version++ {
		path := filepath.Join(t.TempDir(), "old.db")
		old := must(sql.Open("sqlite", path))
		must(old.Exec(strings.Join(steps[:version], "\n") + string(must(os.ReadFile(fmt.Sprintf("testdata/format-%d.sql", version)))) +
			fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, version)))
		old.Close()
		d := must(Open(ctx, path))
		got := fmt.Sprintf("mueller finds %v\n\n", must(d.Select(ctx, Filter{Text: "mueller"})))
		for tune, err := range d.All(ctx) {
			got += fmt.Sprintf("%d %v %v\n%s", tune.ID, err, tune.Melody, essen.Format(tune))
		}
		d.Close()
		reference.Golden(t, fmt.Sprintf("testdata/format-%d.txt", version), got)
	}
}

// A line of this file must never change: a new migration or a new
// derivedVersion adds one.
func TestVersionsKeepTheirMeaning(t *testing.T) {
	lines := []string{fmt.Sprintf("derived %d %x", derivedVersion, sha256.Sum256([]byte(dump(withStarter(t)))))}
	for i, step := range must(migrations.Steps()) {
		lines = append(lines, fmt.Sprintf("migration %d %x", i+1, sha256.Sum256([]byte(strings.ReplaceAll(step, "\r\n", "\n")))))
	}
	for _, line := range lines {
		if !strings.Contains(string(must(os.ReadFile("testdata/versions.txt"))), line) {
			t.Errorf("testdata/versions.txt lacks\n%s", line)
		}
	}
}
