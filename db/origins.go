package db

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/folkdb/folkdb/internal/files"
	"github.com/folkdb/folkdb/internal/soundfile"
)

// Origins knows the files that the stored tunes came from, so that a program can
// keep from writing over one.
type Origins struct {
	holders    map[int64][]holder // by size
	recordings map[string]int64   // ids, by the hash of their files
	soundSizes map[int64]bool
}

// A holder is a file or an archive that a tune came from.
type holder struct {
	fs.FileInfo
	tune int64
}

// Origins reads every tune's origin, and looks for each of those files.
func (d *DB) Origins(ctx context.Context) (*Origins, error) {
	o := &Origins{map[int64][]holder{}, map[string]int64{}, map[int64]bool{}}
	holders := files.Holders{}
	seen := map[fs.FileInfo]bool{}
	rows, err := d.sql.QueryContext(ctx, "SELECT id, origin, coalesce(sha256, ''), coalesce(bytes, 0) FROM tunes LEFT JOIN recordings ON tune_id = id ORDER BY id")
	_, err = collect(rows, err, func(*struct{}) error {
		var id, size int64
		var origin, hash string
		err := rows.Scan(&id, &origin, &hash, &size)
		if info := holders.Of(origin); info != nil && !seen[info] {
			seen[info] = true
			o.holders[info.Size()] = append(o.holders[info.Size()], holder{info, id})
		}
		if hash != "" {
			o.recordings[hash] = id
			o.soundSizes[size] = true
		}
		return err
	})
	return o, err
}

// Spare refuses a path that leads, by any name, to a file or an archive that a
// stored tune came from, or that has the bytes of a stored recording.
func (o *Origins) Spare(path string) error {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	recording := o.recordingIn(path, info.Size())
	at := slices.IndexFunc(o.holders[info.Size()], func(h holder) bool { return os.SameFile(h.FileInfo, info) })
	switch {
	case at >= 0 && recording != 0:
		return fmt.Errorf("%s is the only copy that folkdb knows of recording #%d", path, recording)
	case at >= 0:
		return fmt.Errorf("%s is the file that tune #%d was imported from", path, o.holders[info.Size()][at].tune)
	case recording != 0:
		return fmt.Errorf("%s has the sound of recording #%d, of which the database keeps no copy", path, recording)
	}
	return nil
}

// recordingIn gives the id of a recording that a file is or, as an archive, holds; or 0.
func (o *Origins) recordingIn(path string, size int64) int64 {
	if len(o.recordings) == 0 {
		return 0
	}
	if id := o.recordingWith(size, func() (io.ReadCloser, error) { return os.Open(path) }); id != 0 {
		return id
	}
	archive, _ := zip.OpenReader(path) // it comes with an error if only its names are odd
	if archive == nil {
		return 0
	}
	defer archive.Close()
	for _, entry := range archive.File {
		if id := o.recordingWith(int64(entry.UncompressedSize64), entry.Open); id != 0 {
			return id
		}
	}
	return 0
}

func (o *Origins) recordingWith(size int64, open func() (io.ReadCloser, error)) int64 {
	if !o.soundSizes[size] {
		return 0
	}
	content, err := open()
	if err != nil {
		return 0
	}
	defer content.Close()
	digest := soundfile.NewDigest()
	io.Copy(digest, content) // a part of it has another hash
	return o.recordings[digest.File().Hash]
}
