package db

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/migrations"
	"github.com/folkdb/folkdb/sound"
)

// releasedFormats lists the values of user_version that a release has written.
var releasedFormats = []int{1, 4}

// releasedFile makes a database as a release wrote it.
func releasedFile(t *testing.T, version int) string {
	path := filepath.Join(t.TempDir(), "old.db")
	old := must(sql.Open("sqlite", path))
	defer old.Close()
	must(old.Exec(strings.Join(must(migrations.Steps())[:version], "\n") + string(must(os.ReadFile(fmt.Sprintf("testdata/format-%d.sql", version)))) +
		fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, version)))
	return path
}

func TestEveryReleasedFormatOpens(t *testing.T) {
	for _, version := range releasedFormats {
		d := must(Open(ctx, releasedFile(t, version)))
		got := fmt.Sprintf("mueller finds %v\n\n", must(d.Select(ctx, Filter{Text: "mueller"})))
		for tune, err := range d.All(ctx) {
			got += fmt.Sprintf("%d %v %v\n%s", tune.ID, err, tune.Melody, essen.Format(tune))
			if file := tune.Sound; file != nil {
				d.RecordingFeatures(ctx, []int64{tune.ID}, true, func(_ int64, f melody.SoundFeatures) error {
					_, err := sound.Unpack(f)
					got += fmt.Sprintf("%s %s %d %s %.3f, features %x: %v\n", file.Path, file.Hash, file.Size, file.Format, file.Seconds, sha256.Sum224(append(f.Curve, f.Chroma...)), err)
					return nil
				})
			}
		}
		if families := must(d.Families(ctx)); families != nil {
			got += fmt.Sprintf("families %v, current: %v\n", families, must(d.FamilyState(ctx)) == FamiliesCurrent)
		}
		d.Close()
		reference.Golden(t, fmt.Sprintf("testdata/format-%d.txt", version), got)
	}
}

func TestAnInterruptedUpgradeLeavesTheFileAsItWas(t *testing.T) {
	path := releasedFile(t, 4)
	for stopAt := 1; stopAt <= 3; stopAt++ {
		interrupted, interrupt := context.WithCancel(ctx)
		_, err := OpenWithProgress(interrupted, path, func(done, _ int) {
			if done == stopAt {
				interrupt()
			}
		})
		interrupt()
		// The rollback may still be under way, and folkdb too would wait for it.
		old := must(sql.Open("sqlite", path+"?_pragma=busy_timeout(30000)"))
		if version := must(schemaVersion(ctx, old)); !errors.Is(err, context.Canceled) || version != 4 {
			t.Errorf("after %d tunes: %v, and the format is %d", stopAt, err, version)
		}
		old.Close()
	}
}

func TestNoTuneFollowsAnError(t *testing.T) {
	d := withStarter(t)
	must(d.sql.Exec("UPDATE tunes SET notes = '[]' WHERE id = 3"))
	for _, err := range d.All(ctx) { // which panics if All goes on after the break
		if err == nil {
			t.Error("a tune was read from a damaged batch")
		}
		break
	}
}

// A line of testdata/versions.txt must never change once it is released: a new
// migration, or a new version of some derived data, adds one.
func TestVersionsKeepTheirMeaning(t *testing.T) {
	d := withStarter(t)
	var lines []string
	for _, kind := range derivations {
		lines = append(lines, fmt.Sprintf("%s %d %x", kind.name, kind.version, sha256.Sum256([]byte(dumpKind(d, kind)))))
	}
	for i, step := range must(migrations.Steps()) {
		lines = append(lines, fmt.Sprintf("migration %d %x", i+1, sha256.Sum256([]byte(strings.ReplaceAll(step, "\r\n", "\n")))))
	}
	for _, line := range lines {
		if !strings.Contains(string(must(os.ReadFile("testdata/versions.txt"))), line) {
			t.Errorf("testdata/versions.txt lacks\n%s", line)
		}
	}
}

func TestOnlyOutdatedDataIsRebuilt(t *testing.T) {
	d := withStarter(t)
	for _, stale := range derivations {
		want := dumpKind(d, stale)
		must(d.sql.Exec(stale.clear))
		must(d.sql.Exec("UPDATE derived SET version = 0 WHERE kind = ?", stale.name))
		must(d.sql.Exec("UPDATE keys SET mode = 'untouched' WHERE tune_id = 1"))
		must(Open(ctx, d.path)).Close()
		if dumpKind(d, stale) != want {
			t.Errorf("%s: rebuilt otherwise", stale.name)
		}
		if untouched := strings.Contains(dumpKind(d, derivations[0]), "untouched"); untouched != (stale.name != "keys") {
			t.Errorf("%s: the keys are untouched: %v", stale.name, untouched)
		}
	}
}
