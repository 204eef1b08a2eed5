//go:build unix

package soundfile

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// changeTime is the inode's, which a tag editor that keeps a file's date cannot keep.
func changeTime(file *os.File, info os.FileInfo) time.Time {
	var stat unix.Stat_t
	if unix.Fstat(int(file.Fd()), &stat) != nil {
		return info.ModTime()
	}
	return time.Unix(stat.Ctim.Unix())
}
