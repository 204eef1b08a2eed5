package files

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// companions end the names of the files beside a database: SQLite's logs, and
// the draft that a first import fills.
var companions = []string{"", "-wal", "-shm", "-journal", "-new", "-new-wal", "-new-shm", "-new-journal", "-new-lock"}

// IsDatabase reports whether a path leads to a database or to one of the files
// that belong to it, whether or not that one exists at present.
func IsDatabase(path, database string) bool {
	if sameFile(path, database) {
		return true
	}
	path, badPath := Target(path)
	database, badDatabase := Target(database)
	if badPath != nil || badDatabase != nil {
		return false
	}
	ending, ok := strings.CutPrefix(filepath.Base(path), filepath.Base(database))
	return ok && slices.Contains(companions, ending) && sameFile(filepath.Dir(path), filepath.Dir(database))
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// IsAnyDatabase reports whether a path leads to an SQLite database, or to a file
// that belongs to one. It opens the file, so ask IsDatabase first about a database
// that this process has open: closing that would drop its locks.
func IsAnyDatabase(path string) bool {
	const signature = "SQLite format 3\x00"
	path, err := Target(path)
	return err == nil && slices.ContainsFunc(companions, func(ending string) bool {
		database, ok := strings.CutSuffix(path, ending)
		return ok && string(Head(database, len(signature))) == signature
	})
}

// Head gives the first bytes of a plain file, or nothing. It does not open a pipe,
// which could keep it waiting.
func Head(path string, size int) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, int64(size)))
	return head
}
