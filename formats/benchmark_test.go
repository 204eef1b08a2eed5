package formats_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
)

// scoreStep takes 85 of the 2,116 Galician scores.
const scoreStep = 25

// someScores unpacks a sample of the Galician scores into a folder.
func someScores(t testing.TB) (folder string, scores [][]byte) {
	archive, err := zip.OpenReader(reference.Path(t, "sound/galicia.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	folder = t.TempDir()
	for i := 0; i < len(archive.File); i += scoreStep {
		name := archive.File[i].Name
		data, err := fs.ReadFile(archive, name)
		if err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
		scores = append(scores, data)
	}
	return folder, scores
}

func TestGalicianScoresAreRead(t *testing.T) {
	folder, scores := someScores(t)
	read := 0
	for r := range formats.Read(folder) {
		read++
		if r.Err != nil {
			t.Errorf("%s: %v", r.Place(r.Line), r.Err)
		}
	}
	if read != len(scores) {
		t.Errorf("%d tunes from %d scores", read, len(scores))
	}
}

// Run with -cpu 1,2 to see what further cores add.
func BenchmarkMusicXML(b *testing.B) {
	folder, scores := someScores(b)
	size := int64(len(bytes.Join(scores, nil)))
	b.Run("tokens", func(b *testing.B) {
		b.SetBytes(size)
		for b.Loop() {
			for _, data := range scores {
				decoder := xml.NewDecoder(bytes.NewReader(data))
				for {
					if _, err := decoder.Token(); err != nil {
						break
					}
				}
			}
		}
	})
	b.Run("import", func(b *testing.B) {
		b.SetBytes(size)
		for b.Loop() {
			d, err := db.Create(b.Context(), filepath.Join(b.TempDir(), "folk.db"))
			if err != nil {
				b.Fatal(err)
			}
			if _, err := d.Import(b.Context(), formats.Read(folder), db.ImportOptions{Strict: true}); err != nil {
				b.Fatal(err)
			}
			d.Close()
		}
	})
}

// The time for a note should not grow with the length of the tune.
func BenchmarkExport(b *testing.B) {
	for _, notes := range []int{10_000, 100_000} {
		text := "M:4/4\nK:C\n" + strings.Repeat(`"C"(CD)EF ~GA{d}Bc|`+"\nw:a b c d e f g h\n", notes/8)
		for r := range formats.Parse("abc", text) {
			r.Tune.Fields = nil
			for _, name := range []string{"abc", "musicxml", "kern", "midi"} {
				format, _ := formats.Lookup(name)
				b.Run(fmt.Sprint(name, "/", notes), func(b *testing.B) {
					for b.Loop() {
						if _, err := format.Marshal(r.Tune); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*notes), "ns/note")
				})
			}
		}
	}
}
