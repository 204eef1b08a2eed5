package experiments

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/folkdb/folkdb/internal/soundfile"
)

// A TakeTable is some recordings with their songs.
type TakeTable struct {
	Name  string
	Takes []Take
}

// A Take is a file of sound, and any name for its song.
type Take struct {
	File, Song string
}

// What a heading may call the columns of a table of takes, the surest first.
var (
	takeColumns = []string{"file", "filename", "path", "take", "recording", "audio"}
	songColumns = []string{"song", "tune", "work", "title", "label", "family"}
)

// ParseTakes reads a table of files and their songs, in either order, or wherever
// a heading names them. Paths start from the folder in name. It passes over
// further columns, blank lines, lines that start with "#", and a title.
func ParseTakes(name, text string) (TakeTable, error) {
	table := TakeTable{Name: filepath.Base(name)}
	folder, _ := filepath.Split(name)
	listedOn := map[string]int{}
	for p := range readPairs(text, takeColumns, songColumns, toNextComma) {
		take, err := takeOf(folder, p)
		mayBeTitle := len(table.Takes) == 0 && !looksLikeFile(p.first) && !looksLikeFile(p.second)
		switch {
		case err != nil && mayBeTitle:
		case err != nil:
			return table, fmt.Errorf("%s:%d: %w", name, p.line, err)
		case listedOn[take.File] > 0:
			return table, fmt.Errorf("%s:%d: this file is on line %d already", name, p.line, listedOn[take.File])
		default:
			listedOn[take.File] = p.line
			table.Takes = append(table.Takes, take)
		}
	}
	if len(table.Takes) == 0 {
		return table, fmt.Errorf("%s has no line of a sound file, a tab and its song", name)
	}
	return table, nil
}

func takeOf(folder string, p pair) (Take, error) {
	if p.err != nil {
		return Take{}, p.err
	}
	if p.first == "" || p.second == "" {
		return Take{}, errors.New("a line needs a sound file, a tab and its song")
	}
	cells := [2]string{p.first, p.second}
	for i, cell := range cells {
		if path := pathFrom(folder, cell); soundfile.IsSound(path) {
			return Take{File: path, Song: strings.ToLower(cells[1-i])}, nil
		}
	}
	return Take{}, fmt.Errorf("neither %q nor %q is a file of sound", p.first, p.second)
}
