package soundfile

import (
	"os"
	"time"
)

// A stamp is what the file system says of a file, without its being read.
type stamp struct {
	info    os.FileInfo
	changed time.Time // as late as the system can tell, whatever time a program set
	taken   time.Time
}

// coarsestClock is that of FAT, as on a recorder's card. Two writes so close
// together may leave the same time on a file.
const coarsestClock = 2 * time.Second

func stampOf(file *os.File) (stamp, error) {
	info, err := file.Stat()
	if err != nil {
		return stamp{}, err
	}
	return stamp{info: info, changed: changeTime(file, info), taken: time.Now()}, nil
}

// vouchesFor reports whether a file cannot have changed from this stamp to a later one.
func (s stamp) vouchesFor(later stamp) bool {
	if s.info == nil || s.taken.Sub(s.changed).Abs() < coarsestClock {
		return false
	}
	return os.SameFile(s.info, later.info) &&
		s.info.Size() == later.info.Size() &&
		s.info.ModTime().Equal(later.info.ModTime()) &&
		s.changed.Equal(later.changed)
}
