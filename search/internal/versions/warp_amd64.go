//go:build !purego

package versions

import "golang.org/x/sys/cpu"

// warpRow is warpRowPortable. Each row must have margin+len(probe) cells.
func warpRow(row, one, two []cell, probe []uint8, pitch uint8, g *gains, slant, drift int16) int16 {
	if len(probe) == 0 {
		return 0
	}
	if !cpu.X86.HasAVX2 {
		return warpRowSSE2(&row[margin], &one[0], &two[0], &probe[0], len(probe), g, pitch, slant, drift)
	}
	return warpRowAVX2(&row[margin], &one[0], &two[0], &probe[0], len(probe), g, pitch, slant, drift)
}

//go:noescape
func warpRowAVX2(row, one, two *cell, probe *uint8, n int, table *gains, pitch uint8, slant, drift int16) int16

//go:noescape
func warpRowSSE2(row, one, two *cell, probe *uint8, n int, table *gains, pitch uint8, slant, drift int16) int16
