package files

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Write replaces a file's contents as Replace does.
func Write(path string, data []byte) error {
	return Replace(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Replace makes a file of what write writes. If anything fails, or the process
// is killed, an old file of that name stays as it was. A symbolic link is
// followed, permissions are kept, and a device or a pipe is written directly.
func Replace(path string, write func(io.Writer) error) error {
	if err := Check(path); err != nil {
		return err
	}
	err := replace(path, write)
	if fault, ok := errors.AsType[*fs.PathError](err); ok && strings.Contains(fault.Path, draftPrefix) {
		fault.Path = path // the user never heard of the draft
	}
	return err
}

// draftPrefix starts the name of a file that is still being written. The dot
// hides it, also from an import of its folder.
const draftPrefix = ".folkdb-draft-"

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old != nil && (!old.Mode().IsRegular() || namesDescriptor(path)) {
		return writeInPlace(path, write)
	}
	if old != nil && !Writable(path) {
		return &fs.PathError{Op: "open", Path: path, Err: fs.ErrPermission}
	}
	target, err := Target(path)
	if err != nil {
		return err
	}
	draftName := filepath.Join(filepath.Dir(target), draftPrefix+rand.Text())
	draft, err := os.OpenFile(draftName, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(draftName) // fails, harmlessly, once the draft is renamed
	if err := cmp.Or(fillDraft(draft, old, write), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draftName, target)
}

// fillDraft writes the file that is to take the place of old, which may be nil.
func fillDraft(draft *os.File, old fs.FileInfo, write func(io.Writer) error) error {
	if old == nil {
		return writeBuffered(draft, write)
	}
	draft.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	if err := writeBuffered(draft, write); err != nil {
		return err
	}
	return draft.Sync() // or a power cut could leave neither file
}

// namesDescriptor reports whether a path stands for a file that is open already,
// as /dev/stdout does.
func namesDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

func writeInPlace(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(writeBuffered(f, write), f.Close())
}

func writeBuffered(f *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(f)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
