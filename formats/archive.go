package formats

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/folkdb/folkdb/formats/internal/charset"
)

// readArchive sends what the files in a zip archive hold.
func (r *Reader) readArchive(f file, content io.ReaderAt, size int64, out *outbox) {
	archive, err := zip.NewReader(content, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to those paths
		out.send(failure(f.name, fmt.Errorf("the zip archive is damaged: %w", err)))
		return
	}
	names, doubts := r.entryNames(archive.File)
	jobs := func(yield func(job) bool) {
		hidden := map[string]bool{}
		for i, entry := range archive.File {
			inside := strings.Trim(path.Clean("/"+strings.ReplaceAll(names[i], `\`, "/")), "/")
			parts := strings.Split(inside, "/")
			var next job
			if at := slices.IndexFunc(parts, isPaperwork); at >= 0 {
				paperwork := path.Join(parts[:at+1]...)
				if !hidden[paperwork] {
					next = report(finding{passedOver: true})
				}
				hidden[paperwork] = true
			} else if entry.Mode().IsRegular() {
				inner := zipped(f, inside, entry)
				inner.doubt = doubts[i]
				next = r.read(inner)
			}
			if next != nil && !yield(next) {
				return
			}
		}
	}
	for found := range inOrder(out.ctx, jobs) {
		if !out.send(found) {
			return
		}
	}
}

// zipped describes a file inside an archive.
func zipped(archive file, inside string, entry *zip.File) file {
	f := file{name: archive.name + "/" + inside, zipped: true, open: entry.Open}
	f.size = int64(min(entry.UncompressedSize64, maxFile+1))
	if archive.origin != "" {
		f.origin = archive.origin + "/" + inside
	}
	const encrypted = 1 << 0
	if entry.Flags&encrypted != 0 {
		f.open = func() (io.ReadCloser, error) { return nil, errors.New("the file is locked with a password") }
	}
	return f
}

// entryNames decodes the names in an archive. Older archivers write them in
// their machine's code page, which is judged from all such names together.
func (r *Reader) entryNames(entries []*zip.File) (names, doubts []string) {
	const markedUTF8 = 1 << 11
	anyLegacy := slices.ContainsFunc(entries, func(entry *zip.File) bool { return !utf8.ValidString(entry.Name) })
	isLegacy := func(entry *zip.File) bool {
		// Beside such names, one that is good UTF-8 but not marked so is that by chance.
		return !utf8.ValidString(entry.Name) || anyLegacy && entry.Flags&markedUTF8 == 0
	}
	var legacy []byte
	for _, entry := range entries {
		if isLegacy(entry) {
			legacy = append(legacy, entry.Name+"\n"...)
		}
	}
	decoder := charset.NewNarrowDecoder(legacy, r.Encoding)
	names = make([]string, len(entries))
	doubts = make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name
		if isLegacy(entry) {
			var doubt charset.Doubt
			names[i], doubt = decoder.Decode([]byte(entry.Name))
			doubts[i] = doubt.Text
		}
	}
	return names, doubts
}
