package main

import (
	"os"
	"syscall"
)

// peakMegabytes is never below this program's own size, which Linux counts as the child's at the fork.
func peakMegabytes(p *os.ProcessState) int64 {
	return int64(p.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}
