package soundfile

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/folkdb/folkdb/melody"
)

// onDisk writes some bytes as a plain file, or with a zip method as an entry.
func onDisk(t testing.TB, data []byte, method ...uint16) melody.SoundFile {
	digest := NewDigest()
	digest.Write(data)
	s := digest.File()
	holder := filepath.Join(t.TempDir(), "tape")
	s.Path = holder
	if len(method) > 0 {
		var archive bytes.Buffer
		packer := zip.NewWriter(&archive)
		entry, _ := packer.CreateHeader(&zip.FileHeader{Name: "a.wav", Method: method[0]})
		entry.Write(data)
		packer.Close()
		data = archive.Bytes()
		s.Path += "/a.wav"
	}
	if err := os.WriteFile(holder, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return s
}

// age lets the opener's last look at a file seem long after the file was written.
func age(o *Opener, s melody.SoundFile) { o.checkOf(s).stamp.taken = time.Now().Add(time.Minute) }

func readAll(ctx context.Context, o *Opener, s melody.SoundFile) ([]byte, error) {
	file, err := o.Open(ctx, s)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

// impatient ends after it has been asked so many times, which is once for each part that is read.
type impatient struct {
	context.Context
	parts int
}

func (c *impatient) Err() error {
	if c.parts == 0 {
		return context.Canceled
	}
	c.parts--
	return nil
}

func TestAnUnchangedFileIsReadThroughOnce(t *testing.T) {
	data := bytes.Repeat([]byte("la"), 2*hashedAtOnce)
	for name, s := range map[string]melody.SoundFile{
		"plain": onDisk(t, data), "stored": onDisk(t, data, zip.Store), "deflated": onDisk(t, data, zip.Deflate),
	} {
		var o Opener
		if _, err := readAll(&impatient{t.Context(), 1}, &o, s); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", name, err)
		}
		if got, err := readAll(t.Context(), &o, s); !bytes.Equal(got, data) {
			t.Errorf("%s: %v", name, err)
		}
		age(&o, s)
		if got, err := readAll(&impatient{t.Context(), 0}, &o, s); !bytes.Equal(got, data) {
			t.Errorf("%s, again: %v", name, err)
		}
	}
}

func TestACancelledCheckGoesOn(t *testing.T) {
	s := onDisk(t, make([]byte, 4*hashedAtOnce))
	var o Opener
	_, first := readAll(&impatient{t.Context(), 3}, &o, s)
	age(&o, s)
	_, second := readAll(&impatient{t.Context(), 1}, &o, s)
	if first == nil || second != nil {
		t.Errorf("%v, then %v", first, second)
	}
}

func TestAChangeIsSeenThoughTheDateIsKept(t *testing.T) {
	for _, isOld := range []bool{false, runtime.GOOS != "windows"} {
		s := onDisk(t, []byte("before"))
		before, _ := os.Stat(s.Path)
		var o Opener
		if _, err := readAll(t.Context(), &o, s); err != nil {
			t.Fatal(err)
		}
		if isOld {
			age(&o, s)
			time.Sleep(20 * time.Millisecond) // a tick of the file system's clock
		}
		os.WriteFile(s.Path, []byte("behind"), 0o644)
		os.Chtimes(s.Path, before.ModTime(), before.ModTime())
		if _, err := readAll(t.Context(), &o, s); !errors.Is(err, ErrChanged) {
			t.Errorf("old %v: %v", isOld, err)
		}
	}
}

// BenchmarkSeek opens a file of 256 MiB, as each range request does.
func BenchmarkSeek(b *testing.B) {
	s := onDisk(b, make([]byte, 256<<20))
	time.Sleep(coarsestClock)
	var remembering Opener
	for name, opener := range map[string]func() *Opener{
		"again":          func() *Opener { return &remembering },
		"baseline-first": func() *Opener { return new(Opener) },
	} {
		open := func(b *testing.B) {
			file, err := opener().Open(b.Context(), s)
			if err != nil {
				b.Fatal(err)
			}
			file.Close()
		}
		b.Run(name, func(b *testing.B) {
			open(b)
			for b.Loop() {
				open(b)
			}
		})
	}
}
