package experiments

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/search"
)

// A Suite is a user's own queries, each with the tune that it should find.
type Suite struct {
	Name     string `json:"name"`
	Checksum string `json:"checksum"` // SHA-256 of its text
	queries  []suiteQuery
}

type suiteQuery struct {
	line   int
	wanted string // a signature, or names of source files parted by commas
	typed  search.Typed
	file   string // that holds the query, if it is not typed
}

// What a heading may call the columns of a suite, the surest first.
var (
	wantedColumns = append([]string{"wanted", "wantedtune", "expected", "answer", "target"}, tuneColumns...)
	queryColumns  = []string{"query", "melody", "notes", "jianpu", "typed", "take", "recording", "audio", "path"}
)

// ParseSuite reads a table of wanted tunes and queries, in that order unless a
// heading names them. The tune is a signature, or the names of source files parted
// by commas, of which any is right. The query is a typed melody, or the path of a
// file of sound or notes, from the folder in name. It passes over blank lines,
// lines that start with "#", and anything above the first query.
func ParseSuite(name, text string) (Suite, error) {
	s := Suite{Name: name, Checksum: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
	folder, _ := filepath.Split(name)
	for p := range readPairs(text, wantedColumns, queryColumns, toLineEnd) {
		q, err := readSuiteQuery(folder, p.second)
		q.line, q.wanted = p.line, p.first
		mayBeTitle := len(s.queries) == 0 && (p.alone || !strings.ContainsAny(p.first, "0123456789") && !looksLikeFile(p.first))
		switch {
		case p.err != nil:
			return s, fmt.Errorf("%s:%d: %w", name, p.line, p.err)
		case mayBeTitle && (err != nil || p.first == ""):
		case p.first == "" || p.alone:
			return s, fmt.Errorf("%s:%d: a line needs a signature, a tab and a melody", name, p.line)
		case err != nil:
			return s, fmt.Errorf("%s:%d: %v", name, p.line, err)
		default:
			s.queries = append(s.queries, q)
		}
	}
	if len(s.queries) == 0 {
		return s, fmt.Errorf("%s has no line of a signature, a tab and a melody", name)
	}
	return s, nil
}

func readSuiteQuery(folder, cell string) (q suiteQuery, err error) {
	path := pathFrom(folder, cell)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return suiteQuery{file: path}, nil
	}
	if looksLikeFile(cell) {
		return q, fmt.Errorf("there is no file %s", path)
	}
	q.typed, err = readMelody(cell)
	return q, err
}

// readMelody reads a typed query that must have notes, and not only words or a shape.
func readMelody(text string) (search.Typed, error) {
	typed, err := search.ReadTyped(text, string(jianpu.Auto))
	if err == nil && len(typed.Readings) == 0 {
		err = fmt.Errorf("%.40q has no notes", text)
	}
	return typed, err
}

// looksLikeFile reports whether a text ends as the name of a file of music does.
func looksLikeFile(text string) bool {
	ending := strings.ToLower(filepath.Ext(text))
	return formats.PromisesMusic(text) || slices.Contains([]string{".wav", ".flac", ".mp3", ".m4a", ".ogg", ".csv", ".pv", ".txt", ".json", ".xml"}, ending)
}
