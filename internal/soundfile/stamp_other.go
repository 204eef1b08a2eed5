//go:build !unix

package soundfile

import (
	"os"
	"time"
)

func changeTime(_ *os.File, info os.FileInfo) time.Time { return info.ModTime() }
