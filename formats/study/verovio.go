package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/midi"
	"github.com/folkdb/folkdb/melody"
)

//go:embed verovio.cjs
var script string

// verovio makes FILE.mid or FILE.svg of each file.
func verovio(ending string, paths []string) error {
	node := exec.Command("node", append([]string{"-", ending}, paths...)...)
	node.Stdin = strings.NewReader(script)
	if out, err := node.CombinedOutput(); err != nil {
		return fmt.Errorf("running Verovio: %w: %s", err, out[max(0, len(out)-2000):])
	}
	return nil
}

// play gives each score's melodies as Verovio plays them, one for each staff.
func play(scores []score) ([][]melody.Melody, error) {
	folder, err := os.MkdirTemp("", "folkdb-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	var paths []string
	for i, s := range scores {
		paths = append(paths, filepath.Join(folder, strconv.Itoa(i)))
		if err := os.WriteFile(paths[i], s.file, 0o644); err != nil {
			return nil, err
		}
	}
	if err := verovio("mid", paths); err != nil {
		return nil, err
	}
	const mostStaves = 40
	played := make([][]melody.Melody, len(scores))
	for i, path := range paths {
		data, _ := os.ReadFile(path + ".mid") // there is none of a score that it cannot read
		for track := 1; track <= mostStaves; track++ {
			if r := midi.Parse(data, midi.Options{Track: track, AsPlayed: true}); r.Err == nil {
				played[i] = append(played[i], r.Tune.Melody)
			}
		}
	}
	return played, nil
}
