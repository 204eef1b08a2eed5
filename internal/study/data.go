package study

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/folkdb/folkdb/essen"
	"github.com/folkdb/folkdb/melody"
)

// Path gives the path of a file or folder of the reference data. That is in
// $FOLKDB_TESTDATA, or else in a folder "shared" beside the repository.
func Path(name string) (string, error) {
	root := os.Getenv("FOLKDB_TESTDATA")
	if root == "" {
		_, here, _, _ := runtime.Caller(0)
		root = filepath.Join(filepath.Dir(here), "..", "..", "..", "shared")
	}
	path := filepath.Join(root, name)
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("no reference data at %s; set FOLKDB_TESTDATA", path)
	}
	return path, nil
}

// Text reads a file that is in UTF-8 or, as Essen is, in code page 437.
func Text(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text := string(data)
	if !utf8.Valid(data) {
		text, err = charmap.CodePage437.NewDecoder().String(text)
	}
	return strings.ReplaceAll(text, "\r\n", "\n"), err
}

// Essen gives the Essen collection. Callers share the tunes and must not change them.
func Essen() ([]melody.Tune, error) { return essenOnce() }

var essenOnce = sync.OnceValues(func() ([]melody.Tune, error) {
	folder, err := Path("essen")
	if err != nil {
		return nil, err
	}
	files, err := filepath.Glob(filepath.Join(folder, "*.sm"))
	if err != nil {
		return nil, err
	}
	var tunes []melody.Tune
	for _, file := range files {
		text, err := Text(file)
		if err != nil {
			return nil, err
		}
		for r := range essen.Parse(text) {
			if r.Err != nil || len(r.Warnings) > 0 {
				return nil, fmt.Errorf("%s:%d: %v %v", file, r.Line, r.Err, r.Warnings)
			}
			tunes = append(tunes, r.Tune)
		}
	}
	return tunes, nil
})

// SingerTeaches reports whether a take of the sung suite, such as "01-00001.wav", is by
// one of the half of its singers whose sound a network may learn from.
func SingerTeaches(path string) bool {
	singer, _, _ := strings.Cut(filepath.Base(path), "-")
	return crc32.ChecksumIEEE([]byte("sung"+singer))%4 < 2
}
