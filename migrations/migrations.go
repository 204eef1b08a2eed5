// Package migrations holds the steps by which a database reaches the current
// schema. Step n is the file whose name starts with that number, and a
// database's user_version is the last step applied. A released step never changes.
package migrations

import (
	"embed"
	"io/fs"
)

//go:embed *.sql
var files embed.FS

// Steps gives the SQL of every step, in order.
func Steps() ([]string, error) {
	names, err := fs.Glob(files, "*.sql")
	if err != nil {
		return nil, err
	}
	steps := make([]string, len(names))
	for i, name := range names {
		text, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		steps[i] = string(text)
	}
	return steps, nil
}
