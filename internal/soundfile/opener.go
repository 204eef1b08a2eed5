package soundfile

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/melody"
)

// An Opener is for those who open the same files again and again, as a server does
// for each seek of a player. It reads a file through once, and again only when the
// file system says that the file has been written or replaced. The zero Opener is
// ready, and is safe for concurrent use.
type Opener struct {
	mutex    sync.Mutex
	checks   map[string]*check // by the recording's path and hash
	unzipped *check            // the one that may hold an entry in memory
}

const (
	// mostChecks bounds what an Opener remembers, at about 500 bytes a file.
	mostChecks = 4096
	// maxUnzipped bounds a compressed file, which can be played only from memory.
	maxUnzipped = 256 << 20
	// hashedAtOnce takes about a millisecond, after which the work can stop.
	hashedAtOnce = 1 << 20
)

// A check is how far a file has been read. One that was cancelled goes on from
// there, so even a file that takes longer than any request is checked in the end.
type check struct {
	turn    chan struct{} // full while someone uses the fields below
	stamp   stamp
	digests map[int]*Digest // by the number of the archive's entry; 0 for a plain file
	data    []byte          // a compressed entry that was found right
}

// Open is like the function Open, but stops soon after ctx ends.
func (o *Opener) Open(ctx context.Context, s melody.SoundFile) (io.ReadSeekCloser, error) {
	if s.Path == "" {
		return nil, ErrNoPath
	}
	file, zipped := openHolder(s.Path)
	if file == nil {
		return nil, ErrMissing
	}
	content, err := o.content(ctx, file, zipped, s)
	if err != nil {
		file.Close()
		return nil, err
	}
	return struct {
		io.ReadSeeker
		io.Closer
	}{content, file}, nil
}

func (o *Opener) content(ctx context.Context, file *os.File, zipped bool, s melody.SoundFile) (io.ReadSeeker, error) {
	c := o.checkOf(s)
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	now, err := stampOf(file)
	if err != nil {
		return nil, ErrMissing
	}
	if !c.stamp.vouchesFor(now) {
		c.stamp = now
		c.digests = map[int]*Digest{}
		c.data = nil
	}
	if !zipped {
		content := io.NewSectionReader(file, 0, now.info.Size())
		return content, c.verify(ctx, 0, content, s)
	}
	content, err := c.inArchive(ctx, file, s)
	if c.data != nil {
		o.keepOnly(c)
	}
	return content, err
}

func (o *Opener) checkOf(s melody.SoundFile) *check {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	key := s.Hash + s.Path
	if o.checks[key] == nil {
		if o.checks == nil || len(o.checks) == mostChecks {
			o.checks = map[string]*check{}
		}
		o.checks[key] = &check{turn: make(chan struct{}, 1)}
	}
	return o.checks[key]
}

// keepOnly forgets any other check that holds an unzipped entry, so that memory is bounded.
func (o *Opener) keepOnly(c *check) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.unzipped != c {
		maps.DeleteFunc(o.checks, func(_ string, other *check) bool { return other == o.unzipped })
		o.unzipped = c
	}
}

// verify hashes what has not yet been hashed of a plain file or an archive's entry.
func (c *check) verify(ctx context.Context, entry int, content *io.SectionReader, s melody.SoundFile) error {
	if content.Size() != s.Size {
		return ErrChanged
	}
	if c.digests[entry] == nil {
		c.digests[entry] = NewDigest()
	}
	digest := c.digests[entry]
	for digest.size < s.Size {
		if err := ctx.Err(); err != nil {
			return err
		}
		next := io.NewSectionReader(content, digest.size, hashedAtOnce)
		if n, err := io.Copy(digest, next); err != nil || n == 0 {
			return ErrChanged
		}
	}
	if digest.File().Hash != s.Hash {
		return ErrChanged
	}
	return nil
}

// inArchive finds a recording by its content, since the names in an archive may
// be in any encoding. If one has the same name, no other is tried.
func (c *check) inArchive(ctx context.Context, file *os.File, s melody.SoundFile) (io.ReadSeeker, error) {
	if c.data != nil {
		return bytes.NewReader(c.data), nil
	}
	archive, err := zip.NewReader(file, c.stamp.info.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, ErrMissing
	}
	named := slices.IndexFunc(archive.File, func(entry *zip.File) bool { return file.Name()+"/"+entry.Name == s.Path })
	for i, entry := range archive.File {
		if named >= 0 && i != named || entry.UncompressedSize64 != uint64(s.Size) {
			continue
		}
		if entry.Method != zip.Store && s.Size > maxUnzipped {
			return nil, ErrTooLarge
		}
		content, data, err := unzip(ctx, file, entry)
		if err == nil && c.verify(ctx, i, content, s) == nil {
			c.data = data
			return content, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, ErrChanged
}

// unzip gives data too, if the entry had to be read into memory.
func unzip(ctx context.Context, archive *os.File, entry *zip.File) (content *io.SectionReader, data []byte, err error) {
	size := int64(entry.UncompressedSize64)
	if entry.Method == zip.Store {
		start, err := entry.DataOffset()
		return io.NewSectionReader(archive, start, size), nil, err
	}
	packed, err := entry.Open()
	if err != nil {
		return nil, nil, err
	}
	defer packed.Close()
	data = make([]byte, size)
	for part := range slices.Chunk(data, hashedAtOnce) {
		_, err := io.ReadFull(packed, part)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, size), data, nil
}

// openHolder opens the plain file at a path, or the archive that the path leads
// through. It gives nil if there is none.
func openHolder(path string) (file *os.File, zipped bool) {
	holder := path
	info, err := os.Stat(holder)
	for err != nil && holder != filepath.Dir(holder) {
		holder = filepath.Dir(holder)
		info, err = os.Stat(holder)
	}
	if err != nil || !info.Mode().IsRegular() { // opening a pipe could wait for ever
		return nil, false
	}
	file, err = os.Open(holder)
	if err != nil {
		return nil, false
	}
	return file, holder != path
}
